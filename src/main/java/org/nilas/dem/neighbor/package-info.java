/** The neighbour list: the pairs of bodies that may touch before it is next rebuilt. */
@NullMarked
package org.nilas.dem.neighbor;

import org.jspecify.annotations.NullMarked;
