package org.nilas.io.checkpoint;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.CRC32C;

/** The line at the head of a checkpoint, in the block that HDF5 leaves to its user: the length and checksum of all the rest. */
final class ChecksumHeader {
    static final int BYTES = 512;

    private ChecksumHeader() {}

    /** Seals a file, and waits until all of it is on the disk. */
    static void apply(Path path) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            byte[] seal = of(file);
            file.seek(0);
            file.write(seal);
            file.getFD().sync();
        }
    }

    static boolean isIntact(Path path) throws IOException {
        if (!Files.isRegularFile(path) || Files.size(path) < BYTES) {
            return false;
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            byte[] found = new byte[BYTES];
            file.readFully(found);
            return Arrays.equals(found, of(file));
        }
    }

    private static byte[] of(RandomAccessFile file) throws IOException {
        String line = String.format(
                Locale.ROOT,
                "Nilas checkpoint of %d bytes, CRC-32C %08x\n",
                file.length(),
                checksum(file, BYTES, file.length()));
        return Arrays.copyOf(line.getBytes(StandardCharsets.US_ASCII), BYTES);
    }

    /** Of the bytes from one place up to another. */
    static long checksum(RandomAccessFile file, long from, long to) throws IOException {
        CRC32C sum = new CRC32C();
        byte[] block = new byte[1 << 20];
        file.seek(from);
        for (long left = to - from; left > 0; left -= block.length) {
            int count = (int) Math.min(left, block.length);
            file.readFully(block, 0, count);
            sum.update(block, 0, count);
        }
        return sum.getValue();
    }
}
