/** The commands. Nothing else prints or exits. */
@NullMarked
package org.nilas.cli;

import org.jspecify.annotations.NullMarked;
