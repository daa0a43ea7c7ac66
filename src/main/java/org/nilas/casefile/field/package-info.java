/** The fields of a case: numbers, formulas, gridded files, charts and station tables. */
@NullMarked
package org.nilas.casefile.field;

import org.jspecify.annotations.NullMarked;
