/** Readers of gridded data: NetCDF, GRIB and GeoTIFF. */
@NullMarked
package org.nilas.io.input.grid;

import org.jspecify.annotations.NullMarked;
