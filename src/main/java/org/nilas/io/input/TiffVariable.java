package org.nilas.io.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.geo.SourceGrid;
import org.nilas.units.Dimension;
import org.nilas.units.Times;

/** Reads one band of a GeoTIFF as a field. */
final class TiffVariable {
    /** NSIDC's Sea Ice Index counts in tenths of a percent, and marks the pole hole, coast, land and gaps with these. */
    private static final Set<Double> INDEX_FLAGS = Set.of(2510.0, 2530.0, 2540.0, 2550.0);

    private static final double INDEX_FULL = 1000;

    private TiffVariable() {}

    static Layer read(Path path, InputQuantity sought, Hints hints) {
        GeoTiff tiff = new GeoTiff(path);
        int band = band(path, tiff, sought, hints);
        boolean index = sought == InputQuantity.CONCENTRATION
                && hints.units().isEmpty()
                && tiff.item(band, "scale").isEmpty()
                && isSeaIceIndex(tiff.band(band));
        return InputException.at(path.toString(), () -> layer(path, tiff, band, index, hints));
    }

    private static int band(Path path, GeoTiff tiff, InputQuantity sought, Hints hints) {
        List<String> names = IntStream.rangeClosed(1, tiff.bands())
                .mapToObj(Integer::toString)
                .toList();
        int band = hints.variable().map(names::indexOf).orElse(names.size() == 1 ? 0 : -1);
        if (band < 0) {
            throw sought.unclearIn(path, names);
        }
        return band;
    }

    private static boolean isSeaIceIndex(double[] values) {
        return Arrays.stream(values).anyMatch(INDEX_FLAGS::contains)
                && Arrays.stream(values).noneMatch(value -> value > INDEX_FULL && !INDEX_FLAGS.contains(value));
    }

    private static Layer layer(Path path, GeoTiff tiff, int band, boolean index, Hints hints) {
        double[] matrix = tiff.placement()
                .map(AffineTransformation::getMatrixEntries)
                .filter(entries -> entries[1] == 0 && entries[3] == 0)
                .orElseThrow(() -> new InputException(
                        "it does not say where it lies, or is turned against its axes. Rewrite it with gdalwarp."));
        int width = tiff.width();
        CfAxis columns = CfAxis.of(
                "its x",
                0,
                IntStream.range(0, width)
                        .mapToDouble(column -> matrix[2] + matrix[0] * (column + 0.5))
                        .toArray());
        CfAxis rows = CfAxis.of(
                "its y",
                1,
                IntStream.range(0, tiff.height())
                        .mapToDouble(row -> matrix[5] + matrix[4] * (row + 0.5))
                        .toArray());
        SourceGrid grid = new SourceGrid(
                columns.values(),
                rows.values(),
                hints.projection()
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElseGet(tiff::surface));
        double scale = tiff.item(band, "scale").map(Dimension.NUMBER::parse).orElse(1.0);
        double offset = tiff.item(band, "offset").map(Dimension.NUMBER::parse).orElse(0.0);
        return new Layer(
                Integer.toString(band + 1),
                "",
                index ? Optional.of("0.1 percent") : tiff.item(band, "unittype"),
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
