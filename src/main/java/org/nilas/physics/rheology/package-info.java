/** How continuum ice answers strain with stress. Twin: kernels/physics/rheology/rheology.cl. */
@NullMarked
package org.nilas.physics.rheology;

import org.jspecify.annotations.NullMarked;
