package org.nilas.io.input.tiff;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.WellKnownText;
import org.nilas.geo.crs.DefinitionBuilder;
import org.nilas.geo.crs.Ellipsoid;
import org.nilas.geo.crs.Parameter;
import org.nilas.geo.crs.ProjectionMethod;

/** Where an image lies, by the tags and keys of GeoTIFF 1.1. */
public final class GeoKeys {
    private static final int MODEL = 1024;
    private static final int RASTER = 1025;
    private static final int GEOGRAPHIC_SYSTEM = 2048;
    private static final int DATUM = 2050;
    private static final int PRIME_MERIDIAN = 2051;
    private static final int ANGULAR_UNIT = 2054;
    private static final int ELLIPSOID = 2056;
    private static final int SEMI_MAJOR = 2057;
    private static final int SEMI_MINOR = 2058;
    private static final int INVERSE_FLATTENING = 2059;
    private static final int PRIME_LONGITUDE = 2061;
    private static final int PROJECTED_SYSTEM = 3072;
    private static final int CONVERSION = 3074;
    private static final int METHOD = 3075;
    private static final int LINEAR_UNIT = 3076;
    private static final int LINEAR_UNIT_SIZE = 3077;
    private static final int FIRST_VERTICAL = 4096;

    private static final int USER_DEFINED = 32_767;
    private static final int GREENWICH = 8901;
    private static final List<Integer> DEGREES = List.of(9102, 9122);
    private static final int ONE_PARALLEL_CONE = 9;
    private static final String ESRI_TEXT = "ESRI PE String = ";

    /** EPSG's codes for WGS 84, NAD83 and ETRS89, as systems, datums and ellipsoids, which agree to a few metres. */
    private static final List<Integer> LIKE_WGS_84 = List.of(4326, 4269, 4258, 6326, 6269, 6258, 7030, 7019);

    private static final Map<Integer, Double> UNITS =
            Map.of(9001, 1.0, 9002, 0.3048, 9003, 1200 / 3937.0, 9036, 1000.0);

    private static final Map<Integer, ProjectionMethod> METHODS = Map.ofEntries(
            entry(1, ProjectionMethod.TRANSVERSE_MERCATOR),
            entry(3, ProjectionMethod.HOTINE_MERCATOR),
            entry(7, ProjectionMethod.MERCATOR),
            entry(8, ProjectionMethod.LAMBERT_CONFORMAL),
            entry(ONE_PARALLEL_CONE, ProjectionMethod.LAMBERT_CONFORMAL),
            entry(10, ProjectionMethod.LAMBERT_AZIMUTHAL),
            entry(11, ProjectionMethod.ALBERS),
            entry(12, ProjectionMethod.AZIMUTHAL_EQUIDISTANT),
            entry(14, ProjectionMethod.STEREOGRAPHIC),
            entry(15, ProjectionMethod.POLAR_STEREOGRAPHIC),
            entry(16, ProjectionMethod.DOUBLE_STEREOGRAPHIC),
            entry(17, ProjectionMethod.EQUIRECTANGULAR),
            entry(21, ProjectionMethod.ORTHOGRAPHIC),
            entry(24, ProjectionMethod.SINUSOIDAL),
            entry(28, ProjectionMethod.CYLINDRICAL_EQUAL_AREA),
            entry(9815, ProjectionMethod.OBLIQUE_MERCATOR));

    private final TiffDirectory image;
    private final Map<Integer, Double> keys = new TreeMap<>();

    /** After a header, each key is four numbers: its id, the tag that holds it or 0, a count, and its value or offset. */
    public GeoKeys(TiffDirectory image) {
        this.image = image;
        double[] directory = image.numbers(Tag.GEO_KEYS);
        double[] doubles = image.numbers(Tag.GEO_DOUBLES);
        for (int key = 4; key + 3 < directory.length; key += 4) {
            if (directory[key + 1] == 0) {
                keys.put((int) directory[key], directory[key + 3]);
            } else if (directory[key + 1] == Tag.GEO_DOUBLES.code()) {
                if (!(directory[key + 3] >= 0 && directory[key + 3] < doubles.length)) {
                    throw TiffFile.damaged(image.path());
                }
                keys.put((int) directory[key], doubles[(int) directory[key + 3]]);
            }
        }
    }

    /** The transform from column and row, counted from the top left corner of the image, to map coordinates. */
    public Optional<AffineTransformation> geoTransform() {
        double[] matrix = image.numbers(Tag.TRANSFORMATION);
        double[] scale = image.numbers(Tag.PIXEL_SCALE);
        double[] tie = image.numbers(Tag.TIE_POINTS);
        // The coordinates may be those of a pixel's centre.
        double shift = code(RASTER) == 2 ? -0.5 : 0;
        AffineTransformation toTie = AffineTransformation.translationInstance(shift, shift);
        if (matrix.length == 16) {
            return Optional.of(toTie.compose(
                    new AffineTransformation(matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7])));
        }
        return scale.length < 2 || tie.length < 6
                ? Optional.empty()
                : Optional.of(toTie.translate(-tie[0], -tie[1])
                        .scale(scale[0], -scale[1])
                        .translate(tie[3], tie[4]));
    }

    private int code(int key) {
        return keys.getOrDefault(key, (double) USER_DEFINED).intValue();
    }

    /** The length of one unit of the map coordinates, m, if a key gives it. */
    public Optional<Double> unit() {
        int code = code(LINEAR_UNIT);
        if (code != USER_DEFINED && !UNITS.containsKey(code)) {
            throw DefinitionBuilder.notUnderstood("the linear unit EPSG:" + code);
        }
        return Optional.ofNullable(code == USER_DEFINED ? keys.get(LINEAR_UNIT_SIZE) : UNITS.get(code));
    }

    /** The coordinate system, in the file's own unit. */
    public SourceGrid.Surface surface() {
        if (code(MODEL) == 2) {
            if (primeMeridian() != 0 || (keys.containsKey(ANGULAR_UNIT) && !DEGREES.contains(code(ANGULAR_UNIT)))) {
                throw DefinitionBuilder.notUnderstood("longitudes that are not degrees from Greenwich");
            }
            return new SourceGrid.Geographic();
        }
        return projection().<SourceGrid.Surface>map(SourceGrid.Projected::new).orElse(new SourceGrid.Flat());
    }

    private Optional<Projection> projection() {
        if (code(PROJECTED_SYSTEM) != USER_DEFINED) {
            return Projection.parse("EPSG:" + code(PROJECTED_SYSTEM))
                    .map(projection -> projection.withUnit(unit().orElse(projection.unit())));
        }
        String text = image.text(Tag.GEO_TEXT);
        if (text.contains(ESRI_TEXT)) {
            return WellKnownText.projection(text.substring(text.indexOf(ESRI_TEXT) + ESRI_TEXT.length()));
        }
        if (code(METHOD) == USER_DEFINED && code(CONVERSION) == USER_DEFINED) {
            return Optional.empty();
        }
        DefinitionBuilder builder = code(METHOD) == USER_DEFINED ? utm() : parameters();
        return Optional.of(
                Projection.of(builder.primeMeridian(primeMeridian()).build(ellipsoid(), unit().orElse(1.0))));
    }

    /** EPSG numbers the northern zones from 16001, and the southern from 16101. */
    private DefinitionBuilder utm() {
        int code = code(CONVERSION);
        if (code / 200 != 80 || code % 100 < 1 || code % 100 > 60) {
            throw DefinitionBuilder.notUnderstood("the conversion EPSG:" + code);
        }
        return DefinitionBuilder.utm(code % 100, code > 16_100);
    }

    private DefinitionBuilder parameters() {
        ProjectionMethod method = Optional.ofNullable(METHODS.get(code(METHOD)))
                .orElseThrow(() -> DefinitionBuilder.notUnderstood("ProjMethodGeoKey = " + code(METHOD)));
        DefinitionBuilder builder = new DefinitionBuilder(method);
        keys.forEach((key, value) -> {
            if (key > LINEAR_UNIT_SIZE && key < FIRST_VERTICAL) {
                Parameter parameter = parameter(key);
                String name = "GeoKey " + key;
                // A polar map's standard parallel is stored as its latitude of origin.
                boolean parallel = parameter == Parameter.LAT_1
                        || (parameter == Parameter.LAT_0 && method == ProjectionMethod.POLAR_STEREOGRAPHIC);
                builder.set(
                        parallel ? builder.standardParallel() : parameter,
                        name,
                        value * (parameter.isLength() ? unit().orElse(1.0) : 1));
                if (parameter == Parameter.LAT_0 && code(METHOD) == ONE_PARALLEL_CONE) {
                    builder.set(Parameter.LAT_1, name, value);
                }
            }
        });
        return builder;
    }

    /** There are keys for a natural origin, a false origin and a centre, and writers differ in which they use. */
    private static Parameter parameter(int key) {
        return switch (key) {
            case 3078 -> Parameter.LAT_1;
            case 3079 -> Parameter.LAT_2;
            case 3080, 3084, 3088, 3095 -> Parameter.LON_0;
            case 3081, 3085, 3089 -> Parameter.LAT_0;
            case 3082, 3086, 3090 -> Parameter.X_0;
            case 3083, 3087, 3091 -> Parameter.Y_0;
            case 3092, 3093 -> Parameter.K_0;
            case 3094 -> Parameter.ALPHA;
            case 3096 -> Parameter.GAMMA;
            default -> throw DefinitionBuilder.notUnderstood("GeoKey " + key);
        };
    }

    private double primeMeridian() {
        if (!keys.containsKey(PRIME_LONGITUDE)
                && code(PRIME_MERIDIAN) != USER_DEFINED
                && code(PRIME_MERIDIAN) != GREENWICH) {
            throw DefinitionBuilder.notUnderstood("the prime meridian EPSG:" + code(PRIME_MERIDIAN));
        }
        return keys.getOrDefault(PRIME_LONGITUDE, 0.0);
    }

    private Ellipsoid ellipsoid() {
        Double major = keys.get(SEMI_MAJOR);
        Double minor = keys.get(SEMI_MINOR);
        if (major != null) {
            return minor != null
                    ? new Ellipsoid(major, minor)
                    : Ellipsoid.flattened(major, keys.getOrDefault(INVERSE_FLATTENING, 0.0));
        }
        for (int key : List.of(ELLIPSOID, DATUM, GEOGRAPHIC_SYSTEM)) {
            if (code(key) != USER_DEFINED && !LIKE_WGS_84.contains(code(key))) {
                throw new InputException("its Earth is given only as EPSG:" + code(key)
                        + ", which is not understood. Name its projection with crs beside file.");
            }
        }
        return Ellipsoid.WGS_84;
    }
}
