package org.nilas.io.input.grid.grib;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.nilas.fault.InputException;
import org.nilas.io.input.TruncatedFile;
import org.nilas.units.Words;

/** Checks that each message of a GRIB file is whole, because the library passes over one that is not. */
public final class GribFraming {
    /** "GRIB" and "7777", which begin and end a message. */
    private static final int START = 0x47524942;

    private static final int END = 0x37373737;
    private static final int INDICATOR_BYTES = 16;

    private GribFraming() {}

    /** The editions of the file's messages. Padding and bulletin headers may lie between them. */
    public static Set<Integer> editions(Path path) throws IOException {
        Set<Integer> editions = new TreeSet<>();
        long size = Files.size(path);
        try (DataInputStream stream = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
            int lastFour = 0;
            long position = 0;
            while (position < size) {
                lastFour = lastFour << 8 | stream.readUnsignedByte();
                position++;
                if (lastFour == START) {
                    long start = position - Integer.BYTES;
                    TruncatedFile.check(path, start + INDICATOR_BYTES);
                    int word = stream.readInt();
                    long longLength = stream.readLong();
                    int edition = word & 0xff;
                    long length = edition == 1 ? word >>> 8 : longLength;
                    if ((edition != 1 && edition != 2)
                            || length < INDICATOR_BYTES + Integer.BYTES
                            || start + length < 0) {
                        throw damaged(path, start);
                    }
                    TruncatedFile.check(path, start + length);
                    stream.skipNBytes(length - INDICATOR_BYTES - Integer.BYTES);
                    if (stream.readInt() != END) {
                        throw damaged(path, start);
                    }
                    editions.add(edition);
                    position = start + length;
                    lastFour = 0;
                }
            }
            if (lastFour == START >>> 24 || lastFour == START >>> 16 || lastFour == START >>> 8) {
                TruncatedFile.check(path, size + INDICATOR_BYTES);
            }
        }
        return editions;
    }

    private static InputException damaged(Path path, long start) {
        return new InputException(
                "%s is damaged or cut short: the message at byte %s does not end where it should. Download it again."
                        .formatted(path, Words.count(start)));
    }
}
