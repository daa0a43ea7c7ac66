package org.nilas.io.input.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

/** The tags of one image in a TIFF file. */
public final class TiffDirectory {
    private static final int REDUCED = 1;
    private static final int MASK = 4;

    private final Path path;
    private final ByteOrder order;
    private final Map<Integer, Field> fields;

    /** A tag's values as they are stored; {@code type} is TIFF's code for their type. */
    record Field(int type, ByteBuffer bytes) {
        /** Bytes in one value of a type; 0 if the type is unknown. */
        static int size(int type) {
            return switch (type) {
                case 1, 2, 6, 7 -> 1;
                case 3, 8 -> 2;
                case 4, 9, 11, 13 -> 4;
                case 5, 10, 12, 16, 17, 18 -> 8;
                default -> 0;
            };
        }

        double[] numbers() {
            double[] numbers = new double[bytes.limit() / size(type)];
            for (int index = 0; index < numbers.length; index++) {
                int at = index * size(type);
                numbers[index] = switch (type) {
                    case 1 -> Byte.toUnsignedInt(bytes.get(at));
                    case 3 -> Short.toUnsignedInt(bytes.getShort(at));
                    case 4 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
                    case 11 -> bytes.getFloat(at);
                    case 12 -> bytes.getDouble(at);
                    case 16 -> (double) bytes.getLong(at);
                    default -> Double.NaN;
                };
            }
            return numbers;
        }
    }

    TiffDirectory(Path path, ByteOrder order, Map<Integer, Field> fields) {
        this.path = path;
        this.order = order;
        this.fields = fields;
    }

    Path path() {
        return path;
    }

    ByteOrder order() {
        return order;
    }

    boolean has(Tag tag) {
        return fields.containsKey(tag.code());
    }

    double[] numbers(Tag tag) {
        Field field = fields.get(tag.code());
        return field == null ? new double[0] : field.numbers();
    }

    /** The first value of a tag. */
    int integer(Tag tag, int fallback) {
        double[] numbers = numbers(tag);
        return numbers.length == 0 ? fallback : (int) numbers[0];
    }

    /** Empty if there is no such tag. */
    String text(Tag tag) {
        Field field = fields.get(tag.code());
        return field == null
                ? ""
                : StandardCharsets.UTF_8
                        .decode(field.bytes().duplicate())
                        .toString()
                        .replace("\0", "")
                        .strip();
    }

    double[] blockOffsets() {
        return numbers(has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    }

    double[] blockBytes() {
        return numbers(has(Tag.TILE_BYTES) ? Tag.TILE_BYTES : Tag.STRIP_BYTES);
    }

    public int width() {
        return integer(Tag.WIDTH, 0);
    }

    public int height() {
        return integer(Tag.HEIGHT, 0);
    }

    public int samples() {
        return integer(Tag.SAMPLES_PER_PIXEL, 1);
    }

    /** Whether the last sample is an opacity. */
    public boolean hasAlpha() {
        double[] extra = numbers(Tag.EXTRA_SAMPLES);
        return samples() > 1 && extra.length > 0 && extra[extra.length - 1] > 0;
    }

    /** Whether this is a transparency mask at full resolution. */
    public boolean isMask() {
        return (integer(Tag.SUBFILE_TYPE, 0) & (MASK | REDUCED)) == MASK;
    }

    /** Whether this is an image in its own right, and neither a mask nor an overview. */
    public boolean isPage() {
        return (integer(Tag.SUBFILE_TYPE, 0) & (MASK | REDUCED)) == 0;
    }
}
