package org.nilas.io.input.shape;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.polygonize.Polygonizer;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.TextFile;
import org.nilas.io.input.grid.GeoTiff;

/** Reads floes from a labelled image: each is a 4-connected region of one value or colour. */
public final class LabelImage {

    /** "IEND". */
    private static final int PNG_END = 0x49454e44;

    /** An empty block, and the trailer. */
    private static final short GIF_END = 0x003b;

    private static final GeometryFactory FACTORY = new GeometryFactory();

    /**
     * The case's settings for an image.
     *
     * @param extent in the domain's map coordinates; empty if the image is georeferenced
     * @param water the label of open water; empty for 0, which is also black
     */
    public record Options(Optional<Extent> extent, OptionalDouble water, int minPixels) {}

    private final int width;
    private final int height;

    /** Row by row from the top; NaN where the image is transparent or has no data. */
    private final double[] labels;

    private LabelImage(int width, int height, double[] labels) {
        this.width = width;
        this.height = height;
        this.labels = labels;
    }

    /** Maps one feature per region, ordered by label and then from the top. Each has the area of its pixels. */
    public static <T> List<T> read(
            Path path, Options options, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        Optional<GeoTiff> tiff =
                FileFormat.of(path) == FileFormat.TIFF ? Optional.of(new GeoTiff(path)) : Optional.empty();
        LabelImage image = tiff.map(LabelImage::of).orElseGet(() -> ofImage(path));
        return InputException.at(path.toString(), () -> {
            AffineTransformation geoTransform = options.extent()
                    .map(extent -> AffineTransformation.scaleInstance(
                                    extent.width() / image.width, -extent.height() / image.height)
                            .translate(extent.minX(), extent.maxY()))
                    .or(() -> tiff.flatMap(GeoTiff::geoTransform))
                    .orElseThrow(() -> new InputException(
                            "it does not say where it lies. Give ice.image_extent as [xmin, ymin, xmax, ymax]."));
            SourceGrid.Surface surface = options.extent().isPresent()
                    ? new SourceGrid.Flat()
                    : tiff.orElseThrow().surface();
            if (surface instanceof SourceGrid.Geographic && !georeferenced) {
                throw new InputException("it lies in degrees, but the domain is a flat plane. Set domain.crs.");
            }
            List<Polygon> regions = image.regions(options.water());
            List<Polygon> kept = regions.stream()
                    .filter(region -> region.getArea() >= options.minPixels())
                    .toList();
            if (kept.size() < regions.size()) {
                notes.accept("%s: %d of its %d patches are smaller than ice.least_pixels, and are left out"
                        .formatted(path.getFileName(), regions.size() - kept.size(), regions.size()));
            }
            return new PixelSmoother(kept, image.width, image.height)
                    .smoothed().stream()
                            .map(region -> mapper.apply(
                                    new Feature(List.of((Polygon) geoTransform.transform(region)), Map.of(), surface)))
                            .toList();
        });
    }

    /** The label of a colour is 0xRRGGBB. */
    private static LabelImage of(GeoTiff tiff) {
        double[] labels = tiff.band(0);
        for (int band = 1; band < 3 && tiff.bands() >= 3; band++) {
            double[] more = tiff.band(band);
            Arrays.setAll(labels, pixel -> 256 * labels[pixel] + more[pixel]);
        }
        return new LabelImage(tiff.width(), tiff.height(), labels);
    }

    private static LabelImage ofImage(Path path) {
        BufferedImage picture = decode(path);
        int width = picture.getWidth();
        Raster raster = picture.getRaster();
        boolean single = raster.getNumBands() < 3 || picture.getColorModel() instanceof IndexColorModel;
        return new LabelImage(
                width,
                picture.getHeight(),
                IntStream.range(0, width * picture.getHeight())
                        .mapToDouble(pixel -> {
                            int colour = picture.getRGB(pixel % width, pixel / width);
                            return colour >>> 24 == 0
                                    ? Double.NaN
                                    : single ? raster.getSample(pixel % width, pixel / width, 0) : colour & 0xffffff;
                        })
                        .toArray());
    }

    private static BufferedImage decode(Path path) {
        checkWhole(path);
        try (ImageInputStream stream = ImageIO.createImageInputStream(path.toFile())) {
            ImageReader reader = ImageIO.getImageReaders(stream).next();
            reader.setInput(stream);
            Limit.GRID_POINTS.check(path + " has", (double) reader.getWidth(0) * reader.getHeight(0));
            return reader.read(0);
        } catch (InputException exception) {
            throw exception;
        } catch (IOException | RuntimeException exception) {
            throw new InputException(path + " is damaged or cut short. Save it again, as PNG.", exception);
        }
    }

    /** Java's readers accept a PNG or GIF that lacks its end, and do not test a PNG's checksums. */
    private static void checkWhole(Path path) {
        ByteBuffer bytes = ByteBuffer.wrap(TextFile.bytes(path, Limit.FILE_BYTES));
        boolean whole =
                switch (bytes.get(0)) {
                    case 'G' -> bytes.getShort(bytes.limit() - 2) == GIF_END;
                    case 'B' -> bytes.limit() >= Integer.reverseBytes(bytes.getInt(2));
                    default -> hasWholeChunks(bytes);
                };
        if (!whole) {
            throw new InputException(path + " is damaged or cut short. Save it again, as PNG.");
        }
    }

    /** After its signature a PNG is chunks, up to IEND: a length, a type, the data, and the CRC of type and data. */
    private static boolean hasWholeChunks(ByteBuffer png) {
        int start = 8;
        while (start + 12 <= png.limit()) {
            int length = png.getInt(start);
            if (length < 0 || length > png.limit() - start - 12) {
                return false;
            }
            CRC32 checksum = new CRC32();
            checksum.update(png.slice(start + 4, length + 4));
            if ((int) checksum.getValue() != png.getInt(start + 8 + length)) {
                return false;
            }
            if (png.getInt(start + 4) == PNG_END) {
                return true;
            }
            start += length + 12;
        }
        return false;
    }

    private double label(int column, int row) {
        return column < 0 || column >= width || row < 0 || row >= height ? Double.NaN : labels[row * width + column];
    }

    private List<Polygon> regions(OptionalDouble water) {
        Arrays.setAll(labels, pixel -> labels[pixel] == water.orElse(0) ? Double.NaN : labels[pixel]);
        Limit.IMAGE_EDGES.check("it has", (double) edges().count());
        Polygonizer polygonizer = new Polygonizer();
        edges().forEach(edge -> polygonizer.add(edge.toGeometry(FACTORY)));
        List<Map.Entry<Polygon, Double>> regions = Land.polygons(polygonizer.getGeometry()).stream()
                .map(region -> {
                    Coordinate inside = region.getInteriorPoint().getCoordinate();
                    return Map.entry(region, label((int) inside.x, (int) inside.y));
                })
                .filter(region -> !region.getValue().isNaN())
                .toList();
        regions.stream()
                .filter(region ->
                        water.isEmpty() && region.getKey().getEnvelopeInternal().getArea() == (double) width * height)
                .findFirst()
                .ifPresent(region -> {
                    throw new InputException(
                            "the label " + region.getValue().longValue()
                                    + " reaches all four sides, as open water would. Say which label is water with ice.water_label.");
                });
        return regions.stream()
                .sorted(Map.Entry.<Polygon, Double>comparingByValue()
                        .thenComparing(
                                region -> region.getKey().getEnvelopeInternal().getMinY())
                        .thenComparing(
                                region -> region.getKey().getEnvelopeInternal().getMinX()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The pixel edges that separate different labels. */
    private Stream<LineSegment> edges() {
        return IntStream.rangeClosed(0, height).boxed().mapMulti((row, sink) -> {
            for (int column = 0; column <= width; column++) {
                if (Double.compare(label(column, row), label(column - 1, row)) != 0) {
                    sink.accept(new LineSegment(column, row, column, row + 1));
                }
                if (Double.compare(label(column, row), label(column, row - 1)) != 0) {
                    sink.accept(new LineSegment(column, row, column + 1, row));
                }
            }
        });
    }
}
