package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.util.ArrayList;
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
import org.nilas.io.input.grid.cf.CfAxis;
import org.nilas.io.input.grid.cf.GridWindow;
import org.nilas.io.input.tiff.GdalMetadata;
import org.nilas.units.Times;

/** Reads one band of a GeoTIFF as a field. */
final class TiffVariable {
    /** NSIDC's Sea Ice Index is in tenths of a percent, with these flags for the pole hole, coast, land and missing data. */
    private static final Set<Double> INDEX_FLAGS = Set.of(2510.0, 2530.0, 2540.0, 2550.0);

    private static final double INDEX_FULL = 1000;

    /** The axes are held whole, even where only a window is read. */
    private static final int MAX_SIDE = 2_000_000;

    /** The pixels that are read, with their axes in degrees or metres. */
    private record Placement(GridWindow window, SourceGrid.Surface surface) {}

    private TiffVariable() {}

    static RawVariable read(Path path, InputQuantity quantity, ReadOptions options) {
        GeoTiff tiff = new GeoTiff(path);
        int band = band(path, tiff, quantity, options);
        List<String> notes = new ArrayList<>();
        Placement placement = InputException.at(path.toString(), () -> placement(tiff, options, notes));
        GridWindow window = placement.window();
        GdalMetadata metadata = tiff.metadata();
        boolean index = quantity == InputQuantity.CONCENTRATION
                && options.units().isEmpty()
                && metadata.scale(band).isEmpty()
                && isSeaIceIndex(tiff.band(band, window.stored()));
        if (index) {
            notes.add("it has no units, and is read as NSIDC's Sea Ice Index, whose flags it has: 0 to 1000");
        }
        if (tiff.pages() > 1) {
            notes.add("it holds " + tiff.pages() + " images, and only the first is read");
        }
        double scale = metadata.scale(band).orElse(1.0);
        double offset = metadata.offset(band).orElse(0.0);
        return new RawVariable(
                Integer.toString(band + 1),
                "",
                index ? Optional.of("0.1 percent") : metadata.units(band),
                window.on(placement.surface()),
                Optional.empty(),
                List.of(),
                Times.inFileName(String.valueOf(path.getFileName())),
                "",
                notes,
                slice -> Arrays.stream(window.inNodeOrder(tiff.band(band, window.stored()), true))
                        .map(value -> index && value > INDEX_FULL ? Double.NaN : value * scale + offset)
                        .toArray());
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

    private static Placement placement(GeoTiff tiff, ReadOptions options, List<String> notes) {
        double[] matrix = tiff.geoTransform()
                .map(AffineTransformation::getMatrixEntries)
                .filter(entries -> entries[1] == 0 && entries[3] == 0)
                .orElseThrow(() -> new InputException(
                        "it does not say where it lies, or is turned against its axes. Rewrite it with gdalwarp."));
        SourceGrid.Surface surface = options.projection()
                .<SourceGrid.Surface>map(given -> new SourceGrid.Projected(given.withUnit(tiff.unit())))
                .orElseGet(tiff::surface);
        double unit = surface instanceof SourceGrid.Flat ? tiff.unit() : 1;
        if (surface instanceof SourceGrid.Projected projected) {
            projected.projection().datumNote().ifPresent(notes::add);
            unit = projected.projection().unit();
            surface = new SourceGrid.Projected(projected.projection().inMetres());
        }
        if (Math.max(tiff.width(), tiff.height()) > MAX_SIDE) {
            throw new InputException(
                    "it has more than " + MAX_SIDE + " pixels along a side. Cut it down to the domain.");
        }
        GridWindow window = new GridWindow(
                        CfAxis.of("its x", 0, tiff.width(), column -> matrix[2] + matrix[0] * (column + 0.5)),
                        CfAxis.of("its y", 1, tiff.height(), row -> matrix[5] + matrix[4] * (row + 0.5)))
                .scaled(unit, unit)
                .around(options.region(), surface);
        GridWindow.checkFits("it has", window.points());
        return new Placement(window, surface);
    }
}
