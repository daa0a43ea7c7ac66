package org.nilas.forcing;

import org.nilas.geo.VectorAxes;

/** A wind or current, m/s. Both components are formulas, or both are at the same times on one grid or its staggered points. */
public record VectorField(ScalarField first, ScalarField second, VectorAxes axes) {}
