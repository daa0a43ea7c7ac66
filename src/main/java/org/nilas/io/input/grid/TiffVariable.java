package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;
import org.nilas.units.Times;

/** Reads one band of a GeoTIFF as a field. */
final class TiffVariable {
    /** NSIDC's Sea Ice Index is in tenths of a percent, with these flags for the pole hole, coast, land and missing data. */
    private static final Set<Double> INDEX_FLAGS = Set.of(2510.0, 2530.0, 2540.0, 2550.0);

    private static final double INDEX_FULL = 1000;

    private TiffVariable() {}

    static RawVariable read(Path path, InputQuantity quantity, ReadOptions options) {
        GeoTiff tiff = new GeoTiff(path);
        int band = band(path, tiff, quantity, options);
        boolean index = quantity == InputQuantity.CONCENTRATION
                && options.units().isEmpty()
                && tiff.metadata(band, "scale").isEmpty()
                && isSeaIceIndex(tiff.band(band));
        return InputException.at(path.toString(), () -> raw(path, tiff, band, index, options));
    }

    private static int band(Path path, GeoTiff tiff, InputQuantity quantity, ReadOptions options) {
        List<String> names = IntStream.rangeClosed(1, tiff.bands())
                .mapToObj(Integer::toString)
                .toList();
        int band = options.variable().map(names::indexOf).orElse(names.size() == 1 ? 0 : -1);
        if (band < 0) {
            throw quantity.ambiguousIn(path, names);
        }
        return band;
    }

    private static boolean isSeaIceIndex(double[] values) {
        return Arrays.stream(values).anyMatch(INDEX_FLAGS::contains)
                && Arrays.stream(values).noneMatch(value -> value > INDEX_FULL && !INDEX_FLAGS.contains(value));
    }

    private static RawVariable raw(Path path, GeoTiff tiff, int band, boolean index, ReadOptions options) {
        double[] matrix = tiff.geoTransform()
                .map(AffineTransformation::getMatrixEntries)
                .filter(entries -> entries[1] == 0 && entries[3] == 0)
                .orElseThrow(() -> new InputException(
                        "it does not say where it lies, or is turned against its axes. Rewrite it with gdalwarp."));
        int width = tiff.width();
        CfAxis columns = CfAxis.of("its x", 0, width, column -> matrix[2] + matrix[0] * (column + 0.5));
        CfAxis rows = CfAxis.of("its y", 1, tiff.height(), row -> matrix[5] + matrix[4] * (row + 0.5));
        SourceGrid grid = new SourceGrid(
                columns.values(),
                rows.values(),
                options.projection()
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElseGet(tiff::surface));
        double scale = tiff.metadata(band, "scale").map(Dimension.NUMBER::parse).orElse(1.0);
        double offset =
                tiff.metadata(band, "offset").map(Dimension.NUMBER::parse).orElse(0.0);
        return new RawVariable(
                Integer.toString(band + 1),
                "",
                index ? Optional.of("0.1 percent") : tiff.metadata(band, "unittype"),
                grid,
                Optional.empty(),
                List.of(),
                Times.inFileName(String.valueOf(path.getFileName())),
                "",
                index
                        ? List.of(
                                "it has no units, and is read as NSIDC's Sea Ice Index, whose flags it has: 0 to 1000")
                        : List.of(),
                slice -> {
                    double[] pixels = new GeoTiff(path).band(band);
                    return IntStream.range(0, pixels.length)
                            .mapToDouble(
                                    node -> pixels[rows.order()[node / width] * width + columns.order()[node % width]])
                            .map(value -> index && value > INDEX_FULL ? Double.NaN : value * scale + offset)
                            .toArray();
                });
    }
}
