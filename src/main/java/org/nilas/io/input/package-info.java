/** What all input readers share: file patterns, format and encoding detection, and the quantities to read. */
@NullMarked
package org.nilas.io.input;

import org.jspecify.annotations.NullMarked;
