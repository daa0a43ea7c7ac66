/** Parsing and formatting of quantities, units and times. */
@NullMarked
package org.nilas.units;

import org.jspecify.annotations.NullMarked;
