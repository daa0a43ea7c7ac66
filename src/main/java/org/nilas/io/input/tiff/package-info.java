/** TIFF and BigTIFF files: their directories, their pixels, and what GeoTIFF and GDAL add. */
@NullMarked
package org.nilas.io.input.tiff;

import org.jspecify.annotations.NullMarked;
