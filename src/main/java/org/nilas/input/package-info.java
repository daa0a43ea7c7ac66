/** Readers of the files that users bring: text, GeoJSON and NetCDF. */
@NullMarked
package org.nilas.input;

import org.jspecify.annotations.NullMarked;
