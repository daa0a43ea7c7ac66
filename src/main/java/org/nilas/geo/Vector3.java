package org.nilas.geo;

/** A vector in Earth-centred, Earth-fixed axes. Unlike east and north, these are smooth across the pole. */
public record Vector3(double x, double y, double z) {
    public Vector3 plus(Vector3 other) {
        return new Vector3(x + other.x, y + other.y, z + other.z);
    }

    Vector3 minus(Vector3 other) {
        return plus(other.times(-1));
    }

    Vector3 unit() {
        return times(1 / length());
    }

    public Vector3 times(double factor) {
        return new Vector3(x * factor, y * factor, z * factor);
    }

    public double dot(Vector3 other) {
        return x * other.x + y * other.y + z * other.z;
    }

    double length() {
        return Math.sqrt(dot(this));
    }
}
