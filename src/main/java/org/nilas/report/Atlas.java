package org.nilas.report;

import java.awt.Color;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

/** What all the maps of a run share: their view, what they can show, and one scale for each of those. */
public final class Atlas {
    /** The variables of floes that maps are drawn from. */
    private static final Set<Variable> OF_FLOES = Set.of(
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

    /** More floes would be a pixel or two each, and are drawn from their means on cells. */
    private static final int MOST_FLOES = 250_000;

    /** The view and the scales are taken from this many frames. */
    private static final int SAMPLES = 4;

    private static final Color ARROW = new Color(0xd1301f);

    private final Domain domain;
    private final Grid grid;
    private final Frames frames;
    private final List<Variable> needed;
    private final Extent view;
    private final Map<Quantity, ColorScale> scales = new LinkedHashMap<>();

    public Atlas(Domain domain, Grid grid, Frames frames) {
        this(domain, grid, frames, frames.has(Variable.OUTLINE_X) && frames.particles() <= MOST_FLOES);
    }

    private Atlas(Domain domain, Grid grid, Frames frames, boolean floes) {
        this.domain = domain;
        this.grid = grid;
        this.frames = frames;
        needed = frames.variables().stream()
                .filter(variable -> variable.over() == Variable.Over.CELL
                        || (floes && OF_FLOES.contains(variable))
                        || Marks.needs(variable))
                .toList();
        List<Snapshot> samples =
                Arrays.stream(spread(SAMPLES)).mapToObj(this::frame).toList();
        view = view(samples);
        if (grid.cells() > 1 || floes) {
            Quantity.of(samples.get(0))
                    .forEach(quantity -> quantity.scale(samples).ifPresent(scale -> scales.put(quantity, scale)));
        }
    }

    /** The same with means on cells in place of floes. */
    Atlas withoutFloes() {
        return hasFloes() ? new Atlas(domain, grid, frames, false) : this;
    }

    boolean hasFloes() {
        return needed.contains(Variable.OUTLINE_X);
    }

    /** Up to some number of the frames, evenly from the first to the last. */
    int[] spread(int count) {
        return IntStream.range(0, count)
                .map(index -> (int) Math.ceil((frames.times().length - 1.0) * index / (count - 1)))
                .distinct()
                .toArray();
    }

    Snapshot frame(int index) {
        return frames.snapshot(index, needed);
    }

    int frameCount() {
        return frames.times().length;
    }

    /** With its date, and seconds only if the run is short enough for them to matter. */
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

    Map<Quantity, ColorScale> scales() {
        return scales;
    }

    /** The speed of an arrow that just reaches the next, m/s. */
    double fullSpeed() {
        return scales.entrySet().stream()
                .filter(entry -> entry.getKey().name().equals("speed"))
                .mapToDouble(entry -> entry.getValue().most())
                .findFirst()
                .orElse(1);
    }

    /** Of what can be shown. */
    public List<String> names() {
        return scales.keySet().stream().map(Quantity::name).toList();
    }

    /** The ice of all the frames with a margin, but no more than the domain. */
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
                IntStream.range(0, grid.cells())
                        .filter(cell -> frame.get(Variable.CELL_CONCENTRATION)[cell] >= Quantity.LEAST_COVER)
                        .forEach(cell -> ice.expandToInclude(grid.cell(cell % grid.columns(), cell / grid.columns())
                                .envelope()));
            }
        }
        ice.expandBy(0.08 * ice.maxExtent());
        Envelope shown = ice.intersection(domain.extent().envelope());
        return shown.getArea() == 0
                ? domain.extent()
                : new Extent(shown.getMinX(), shown.getMinY(), shown.getMaxX(), shown.getMaxY());
    }

    /**
     * Some quantities of one frame as PNG files, by name. Ridges, leads and arrows lie over the thickness, and lines
     * of phase over an amplitude.
     */
    public Map<String, byte[]> pictures(int index, Collection<String> names) {
        Snapshot frame = frame(index);
        return scales.entrySet().parallelStream()
                .filter(entry -> names.contains(entry.getKey().name()))
                .collect(Collectors.toMap(
                        entry -> entry.getKey().name(), entry -> picture(frame, entry.getKey(), entry.getValue())));
    }

    private byte[] picture(Snapshot frame, Quantity quantity, ColorScale scale) {
        MapPicture picture = new MapPicture(domain, view);
        double[] values = quantity.values().apply(frame);
        if (quantity.ofFloes()) {
            picture.floes(frame, values, scale);
        } else {
            picture.cells(grid, values, scale);
        }
        if (quantity.name().matches("thickness|elevation")) {
            Stream.of(Marks.values())
                    .filter(marks -> hasFloes())
                    .forEach(marks -> picture.lines(marks.in(frame, Integer.MAX_VALUE), marks.color()));
            if (!frames.has(Variable.OUTLINE_X)) {
                picture.arrows(
                        grid, Quantity.shown(frame, Variable.CELL_U), frame.get(Variable.CELL_V), fullSpeed(), ARROW);
            }
        }
        Stream.of(Constituent.values())
                .filter(wave -> wave.amplitude().fileName().equals(quantity.name()))
                .forEach(wave -> picture.phases(grid, values, frame.get(wave.phase())));
        return picture.png(
                label(frame),
                (quantity.name().replace('_', ' ') + ", " + quantity.unit()).replaceFirst(", $", ""),
                scale);
    }
}
