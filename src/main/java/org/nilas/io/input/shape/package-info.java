/** Readers of polygons: GeoJSON, shapefiles and labelled images. */
@NullMarked
package org.nilas.io.input.shape;

import org.jspecify.annotations.NullMarked;
