package org.nilas.physics.rheology;

import org.nilas.compute.RealArray;

/** A stress, tension positive: (σxx + σyy) / 2, (σxx − σyy) / 2 and σxy. */
public record Stress(double mean, double difference, double shear) {
    public static final Stress NONE = new Stress(0, 0, 0);

    /** Reads one stress from an array that holds the mean, difference and shear of each in turn. */
    public static Stress at(RealArray values, int index) {
        return new Stress(values.get(3 * index), values.get(3 * index + 1), values.get(3 * index + 2));
    }

    public void store(RealArray values, int index) {
        values.set(3 * index, mean);
        values.set(3 * index + 1, difference);
        values.set(3 * index + 2, shear);
    }

    /** Stores σxx, σyy and σxy instead. */
    public void storeComponents(RealArray values, int index) {
        values.set(3 * index, xx());
        values.set(3 * index + 1, yy());
        values.set(3 * index + 2, shear);
    }

    public double xx() {
        return mean + difference;
    }

    public double yy() {
        return mean - difference;
    }

    Stress plus(Stress other) {
        return new Stress(mean + other.mean, difference + other.difference, shear + other.shear);
    }

    Stress times(double factor) {
        return new Stress(mean * factor, difference * factor, shear * factor);
    }
}
