package org.nilas.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.nilas.compute.opencl.OpenClAdapter;
import org.nilas.fault.BackendException;

/** Things that a test needs and a machine may lack. Without one it skips, or fails under -Dnilas.requireAll. */
public final class Needs {
    private Needs() {}

    public static void that(boolean present, String reason) {
        if (!present && Boolean.getBoolean("nilas.requireAll")) {
            throw new AssertionError("required, but " + reason);
        }
        Assumptions.assumeTrue(present, reason);
    }

    public static OpenClAdapter openCl() {
        try {
            return OpenClAdapter.find().get(0);
        } catch (BackendException exception) {
            that(false, exception.getMessage());
            throw exception;
        }
    }

    public static String tool(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow().toString();
    }

    /** A Python that can import a module. */
    public static String python(String module) {
        Optional<String> found = Stream.of("/usr/bin/python3", tool("python3"))
                .filter(python -> Files.exists(Path.of(python))
                        && Processes.run(Map.of(), python, "-c", "import " + module)
                                        .exitCode()
                                == 0)
                .findFirst();
        that(found.isPresent(), "Python has no " + module);
        return found.orElseThrow();
    }

    /** A file in the folder that validation/cluster.sh installs other makers' drivers in. */
    public static Path installed(String name) {
        Path path = Path.of(System.getProperty("nilas.drivers", "target/drivers"), name)
                .toAbsolutePath();
        that(Files.exists(path), path + " is not installed");
        return path;
    }

    public static Path data(String name) {
        Path path = Path.of("..", "shared", "data", name).toAbsolutePath().normalize();
        that(Files.exists(path), "the optional data folder has no " + name);
        return path;
    }
}
