/** Frozen bonds between floes, or between a floe and the coast. */
@NullMarked
package org.nilas.dem.bond;

import org.jspecify.annotations.NullMarked;
