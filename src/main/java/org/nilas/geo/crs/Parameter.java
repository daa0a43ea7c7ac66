package org.nilas.geo.crs;

import java.util.Locale;

/** A parameter of a map projection, under its name in PROJ. Angles are in degrees, and lengths in metres. */
public enum Parameter {
    /** Latitude of the origin. */
    LAT_0,
    /** Longitude of the origin, east of Greenwich. */
    LON_0,
    /** First standard parallel of a cone. */
    LAT_1,
    /** Second standard parallel of a cone. */
    LAT_2,
    /** Latitude of true scale. */
    LAT_TS,
    /** Azimuth of an oblique Mercator's central line. */
    ALPHA,
    /** Angle from an oblique Mercator's rectified grid to its skew grid. */
    GAMMA,
    /** Height of a satellite. */
    H,
    /** Scale factor at the origin. */
    K_0,
    /** False easting. */
    X_0,
    /** False northing. */
    Y_0;

    String projName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The value when none is given. */
    double neutral() {
        return this == K_0 ? 1 : 0;
    }

    public boolean isLength() {
        return this == X_0 || this == Y_0 || this == H;
    }

    public boolean isAngle() {
        return !isLength() && this != K_0;
    }

    boolean allows(double value) {
        return switch (this) {
            case LAT_0, LAT_1, LAT_2, LAT_TS -> Math.abs(value) <= 90;
            case LON_0, ALPHA, GAMMA -> Math.abs(value) <= 720;
            case K_0, H -> value > 0 && Double.isFinite(value);
            case X_0, Y_0 -> Double.isFinite(value);
        };
    }
}
