package org.nilas.geo.crs;

import static org.nilas.geo.crs.Parameter.ALPHA;
import static org.nilas.geo.crs.Parameter.GAMMA;
import static org.nilas.geo.crs.Parameter.K_0;
import static org.nilas.geo.crs.Parameter.LAT_0;
import static org.nilas.geo.crs.Parameter.LAT_1;
import static org.nilas.geo.crs.Parameter.LAT_2;
import static org.nilas.geo.crs.Parameter.LAT_TS;
import static org.nilas.geo.crs.Parameter.LON_0;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.nilas.fault.InputException;

/** Collects a projection's parameters, applies PROJ's defaults, and refuses the rest under the names that the source gave them. */
public final class DefinitionBuilder {
    /** A scale factor that repeats a standard parallel is often rounded. */
    private static final double SCALE_TOLERANCE = 1e-3;

    /** An angle converted from radians or grads may miss a pole by this much, degrees. */
    private static final double ANGLE_TOLERANCE = 1e-9;

    private final Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    private final Map<Parameter, String> names = new EnumMap<>(Parameter.class);
    private ProjectionMethod method;
    private double primeMeridian;
    private boolean shiftedDatum;

    public DefinitionBuilder(ProjectionMethod method) {
        this.method = method;
    }

    /** A zone of the Universal Transverse Mercator, from 1 to 60. */
    public static DefinitionBuilder utm(int zone, boolean south) {
        return new DefinitionBuilder(ProjectionMethod.TRANSVERSE_MERCATOR)
                .set(LAT_0, "UTM latitude of origin", 0)
                .set(LON_0, "UTM meridian", 6 * zone - 183)
                .set(K_0, "UTM scale factor", 0.9996)
                .set(Parameter.X_0, "UTM false easting", 5e5)
                .set(Parameter.Y_0, "UTM false northing", south ? 1e7 : 0);
    }

    /** What a first standard parallel means: where there is no cone, it is the latitude of true scale. */
    public Parameter standardParallel() {
        return method.takes(LAT_1) ? LAT_1 : LAT_TS;
    }

    /** Sets a parameter, which the source calls {@code name}. */
    public DefinitionBuilder set(Parameter parameter, String name, double number) {
        double value = parameter.isAngle() && Math.abs(Math.abs(number) - 90) < ANGLE_TOLERANCE
                ? Math.copySign(90, number)
                : number + 0.0;
        if (!parameter.allows(value)) {
            throw new InputException("its projection's " + name + " cannot be " + value + ". Mend it.");
        }
        Double before = values.put(parameter, value);
        if (before != null && (parameter == LON_0 ? (before - value) % 360 : before - value) != 0) {
            throw new InputException("its projection's %s is %s, but its %s is %s. Keep the right one."
                    .formatted(names.get(parameter), before, name, value));
        }
        names.put(parameter, name);
        return this;
    }

    /** Longitudes count from this meridian, in degrees east of Greenwich. */
    public DefinitionBuilder primeMeridian(double longitude) {
        primeMeridian = longitude;
        return this;
    }

    /** Records that the datum differs from WGS 84, if it does. */
    public DefinitionBuilder shiftedDatum(boolean shifted) {
        shiftedDatum |= shifted;
        return this;
    }

    boolean has(Parameter parameter) {
        return values.containsKey(parameter);
    }

    private double get(Parameter parameter) {
        return values.getOrDefault(parameter, parameter.neutral());
    }

    private String name(Parameter parameter) {
        return names.getOrDefault(parameter, parameter.projName());
    }

    /** {@code unit} is the length of one unit of the axes, m. */
    public ProjectionDefinition build(Ellipsoid ellipsoid, double unit) {
        if (!(unit > 0 && Double.isFinite(unit) && Math.abs(primeMeridian) <= 360)) {
            throw new InputException("its projection's unit or prime meridian is impossible. Mend it.");
        }
        switch (method) {
            case STEREOGRAPHIC, POLAR_STEREOGRAPHIC -> completeStereographic();
            case LAMBERT_CONFORMAL, ALBERS -> completeCone();
            case OBLIQUE_MERCATOR, HOTINE_MERCATOR -> completeObliqueMercator();
            default -> {}
        }
        values.put(LON_0, Math.IEEEremainder(get(LON_0) + primeMeridian, 360));
        for (Parameter parameter : Parameter.values()) {
            if (method.takes(parameter)) {
                values.putIfAbsent(parameter, parameter.neutral());
            } else if (get(parameter) == parameter.neutral()) {
                values.remove(parameter);
            } else {
                throw new InputException("its projection has %s = %s, which means nothing to %s. Remove it."
                        .formatted(name(parameter), get(parameter), method.wktName()));
            }
        }
        if (method.takes(LAT_TS) && method.takes(K_0)) {
            keepOneScale(ellipsoid);
        }
        return new ProjectionDefinition(
                method, Collections.unmodifiableMap(new EnumMap<>(values)), ellipsoid, unit, shiftedDatum);
    }

    private void completeStereographic() {
        if (method == ProjectionMethod.POLAR_STEREOGRAPHIC && !has(LAT_0) && has(LAT_TS)) {
            values.put(LAT_0, Math.copySign(90, get(LAT_TS)));
        }
        if (Math.abs(get(LAT_0)) == 90) {
            method = ProjectionMethod.POLAR_STEREOGRAPHIC;
            values.put(LAT_TS, Math.copySign(values.getOrDefault(LAT_TS, 90.0), get(LAT_0)));
        } else if (method == ProjectionMethod.POLAR_STEREOGRAPHIC) {
            throw new InputException("its projection is polar, but "
                    + names.getOrDefault(LAT_0, "its latitude of origin") + " is not 90 or -90. Mend it.");
        } else if (get(LAT_TS) == get(LAT_0) && get(K_0) == 1) {
            // The scale is true at the origin anyway.
            values.remove(LAT_TS);
        }
    }

    private void completeCone() {
        if (method == ProjectionMethod.LAMBERT_CONFORMAL && !has(LAT_2)) {
            if (get(LAT_0) != get(LAT_1)) {
                throw new InputException("its projection has one standard parallel, " + name(LAT_1)
                        + ", that is not its latitude of origin, and programs disagree on where such a map lies. "
                        + "Give two, which may be equal.");
            }
            values.put(LAT_2, get(LAT_1));
        }
        if (get(LAT_1) + get(LAT_2) == 0) {
            throw new InputException("its projection's standard parallels, %s and %s, make no cone. Give them."
                    .formatted(name(LAT_1), name(LAT_2)));
        }
    }

    private void completeObliqueMercator() {
        if (!has(ALPHA)) {
            throw new InputException("its oblique Mercator projection has no azimuth, alpha. Give it.");
        }
        values.putIfAbsent(GAMMA, get(ALPHA));
    }

    /** The latitude of true scale and the scale factor say the same thing. */
    private void keepOneScale(Ellipsoid ellipsoid) {
        boolean polar = method == ProjectionMethod.POLAR_STEREOGRAPHIC;
        double parallel = Math.abs(get(LAT_TS));
        if (parallel == (polar ? 90 : 0)) {
            values.remove(LAT_TS);
            return;
        }
        double implied = ellipsoid.parallelRatio(parallel) * (polar ? polarStretch(ellipsoid, parallel) : 1);
        if (get(K_0) != 1 && Math.abs(get(K_0) / implied - 1) > SCALE_TOLERANCE) {
            throw new InputException("its projection's %s and %s give different scales. Keep the right one."
                    .formatted(name(LAT_TS), name(K_0)));
        }
        values.remove(K_0);
    }

    /** k₀ / m = √((1 + e)^(1 + e) (1 − e)^(1 − e)) / 2t, from Snyder (1987), equations 15-9 and 21-35. */
    private static double polarStretch(Ellipsoid ellipsoid, double parallel) {
        double e = ellipsoid.eccentricity();
        double sine = e * Math.sin(Math.toRadians(parallel));
        double t = Math.tan(Math.toRadians(45 - parallel / 2)) * Math.pow((1 + sine) / (1 - sine), e / 2);
        return Math.sqrt(Math.pow(1 + e, 1 + e) * Math.pow(1 - e, 1 - e)) / (2 * t);
    }

    /** Parses a parameter's value. */
    static double number(String name, String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException exception) {
            throw new InputException(
                    "its projection's " + name + " is \"" + text + "\", which is not a number. Mend it.", exception);
        }
    }

    /** The refusal of a method, parameter or value. */
    public static InputException notUnderstood(String what) {
        return new InputException("its projection has " + what
                + ", which is not understood. Use one of the projections in docs/maps.md.");
    }
}
