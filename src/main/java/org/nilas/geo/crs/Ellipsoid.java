package org.nilas.geo.crs;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.fault.InputException;

/** The figure of the Earth: its semi-major and semi-minor axes, m. */
public record Ellipsoid(double major, double minor) {
    public static final Ellipsoid WGS_84 = flattened(6_378_137, 298.257223563);

    private static final double MAX_FLATTENING = 0.01;

    /** Names that proj4j lacks, or defines otherwise than PROJ does. */
    private static final Map<String, Ellipsoid> NAMED = Map.of(
            "wgs84",
            WGS_84,
            "wgs1984",
            WGS_84,
            "worldgeodeticsystem1984",
            WGS_84,
            "grs1980",
            flattened(6_378_137, 298.257222101),
            "hughes1980",
            new Ellipsoid(6_378_273, 6_356_889.449),
            "international1924",
            flattened(6_378_388, 297),
            "clrk80ign",
            flattened(6_378_249.2, 293.4660212936269),
            "sphere",
            sphere(6_370_997));

    public Ellipsoid {
        if (!(major > 6e6 && major < 7e6 && minor <= major && minor >= (1 - MAX_FLATTENING) * major)) {
            throw new InputException("its Earth has a semi-major axis of " + major + " m and a semi-minor axis of "
                    + minor + " m, which is not the Earth. Give them in metres.");
        }
    }

    public static Ellipsoid sphere(double radius) {
        return new Ellipsoid(radius, radius);
    }

    /** An inverse flattening of 0 stands for a sphere. */
    public static Ellipsoid flattened(double major, double inverseFlattening) {
        return inverseFlattening == 0 ? sphere(major) : new Ellipsoid(major, major * (1 - 1 / inverseFlattening));
    }

    /** By its short or full name, whatever the case and punctuation. */
    public static Optional<Ellipsoid> named(String name) {
        String key = plain(name);
        return Optional.ofNullable(NAMED.get(key))
                .or(() -> Stream.of(org.locationtech.proj4j.datum.Ellipsoid.ellipsoids)
                        .filter(known -> plain(known.getShortName()).equals(key)
                                || plain(known.getName()).equals(key))
                        .findFirst()
                        .map(known -> new Ellipsoid(known.getA(), known.getB())));
    }

    /** A name's letters and digits, in lower case. */
    static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    boolean isSphere() {
        return major == minor;
    }

    /** 0 for a sphere. */
    double inverseFlattening() {
        return isSphere() ? 0 : major / (major - minor);
    }

    double eccentricity() {
        return Math.sqrt(1 - Math.pow(minor / major, 2));
    }

    /** The radius of a parallel over that of the equator: cos φ / √(1 − e² sin² φ). */
    double parallelRatio(double latitude) {
        double radians = Math.toRadians(latitude);
        return Math.cos(radians) / Math.sqrt(1 - Math.pow(eccentricity() * Math.sin(radians), 2));
    }
}
