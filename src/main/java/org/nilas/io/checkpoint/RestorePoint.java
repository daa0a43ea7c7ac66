package org.nilas.io.checkpoint;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.nilas.fault.InputException;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * Lets an output file be put back as it was at a checkpoint, however a later write was cut short. Finished frames never change,
 * so the checkpoint keeps only the file's length and the bytes between them: in HDF5, the indexes that later frames rewrite.
 */
public final class RestorePoint {
    /** This much of the last finished range is checked, to know the file again. */
    private static final int CHECKED_BYTES = 1 << 16;

    private RestorePoint() {}

    /** Some bytes of a file. */
    public record ByteRange(long from, long to) {}

    /** {@code finished} are the ranges that no later write touches. A file that is not there has no length. */
    public static void save(Path path, List<ByteRange> finished, CheckpointWriter checkpoint) throws IOException {
        String name = String.valueOf(path.getFileName());
        if (!Files.exists(path)) {
            checkpoint.append(name + ".mark", 0, 0, 0, 0);
            return;
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.getFD().sync();
            List<ByteRange> inOrder = new ArrayList<>(finished);
            inOrder.sort(Comparator.comparingLong(ByteRange::from));
            ByteRange last = inOrder.isEmpty() ? new ByteRange(0, 0) : inOrder.get(inOrder.size() - 1);
            long checked = Math.max(last.from(), last.to() - CHECKED_BYTES);
            checkpoint.append(
                    name + ".mark",
                    LongStream.of(file.length(), checked, last.to(), ChecksumHeader.checksum(file, checked, last.to()))
                            .asDoubleStream()
                            .toArray());
            inOrder.add(new ByteRange(file.length(), file.length()));
            Packer places = new Packer();
            ByteArrayOutputStream between = new ByteArrayOutputStream();
            long from = 0;
            for (ByteRange range : inOrder) {
                if (range.from() > from) {
                    byte[] bytes = new byte[Math.toIntExact(range.from() - from)];
                    file.seek(from);
                    file.readFully(bytes);
                    between.write(bytes);
                    places.add((double) from, bytes.length);
                }
                from = range.to();
            }
            checkpoint.append(name + ".places", places.toArray());
            checkpoint.append(name + ".bytes", between.toByteArray());
        }
    }

    /** A checkpoint has no mark for a file that its release did not write. */
    private static long[] mark(Path path, Checkpoint checkpoint) {
        String name = path.getFileName() + ".mark";
        return Arrays.stream(checkpoint.has(name) ? checkpoint.read(name) : new double[1])
                .mapToLong(value -> (long) value)
                .toArray();
    }

    /** Stops unless the file is the one that the checkpoint saw, or that one with more written. */
    public static void check(Path path, Checkpoint checkpoint) throws IOException {
        long[] mark = mark(path, checkpoint);
        if (mark[0] == 0) {
            return;
        }
        if (Files.exists(path) && Files.size(path) >= mark[0]) {
            try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
                if (ChecksumHeader.checksum(file, mark[1], mark[2]) == mark[3]) {
                    return;
                }
            }
        }
        throw new InputException(
                path + " is missing, or no longer as the run wrote it, so the run cannot add to it. Restore it.");
    }

    public static void restore(Path path, Checkpoint checkpoint) throws IOException {
        long length = mark(path, checkpoint)[0];
        if (length == 0) {
            Files.deleteIfExists(path);
            return;
        }
        Unpacker places = new Unpacker(checkpoint.read(path.getFileName() + ".places"));
        byte[] between = checkpoint.bytes(path.getFileName() + ".bytes");
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            for (int next = 0; places.hasMore(); ) {
                file.seek((long) places.number());
                int count = places.integer();
                file.write(between, next, count);
                next += count;
            }
            file.setLength(length);
        }
    }
}
