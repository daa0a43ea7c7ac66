package org.nilas.io.input;

import java.nio.file.Path;
import org.nilas.fault.InputException;
import org.nilas.units.Words;

/** Refuses a file that was cut short, as by a download that broke off. */
public final class TruncatedFile {
    private TruncatedFile() {}

    /** Throws if the file has fewer bytes than its format says. */
    public static void check(Path path, long declaredBytes) {
        long bytes = path.toFile().length();
        if (bytes < declaredBytes) {
            throw new InputException("%s is cut short: it has %s bytes, and its header calls for %s. Download it again."
                    .formatted(path, Words.count(bytes), Words.count(declaredBytes)));
        }
    }
}
