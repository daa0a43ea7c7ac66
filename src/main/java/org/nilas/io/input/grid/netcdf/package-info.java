/** How NetCDF files store variables and attributes, apart from what the CF conventions say that they mean. */
@NullMarked
package org.nilas.io.input.grid.netcdf;

import org.jspecify.annotations.NullMarked;
