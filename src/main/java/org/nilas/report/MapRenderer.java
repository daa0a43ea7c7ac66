package org.nilas.report;

import com.google.common.base.Suppliers;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.model.Frames;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.physics.tide.Constituent;
import org.nilas.units.Words;

/** Draws the maps of a run, with one view and one colour scale per quantity for all frames. */
public final class MapRenderer {
    /** The floe variables that maps are drawn from. */
    private static final Set<Variable> FLOE_VARIABLES = Set.of(
            Variable.U,
            Variable.V,
            Variable.THICKNESS,
            Variable.STRESS_XX,
            Variable.STRESS_YY,
            Variable.SNOW,
            Variable.OUTLINE_START,
            Variable.OUTLINE_COUNT,
            Variable.OUTLINE_X,
            Variable.OUTLINE_Y);

    /** Cell variables that no map is drawn from. */
    private static final Set<Variable> UNUSED = Set.of(
            Variable.CELL_LAND_FRACTION,
            Variable.CELL_OCEAN_STRESS_X,
            Variable.CELL_OCEAN_STRESS_Y,
            Variable.CELL_WIND_STRESS_X,
            Variable.CELL_WIND_STRESS_Y);

    /** Above this count a floe would be a pixel or two, so cell means are drawn instead. */
    static final int MAX_FLOES = 250_000;

    /** The view and the scales are taken from this many frames. */
    private static final int SAMPLES = 4;

    private final Domain domain;
    private final Grid grid;
    private final Frames frames;
    private final List<Variable> needed;
    private final Map<Integer, Snapshot> sampled = new TreeMap<>();
    private final Extent view;
    private final Supplier<BufferedImage> basemap;
    private final Map<MapQuantity, ColorScale> scales = new LinkedHashMap<>();

    public MapRenderer(Domain domain, Grid grid, Frames frames) {
        this(
                domain,
                grid,
                frames,
                Stream.of(Variable.OUTLINE_X, Variable.U, Variable.V).allMatch(frames::has)
                        && frames.particles() <= MAX_FLOES);
    }

    private MapRenderer(Domain domain, Grid grid, Frames frames, boolean floes) {
        this.domain = domain;
        this.grid = grid;
        this.frames = frames;
        needed = frames.variables().stream()
                .filter(variable -> variable.over() == Variable.Over.CELL
                        || (floes && FLOE_VARIABLES.contains(variable))
                        || Variable.BODIES.contains(variable)
                        || LinearFeature.needs(variable))
                .filter(variable -> !UNUSED.contains(variable))
                .filter(variable -> !variable.equals(Variable.STRESS_XX) || frames.has(Variable.STRESS_YY))
                .toList();
        Arrays.stream(evenlySpacedFrames(SAMPLES)).forEach(index -> sampled.put(index, frames.snapshot(index, needed)));
        List<Snapshot> samples = List.copyOf(sampled.values());
        Extent around = view(samples);
        view = around;
        basemap = Suppliers.memoize(() -> MapImage.basemapSheet(domain, around));
        if (grid.cells() > 1 || floes) {
            MapQuantity.of(samples.get(0))
                    .forEach(quantity -> quantity.scale(samples).ifPresent(scale -> scales.put(quantity, scale)));
        }
    }

    /** A renderer that draws cell means instead of floes. */
    MapRenderer withoutFloes() {
        return hasFloes() ? new MapRenderer(domain, grid, frames, false) : this;
    }

    boolean hasFloes() {
        return needed.contains(Variable.OUTLINE_X);
    }

    /** Up to {@code count} frame indices, evenly spaced from the first to the last. */
    int[] evenlySpacedFrames(int count) {
        return IntStream.range(0, count)
                .map(index -> (int) Math.ceil((frames.times().length - 1.0) * index / (count - 1)))
                .distinct()
                .toArray();
    }

    Snapshot frame(int index) {
        return Optional.ofNullable(sampled.get(index)).orElseGet(() -> frames.snapshot(index, needed));
    }

    int frameCount() {
        return frames.times().length;
    }

    /** A frame's date and time, or its elapsed seconds in a run of under ten minutes. */
    String label(Snapshot frame) {
        return frames.times()[frameCount() - 1] < 600
                ? Words.number(frame.time(), 4) + " s"
                : Words.instant(frames.start().plusMillis(Math.round(frame.time() * 1e3))) + " UTC";
    }

    Domain domain() {
        return domain;
    }

    Grid grid() {
        return grid;
    }

    Extent view() {
        return view;
    }

    Map<MapQuantity, ColorScale> scales() {
        return scales;
    }

    /** The speed at which an arrow is as long as the arrow spacing, m/s. */
    double fullSpeed() {
        return scales.entrySet().stream()
                .filter(entry -> entry.getKey().name().equals("speed"))
                .mapToDouble(entry -> entry.getValue().max())
                .findFirst()
                .orElse(1);
    }

    /** The names of the quantities that can be drawn. */
    public List<String> names() {
        return scales.keySet().stream().map(MapQuantity::name).toList();
    }

    /** The bounding box of the ice in the sampled frames, with a margin, clipped to the domain. */
    private Extent view(List<Snapshot> samples) {
        Envelope ice = new Envelope();
        for (Snapshot frame : samples) {
            if (frame.has(Variable.OUTLINE_X)) {
                double[] x = frame.get(Variable.OUTLINE_X);
                double[] y = frame.get(Variable.OUTLINE_Y);
                IntStream.range(0, x.length)
                        .filter(corner -> Double.isFinite(x[corner]))
                        .forEach(corner -> ice.expandToInclude(x[corner], y[corner]));
            } else if (frame.has(Variable.CELL_CONCENTRATION)) {
                double[] cover = frame.get(Variable.CELL_CONCENTRATION);
                for (int row = 0; row < grid.rows(); row++) {
                    int first = row * grid.columns();
                    IntSummaryStatistics columns = IntStream.range(0, grid.columns())
                            .filter(column -> cover[first + column] >= MapQuantity.MIN_CONCENTRATION)
                            .summaryStatistics();
                    if (columns.getCount() > 0) {
                        ice.expandToInclude(grid.cell(columns.getMin(), row).envelope());
                        ice.expandToInclude(grid.cell(columns.getMax(), row).envelope());
                    }
                }
            }
        }
        ice.expandBy(0.08 * ice.maxExtent());
        Envelope masked = ice.intersection(domain.extent().envelope());
        return masked.getArea() == 0
                ? domain.extent()
                : new Extent(masked.getMinX(), masked.getMinY(), masked.getMaxX(), masked.getMaxY());
    }

    /**
     * Draws quantities of one frame as PNG files, by name. Thickness is overlaid with ridges, leads and arrows, and tidal amplitude
     * with cotidal lines.
     */
    public Map<String, byte[]> pictures(int index, Collection<String> names) {
        Snapshot frame = frame(index);
        return scales.entrySet().parallelStream()
                .filter(entry -> names.contains(entry.getKey().name()))
                .collect(Collectors.toMap(
                        entry -> entry.getKey().name(), entry -> picture(frame, entry.getKey(), entry.getValue())));
    }

    private byte[] picture(Snapshot frame, MapQuantity quantity, ColorScale scale) {
        MapImage picture = new MapImage(domain, view);
        IntToDoubleFunction values = quantity.values().apply(frame);
        if (quantity.ofFloes()) {
            picture.floes(frame, values, scale);
        } else {
            picture.cells(grid, values, scale);
        }
        if (quantity.name().matches("thickness|elevation")) {
            Stream.of(LinearFeature.values())
                    .filter(feature -> hasFloes())
                    .forEach(feature -> picture.lines(feature.segments(frame, Integer.MAX_VALUE), feature.color()));
            if (!frames.has(Variable.OUTLINE_X)) {
                picture.arrows(
                        grid,
                        MapQuantity.masked(frame, Variable.CELL_U),
                        frame.get(Variable.CELL_V),
                        fullSpeed(),
                        MapImage.ARROW);
            }
        }
        Stream.of(Constituent.values())
                .filter(constituent -> constituent.amplitude().fileName().equals(quantity.name()))
                .forEach(constituent -> picture.cotidalLines(grid, values, frame.get(constituent.phase())));
        picture.bodies(frame.bodyOutlines());
        return picture.png(label(frame), quantity.legend(), scale, basemap.get());
    }
}
