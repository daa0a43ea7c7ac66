package org.nilas.geo.crs;

import static java.util.Map.entry;

import com.google.common.primitives.Doubles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.fault.InputException;

/** Reads and writes the single attributes of a grid mapping, as Appendix F of the CF conventions defines them. */
public final class CfParameters {
    public static final String NAME = "grid_mapping_name";

    private static final String PARALLEL = "standard_parallel";
    private static final String SEPARATOR = "[,\\s]+";

    /** CF has no name for the double stereographic projection; this one is GDAL's. */
    private static final Map<String, ProjectionMethod> METHODS = Map.ofEntries(
            entry("albers_conical_equal_area", ProjectionMethod.ALBERS),
            entry("azimuthal_equidistant", ProjectionMethod.AZIMUTHAL_EQUIDISTANT),
            entry("lambert_azimuthal_equal_area", ProjectionMethod.LAMBERT_AZIMUTHAL),
            entry("lambert_conformal_conic", ProjectionMethod.LAMBERT_CONFORMAL),
            entry("lambert_cylindrical_equal_area", ProjectionMethod.CYLINDRICAL_EQUAL_AREA),
            entry("mercator", ProjectionMethod.MERCATOR),
            entry("oblique_stereographic", ProjectionMethod.DOUBLE_STEREOGRAPHIC),
            entry("orthographic", ProjectionMethod.ORTHOGRAPHIC),
            entry("polar_stereographic", ProjectionMethod.POLAR_STEREOGRAPHIC),
            entry("sinusoidal", ProjectionMethod.SINUSOIDAL),
            entry("stereographic", ProjectionMethod.STEREOGRAPHIC),
            entry("transverse_mercator", ProjectionMethod.TRANSVERSE_MERCATOR));

    /** NSIDC writes scaling_factor. */
    private static final Map<String, Parameter> PARAMETERS = Map.of(
            "latitude_of_projection_origin", Parameter.LAT_0,
            "longitude_of_projection_origin", Parameter.LON_0,
            "longitude_of_central_meridian", Parameter.LON_0,
            "straight_vertical_longitude_from_pole", Parameter.LON_0,
            "scale_factor_at_projection_origin", Parameter.K_0,
            "scale_factor_at_central_meridian", Parameter.K_0,
            "scaling_factor", Parameter.K_0,
            "false_easting", Parameter.X_0,
            "false_northing", Parameter.Y_0);

    /** Numbers that describe the variable or the grid's extent, and do not move a point. */
    private static final String REMARKS = "(?i)_.*|GeoTransform|(parent_)?grid_(boundary|cell)_.*|missing_value|units|"
            + "valid_(min|max|range)|epsg(_code)?|srid|comment|.*_name";

    /** The attributes that have not been read yet. */
    private final Map<String, String> unread;

    /** Several values of one attribute are separated by spaces or commas. */
    public CfParameters(Map<String, String> attributes) {
        unread = new LinkedHashMap<>(attributes);
    }

    /** Removes and returns a numeric attribute. */
    public Optional<Double> take(String name) {
        return Optional.ofNullable(unread.remove(name)).map(text -> DefinitionBuilder.number(name, text));
    }

    /** The projection in metres. The false origin is in the unit of the axes, which is {@code axisUnit} metres long. */
    public ProjectionDefinition projection(double axisUnit) {
        String name = String.valueOf(unread.remove(NAME));
        ProjectionMethod method = Optional.ofNullable(METHODS.get(name))
                .orElseThrow(() -> DefinitionBuilder.notUnderstood(NAME + " = " + name));
        DefinitionBuilder builder = new DefinitionBuilder(method).primeMeridian(primeMeridian());
        takeParallels(builder, method);
        for (String key : List.copyOf(unread.keySet())) {
            Optional.ofNullable(PARAMETERS.get(key))
                    .ifPresent(parameter -> builder.set(
                            parameter, key, take(key).orElseThrow() * (parameter.isLength() ? axisUnit : 1)));
        }
        builder.shiftedDatum(Optional.ofNullable(unread.remove("towgs84"))
                .filter(ProjString::isShift)
                .isPresent());
        Ellipsoid ellipsoid = ellipsoid();
        refuseUnread();
        for (Parameter needed : List.of(Parameter.LON_0, Parameter.LAT_0)) {
            if (method.takes(needed) && !builder.has(needed) && !hasDefault(method, needed)) {
                throw new InputException("its projection has no " + name(method, needed) + ". Give it.");
            }
        }
        ProjectionDefinition definition = builder.build(ellipsoid, 1);
        if (method == ProjectionMethod.CYLINDRICAL_EQUAL_AREA && definition.get(Parameter.K_0) != 1) {
            throw ambiguous("a scale_factor_at_projection_origin", "Give its standard_parallel instead.");
        }
        return definition;
    }

    private static InputException ambiguous(String what, String remedy) {
        return new InputException(
                "its projection has " + what + ", and programs disagree on where such a map lies. " + remedy);
    }

    /** Files of these kinds often leave out an origin that is 0, or a pole that the standard parallel implies. */
    private static boolean hasDefault(ProjectionMethod method, Parameter parameter) {
        return switch (method) {
            case POLAR_STEREOGRAPHIC, TRANSVERSE_MERCATOR -> parameter == Parameter.LAT_0;
            case LAMBERT_AZIMUTHAL, MERCATOR, CYLINDRICAL_EQUAL_AREA, SINUSOIDAL -> parameter == Parameter.LON_0;
            default -> false;
        };
    }

    private void takeParallels(DefinitionBuilder builder, ProjectionMethod method) {
        String given = unread.remove(PARALLEL);
        if (given == null) {
            return;
        }
        List<Double> parallels = Stream.of(given.split(SEPARATOR, -1))
                .map(text -> DefinitionBuilder.number(PARALLEL, text))
                .toList();
        boolean cone = method.takes(Parameter.LAT_2);
        for (int index = 0; index < parallels.size(); index++) {
            builder.set(
                    index > 0 && cone ? Parameter.LAT_2 : builder.standardParallel(), PARALLEL, parallels.get(index));
        }
        if (method == ProjectionMethod.ALBERS && parallels.size() == 1) {
            throw ambiguous("one standard_parallel", "Give two values, which may be equal.");
        }
    }

    /** Removes and returns the meridian from which longitudes count, in degrees east of Greenwich. */
    public double primeMeridian() {
        String name = unread.getOrDefault("prime_meridian_name", "Greenwich");
        return take("longitude_of_prime_meridian").orElseGet(() -> {
            if (!name.matches("(?i)Greenwich|un(known|defined)")) {
                throw DefinitionBuilder.notUnderstood("prime_meridian_name = " + name);
            }
            return 0.0;
        });
    }

    /** Removes and returns the figure of the Earth, which is WGS 84 if none is given. */
    public Ellipsoid ellipsoid() {
        Optional<Double> radius = take("earth_radius");
        Optional<Double> major = either("semi_major_axis", "semimajor_radius");
        Optional<Double> minor = either("semi_minor_axis", "semiminor_radius");
        Optional<Double> inverseFlattening = take("inverse_flattening");
        if (major.isEmpty() && radius.isEmpty()) {
            if (minor.isPresent() || inverseFlattening.isPresent()) {
                throw new InputException("its projection has a flattening but no semi_major_axis. Give it.");
            }
            return namedEllipsoid();
        }
        double size = major.or(() -> radius).orElseThrow();
        return minor.map(polar -> new Ellipsoid(size, polar))
                .orElseGet(() -> Ellipsoid.flattened(size, inverseFlattening.orElse(0.0)));
    }

    private Optional<Double> either(String name, String alias) {
        Optional<Double> other = take(alias);
        return take(name).or(() -> other);
    }

    private Ellipsoid namedEllipsoid() {
        for (String key :
                List.of("reference_ellipsoid_name", "ellipsoid", "horizontal_datum_name", "geographic_crs_name")) {
            String name = unread.getOrDefault(key, "unknown");
            if (!name.matches("(?i)un(known|defined)")) {
                return Ellipsoid.named(name)
                        .or(() -> ProjString.ofDatum(name))
                        .orElseThrow(
                                () -> DefinitionBuilder.notUnderstood(key + " = " + name + " with no semi_major_axis"));
            }
        }
        return Ellipsoid.WGS_84;
    }

    /** Refuses any number that has not been read, because it may move the map. Text is taken as a remark. */
    public void refuseUnread() {
        unread.forEach((name, value) -> {
            if (!name.matches(REMARKS)
                    && Stream.of(value.split(SEPARATOR, -1)).allMatch(word -> Doubles.tryParse(word) != null)) {
                throw DefinitionBuilder.notUnderstood("the attribute " + name);
            }
        });
    }

    /** The attributes of a projection in metres, as {@code String}, {@code Double} or {@code double[]}. CF cannot describe every map. */
    public static Map<String, Object> write(ProjectionDefinition definition) {
        ProjectionMethod method = definition.method();
        Map<String, Object> attributes = new LinkedHashMap<>();
        boolean cone = method.takes(Parameter.LAT_2);
        boolean scalable = !cone && method != ProjectionMethod.CYLINDRICAL_EQUAL_AREA;
        METHODS.forEach((name, known) -> {
            if (known == method && (scalable || definition.get(Parameter.K_0) == 1)) {
                attributes.put(NAME, name);
                definition.values().forEach((parameter, value) -> attributes.put(name(method, parameter), value));
            }
        });
        if (cone && !attributes.isEmpty()) {
            attributes.remove(name(method, Parameter.K_0));
            attributes.put(PARALLEL, new double[] {definition.get(Parameter.LAT_1), definition.get(Parameter.LAT_2)});
        }
        attributes.put("semi_major_axis", definition.ellipsoid().major());
        attributes.put("semi_minor_axis", definition.ellipsoid().minor());
        return attributes;
    }

    private static String name(ProjectionMethod method, Parameter parameter) {
        return switch (parameter) {
            case LAT_0 -> "latitude_of_projection_origin";
            case LON_0 ->
                switch (method) {
                    case POLAR_STEREOGRAPHIC -> "straight_vertical_longitude_from_pole";
                    case ALBERS, LAMBERT_CONFORMAL, CYLINDRICAL_EQUAL_AREA, TRANSVERSE_MERCATOR ->
                        "longitude_of_central_meridian";
                    default -> "longitude_of_projection_origin";
                };
            case K_0 ->
                method == ProjectionMethod.TRANSVERSE_MERCATOR
                        ? "scale_factor_at_central_meridian"
                        : "scale_factor_at_projection_origin";
            case LAT_1, LAT_2, LAT_TS -> PARALLEL;
            case X_0 -> "false_easting";
            case Y_0 -> "false_northing";
            case ALPHA, GAMMA, H -> throw new IllegalArgumentException(parameter.name());
        };
    }
}
