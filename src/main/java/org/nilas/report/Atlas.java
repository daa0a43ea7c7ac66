package org.nilas.report;

import java.awt.Color;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.tide.Constituent;
import org.nilas.units.Words;

/** Chooses and draws the maps of a run, by what its frames hold. */
public final class Atlas {
    private static final Set<Variable> OF_FLOES = Set.of(
            Variable.U,
            Variable.V,
            Variable.THICKNESS,
            Variable.OUTLINE_START,
            Variable.OUTLINE_COUNT,
            Variable.OUTLINE_X,
            Variable.OUTLINE_Y,
            Variable.RIDGE_X,
            Variable.RIDGE_Y,
            Variable.RIDGE_LENGTH,
            Variable.RIDGE_ANGLE,
            Variable.LEAD_X,
            Variable.LEAD_Y,
            Variable.LEAD_LENGTH,
            Variable.LEAD_ANGLE);

    /** More floes would be a pixel or two each, and are drawn from their means on cells. */
    private static final int MOST_FLOES = 250_000;

    private static final int LATER_FRAMES = 3;
    private static final double PERCENT_A_DAY = 100 * 86_400;

    /** A cell with less ice than this is drawn as open water. */
    private static final double LEAST_COVER = 0.05;

    private static final Color RIDGE = new Color(0xd1301f);
    private static final Color LEAD = new Color(0x001a33);

    private final Domain domain;
    private final Grid grid;
    private final Instant start;
    private final List<Snapshot> frames;
    private final Snapshot first;
    private final Snapshot last;
    private final Extent view;
    private final List<Figure> figures = new ArrayList<>();

    /** A map with its words. The legend runs from {@code least} to {@code most} along a CSS gradient. */
    public record Figure(String name, String caption, byte[] png, String gradient, String least, String most) {}

    private Atlas(Domain domain, Grid grid, Instant start, List<Snapshot> frames) {
        this.domain = domain;
        this.grid = grid;
        this.start = start;
        this.frames = frames;
        first = frames.get(0);
        last = frames.get(frames.size() - 1);
        view = view();
    }

    /** The frames, out of {@code count}, that the maps show: the first, the last and two between. */
    public static int[] chosenFrames(int count) {
        return IntStream.rangeClosed(0, LATER_FRAMES)
                .map(index -> (int) Math.ceil((count - 1.0) * index / LATER_FRAMES))
                .distinct()
                .toArray();
    }

    /** What the frames must hold, out of what a run has written. */
    public static List<Variable> needed(Predicate<Variable> written, int particles) {
        return Stream.of(Variable.values())
                .filter(variable -> variable.over() == Variable.Over.CELL
                        || (OF_FLOES.contains(variable) && written.test(Variable.OUTLINE_X) && particles <= MOST_FLOES))
                .filter(written)
                .toList();
    }

    public static List<Figure> draw(Domain domain, Grid grid, Instant start, List<Snapshot> frames) {
        Atlas atlas = new Atlas(domain, grid, start, frames);
        if (atlas.last.has(Variable.OUTLINE_X)) {
            atlas.drawFloes();
            atlas.drawDeformation();
        } else if (atlas.last.has(Variable.CELL_SHEAR)) {
            atlas.drawContinuum();
            atlas.drawDeformation();
        } else if (atlas.last.has(Variable.CELL_ELEVATION)) {
            atlas.drawTide();
        }
        if (atlas.last.has(Variable.CELL_TRACER)) {
            atlas.drawTracer();
        }
        return atlas.figures;
    }

    /** The ice of all the frames with a margin, but no more than the domain. */
    private Extent view() {
        Envelope ice = new Envelope();
        for (Snapshot frame : frames) {
            if (frame.has(Variable.OUTLINE_X)) {
                double[] x = frame.get(Variable.OUTLINE_X);
                double[] y = frame.get(Variable.OUTLINE_Y);
                IntStream.range(0, x.length)
                        .filter(corner -> Double.isFinite(x[corner]))
                        .forEach(corner -> ice.expandToInclude(x[corner], y[corner]));
            } else if (frame.has(Variable.CELL_CONCENTRATION)) {
                IntStream.range(0, grid.cells())
                        .filter(cell -> frame.get(Variable.CELL_CONCENTRATION)[cell] >= LEAST_COVER)
                        .forEach(cell -> ice.expandToInclude(grid.cell(cell % grid.columns(), cell / grid.columns())
                                .envelope()));
            }
        }
        ice.expandBy(0.08 * ice.maxExtent());
        Envelope shown = ice.intersection(domain.extent().envelope());
        return shown.isNull()
                ? domain.extent()
                : new Extent(shown.getMinX(), shown.getMinY(), shown.getMaxX(), shown.getMaxY());
    }

    private MapPicture map() {
        return new MapPicture(domain, view);
    }

    private static double[] speeds(double[] u, double[] v) {
        return IntStream.range(0, u.length)
                .mapToDouble(index -> Math.hypot(u[index], v[index]))
                .toArray();
    }

    private static ColorScale fromZero(
            ColorScale.Palette palette, List<Snapshot> shown, Function<Snapshot, double[]> values) {
        return new ColorScale(
                palette, 0, ColorScale.roundTop(shown.stream().map(values).flatMapToDouble(Arrays::stream)));
    }

    private void drawFloes() {
        List<Snapshot> later = frames.subList(Math.min(1, frames.size() - 1), frames.size());
        Function<Snapshot, double[]> speeds = frame -> speeds(frame.get(Variable.U), frame.get(Variable.V));
        ColorScale speed = fromZero(ColorScale.Palette.VIRIDIS, later, speeds);
        later.forEach(frame -> add(
                "speed-" + (figures.size() + 1),
                "Speed",
                frame,
                map().floes(frame, speeds.apply(frame), speed),
                speed,
                "m/s"));
        ColorScale scale =
                fromZero(ColorScale.Palette.ICE, List.of(first, last), frame -> frame.get(Variable.THICKNESS));
        add(
                "thickness-first",
                "Thickness",
                first,
                map().floes(first, first.get(Variable.THICKNESS), scale),
                scale,
                "m");
        MapPicture picture = map().floes(last, last.get(Variable.THICKNESS), scale)
                .lines(
                        last.get(Variable.LEAD_X),
                        last.get(Variable.LEAD_Y),
                        last.get(Variable.LEAD_LENGTH),
                        last.get(Variable.LEAD_ANGLE),
                        LEAD)
                .lines(
                        last.get(Variable.RIDGE_X),
                        last.get(Variable.RIDGE_Y),
                        last.get(Variable.RIDGE_LENGTH),
                        last.get(Variable.RIDGE_ANGLE),
                        RIDGE);
        add("thickness-last", "Thickness, with ridges (red) and leads (dark)", last, picture, scale, "m");
    }

    private static double[] onIce(Snapshot frame, Variable variable) {
        double[] cover = frame.get(Variable.CELL_CONCENTRATION);
        return IntStream.range(0, cover.length)
                .mapToDouble(cell -> cover[cell] >= LEAST_COVER ? frame.get(variable)[cell] : Double.NaN)
                .toArray();
    }

    private void drawContinuum() {
        ColorScale scale = fromZero(ColorScale.Palette.ICE, frames, frame -> onIce(frame, Variable.CELL_THICKNESS));
        Function<Snapshot, double[]> speeds =
                frame -> speeds(onIce(frame, Variable.CELL_U), onIce(frame, Variable.CELL_V));
        ColorScale speed = fromZero(ColorScale.Palette.VIRIDIS, frames, speeds);
        frames.forEach(frame -> add(
                "thickness-" + (figures.size() + 1),
                "Thickness, and drift with a full arrow at " + Words.number(speed.most(), 2) + " m/s",
                frame,
                map().cells(grid, onIce(frame, Variable.CELL_THICKNESS), scale)
                        .arrows(
                                grid,
                                onIce(frame, Variable.CELL_U),
                                onIce(frame, Variable.CELL_V),
                                speed.most(),
                                RIDGE),
                scale,
                "m"));
        ColorScale cover = new ColorScale(ColorScale.Palette.ICE, 0, 1);
        add(
                "concentration",
                "Concentration",
                last,
                map().cells(grid, onIce(last, Variable.CELL_CONCENTRATION), cover),
                cover,
                "");
        add("speed", "Speed", last, map().cells(grid, speeds.apply(last), speed), speed, "m/s");
    }

    private void drawDeformation() {
        double[] shear = Arrays.stream(last.get(Variable.CELL_SHEAR))
                .map(rate -> rate * PERCENT_A_DAY)
                .toArray();
        double[] divergence = Arrays.stream(last.get(Variable.CELL_DIVERGENCE))
                .map(rate -> rate * PERCENT_A_DAY)
                .toArray();
        if (Arrays.stream(shear).anyMatch(Double::isFinite)) {
            ColorScale scale = new ColorScale(ColorScale.Palette.MAGMA, 0, ColorScale.roundTop(Arrays.stream(shear)));
            add("shear", "Shear", last, map().cells(grid, shear, scale), scale, "% a day");
            ColorScale balance = aboutZero(divergence);
            add("divergence", "Divergence", last, map().cells(grid, divergence, balance), balance, "% a day");
        }
    }

    private static ColorScale aboutZero(double[] values) {
        double top = ColorScale.roundTop(Arrays.stream(values));
        return new ColorScale(ColorScale.Palette.BALANCE, -top, top);
    }

    private void drawTide() {
        for (Constituent constituent : Constituent.values()) {
            if (last.has(constituent.amplitude())
                    && Arrays.stream(last.get(constituent.amplitude())).anyMatch(Double::isFinite)) {
                double[] amplitude = last.get(constituent.amplitude());
                ColorScale scale =
                        new ColorScale(ColorScale.Palette.VIRIDIS, 0, ColorScale.roundTop(Arrays.stream(amplitude)));
                add(
                        "cotidal-" + constituent.name().toLowerCase(Locale.ROOT),
                        constituent + ": amplitude, and phase lag every 30° with 0° bold, fitted",
                        last,
                        map().cells(grid, amplitude, scale).phases(grid, amplitude, last.get(constituent.phase())),
                        scale,
                        "m");
            }
        }
        double[] u = last.get(Variable.CELL_WATER_U);
        double[] v = last.get(Variable.CELL_WATER_V);
        double fastest = ColorScale.roundTop(Arrays.stream(speeds(u, v)));
        ColorScale scale = aboutZero(last.get(Variable.CELL_ELEVATION));
        add(
                "elevation",
                "Elevation, and current with a full arrow at " + Words.number(fastest, 2) + " m/s",
                last,
                map().cells(grid, last.get(Variable.CELL_ELEVATION), scale).arrows(grid, u, v, fastest, LEAD),
                scale,
                "m");
    }

    private void drawTracer() {
        DoubleSummaryStatistics range = frames.stream()
                .flatMapToDouble(frame -> Arrays.stream(frame.get(Variable.CELL_TRACER)))
                .filter(Double::isFinite)
                .summaryStatistics();
        ColorScale scale = new ColorScale(
                ColorScale.Palette.VIRIDIS,
                range.getMin(),
                range.getMax() > range.getMin() ? range.getMax() : range.getMin() + 1);
        IntStream.range(0, frames.size())
                .forEach(index -> add(
                        "tracer-" + (index + 1),
                        "Tracer",
                        frames.get(index),
                        map().cells(grid, frames.get(index).get(Variable.CELL_TRACER), scale),
                        scale,
                        ""));
    }

    private void add(String name, String subject, Snapshot frame, MapPicture picture, ColorScale scale, String unit) {
        String caption = "%s, %s UTC. The map is %s wide."
                .formatted(
                        subject,
                        Words.instant(start.plusMillis(Math.round(frame.time() * 1e3))),
                        Words.length(view.width()));
        figures.add(new Figure(
                name,
                caption,
                picture.png(),
                scale.palette().cssGradient(),
                Words.number(scale.least(), 3),
                Words.number(scale.most(), 3) + " " + unit));
    }
}
