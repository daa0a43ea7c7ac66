package org.nilas.report;

import com.google.common.primitives.Doubles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/**
 * The map of report.html, as its script takes it. Positions are whole numbers of {@code 1 / STEPS} of the domain's longer side
 * from its top left corner, each as its difference from the last. Values are bytes, as levels of their scale.
 *
 * @param size the width and height of the domain in those steps
 * @param view the left, top, right and bottom of the first view
 * @param raster the columns and rows of the quantities that lie on cells
 * @param arrowRaster the same of the arrows
 * @param remark what was left out to keep the page small
 */
public record MapData(
        double metresPerStep,
        double[] size,
        double[] view,
        int[] raster,
        int[] arrowRaster,
        double fullSpeed,
        boolean floes,
        List<Shown> quantities,
        String land,
        List<Label> graticule,
        List<Way> tracks,
        List<Label> stations,
        List<Frame> frames,
        String remark) {
    /** What the frames may add to the page. The rest of it is bounded well below the 20 MB that it may have. */
    private static final int MOST_CHARACTERS = 15_000_000;

    private static final int MOST_FRAMES = 200;

    /** Detail is given up before there would be fewer frames than this. */
    private static final int FEWEST_FRAMES = 9;

    private static final int MOST_CELLS = 1024 * 1024;
    private static final int ARROWS = 40 * 40;
    private static final int MOST_MARKS = 20_000;
    private static final int MOST_TRACK_POINTS = 100_000;

    /** The domain's longer side has at least this many steps, and the first view at least a quarter as many. */
    private static final int STEPS = 1 << 16;

    /** A quantity, with its colours as 0xRRGGBB. */
    public record Shown(String name, String unit, boolean ofFloes, double least, double most, int[] colors) {}

    /** Some lines with a name. */
    public record Label(String name, String lines) {}

    /** A buoy's way and the model's. */
    public record Way(String name, String observed, String modelled) {}

    /** Each text is bytes, deflated and in base 64. The values are in the order of the quantities. */
    public record Frame(
            String label, String outlines, String leads, String ridges, String arrows, List<String> values) {
        int characters() {
            return Stream.concat(Stream.of(outlines, leads, ridges, arrows), values.stream())
                    .mapToInt(String::length)
                    .sum();
        }
    }

    /** Something to draw over the map: an observed line and a modelled one. */
    public record Track(String name, List<Vector> observed, List<Vector> modelled) {}

    /** Gives up floes for cells, then cells for coarser ones, and last frames, until it fits. */
    public static MapData of(Atlas whole, List<Track> tracks, List<Station> stations) {
        Encoder encoder = new Encoder(whole, MOST_CELLS);
        int fitting = encoder.fitting();
        while (fitting < Math.min(FEWEST_FRAMES, whole.frameCount())) {
            encoder = encoder.atlas.hasFloes()
                    ? new Encoder(whole.withoutFloes(), MOST_CELLS)
                    : new Encoder(encoder.atlas, encoder.raster.cells() / 2);
            fitting = encoder.fitting();
        }
        Encoder chosen = encoder;
        List<Frame> frames = Arrays.stream(whole.spread(Math.max(2, Math.min(MOST_FRAMES, fitting))))
                .mapToObj(chosen::frame)
                .toList();
        while (frames.stream().mapToLong(Frame::characters).sum() > MOST_CHARACTERS) {
            frames = thinned(frames, frames.size() * 3 / 4);
        }
        return chosen.data(frames, tracks, stations);
    }

    /** Up to some number of the members, evenly from the first to the last. */
    static <T> List<T> thinned(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(index -> all.get((int) ((all.size() - 1L) * index / Math.max(1, most - 1))))
                        .toList();
    }

    private static final class Encoder {
        private final Atlas atlas;
        private final Extent extent;
        private final Grid raster;
        private final Grid arrows;
        private final double metresPerStep;
        private boolean crowded;

        Encoder(Atlas atlas, int mostCells) {
            this.atlas = atlas;
            extent = atlas.domain().extent();
            raster = coarsened(mostCells);
            arrows = coarsened(Math.min(
                    mostCells / 16.0,
                    ARROWS
                            * extent.width()
                            * extent.height()
                            / Math.pow(atlas.view().longerSide(), 2)));
            metresPerStep = Math.max(
                    extent.longerSide() / (1 << 29),
                    Math.min(extent.longerSide(), 4 * atlas.view().longerSide()) / STEPS);
        }

        private Grid coarsened(double mostCells) {
            return atlas.grid().cells() <= mostCells ? atlas.grid() : Grid.of(extent, 0, Math.max(1, mostCells));
        }

        /** How many frames like the last there is room for. */
        int fitting() {
            return MOST_CHARACTERS / frame(atlas.frameCount() - 1).characters();
        }

        Frame frame(int index) {
            Snapshot frame = atlas.frame(index);
            List<double[]> velocity = Stream.of(Variable.CELL_U, Variable.CELL_V)
                    .map(variable -> onRaster(Quantity.shown(frame, variable), arrows))
                    .toList();
            ColorScale component =
                    new ColorScale(ColorScale.Palette.BALANCE, -2 * atlas.fullSpeed(), 2 * atlas.fullSpeed());
            return new Frame(
                    atlas.label(frame),
                    lines(
                            atlas.hasFloes()
                                    ? IntStream.range(0, frame.get(Variable.U).length)
                                            .mapToObj(floe -> Double.isNaN(frame.get(Variable.U)[floe])
                                                    ? List.<Vector>of()
                                                    : frame.outline(floe))
                                            .toList()
                                    : List.of()),
                    marks(Marks.LEADS.in(frame, MOST_MARKS)),
                    marks(Marks.RIDGES.in(frame, MOST_MARKS)),
                    levels(Doubles.concat(velocity.get(0), velocity.get(1)), component),
                    atlas.scales().entrySet().parallelStream()
                            .map(entry -> {
                                double[] values = entry.getKey().values().apply(frame);
                                return levels(
                                        entry.getKey().ofFloes() ? values : onRaster(values, raster), entry.getValue());
                            })
                            .toList());
        }

        private String marks(List<List<Vector>> marks) {
            crowded |= marks.size() == MOST_MARKS;
            return lines(marks);
        }

        /** From the top row down, each cell taking the value at its centre, so that classes and phases are never blended. */
        private double[] onRaster(double[] values, Grid target) {
            Grid grid = atlas.grid();
            return IntStream.range(0, target.cells())
                    .mapToDouble(cell -> {
                        Vector centre =
                                target.cellCentre((target.rows() - 1 - cell / target.columns()) * target.columns()
                                        + cell % target.columns());
                        return values[grid.row(centre.y()) * grid.columns() + grid.column(centre.x())];
                    })
                    .toArray();
        }

        private static String levels(double[] values, ColorScale scale) {
            byte[] levels = new byte[values.length];
            for (int index = 0; index < values.length; index++) {
                levels[index] = (byte) scale.level(values[index]);
            }
            return deflated(levels);
        }

        /** For each line, its number of points and then their steps. */
        private String lines(List<List<Vector>> lines) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            int[] last = new int[2];
            for (List<Vector> line : lines) {
                write(bytes, line.size());
                for (Vector point : line) {
                    int[] steps = {
                        (int) Math.round((point.x() - extent.minX()) / metresPerStep),
                        (int) Math.round((extent.maxY() - point.y()) / metresPerStep)
                    };
                    write(bytes, steps[0] - last[0]);
                    write(bytes, steps[1] - last[1]);
                    last = steps;
                }
            }
            return lines.isEmpty() ? "" : deflated(bytes.toByteArray());
        }

        /** Seven bits to a byte, the lowest first, with the sign in the lowest bit of all. */
        private static void write(ByteArrayOutputStream bytes, int number) {
            int rest = (number << 1) ^ (number >> 31);
            for (; (rest & ~0x7f) != 0; rest >>>= 7) {
                bytes.write((rest & 0x7f) | 0x80);
            }
            bytes.write(rest);
        }

        private static String deflated(byte[] plain) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (DeflaterOutputStream stream = new DeflaterOutputStream(bytes)) {
                stream.write(plain);
            } catch (IOException exception) {
                throw new UncheckedIOException(exception);
            }
            return Base64.getEncoder().encodeToString(bytes.toByteArray());
        }

        MapData data(List<Frame> frames, List<Track> tracks, List<Station> stations) {
            Extent view = atlas.view();
            int points = Math.max(2, MOST_TRACK_POINTS / Math.max(1, 2 * tracks.size()));
            return new MapData(
                    metresPerStep,
                    steps(extent.width(), extent.height()),
                    steps(
                            view.minX() - extent.minX(),
                            extent.maxY() - view.maxY(),
                            view.maxX() - extent.minX(),
                            extent.maxY() - view.minY()),
                    new int[] {raster.columns(), raster.rows()},
                    new int[] {arrows.columns(), arrows.rows()},
                    atlas.fullSpeed(),
                    atlas.hasFloes(),
                    atlas.scales().entrySet().stream()
                            .map(entry -> shown(entry.getKey(), entry.getValue()))
                            .toList(),
                    lines(Backdrop.land(atlas.domain(), extent)),
                    Backdrop.graticule(atlas.domain(), extent.longerSide() < 3 * view.longerSide() ? extent : view)
                            .stream()
                            .map(line -> new Label(line.label(), lines(line.stretches())))
                            .toList(),
                    tracks.stream()
                            .map(track -> new Way(
                                    track.name(),
                                    lines(List.of(thinned(track.observed(), points))),
                                    lines(List.of(thinned(track.modelled(), points)))))
                            .toList(),
                    stations.stream()
                            .map(station -> new Label(station.name(), lines(List.of(List.of(station.position())))))
                            .toList(),
                    frames,
                    remark(frames.size()));
        }

        private double[] steps(double... metres) {
            return Arrays.stream(metres).map(length -> length / metresPerStep).toArray();
        }

        private static Shown shown(Quantity quantity, ColorScale scale) {
            return new Shown(
                    quantity.name().replace('_', ' '),
                    quantity.unit(),
                    quantity.ofFloes(),
                    scale.least(),
                    scale.most(),
                    IntStream.range(0, ColorScale.LEVELS)
                            .map(level -> scale.palette().color(level).getRGB() & 0xffffff)
                            .toArray());
        }

        private String remark(int frames) {
            return (frames < atlas.frameCount() ? frames + " of " + Words.count(atlas.frameCount()) + " frames. " : "")
                    + "Cells of " + Words.length(raster.cellWidth()) + "."
                    + (crowded ? " Only the " + Words.count(MOST_MARKS) + " widest ridges and leads are drawn." : "");
        }
    }
}
