/** Points, polygons and grids in the plane. Lengths are metres. */
@NullMarked
package org.nilas.geometry;

import org.jspecify.annotations.NullMarked;
