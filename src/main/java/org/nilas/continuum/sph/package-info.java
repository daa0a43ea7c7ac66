/** Smoothed particle hydrodynamics, after Ji and Yue (2001) and Wang et al. (2007). */
@NullMarked
package org.nilas.continuum.sph;

import org.jspecify.annotations.NullMarked;
