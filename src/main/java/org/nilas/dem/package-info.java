/** The discrete element method, with floes as rigid polygons. {@link org.nilas.dem.DemModel} owns the order of a step. */
@NullMarked
package org.nilas.dem;

import org.jspecify.annotations.NullMarked;
