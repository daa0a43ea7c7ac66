package org.nilas.compute.device;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.function.Supplier;
import org.nilas.fault.RunException;

/**
 * Loads the native libraries that come in the jar. Left to themselves, their bindings unpack to a fixed name that all processes share,
 * so ranks that start together can load half a file, or wait for a lock in the home folder.
 */
public final class BundledLibraries {
    /** The system property that tells JOCL and JCuda where to unpack. */
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

    private BundledLibraries() {}

    /** Has JOCL or JCuda load from a new folder. That is then removed, which a loaded library outlives. */
    public static synchronized <T> T unpackingPrivately(Supplier<T> load) {
        Path folder = newFolder();
        String before = System.setProperty(TEMPORARY_FOLDER, folder.toString());
        try {
            return load.get();
        } catch (UnsatisfiedLinkError error) {
            if (String.valueOf(error.getMessage()).contains("failed to map segment")) {
                throw unusable("does not allow programs to run", error);
            }
            throw error;
        } finally {
            System.setProperty(TEMPORARY_FOLDER, before);
            remove(folder);
        }
    }

    /**
     * A folder that outlasts the process, for a binding that locks and checks what it unpacks. It is one that only this user can
     * change.
     */
    public static synchronized Path cacheOnNode() {
        Set<PosixFilePermission> own = PosixFilePermissions.fromString("rwx------");
        try {
            UserPrincipal user = Files.getOwner(Path.of("/proc/self"));
            Path folder = Path.of(System.getProperty(TEMPORARY_FOLDER), "nilas-libraries-" + user.getName());
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(own));
            PosixFileAttributes found =
                    Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return found.owner().equals(user) && found.permissions().equals(own) ? folder : newFolder();
        } catch (IOException exception) {
            return newFolder();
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
