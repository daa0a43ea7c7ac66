package org.nilas.io.input.grid.netcdf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.nilas.io.input.TruncatedFile;

/** The start of an HDF5 file, as section II.A of the HDF5 File Format Specification lays it out. */
record Superblock(int version) {
    private static final long SIGNATURE = 0x0a1a0a0d46444889L;
    private static final int HEAD_BYTES = 1100;

    /** Reads the superblock, and refuses a file that stops before the end that it records. */
    static Superblock checked(Path path) throws IOException {
        ByteBuffer head;
        try (InputStream stream = Files.newInputStream(path)) {
            head = ByteBuffer.wrap(stream.readNBytes(HEAD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        }
        int start = head.getLong(0) == SIGNATURE ? 0 : head.getLong(512) == SIGNATURE ? 512 : 1024;
        int version = head.get(start + 8);
        int addressBytes = head.get(start + (version < 2 ? 13 : 9));
        int baseAddress = start + (version == 0 ? 24 : version == 1 ? 28 : 12);
        if (addressBytes == Long.BYTES) {
            TruncatedFile.check(path, head.getLong(baseAddress + 2 * Long.BYTES));
        }
        return new Superblock(version);
    }

    boolean hasChecksums() {
        return version >= 2;
    }
}
