package org.nilas.geo;

import java.util.Locale;

/** A place on the Earth, in degrees east and north. */
public record LonLat(double longitude, double latitude) {
    private static final double ROTATION_RATE = 7.292115e-5;
    private static final double MEAN_RADIUS = 6_371_009;

    /** f = 2Ω sin φ, 1/s. */
    public double coriolis() {
        return 2 * ROTATION_RATE * Math.sin(Math.toRadians(latitude));
    }

    /** The great-circle distance on a sphere of the Earth's mean radius, m. */
    public double distanceTo(LonLat other) {
        return 2
                * MEAN_RADIUS
                * Math.asin(Math.min(1, direction().minus(other.direction()).length() / 2));
    }

    /** The unit vector from the centre of a spherical Earth. */
    public Vector3 direction() {
        double fromAxis = Math.cos(Math.toRadians(latitude));
        return new Vector3(
                fromAxis * Math.cos(Math.toRadians(longitude)),
                fromAxis * Math.sin(Math.toRadians(longitude)),
                Math.sin(Math.toRadians(latitude)));
    }

    /** The place in a direction from the Earth's centre. */
    static LonLat of(Vector3 direction) {
        return new LonLat(
                Math.toDegrees(Math.atan2(direction.y(), direction.x())),
                Math.toDegrees(Math.atan2(direction.z(), Math.hypot(direction.x(), direction.y()))));
    }

    /** Whether both coordinates are numbers. */
    public boolean isKnown() {
        return Double.isFinite(longitude + latitude);
    }

    /** The place at a fraction of the chord to another; beyond it if the fraction is over 1. */
    public LonLat toward(LonLat other, double fraction) {
        return of(direction().times(1 - fraction).plus(other.direction().times(fraction)));
    }

    /** Converts this point from rotated-pole to geographic coordinates; {@code pole} is the grid's north pole. */
    public LonLat unrotated(LonLat pole) {
        Vector3 rotated = direction();
        TangentBasis atPole = pole.eastNorth();
        Vector3 place = atPole.second()
                .times(rotated.x())
                .minus(atPole.first().times(rotated.y()))
                .plus(pole.direction().times(rotated.z()));
        return of(place);
    }

    /** East and north. At a pole they are the limits along this longitude's meridian. */
    public TangentBasis eastNorth() {
        double sinLongitude = Math.sin(Math.toRadians(longitude));
        double cosLongitude = Math.cos(Math.toRadians(longitude));
        double sinLatitude = Math.sin(Math.toRadians(latitude));
        return new TangentBasis(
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
