package org.nilas.compute;

/** A number that a model hands to its kernels, and may change between launches. */
public final class Scalar {
    private double value;

    Scalar() {}

    public double get() {
        return value;
    }

    public int whole() {
        return (int) value;
    }

    public void set(double given) {
        value = given;
    }
}
