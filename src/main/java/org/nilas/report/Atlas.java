package org.nilas.report;

import java.awt.Color;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/** Chooses and draws the maps of a run. */
public final class Atlas {
    /** What each frame must hold. */
    public static final Set<Variable> NEEDED = Set.of(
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
            Variable.LEAD_ANGLE,
            Variable.CELL_DIVERGENCE,
            Variable.CELL_SHEAR);

    private static final int SPEED_MAPS = 3;
    private static final double PERCENT_A_DAY = 100 * 86_400;
    private static final Color RIDGE = new Color(0xd1301f);
    private static final Color LEAD = new Color(0x001a33);

    private final Domain domain;
    private final Instant start;
    private final List<Snapshot> frames;
    private final Extent view;
    private final List<Figure> figures = new ArrayList<>();

    /** A map with its words. The legend runs from {@code least} to {@code most} along a CSS gradient. */
    public record Figure(String name, String caption, byte[] png, String gradient, String least, String most) {}

    private Atlas(Domain domain, Instant start, List<Snapshot> frames) {
        this.domain = domain;
        this.start = start;
        this.frames = frames;
        view = view();
    }

    /** The frames, out of {@code count}, that the maps show: the first, the last and two between. */
    public static int[] chosenFrames(int count) {
        return IntStream.rangeClosed(0, SPEED_MAPS)
                .map(index -> (int) Math.ceil((count - 1.0) * index / SPEED_MAPS))
                .distinct()
                .toArray();
    }

    public static List<Figure> draw(Domain domain, Grid grid, Instant start, List<Snapshot> frames) {
        Atlas atlas = new Atlas(domain, start, frames);
        atlas.drawSpeeds();
        atlas.drawThicknesses();
        atlas.drawDeformation(grid);
        return atlas.figures;
    }

    /** The ice of all the frames with a margin, but no more than the domain. */
    private Extent view() {
        Envelope ice = new Envelope();
        for (Snapshot frame : frames) {
            double[] x = frame.get(Variable.OUTLINE_X);
            double[] y = frame.get(Variable.OUTLINE_Y);
            IntStream.range(0, x.length)
                    .filter(corner -> Double.isFinite(x[corner]))
                    .forEach(corner -> ice.expandToInclude(x[corner], y[corner]));
        }
        ice.expandBy(0.08 * ice.maxExtent());
        Envelope shown = ice.intersection(domain.extent().envelope());
        return new Extent(shown.getMinX(), shown.getMinY(), shown.getMaxX(), shown.getMaxY());
    }

    private static double[] speeds(Snapshot frame) {
        double[] u = frame.get(Variable.U);
        double[] v = frame.get(Variable.V);
        return IntStream.range(0, u.length)
                .mapToDouble(floe -> Math.hypot(u[floe], v[floe]))
                .toArray();
    }

    private void drawSpeeds() {
        List<Snapshot> shown = frames.subList(Math.min(1, frames.size() - 1), frames.size());
        ColorScale scale = new ColorScale(
                ColorScale.Palette.VIRIDIS,
                0,
                ColorScale.roundTop(shown.stream().flatMapToDouble(frame -> Arrays.stream(speeds(frame)))));
        for (Snapshot frame : shown) {
            add(
                    "speed-" + (figures.size() + 1),
                    "Speed",
                    frame,
                    new MapPicture(domain, view).floes(frame, speeds(frame), scale),
                    scale,
                    "m/s");
        }
    }

    private void drawThicknesses() {
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(frames.size() - 1);
        double top = ColorScale.roundTop(
                Stream.of(first, last).flatMapToDouble(frame -> Arrays.stream(frame.get(Variable.THICKNESS))));
        ColorScale scale = new ColorScale(ColorScale.Palette.ICE, 0, top);
        add(
                "thickness-first",
                "Thickness",
                first,
                new MapPicture(domain, view).floes(first, first.get(Variable.THICKNESS), scale),
                scale,
                "m");
        MapPicture picture = new MapPicture(domain, view)
                .floes(last, last.get(Variable.THICKNESS), scale)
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

    private void drawDeformation(Grid grid) {
        Snapshot last = frames.get(frames.size() - 1);
        double[] shear = Arrays.stream(last.get(Variable.CELL_SHEAR))
                .map(rate -> rate * PERCENT_A_DAY)
                .toArray();
        double[] divergence = Arrays.stream(last.get(Variable.CELL_DIVERGENCE))
                .map(rate -> rate * PERCENT_A_DAY)
                .toArray();
        if (Arrays.stream(shear).anyMatch(Double::isFinite)) {
            ColorScale shearScale =
                    new ColorScale(ColorScale.Palette.MAGMA, 0, ColorScale.roundTop(Arrays.stream(shear)));
            add(
                    "shear",
                    "Shear",
                    last,
                    new MapPicture(domain, view).cells(grid, shear, shearScale),
                    shearScale,
                    "% a day");
            double top = ColorScale.roundTop(Arrays.stream(divergence));
            ColorScale scale = new ColorScale(ColorScale.Palette.BALANCE, -top, top);
            add(
                    "divergence",
                    "Divergence",
                    last,
                    new MapPicture(domain, view).cells(grid, divergence, scale),
                    scale,
                    "% a day");
        }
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
