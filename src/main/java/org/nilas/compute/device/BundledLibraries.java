package org.nilas.compute.device;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.nilas.fault.RunException;

/**
 * Loads the native libraries that come in the jar. Left to themselves, their bindings unpack to a fixed name that all processes share,
 * so ranks that start together can load half a file, or wait for a lock in the home folder.
 */
public final class BundledLibraries {
    /** The system property that tells JOCL and JCuda where to unpack. */
    public static final String TEMPORARY_FOLDER = "java.io.tmpdir";

    private BundledLibraries() {}

    /** Does the loading while a system property names a new folder. That is then removed, which a loaded library outlives. */
    public static synchronized <T> T unpackingPrivately(String property, Supplier<T> load) {
        Path folder = newFolder();
        String before = System.setProperty(property, folder.toString());
        try {
            return load.get();
        } catch (UnsatisfiedLinkError error) {
            if (String.valueOf(error.getMessage()).contains("failed to map segment")) {
                throw unusable("does not allow programs to run", error);
            }
            throw error;
        } finally {
            if (before == null) {
                System.clearProperty(property);
            } else {
                System.setProperty(property, before);
            }
            remove(folder);
        }
    }

    private static Path newFolder() {
        try {
            return Files.createTempDirectory("nilas");
        } catch (IOException exception) {
            throw unusable("cannot be written to", exception);
        }
    }

    private static void remove(Path folder) {
        try {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (IOException exception) {
            // NFS keeps a file that is in use under another name, and removes it when the process ends.
        }
    }

    private static RunException unusable(String fault, Throwable cause) {
        return new RunException(
                "Nilas unpacks its libraries in the temporary folder, which " + fault + ". Set TMPDIR to another.",
                cause);
    }
}
