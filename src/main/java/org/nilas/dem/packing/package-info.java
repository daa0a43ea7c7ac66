/** Makes a pack of Voronoi floes that matches fields of concentration and thickness. */
@NullMarked
package org.nilas.dem.packing;

import org.jspecify.annotations.NullMarked;
