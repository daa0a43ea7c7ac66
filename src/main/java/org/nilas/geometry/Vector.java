package org.nilas.geometry;

/** A point or a direction in the plane. */
public record Vector(double x, double y) {
    public static final Vector ZERO = new Vector(0, 0);

    /** The unit vector at {@code angle} radians counter-clockwise from the x axis. */
    public static Vector heading(double angle) {
        return new Vector(Math.cos(angle), Math.sin(angle));
    }

    /** An element of an array of interleaved x and y. */
    public static Vector at(double[] values, int index) {
        return new Vector(values[2 * index], values[2 * index + 1]);
    }

    public Vector plus(Vector other) {
        return new Vector(x + other.x, y + other.y);
    }

    public Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y);
    }

    public Vector times(double factor) {
        return new Vector(x * factor, y * factor);
    }

    /** The component-wise product. */
    public Vector each(Vector other) {
        return new Vector(x * other.x, y * other.y);
    }

    /** The component along x (0) or y (1). */
    public double along(int axis) {
        return axis == 0 ? x : y;
    }

    public double dot(Vector other) {
        return x * other.x + y * other.y;
    }

    public double cross(Vector other) {
        return x * other.y - y * other.x;
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    /** This vector rotated 90° counter-clockwise. */
    public Vector perpendicular() {
        return new Vector(-y, x);
    }

    /** The complex product: a rotation, when {@code heading} is a unit vector. */
    public Vector rotate(Vector heading) {
        return new Vector(x * heading.x - y * heading.y, x * heading.y + y * heading.x);
    }

    /** The product with the complex conjugate: undoes a rotation. */
    public Vector unrotate(Vector heading) {
        return new Vector(x * heading.x + y * heading.y, y * heading.x - x * heading.y);
    }

    /** The point at {@code fraction} of the way to {@code other}. */
    public Vector toward(Vector other, double fraction) {
        return new Vector(x + (other.x - x) * fraction, y + (other.y - y) * fraction);
    }
}
