/**
 * The discrete element method: floes as rigid polygons.
 *
 * <p>{@link org.nilas.dem.DemModel} owns the order of a step. Its phases exist twice, as plain Java behind {@code
 * ReferencePhases} and as the kernels in kernels/dem behind {@code DevicePhases}. Twins name each other, and keep the
 * same order of statements so that they round alike.
 */
@NullMarked
package org.nilas.dem;

import org.jspecify.annotations.NullMarked;
