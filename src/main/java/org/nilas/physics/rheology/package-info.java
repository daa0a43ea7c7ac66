/** The constitutive laws of continuum ice. Kernel: kernels/physics/rheology/rheology.cl. */
@NullMarked
package org.nilas.physics.rheology;

import org.jspecify.annotations.NullMarked;
