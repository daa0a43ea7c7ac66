/** How continuum ice answers strain with stress. Twin: kernels/rheology/rheology.cl. */
@NullMarked
package org.nilas.rheology;

import org.jspecify.annotations.NullMarked;
