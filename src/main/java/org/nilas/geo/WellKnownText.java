package org.nilas.geo;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.nilas.fault.InputException;

/** Reads a projection from the well-known text of a .prj file or a grid mapping. */
public final class WellKnownText {
    /** The EPSG code of the whole system is the last element of the text. */
    private static final Pattern CODE = Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\",\\s*\"?(\\d+)\"?\\]\\s*\\]\\s*$");

    private static final String NUMBER = "\\s*([-+\\d.eE]+)";

    private WellKnownText() {}

    /** Empty for a geographic coordinate system. */
    public static Optional<Projection> projection(String text) {
        if (text.strip().matches("(?s)GEO[GD]C.*")) {
            return Optional.empty();
        }
        return find(CODE, text)
                .map(code -> Projection.of("EPSG:" + code))
                .or(() -> fromParameters(text.toLowerCase(Locale.ROOT)))
                .or(() -> {
                    throw new InputException(
                            "its projection is not one that is understood. Export the file in WGS 84.");
                });
    }

    private static Optional<String> find(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).findFirst();
    }

    private static Optional<Projection> fromParameters(String text) {
        Function<String, Optional<String>> parameter =
                names -> find(Pattern.compile("parameter\\[\"(?:" + names + ")\"," + NUMBER), text);
        String method = find(Pattern.compile("projection\\[\"([^\"]*)\""), text)
                .orElse("")
                .replace("gauss_kruger", "transverse_mercator");
        boolean polar = method.matches("polar_stereographic|stereographic_(north|south)_pole");
        Optional<String> parallel = parameter
                .apply("standard_parallel_1")
                .or(() -> parameter.apply("latitude_of_origin").filter(any -> polar));
        Map<String, Optional<String>> attributes = new HashMap<>();
        attributes.put(
                "grid_mapping_name", Optional.of(polar ? "polar_stereographic" : method.replaceFirst("_[12]sp$", "")));
        Stream.of(
                        "straight_vertical_longitude_from_pole",
                        "longitude_of_projection_origin",
                        "longitude_of_central_meridian")
                .forEach(name -> attributes.put(name, parameter.apply("central_meridian|longitude_of_center")));
        attributes.put("standard_parallel", parallel);
        attributes.put(
                "latitude_of_projection_origin",
                polar
                        ? parallel.map(value -> value.startsWith("-") ? "-90" : "90")
                        : parameter.apply("latitude_of_(?:origin|center)"));
        Stream.of("scale_factor_at_projection_origin", "scale_factor_at_central_meridian")
                .forEach(name -> attributes.put(name, parameter.apply("scale_factor")));
        Stream.of("false_easting", "false_northing").forEach(name -> attributes.put(name, parameter.apply(name)));
        attributes.put("semi_major_axis", find(Pattern.compile("spheroid\\[\"[^\"]*\"," + NUMBER), text));
        attributes.put("inverse_flattening", find(Pattern.compile("spheroid\\[\"[^\"]*\",[^,]*," + NUMBER), text));
        return text.matches("(?s).*unit\\[\"met(er|re)\".*")
                ? GridMapping.fromParameters(name -> attributes.getOrDefault(name, Optional.empty()))
                : Optional.empty();
    }
}
