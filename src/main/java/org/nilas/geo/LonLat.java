package org.nilas.geo;

import java.util.Locale;

/** A place on the Earth, in degrees east and north. */
public record LonLat(double longitude, double latitude) {
    private static final double ROTATION_RATE = 7.292115e-5;

    /** f = 2Ω sin φ, 1/s. */
    public double coriolis() {
        return 2 * ROTATION_RATE * Math.sin(Math.toRadians(latitude));
    }

    /** East and north. At a pole they are the limits along this longitude's meridian. */
    public Frame eastNorth() {
        double sinLongitude = Math.sin(Math.toRadians(longitude));
        double cosLongitude = Math.cos(Math.toRadians(longitude));
        double sinLatitude = Math.sin(Math.toRadians(latitude));
        return new Frame(
                new Vector3(-sinLongitude, cosLongitude, 0),
                new Vector3(
                        -sinLatitude * cosLongitude, -sinLatitude * sinLongitude, Math.cos(Math.toRadians(latitude))));
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%.2f%s %.2f%s",
                Math.abs(latitude),
                latitude < 0 ? "S" : "N",
                Math.abs(longitude),
                longitude < 0 ? "W" : "E");
    }
}
