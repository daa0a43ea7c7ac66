package org.nilas.report;

import com.google.common.primitives.Doubles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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
 * The map data of report.html, as map-data.js reads it. Positions are delta-encoded integer multiples of {@code metresPerStep} from
 * the domain's top left corner. Values are bytes, as levels of their colour scale.
 *
 * @param size the width and height of the domain, in steps
 * @param view the left, top, right and bottom of the initial view
 * @param raster the columns and rows of the gridded quantities
 * @param arrowRaster the columns and rows of the arrows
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
        List<Layer> quantities,
        String land,
        List<NamedLines> graticule,
        List<EncodedTrack> tracks,
        List<NamedLines> stations,
        List<Frame> frames,
        String remark) {
    /** The size budget of the frames, which keeps the whole page under 20 MB. */
    private static final int MAX_CHARACTERS = 15_000_000;

    private static final int MAX_FRAMES = 200;

    /** Resolution is reduced before the number of frames falls below this. */
    private static final int MIN_FRAMES = 9;

    private static final int MAX_CELLS = 1024 * 1024;
    private static final int ARROWS = 40 * 40;
    private static final int MAX_SEGMENTS = 20_000;
    private static final int MAX_TRACK_POINTS = 100_000;

    /** The domain's longer side has at least this many steps, and the initial view at least a quarter as many. */
    private static final int STEPS = 1 << 16;

    /** A quantity, with its colours as 0xRRGGBB. */
    public record Layer(String name, String unit, boolean ofFloes, double least, double most, int[] colors) {}

    /** Named, encoded polylines. */
    public record NamedLines(String name, String lines) {}

    /** A buoy's observed and modelled tracks, encoded. */
    public record EncodedTrack(String name, String observed, String modelled) {}

    /** One frame. Each data string is deflated bytes in Base64, and {@code values} follows the order of the quantities. */
    public record Frame(
            String label,
            String outlines,
            String leads,
            String ridges,
            String bodies,
            String arrows,
            List<String> values) {
        int characters() {
            return Stream.concat(Stream.of(outlines, leads, ridges, bodies, arrows), values.stream())
                    .mapToInt(String::length)
                    .sum();
        }
    }

    /** A buoy's observed and modelled tracks, in map coordinates. */
    public record Track(String name, List<Vector> observed, List<Vector> modelled) {}

    /** To fit the size budget, first replaces floes with cells, then coarsens the cells, and finally drops frames. */
    public static MapData of(MapRenderer full, List<Track> tracks, List<Station> stations) {
        Encoder encoder = new Encoder(full, MAX_CELLS);
        int frameCapacity = encoder.frameCapacity();
        while (frameCapacity < Math.min(MIN_FRAMES, full.frameCount())) {
            encoder = encoder.renderer.hasFloes()
                    ? new Encoder(full.withoutFloes(), MAX_CELLS)
                    : new Encoder(encoder.renderer, encoder.raster.cells() / 2);
            frameCapacity = encoder.frameCapacity();
        }
        Encoder chosen = encoder;
        List<Frame> frames = Arrays.stream(full.evenlySpacedFrames(Math.max(2, Math.min(MAX_FRAMES, frameCapacity))))
                .mapToObj(chosen::frame)
                .toList();
        while (frames.stream().mapToLong(Frame::characters).sum() > MAX_CHARACTERS) {
            frames = subsample(frames, frames.size() * 3 / 4);
        }
        return chosen.data(frames, tracks, stations);
    }

    /** Up to {@code max} elements, evenly spaced from the first to the last. */
    static <T> List<T> subsample(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(index -> all.get((int) ((all.size() - 1L) * index / Math.max(1, most - 1))))
                        .toList();
    }

    private static final class Encoder {
        private final MapRenderer renderer;
        private final Extent extent;
        private final Grid raster;
        private final Grid arrows;
        private final double metresPerStep;
        private final Frame last;
        private boolean truncated;

        Encoder(MapRenderer renderer, int maxCells) {
            this.renderer = renderer;
            extent = renderer.domain().extent();
            raster = coarsened(maxCells);
            arrows = coarsened(Math.min(
                    maxCells / 16.0,
                    ARROWS
                            * extent.width()
                            * extent.height()
                            / Math.pow(renderer.view().longerSide(), 2)));
            metresPerStep = Math.max(
                    extent.longerSide() / (1 << 29),
                    Math.min(extent.longerSide(), 4 * renderer.view().longerSide()) / STEPS);
            last = encode(renderer.frameCount() - 1);
        }

        private Grid coarsened(double maxCells) {
            return renderer.grid().cells() <= maxCells ? renderer.grid() : Grid.of(extent, 0, Math.max(1, maxCells));
        }

        /** How many frames the size of the last fit the size budget. */
        int frameCapacity() {
            return MAX_CHARACTERS / last.characters();
        }

        Frame frame(int index) {
            return index == renderer.frameCount() - 1 ? last : encode(index);
        }

        private Frame encode(int index) {
            Snapshot frame = renderer.frame(index);
            List<double[]> velocity = Stream.of(Variable.CELL_U, Variable.CELL_V)
                    .map(variable -> onRaster(MapQuantity.masked(frame, variable), arrows))
                    .toList();
            ColorScale component =
                    new ColorScale(ColorScale.Palette.BALANCE, -2 * renderer.fullSpeed(), 2 * renderer.fullSpeed());
            return new Frame(
                    renderer.label(frame),
                    lines(
                            renderer.hasFloes()
                                    ? IntStream.range(0, frame.get(Variable.U).length)
                                            .mapToObj(floe -> Double.isNaN(frame.get(Variable.U)[floe])
                                                    ? List.<Vector>of()
                                                    : frame.outline(floe))
                                            .toList()
                                    : List.of()),
                    segments(LinearFeature.LEADS.segments(frame, MAX_SEGMENTS)),
                    segments(LinearFeature.RIDGES.segments(frame, MAX_SEGMENTS)),
                    lines(frame.bodyOutlines()),
                    levels(Doubles.concat(velocity.get(0), velocity.get(1)), component),
                    renderer.scales().entrySet().parallelStream()
                            .map(entry -> {
                                IntToDoubleFunction values =
                                        entry.getKey().values().apply(frame);
                                return levels(
                                        entry.getKey().ofFloes()
                                                ? IntStream.range(
                                                                0,
                                                                entry.getKey().count(frame))
                                                        .mapToDouble(values)
                                                        .toArray()
                                                : onRaster(values, raster),
                                        entry.getValue());
                            })
                            .toList());
        }

        private String segments(List<List<Vector>> segments) {
            truncated |= segments.size() == MAX_SEGMENTS;
            return lines(segments);
        }

        /** Resamples from the top row down, by nearest neighbour so that categories and phases are never blended. */
        private double[] onRaster(IntToDoubleFunction values, Grid target) {
            Grid grid = renderer.grid();
            int[] columns = IntStream.range(0, target.columns())
                    .map(column -> grid.column(target.point(column + 0.5, 0).x()))
                    .toArray();
            double[] sampled = new double[target.cells()];
            for (int row = 0; row < target.rows(); row++) {
                int first = grid.row(target.point(0, target.rows() - row - 0.5).y()) * grid.columns();
                for (int column = 0; column < columns.length; column++) {
                    sampled[row * columns.length + column] = values.applyAsDouble(first + columns[column]);
                }
            }
            return sampled;
        }

        private static String levels(double[] values, ColorScale scale) {
            byte[] levels = new byte[values.length];
            for (int index = 0; index < values.length; index++) {
                levels[index] = (byte) scale.level(values[index]);
            }
            return deflated(levels);
        }

        /** Encodes each polyline as its number of points, followed by their coordinate differences. */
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

        /** Writes a zigzag varint: seven bits per byte, lowest first, with the sign in the lowest bit. */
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
            Extent view = renderer.view();
            int points = Math.max(2, MAX_TRACK_POINTS / Math.max(1, 2 * tracks.size()));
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
                    renderer.fullSpeed(),
                    renderer.hasFloes(),
                    renderer.scales().entrySet().stream()
                            .map(entry -> layer(entry.getKey(), entry.getValue()))
                            .toList(),
                    lines(Basemap.land(renderer.domain(), extent)),
                    Basemap.graticule(renderer.domain(), extent.longerSide() < 3 * view.longerSide() ? extent : view)
                            .stream()
                            .map(line -> new NamedLines(line.label(), lines(line.polylines())))
                            .toList(),
                    tracks.stream()
                            .map(track -> new EncodedTrack(
                                    track.name(),
                                    lines(List.of(subsample(track.observed(), points))),
                                    lines(List.of(subsample(track.modelled(), points)))))
                            .toList(),
                    stations.stream()
                            .map(station -> new NamedLines(station.name(), lines(List.of(List.of(station.position())))))
                            .toList(),
                    frames,
                    remark(frames.size()));
        }

        private double[] steps(double... metres) {
            return Arrays.stream(metres).map(length -> length / metresPerStep).toArray();
        }

        private static Layer layer(MapQuantity quantity, ColorScale scale) {
            return new Layer(
                    quantity.name().replace('_', ' '),
                    quantity.unit(),
                    quantity.ofFloes(),
                    scale.min(),
                    scale.max(),
                    IntStream.range(0, ColorScale.LEVELS)
                            .map(level -> scale.palette().color(level).getRGB() & 0xffffff)
                            .toArray());
        }

        private String remark(int frames) {
            return (frames < renderer.frameCount()
                            ? frames + " of " + Words.count(renderer.frameCount()) + " frames. "
                            : "")
                    + "Cells of " + Words.length(raster.cellWidth()) + "."
                    + (truncated
                            ? " Only the " + Words.count(MAX_SEGMENTS) + " widest ridges and leads are drawn."
                            : "");
        }
    }
}
