/** The parts of GRIB that netCDF-Java lacks: the framing of messages, CCSDS packing and reduced grids. */
@NullMarked
package org.nilas.io.input.grid.grib;

import org.jspecify.annotations.NullMarked;
