/** The output folder: its writers, and readers for the commands that work on a finished run. */
@NullMarked
package org.nilas.io.output;

import org.jspecify.annotations.NullMarked;
