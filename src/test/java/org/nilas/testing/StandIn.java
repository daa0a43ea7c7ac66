package org.nilas.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.nilas.compute.cuda.CudaAdapter;

/** The stand-in CUDA driver and compilers of src/test/standin, built once for each version of their source. */
public final class StandIn {
    private static final Path SOURCES = Path.of("src/test/standin").toAbsolutePath();
    private static final String NVRTC = "libnvrtc.so.13";
    private static final String DRIVER = "libcuda.so.1";

    private StandIn() {}

    /** Puts the driver and NVRTC into this JVM, where later loads by name will find them, and not a real one. */
    public static CudaAdapter adapter() {
        System.load(driverFolder().resolve(DRIVER).toString());
        System.load(library("nvrtc", NVRTC).resolve(NVRTC).toString());
        return CudaAdapter.find().get(0);
    }

    /** A folder for LD_LIBRARY_PATH that holds the driver alone. */
    public static Path driverFolder() {
        return library("driver", DRIVER);
    }

    /** Makes a CUDA_HOME whose nvcc is the stand-in. */
    public static Path toolkit(Path folder) throws IOException {
        Files.createSymbolicLink(
                Files.createDirectories(folder.resolve("bin")).resolve("nvcc"), SOURCES.resolve("nvcc.sh"));
        return folder;
    }

    private static synchronized Path library(String source, String name) {
        Needs.that(
                System.getProperty("os.name").equals("Linux")
                        && System.getProperty("os.arch").equals("amd64"),
                "JCuda's driver binding is for Linux on x86-64");
        String compiler = Needs.tool("g++");
        try {
            StringBuilder text = new StringBuilder(SOURCES.toString());
            for (String file : List.of(source + ".cpp", "module.h", "device.h")) {
                text.append(Files.readString(SOURCES.resolve(file)));
            }
            Path folder = Files.createDirectories(Path.of(
                            "target",
                            "standin",
                            Hashing.murmur3_128().hashUnencodedChars(text).toString())
                    .toAbsolutePath());
            if (!Files.exists(folder.resolve(name))) {
                Path partial = Files.createTempFile(folder, name, ".partial");
                Processes.Result built = Processes.run(
                        Map.of(),
                        compiler,
                        "-std=c++17",
                        "-O1",
                        "-Wall",
                        "-shared",
                        "-fPIC",
                        "-Wl,-soname," + name,
                        "-DSOURCES=\"" + SOURCES + "\"",
                        SOURCES.resolve(source + ".cpp").toString(),
                        "-o",
                        partial.toString(),
                        "-ldl");
                assertThat(built).isEqualTo(new Processes.Result(0, ""));
                try {
                    // Tests run in several JVMs, and a library that one has loaded must not be replaced by another.
                    Files.createLink(folder.resolve(name), partial);
                } catch (FileAlreadyExistsException exception) {
                    Files.delete(partial);
                }
            }
            return folder;
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }
}
