package org.nilas.forcing;

import org.nilas.geo.VectorAxes;

/** A wind or a current, m/s. Either both components are computed, or both are gridded alike. */
public record VectorField(ScalarField first, ScalarField second, VectorAxes axes) {}
