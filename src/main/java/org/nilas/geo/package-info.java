/** The Earth: map projections, and the grids on which observations and analyses come. */
@NullMarked
package org.nilas.geo;

import org.jspecify.annotations.NullMarked;
