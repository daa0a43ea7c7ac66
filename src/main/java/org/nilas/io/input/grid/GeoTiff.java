package org.nilas.io.input.grid;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.FileDirectoryEntry;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TiffReader;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.GridMapping;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.TextFile;

/** The first image of a TIFF file, with its GeoTIFF and GDAL tags. Only this class uses the TIFF library. */
public final class GeoTiff {
    private static final int MODEL = 1024;
    private static final int RASTER = 1025;
    private static final int PROJECTED_SYSTEM = 3072;
    private static final int METHOD = 3075;
    private static final int USER_DEFINED = 32_767;

    /** CF grid mapping names, by GeoTIFF coordinate transformation code. */
    private static final Map<Double, String> METHODS = Map.of(
            1.0,
            "transverse_mercator",
            7.0,
            "mercator",
            10.0,
            "lambert_azimuthal_equal_area",
            15.0,
            "polar_stereographic");

    /** The GeoKeys that may hold each CF parameter. */
    private static final Map<String, List<Integer>> PARAMETERS = Map.of(
            "straight_vertical_longitude_from_pole", List.of(3095),
            "longitude_of_projection_origin", List.of(3080, 3088),
            "longitude_of_central_meridian", List.of(3080),
            "latitude_of_projection_origin", List.of(3081, 3089),
            "scale_factor_at_central_meridian", List.of(3092),
            "false_easting", List.of(3082),
            "false_northing", List.of(3083),
            "semi_major_axis", List.of(2057),
            "semi_minor_axis", List.of(2058),
            "inverse_flattening", List.of(2059));

    private final Path path;
    private final FileDirectory image;
    private final Map<Integer, Double> keys = new HashMap<>();

    public GeoTiff(Path path) {
        this.path = path;
        byte[] bytes = TextFile.bytes(path, Limit.FILE_BYTES);
        image = guarded(() -> TiffReader.readTiff(bytes).getFileDirectory());
        Limit.GRID_POINTS.check(path + " has", guarded(() -> (double) width() * height() * bands()));
        guarded(this::readKeys);
    }

    private <T> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException | OutOfMemoryError exception) {
            // The library trusts the counts in a damaged header.
            throw new InputException(
                    path
                            + " is damaged, or compressed in a way that is not read. Download it again, or rewrite it with gdal_translate -co COMPRESS=DEFLATE.",
                    exception);
        }
    }

    /** After a header, each GeoKey is four numbers: its id, the tag that holds it or 0, a count, and its value or offset. */
    private Map<Integer, Double> readKeys() {
        double[] directory = numbers(FieldTagType.GeoKeyDirectory);
        for (int key = 4; key + 3 < directory.length; key += 4) {
            if (directory[key + 1] == 0) {
                keys.put((int) directory[key], directory[key + 3]);
            } else if (directory[key + 1] == FieldTagType.GeoDoubleParams.getId()) {
                keys.put((int) directory[key], numbers(FieldTagType.GeoDoubleParams)[(int) directory[key + 3]]);
            }
        }
        return keys;
    }

    private List<?> tag(FieldTagType tag) {
        Object values = Optional.ofNullable(image.get(tag))
                .map(FileDirectoryEntry::getValues)
                .orElse(List.of());
        return values instanceof List<?> list ? list : List.of(values);
    }

    private double[] numbers(FieldTagType tag) {
        return tag(tag).stream()
                .filter(Number.class::isInstance)
                .mapToDouble(value -> ((Number) value).doubleValue())
                .toArray();
    }

    public int width() {
        return image.getImageWidth().intValue();
    }

    public int height() {
        return image.getImageHeight().intValue();
    }

    public int bands() {
        return image.getSamplesPerPixel();
    }

    /** One band, counted from 0, row by row from the top, with NaN for GDAL's no-data value. */
    public double[] band(int band) {
        double missing = tag(FieldTagType.GDAL_NODATA).stream()
                .map(text -> Doubles.tryParse(text.toString().strip()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(Double.NaN);
        return guarded(() -> {
            Rasters rasters = image.readRasters();
            int width = width();
            return IntStream.range(0, width * height())
                    .mapToDouble(pixel -> rasters.getPixelSample(band, pixel % width, pixel / width)
                            .doubleValue())
                    .map(value -> value == missing || value == (float) missing ? Double.NaN : value)
                    .toArray();
        });
    }

    /** An item of a band's GDAL metadata: scale, offset or unittype. */
    Optional<String> metadata(int band, String role) {
        return tag(FieldTagType.GDAL_METADATA).stream()
                .flatMap(text -> Pattern.compile("sample=\"" + band + "\" role=\"" + role + "\">([^<]+)<")
                        .matcher(text.toString())
                        .results())
                .map(match -> match.group(1))
                .findFirst();
    }

    /** The transform from column and row, counted from the top left corner of the image, to map coordinates. */
    public Optional<AffineTransformation> geoTransform() {
        double[] matrix = numbers(FieldTagType.ModelTransformation);
        double[] scale = numbers(FieldTagType.ModelPixelScale);
        double[] tie = numbers(FieldTagType.ModelTiepoint);
        // The coordinates may be those of a pixel's centre.
        double shift = keys.getOrDefault(RASTER, 1.0) == 2 ? -0.5 : 0;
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

    /** The coordinate system. */
    public SourceGrid.Surface surface() {
        if (keys.getOrDefault(MODEL, 0.0) == 2) {
            return new SourceGrid.Geographic();
        }
        int code = keys.getOrDefault(PROJECTED_SYSTEM, (double) USER_DEFINED).intValue();
        Optional<Projection> projection = code != USER_DEFINED
                ? Optional.of(Projection.of("EPSG:" + code))
                : GridMapping.fromParameters(this::parameter);
        return projection.<SourceGrid.Surface>map(SourceGrid.Projected::new).orElse(new SourceGrid.Flat());
    }

    /** A CF grid mapping attribute. GeoTIFF stores a polar stereographic standard parallel as the latitude of origin. */
    private Optional<String> parameter(String name) {
        Optional<String> method = Optional.ofNullable(METHODS.get(keys.getOrDefault(METHOD, 0.0)));
        boolean polar = method.equals(Optional.of("polar_stereographic"));
        double origin = keys.getOrDefault(3081, 90.0);
        if (name.equals("grid_mapping_name")) {
            return method;
        }
        if (polar && name.equals("latitude_of_projection_origin")) {
            return Optional.of(Double.toString(Math.copySign(90, origin)));
        }
        List<Integer> geoKeys = name.equals("standard_parallel")
                ? List.of(polar ? 3081 : 3078)
                : name.equals("scale_factor_at_projection_origin")
                        ? List.of(3092)
                        : PARAMETERS.getOrDefault(name, List.of());
        return geoKeys.stream()
                .map(keys::get)
                .filter(Objects::nonNull)
                .findFirst()
                .map(String::valueOf);
    }
}
