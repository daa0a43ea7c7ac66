package org.nilas.io.input.shape;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.FilePattern;
import org.nilas.units.Times;
import org.nilas.units.Words;

/** The concentration of ice charts, on a fine grid over a domain. Charts with the same date in their names make one map. */
public final class ChartVariable implements GriddedVariable {
    private static final int POINTS_PER_CELL = 4;
    private static final double MIN_POINTS = 256 * 256;
    private static final double MAX_POINTS = 2000 * 2000;

    /** What the sea is where no chart gives a concentration. */
    public enum Uncharted {
        OPEN_WATER,
        MISSING
    }

    private final String label;
    private final String description;
    private final SourceGrid grid;
    private final List<Instant> times;
    private final List<List<IceChart>> slices;
    private final Domain domain;
    private final Uncharted uncharted;
    private int lastSlice = -1;
    private double[] lastValues = {};

    /** The property is CT unless {@code variable} names another. With {@code units} it holds numbers, and not codes. */
    public ChartVariable(
            List<Path> paths,
            Optional<String> variable,
            Optional<String> units,
            Domain domain,
            Uncharted uncharted,
            Consumer<String> notes) {
        this.domain = domain;
        this.uncharted = uncharted;
        String property = variable.orElse(IceChart.TOTAL);
        boolean dated = paths.stream().allMatch(path -> dateOf(path).isPresent());
        TreeMap<Instant, List<IceChart>> byDate = new TreeMap<>();
        for (Path path : paths) {
            byDate.computeIfAbsent(dated ? dateOf(path).orElseThrow() : Instant.EPOCH, date -> new ArrayList<>())
                    .add(new IceChart(path, property, units, domain.projection().isPresent(), notes));
        }
        times = dated ? List.copyOf(byDate.keySet()) : List.of();
        slices = List.copyOf(byDate.values());
        label = FilePattern.label(paths);
        description = property
                + (slices.get(0).get(0).hasCodes() ? " in the codes of SIGRID-3" : " in " + units.orElse("1"))
                + " from " + label;
        Extent extent = domain.extent();
        Grid points = Grid.of(
                extent,
                Math.min(
                        domain.resolution() / POINTS_PER_CELL,
                        Math.sqrt(extent.width() * extent.height() / MIN_POINTS)),
                MAX_POINTS);
        // One more point on each side keeps the domain's edges within the grid, whatever the rounding.
        grid = new SourceGrid(
                IntStream.rangeClosed(-1, points.columns() + 1)
                        .mapToDouble(column -> points.point(column, 0).x())
                        .toArray(),
                IntStream.rangeClosed(-1, points.rows() + 1)
                        .mapToDouble(row -> points.point(0, row).y())
                        .toArray(),
                domain.projection()
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElse(new SourceGrid.Flat()));
        IntStream.range(0, slices.size()).forEach(slice -> noteCover(slice, notes));
    }

    private static Optional<Instant> dateOf(Path path) {
        return Times.inFileName(String.valueOf(path.getFileName()));
    }

    /** Whether a file holds polygons, and so would be a chart. */
    public static boolean isChart(Path path) {
        return GeoPackage.isOne(path)
                || FileFormat.of(path) == FileFormat.SHAPEFILE
                || path.toString().matches("(?is).*\\.(geo)?json");
    }

    /** The polygon at a point, from the last chart that knows what is there. */
    private Optional<IceChart.Zone> zoneAt(int slice, Vector point) {
        Domain.Site site = domain.site(point);
        return slices.get(slice).stream()
                .flatMap(chart -> chart.at(site).stream())
                .filter(zone -> zone.land() || !Double.isNaN(zone.concentration()))
                .reduce((earlier, later) -> later);
    }

    private void noteCover(int slice, Consumer<String> notes) {
        Grid samples = Grid.of(domain.extent(), 0, 100 * 100);
        List<Optional<IceChart.Zone>> sea = IntStream.range(0, samples.cells())
                .mapToObj(samples::cellCentre)
                .filter(point -> !domain.land().covers(point))
                .map(point -> zoneAt(slice, point))
                .toList();
        long unknown = sea.stream().filter(Optional::isEmpty).count();
        long land = sea.stream()
                .flatMap(Optional::stream)
                .filter(IceChart.Zone::land)
                .count();
        String name = label + (times.size() > 1 ? " on " + Words.instant(times.get(slice)) : "");
        if (unknown + land == sea.size()) {
            throw new InputException(
                    name + " gives no concentration in the domain's sea. Check domain.extent, or use another chart.");
        }
        if (unknown > 0) {
            notes.accept("%s: %s%% of the domain's sea is off the chart or unknown, and is %s"
                    .formatted(
                            name,
                            Words.number(100.0 * unknown / sea.size(), 2),
                            uncharted == Uncharted.OPEN_WATER ? "taken as open water" : "left out"));
        }
        if (land > 0) {
            notes.accept(
                    "%s: %s%% of the domain's sea is land on the chart, and has no ice; the chart can also be domain.coast"
                            .formatted(name, Words.number(100.0 * land / sea.size(), 2)));
        }
    }

    /** The property, how it is read, and the files. */
    public String description() {
        return description;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public SourceGrid grid() {
        return grid;
    }

    @Override
    public List<Instant> times() {
        return times;
    }

    @Override
    public synchronized double[] read(int slice) {
        if (slice != lastSlice) {
            lastValues = rasterize(slice);
            lastSlice = slice;
        }
        return lastValues.clone();
    }

    private double[] rasterize(int slice) {
        double elsewhere = uncharted == Uncharted.OPEN_WATER ? 0 : Double.NaN;
        return IntStream.range(0, grid.nodes())
                .parallel()
                .mapToDouble(node -> zoneAt(slice, new Vector(grid.nodeX(node), grid.nodeY(node)))
                        .map(IceChart.Zone::concentration)
                        .orElse(elsewhere))
                .toArray();
    }
}
