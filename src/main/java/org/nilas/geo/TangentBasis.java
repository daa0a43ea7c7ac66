package org.nilas.geo;

/** Two horizontal unit vectors at a place, along which the components of a wind or current are given. */
public record TangentBasis(Vector3 first, Vector3 second) {
    /** The axes of a flat plane. */
    public static final TangentBasis PLANE = new TangentBasis(new Vector3(1, 0, 0), new Vector3(0, 1, 0));

    public Vector3 compose(double alongFirst, double alongSecond) {
        return first.times(alongFirst).plus(second.times(alongSecond));
    }
}
