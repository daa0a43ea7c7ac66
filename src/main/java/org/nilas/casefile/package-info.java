/** Reads a case file into immutable records, and writes it out again with every default filled in. */
@NullMarked
package org.nilas.casefile;

import org.jspecify.annotations.NullMarked;
