package org.nilas.io.input.tiff;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nilas.fault.InputException;

/** Reads the directories of a TIFF or BigTIFF file, and checks that the file holds all that they point to. */
public final class TiffFile {
    private static final int CLASSIC = 42;
    private static final int BIG = 43;

    /** No sound file has more bytes than this in its tags. */
    private static final long MAX_TAG_BYTES = 1 << 28;

    private final Path path;
    private final RandomAccessFile file;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long tagBytes;

    /** Bytes in an offset: 4, or 8 in a BigTIFF. */
    private int word = Integer.BYTES;

    private TiffFile(Path path, RandomAccessFile file) {
        this.path = path;
        this.file = file;
    }

    /** Every image of a file, the main one first. */
    public static List<TiffDirectory> directories(Path path) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            return new TiffFile(path, file).directories();
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
    }

    private List<TiffDirectory> directories() throws IOException {
        order = read(0, 1).get() == 'M' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int version = read(2, 2).getShort();
        if (version != CLASSIC && version != BIG) {
            throw damaged(path);
        }
        word = version == BIG ? Long.BYTES : Integer.BYTES;
        int countBytes = version == BIG ? Long.BYTES : Short.BYTES;
        List<TiffDirectory> directories = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        long offset = word(read(word, word));
        while (offset != 0 && seen.add(offset)) {
            ByteBuffer head = read(offset, countBytes);
            long count = version == BIG ? head.getLong() : Short.toUnsignedInt(head.getShort());
            ByteBuffer entries = read(offset + countBytes, count * (4.0 + 2 * word) + word);
            directories.add(directory(entries, count));
            offset = word(entries);
        }
        if (offset != 0 || directories.isEmpty()) {
            throw damaged(path);
        }
        return directories;
    }

    /** An entry is a tag, a type, a count, and the values if they fit in a word, or else their offset. */
    private TiffDirectory directory(ByteBuffer entries, long count) throws IOException {
        Map<Integer, TiffDirectory.Field> fields = new HashMap<>();
        for (long entry = 0; entry < count; entry++) {
            int tag = Short.toUnsignedInt(entries.getShort());
            int type = entries.getShort();
            double bytes = (double) word(entries) * TiffDirectory.Field.size(type);
            int position = entries.position();
            long offset = word(entries);
            if (bytes > 0) {
                fields.put(
                        tag,
                        new TiffDirectory.Field(
                                type,
                                bytes > word
                                        ? read(offset, bytes)
                                        : entries.slice(position, (int) bytes).order(order)));
            }
        }
        TiffDirectory directory = new TiffDirectory(path, order, fields);
        double[] offsets = directory.blockOffsets();
        double[] sizes = directory.blockBytes();
        if (offsets.length != sizes.length
                || directory.width() < 1
                || directory.height() < 1
                || directory.samples() < 1) {
            throw damaged(path);
        }
        for (int block = 0; block < offsets.length; block++) {
            checkHolds(offsets[block], sizes[block]);
        }
        return directory;
    }

    private long word(ByteBuffer bytes) {
        return word == Long.BYTES ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
    }

    private ByteBuffer read(long offset, double count) throws IOException {
        checkHolds((double) offset, count);
        tagBytes += (long) count;
        if (tagBytes > MAX_TAG_BYTES) {
            throw damaged(path);
        }
        byte[] bytes = new byte[(int) count];
        file.seek(offset);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(order);
    }

    private void checkHolds(double offset, double count) throws IOException {
        if (!(offset >= 0 && count >= 0)) {
            throw damaged(path);
        }
        if (offset + count > (double) file.length()) {
            throw new InputException(path + " is cut short: it has " + file.length()
                    + " bytes, and its header calls for at least " + (long) (offset + count) + ". Download it again.");
        }
    }

    static InputException damaged(Path path) {
        return new InputException(path + " is damaged. Download it again.");
    }
}
