/** Dual information preserving advection of an interface, after Liu (2017). */
@NullMarked
package org.nilas.continuum.tracer;

import org.jspecify.annotations.NullMarked;
