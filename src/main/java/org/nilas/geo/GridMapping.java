package org.nilas.geo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.fault.InputException;

/** Translates between projections and the attributes of a CF grid mapping variable. */
public final class GridMapping {
    private static final String NAME = "grid_mapping_name";
    private static final List<String> WHOLE_DEFINITIONS =
            List.of("proj4_params", "proj4_string", "proj4text", "proj4", "epsg_code");

    /** A CF mapping, its name in PROJ, and its parameters as "CF name=PROJ name". */
    private enum Kind {
        POLAR_STEREOGRAPHIC(
                "stere",
                "straight_vertical_longitude_from_pole=lon_0 standard_parallel=lat_ts scale_factor_at_projection_origin=k"),
        LAMBERT_AZIMUTHAL_EQUAL_AREA("laea", "longitude_of_projection_origin=lon_0"),
        TRANSVERSE_MERCATOR("tmerc", "longitude_of_central_meridian=lon_0 scale_factor_at_central_meridian=k"),
        MERCATOR(
                "merc",
                "longitude_of_projection_origin=lon_0 standard_parallel=lat_ts scale_factor_at_projection_origin=k");

        private final String projName;
        private final String parameters;

        Kind(String projName, String parameters) {
            this.projName = projName;
            this.parameters = parameters + " latitude_of_projection_origin=lat_0 false_easting=x_0 false_northing=y_0";
        }

        String cfName() {
            return name().toLowerCase(Locale.ROOT);
        }

        void forEachParameter(BiConsumer<String, String> action) {
            for (String pair : parameters.split(" ", -1)) {
                action.accept(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
            }
        }
    }

    private GridMapping() {}

    /**
     * Every usable description of the projection; {@code attribute} gives the attributes as text. Whole definitions come first,
     * because they are copied from a registry while single parameters are typed by hand.
     */
    public static List<Projection> read(Function<String, Optional<String>> attribute) {
        Stream<Supplier<Optional<Projection>>> parsers = Stream.of(
                        WHOLE_DEFINITIONS.stream()
                                .<Supplier<Optional<Projection>>>map(key -> () -> attribute
                                        .apply(key)
                                        .map(text -> Projection.of(text.replace("+units=km", "+units=m")))),
                        Stream.of("crs_wkt", "spatial_ref")
                                .<Supplier<Optional<Projection>>>map(
                                        key -> () -> attribute.apply(key).flatMap(WellKnownText::projection)),
                        Stream.<Supplier<Optional<Projection>>>of(() -> fromParameters(attribute)))
                .flatMap(group -> group);
        return parsers.flatMap(parser -> {
                    try {
                        return parser.get().stream();
                    } catch (InputException exception) {
                        return Stream.empty();
                    }
                })
                .toList();
    }

    /** Empty unless the grid mapping is of a supported kind. */
    public static Optional<Projection> fromParameters(Function<String, Optional<String>> attribute) {
        return Stream.of(Kind.values())
                .filter(kind -> attribute.apply(NAME).equals(Optional.of(kind.cfName())))
                .findFirst()
                .map(kind -> {
                    StringBuilder definition = new StringBuilder("+proj=" + kind.projName);
                    kind.forEachParameter((cf, proj) ->
                            attribute.apply(cf).ifPresent(value -> definition.append(" +" + proj + "=" + value)));
                    try {
                        return Projection.of(definition + " " + ellipsoid(attribute) + " +units=m");
                    } catch (NumberFormatException exception) {
                        throw new InputException(
                                "the size of the Earth in its projection is not a number. Mend it.", exception);
                    }
                });
    }

    private static String ellipsoid(Function<String, Optional<String>> attribute) {
        Optional<String> major = attribute.apply("semi_major_axis").or(() -> attribute.apply("earth_radius"));
        if (major.isEmpty()) {
            return "+ellps=WGS84";
        }
        double inverseFlattening =
                attribute.apply("inverse_flattening").map(Double::parseDouble).orElse(0.0);
        double flattening = inverseFlattening == 0 ? 0 : 1 / inverseFlattening;
        String minor = attribute
                .apply("semi_minor_axis")
                .orElseGet(() -> Double.toString(Double.parseDouble(major.get()) * (1 - flattening)));
        return "+a=" + major.get() + " +b=" + minor;
    }

    /** The attributes for a projection: text as {@code String} and numbers as {@code Double}. */
    public static Map<String, Object> write(Projection projection) {
        Map<String, String> parameters = projection.parameters();
        Map<String, Object> attributes = new LinkedHashMap<>();
        boolean polar = Math.abs(Double.parseDouble(parameters.getOrDefault("lat_0", "0"))) == 90;
        for (Kind kind : Kind.values()) {
            if (kind.projName.equals(parameters.get("proj")) && (polar || kind != Kind.POLAR_STEREOGRAPHIC)) {
                attributes.put(NAME, kind.cfName());
                kind.forEachParameter((cf, proj) -> {
                    // CF allows a standard parallel or a scale factor, and not both.
                    String value = proj.equals("k") && parameters.containsKey("lat_ts") ? null : parameters.get(proj);
                    if (value != null) {
                        attributes.put(cf, Double.valueOf(value));
                    }
                });
            }
        }
        attributes.put("semi_major_axis", projection.semiMajorAxis());
        attributes.put("semi_minor_axis", projection.semiMinorAxis());
        attributes.put(
                "proj4_params",
                parameters.entrySet().stream()
                        .map(entry -> "+" + entry.getKey() + (entry.getValue().isEmpty() ? "" : "=" + entry.getValue()))
                        .collect(Collectors.joining(" ")));
        return attributes;
    }
}
