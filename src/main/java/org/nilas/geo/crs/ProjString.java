package org.nilas.geo.crs;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.proj4j.io.Proj4FileReader;
import org.nilas.fault.InputException;

/** Reads and writes PROJ strings, and looks up registry codes such as EPSG:3413. */
public final class ProjString {
    private static final Pattern CODE =
            Pattern.compile("(?i)(?:urn:ogc:def:crs:)?(?:(epsg|esri|nad27|nad83|world):(?:[\\d.]*:)?)?([\\w-]+)");

    private static final Pattern SEXAGESIMAL =
            Pattern.compile("(?i)([-+]?)([\\d.]+)(?:[d°](?:([\\d.]+)')?(?:([\\d.]+)\")?)?([nsew]?)");

    /** Keys that do not move a point on the map. */
    private static final List<String> REMARKS =
            List.of("no_defs", "wktext", "type", "title", "vunits", "vto_meter", "geoidgrids");

    private static final Map<String, String> DATUM_ELLIPSOIDS = Map.of(
            "wgs84", "WGS84",
            "nad83", "GRS80",
            "nad27", "clrk66",
            "ggrs87", "GRS80",
            "potsdam", "bessel",
            "carthage", "clrk80ign",
            "hermannskogel", "bessel",
            "ire65", "mod_airy",
            "nzgd49", "intl",
            "osgb36", "airy");

    private static final Map<String, Double> UNITS =
            Map.of("m", 1.0, "km", 1000.0, "ft", 0.3048, "us-ft", 1200 / 3937.0);

    /** A datum that is shifted by less than this counts as WGS 84, m. */
    private static final double SMALL_SHIFT = 3;

    /** The keys that have not been read yet. A flag has an empty value. */
    private final Map<String, String> unread = new LinkedHashMap<>();

    private ProjString(String text) {
        add(text);
        take("init").ifPresent(code -> new ProjString(registered(code)).unread.forEach(unread::putIfAbsent));
    }

    private void add(String text) {
        for (String word : text.strip().replaceAll("\\s*=\\s*", "=").split("\\s+", -1)) {
            String[] halves = word.replaceFirst("^\\+", "").split("=", 2);
            String value = halves.length > 1 ? halves[1] : "";
            String before = unread.put(halves[0], value);
            if (before != null && !before.equals(value)) {
                throw new InputException("its projection has +" + halves[0] + " twice. Keep the right one.");
            }
        }
    }

    /** Reads a PROJ string or a code. Empty for longitude and latitude. */
    public static Optional<ProjectionDefinition> read(String text) {
        return new ProjString(text.contains("=") ? text : registered(text)).definition();
    }

    private static String registered(String code) {
        Matcher match = CODE.matcher(code.strip());
        String[] words = match.matches()
                ? new Proj4FileReader()
                        .getParameters((match.group(1) == null ? "epsg" : match.group(1)) + ":" + match.group(2))
                : null;
        if (words == null) {
            throw new InputException(
                    "\"" + code + "\" is not a known projection. Give a code such as EPSG:3413, or a PROJ string.");
        }
        return String.join(" ", words);
    }

    private Optional<String> take(String key) {
        return Optional.ofNullable(unread.remove(key));
    }

    private Optional<Double> takeNumber(String key) {
        return take(key).map(text -> DefinitionBuilder.number("+" + key, text));
    }

    private Optional<ProjectionDefinition> definition() {
        String name = take("proj").orElseThrow(() -> new InputException("its PROJ string has no +proj. Give it."));
        double primeMeridian = take("pm").map(ProjString::primeMeridian).orElse(0.0);
        if (name.matches("longlat|latlong|lonlat|latlon")) {
            if (primeMeridian != 0) {
                throw DefinitionBuilder.notUnderstood("longitudes that count from +pm");
            }
            return Optional.empty();
        }
        DefinitionBuilder builder = builder(name).primeMeridian(primeMeridian);
        for (Parameter parameter : Parameter.values()) {
            takeParameter(builder, parameter, parameter.projName());
        }
        takeParameter(builder, Parameter.K_0, "k");
        builder.shiftedDatum(take("towgs84").filter(ProjString::isShift).isPresent())
                .shiftedDatum(
                        take("nadgrids").filter(grids -> !grids.equals("@null")).isPresent())
                .shiftedDatum(!unread.getOrDefault("datum", "WGS84").matches("(?i)WGS84|NAD83"));
        Ellipsoid ellipsoid = ellipsoid();
        double named = take("units")
                .map(units -> Optional.ofNullable(UNITS.get(units))
                        .orElseThrow(() -> DefinitionBuilder.notUnderstood("+units=" + units)))
                .orElse(1.0);
        double unit = takeNumber("to_meter").orElse(named);
        REMARKS.forEach(unread::remove);
        unread.remove("axis", "enu");
        unread.remove("sweep", "y");
        unread.forEach((key, value) -> {
            throw DefinitionBuilder.notUnderstood("+" + key + (value.isEmpty() ? "" : "=" + value));
        });
        return Optional.of(builder.build(ellipsoid, unit));
    }

    private void takeParameter(DefinitionBuilder builder, Parameter parameter, String key) {
        take(key).ifPresent(text -> {
            double value = parameter.isAngle() ? angle("+" + key, text) : DefinitionBuilder.number("+" + key, text);
            builder.set(parameter, "+" + key, value);
        });
    }

    private DefinitionBuilder builder(String name) {
        return switch (name) {
            case "utm" -> utm();
            case "ups" ->
                new DefinitionBuilder(ProjectionMethod.POLAR_STEREOGRAPHIC)
                        .set(Parameter.LAT_0, "+proj=ups", take("south").isPresent() ? -90 : 90)
                        .set(Parameter.LON_0, "+proj=ups", 0)
                        .set(Parameter.K_0, "+proj=ups", 0.994)
                        .set(Parameter.X_0, "+proj=ups", 2e6)
                        .set(Parameter.Y_0, "+proj=ups", 2e6);
            case "omerc" -> {
                boolean natural = take("no_uoff").or(() -> take("no_off")).isPresent();
                yield new DefinitionBuilder(
                                natural ? ProjectionMethod.HOTINE_MERCATOR : ProjectionMethod.OBLIQUE_MERCATOR)
                        .set(
                                Parameter.LON_0,
                                "+lonc",
                                angle("+lonc", take("lonc").orElse("0")));
            }
            case "stere" -> new DefinitionBuilder(ProjectionMethod.STEREOGRAPHIC);
            case "etmerc" -> new DefinitionBuilder(ProjectionMethod.TRANSVERSE_MERCATOR);
            default ->
                new DefinitionBuilder(Stream.of(ProjectionMethod.values())
                        .filter(method -> method.projName().equals(name))
                        .findFirst()
                        .orElseThrow(() -> DefinitionBuilder.notUnderstood("+proj=" + name)));
        };
    }

    private DefinitionBuilder utm() {
        double zone = takeNumber("zone").orElse(0.0);
        if (zone < 1 || zone > 60 || zone != Math.rint(zone)) {
            throw new InputException("its UTM projection has no +zone from 1 to 60. Give it.");
        }
        return DefinitionBuilder.utm((int) zone, take("south").isPresent());
    }

    /** As in PROJ, numbers override a name, +R overrides all, and +a alone is a sphere. */
    private Ellipsoid ellipsoid() {
        Optional<Ellipsoid> ofDatum = take("datum")
                .map(datum -> ofDatum(datum).orElseThrow(() -> DefinitionBuilder.notUnderstood("+datum=" + datum)));
        Optional<Ellipsoid> named = take("ellps")
                .map(name -> Ellipsoid.named(name).orElseThrow(() -> DefinitionBuilder.notUnderstood("+ellps=" + name)))
                .or(() -> ofDatum);
        Optional<Double> given = takeNumber("a");
        double major = given.orElse(named.orElse(Ellipsoid.WGS_84).major());
        List<Ellipsoid> figures = Stream.of(
                        figure("R", Ellipsoid::sphere),
                        figure("rf", inverse -> Ellipsoid.flattened(major, inverse)),
                        figure("f", flattening -> new Ellipsoid(major, major * (1 - flattening))),
                        figure("es", squared -> new Ellipsoid(major, major * Math.sqrt(1 - squared))),
                        figure("e", e -> new Ellipsoid(major, major * Math.sqrt(1 - e * e))),
                        figure("b", minor -> new Ellipsoid(major, minor)))
                .flatMap(Optional::stream)
                .toList();
        if (!figures.isEmpty()) {
            return figures.get(0);
        }
        return given.isEmpty()
                ? named.orElse(Ellipsoid.WGS_84)
                : Ellipsoid.flattened(
                        major, named.map(Ellipsoid::inverseFlattening).orElse(0.0));
    }

    private Optional<Ellipsoid> figure(String key, DoubleFunction<Ellipsoid> ellipsoid) {
        return takeNumber(key).map(ellipsoid::apply);
    }

    /** The ellipsoid of a datum, by its name in PROJ. */
    static Optional<Ellipsoid> ofDatum(String datum) {
        return Optional.ofNullable(DATUM_ELLIPSOIDS.get(Ellipsoid.plain(datum))).flatMap(Ellipsoid::named);
    }

    /** Whether the numbers of a Helmert transformation to WGS 84 move the Earth's centre. */
    static boolean isShift(String numbers) {
        return Stream.of(numbers.strip().split("[,\\s]+", -1))
                .limit(3)
                .anyMatch(number -> Math.abs(DefinitionBuilder.number("towgs84", number)) > SMALL_SHIFT);
    }

    private static double primeMeridian(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "greenwich" -> 0;
            case "paris" -> angle("+pm", "2d20'14.025\"E");
            case "oslo" -> angle("+pm", "10d43'22.5\"E");
            case "stockholm" -> angle("+pm", "18d3'29.8\"E");
            default -> angle("+pm", text);
        };
    }

    /** Decimal degrees, or as in 45d30'W. */
    private static double angle(String name, String text) {
        Matcher match = SEXAGESIMAL.matcher(text);
        if (!match.matches()) {
            return DefinitionBuilder.number(name, text);
        }
        double degrees = 0;
        for (int part = 0; part < 3; part++) {
            String digits = match.group(2 + part);
            degrees += digits == null ? 0 : DefinitionBuilder.number(name, digits) / Math.pow(60, part);
        }
        return match.group(1).equals("-") || match.group(5).matches("(?i)[sw]") ? -degrees : degrees;
    }

    /** A string with every parameter explicit. */
    public static String write(ProjectionDefinition definition) {
        ProjectionMethod method = definition.method();
        StringBuilder text = new StringBuilder("+proj=" + method.projName());
        definition.values().forEach((parameter, value) -> {
            String key = parameter == Parameter.LON_0 && method.takes(Parameter.ALPHA) ? "lonc" : parameter.projName();
            text.append(" +").append(key).append('=').append(decimal(value));
        });
        Ellipsoid ellipsoid = definition.ellipsoid();
        return text
                + (method == ProjectionMethod.HOTINE_MERCATOR ? " +no_uoff" : "")
                + (ellipsoid.equals(Ellipsoid.WGS_84)
                        ? " +datum=WGS84"
                        : " +a=" + decimal(ellipsoid.major()) + " +b=" + decimal(ellipsoid.minor()))
                + (definition.unit() == 1 ? " +units=m" : " +to_meter=" + decimal(definition.unit()));
    }

    /** All the digits of a number, with no exponent. */
    static String decimal(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
