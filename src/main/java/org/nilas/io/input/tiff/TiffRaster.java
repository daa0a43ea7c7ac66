package org.nilas.io.input.tiff;

import com.google.common.primitives.UnsignedLong;
import java.awt.Rectangle;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import mil.nga.tiff.compression.LZWCompression;
import mil.nga.tiff.compression.PackbitsCompression;
import org.nilas.fault.InputException;

/** Reads a rectangle of an image's pixels, and decodes only the strips or tiles that it touches. */
public final class TiffRaster {
    private static final int UNCOMPRESSED = 1;
    private static final int LZW = 5;
    private static final int PACKBITS = 32_773;
    private static final Set<Integer> READABLE = Set.of(UNCOMPRESSED, LZW, PACKBITS, 8, 32_946);
    private static final Map<Integer, String> OTHERS =
            Map.of(6, "JPEG", 7, "JPEG", 34_887, "LERC", 34_925, "LZMA", 50_000, "ZSTD", 50_001, "WEBP");

    private static final int SIGNED = 2;
    private static final int FLOATING = 3;
    private static final int HORIZONTAL_PREDICTOR = 2;
    private static final int FLOATING_PREDICTOR = 3;
    private static final int MAX_ROW_BYTES = 1 << 27;

    private final TiffDirectory image;
    private final int compression;
    private final int predictor;
    private final int format;
    private final int bits;
    private final int blockWidth;
    private final int blockHeight;
    private final boolean planar;

    /** Samples of one pixel in a block. */
    private final int stride;

    private final int rowBytes;

    public TiffRaster(TiffDirectory image) {
        this.image = image;
        compression = image.integer(Tag.COMPRESSION, UNCOMPRESSED);
        predictor = compression == UNCOMPRESSED || compression == PACKBITS ? 1 : image.integer(Tag.PREDICTOR, 1);
        format = image.integer(Tag.SAMPLE_FORMAT, 1);
        bits = image.integer(Tag.BITS_PER_SAMPLE, 1);
        blockWidth = image.integer(Tag.TILE_WIDTH, image.width());
        blockHeight = image.integer(
                Tag.TILE_HEIGHT, Math.min(image.height(), image.integer(Tag.ROWS_PER_STRIP, image.height())));
        planar = image.integer(Tag.PLANAR_CONFIGURATION, 1) == 2;
        stride = planar ? 1 : image.samples();
        double row = Math.ceil((double) blockWidth * stride * bits / Byte.SIZE);
        if (row < 1
                || row > MAX_ROW_BYTES
                || blockWidth < 1
                || blockHeight < 1
                || image.blockOffsets().length != blocks()) {
            throw TiffFile.damaged(image.path());
        }
        rowBytes = (int) row;
        refuseUnless(
                READABLE.contains(compression) && predictor <= FLOATING_PREDICTOR,
                "is compressed with " + OTHERS.getOrDefault(compression, "method " + compression),
                "-co COMPRESS=DEFLATE");
        refuseUnless(
                (format == FLOATING ? Set.of(32, 64) : Set.of(1, 2, 4, 8, 16, 32, 64)).contains(bits)
                        && format <= FLOATING
                        && (bits >= Byte.SIZE || predictor == 1)
                        && Arrays.stream(image.numbers(Tag.BITS_PER_SAMPLE)).allMatch(other -> other == bits),
                "has samples of " + bits + " bits in format " + format,
                "-ot Float32");
        refuseUnless(image.integer(Tag.ORIENTATION, 1) == 1, "has an Orientation other than top left", "-of GTiff");
    }

    private void refuseUnless(boolean readable, String what, String option) {
        if (!readable) {
            throw new InputException(
                    image.path() + " " + what + ", which is not read. Rewrite it with gdal_translate " + option + ".");
        }
    }

    private int across() {
        return (image.width() - 1) / blockWidth + 1;
    }

    private int down() {
        return (image.height() - 1) / blockHeight + 1;
    }

    private double blocks() {
        return (double) across() * down() * (planar ? image.samples() : 1);
    }

    /** One sample of each pixel, row by row from the top. A block that a sparse file leaves out holds {@code absent}. */
    public double[] read(int sample, Rectangle window, double absent) {
        double[] values = new double[window.width * window.height];
        Arrays.fill(values, absent);
        double[] offsets = image.blockOffsets();
        double[] sizes = image.blockBytes();
        try (RandomAccessFile file = new RandomAccessFile(image.path().toFile(), "r")) {
            for (int row = window.y / blockHeight; row <= (window.y + window.height - 1) / blockHeight; row++) {
                for (int column = window.x / blockWidth;
                        column <= (window.x + window.width - 1) / blockWidth;
                        column++) {
                    int block = ((planar ? sample * down() : 0) + row) * across() + column;
                    if (sizes[block] > 0) {
                        byte[] stored = new byte[(int) sizes[block]];
                        file.seek((long) offsets[block]);
                        file.readFully(stored);
                        Rectangle area = new Rectangle(column * blockWidth, row * blockHeight, blockWidth, blockHeight);
                        copy(stored, area, planar ? 0 : sample, window, values);
                    }
                }
            }
        } catch (IOException | RuntimeException exception) {
            // The decoders trust their input.
            throw new InputException(
                    image.path() + " is damaged: its pixels cannot be decoded. Download it again.", exception);
        } catch (OutOfMemoryError exception) {
            throw new InputException(
                    image.path()
                            + " has a strip too large for the memory. Rewrite it with gdal_translate -co TILED=YES.",
                    exception);
        }
        return values;
    }

    private void copy(byte[] stored, Rectangle block, int sample, Rectangle window, double[] values)
            throws IOException {
        Rectangle shared = block.intersection(window);
        byte[] bytes = new byte[rowBytes];
        try (DataInputStream rows = new DataInputStream(decoded(stored))) {
            rows.skipNBytes((long) (shared.y - block.y) * rowBytes);
            for (int y = shared.y; y < shared.y + shared.height; y++) {
                rows.readFully(bytes);
                long[] words = words(bytes, sample, shared.x + shared.width - block.x);
                for (int x = shared.x; x < shared.x + shared.width; x++) {
                    values[(y - window.y) * window.width + x - window.x] = value(words[x - block.x]);
                }
            }
            // Deflate's checksum is at the end.
            rows.transferTo(OutputStream.nullOutputStream());
        }
    }

    private InputStream decoded(byte[] stored) {
        return switch (compression) {
            case UNCOMPRESSED -> new ByteArrayInputStream(stored);
            case LZW -> new ByteArrayInputStream(new LZWCompression().decode(stored, image.order()));
            case PACKBITS -> new ByteArrayInputStream(new PackbitsCompression().decode(stored, image.order()));
            default -> new InflaterInputStream(new ByteArrayInputStream(stored));
        };
    }

    /** The bits of one sample of a row's first pixels, with the predictor undone. */
    private long[] words(byte[] row, int sample, int pixels) {
        // The floating-point predictor stores differences of bytes, with all the most significant bytes first.
        boolean planes = predictor == FLOATING_PREDICTOR;
        for (int index = stride; planes && index < row.length; index++) {
            row[index] = (byte) (row[index] + row[index - stride]);
        }
        int size = bits / Byte.SIZE;
        long[] words = new long[pixels];
        for (int pixel = 0; pixel < pixels; pixel++) {
            int index = pixel * stride + sample;
            long word = size > 0 ? 0 : (row[index * bits / Byte.SIZE] >> (Byte.SIZE - bits - index * bits % Byte.SIZE));
            for (int part = 0; part < size; part++) {
                int inWord = image.order() == ByteOrder.BIG_ENDIAN ? part : size - 1 - part;
                word = (word << Byte.SIZE)
                        | (row[planes ? part * blockWidth * stride + index : index * size + inWord] & 0xff);
            }
            words[pixel] = word + (predictor == HORIZONTAL_PREDICTOR && pixel > 0 ? words[pixel - 1] : 0);
        }
        return words;
    }

    private double value(long word) {
        int unused = Long.SIZE - bits;
        return switch (format) {
            case FLOATING -> bits == Float.SIZE ? Float.intBitsToFloat((int) word) : Double.longBitsToDouble(word);
            case SIGNED -> (double) ((word << unused) >> unused);
            default -> UnsignedLong.fromLongBits((word << unused) >>> unused).doubleValue();
        };
    }
}
