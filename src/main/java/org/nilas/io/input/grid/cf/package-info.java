/** The CF conventions: a NetCDF variable's axes, times, projection and values. */
@NullMarked
package org.nilas.io.input.grid.cf;

import org.jspecify.annotations.NullMarked;
