/** Momentum on a C-grid, with the ice carried by particles (Ji, Yue and Zhao 2003) or by finite differences. */
@NullMarked
package org.nilas.continuum.grid;

import org.jspecify.annotations.NullMarked;
