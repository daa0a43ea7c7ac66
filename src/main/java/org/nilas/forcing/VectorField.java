package org.nilas.forcing;

import org.nilas.geo.VectorAxes;

/** A wind or current, m/s. Both components are formulas, or both are on the same grid and times. */
public record VectorField(ScalarField first, ScalarField second, VectorAxes axes) {}
