/** The three ways in which a command can fail. Each message is written to be shown to the user as it is. */
@NullMarked
package org.nilas.fault;

import org.jspecify.annotations.NullMarked;
