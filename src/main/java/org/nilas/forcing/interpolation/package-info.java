/** Interpolation of gridded data in space and time, and the filling of its gaps. */
@NullMarked
package org.nilas.forcing.interpolation;

import org.jspecify.annotations.NullMarked;
