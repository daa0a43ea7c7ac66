package org.nilas.compute.opencl;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The OpenCL drivers that are registered on this machine. OpenCL's own loader passes over a broken one without a word. */
final class InstalledDrivers {
    private static final int RTLD_NOW = 2;

    private InstalledDrivers() {}

    /** The cause and the remedy, for when OpenCL has no device. */
    static String whyNoDevice(Map<String, String> environment) {
        List<Path> entries = entries(Path.of(environment.getOrDefault("OCL_ICD_VENDORS", "/etc/OpenCL/vendors")));
        if (entries.isEmpty()) {
            return "no OpenCL driver is installed. To run on the CPU through OpenCL: "
                    + "sudo apt-get install pocl-opencl-icd ocl-icd-libopencl1";
        }
        return entries.stream()
                .flatMap(entry -> whyNotLoaded(entry).stream())
                .findFirst()
                .orElse(
                        "the OpenCL driver of " + entries.get(0)
                                + " offers no device. Check that the job asked for a GPU, "
                                + "that libOpenCL.so.1 is installed, and that the cache folder (XDG_CACHE_HOME) can be written.");
    }

    private static List<Path> entries(Path given) {
        try (Stream<Path> files = Files.isDirectory(given) ? Files.list(given) : Stream.of(given)) {
            return files.filter(file -> file.toString().endsWith(".icd") && Files.exists(file))
                    .sorted()
                    .toList();
        } catch (IOException exception) {
            return List.of();
        }
    }

    private static Optional<String> whyNotLoaded(Path entry) {
        try {
            NativeLibrary.getInstance(Files.readString(entry).strip(), Map.of(Library.OPTION_OPEN_FLAGS, RTLD_NOW));
            return Optional.empty();
        } catch (IOException | UnsatisfiedLinkError failure) {
            // JNA gives the system's reason on its second line.
            String reason =
                    String.valueOf(failure.getMessage()).lines().limit(2).reduce("", (earlier, later) -> later);
            return Optional.of("the OpenCL driver of %s cannot be loaded: %s. %s"
                    .formatted(
                            entry,
                            reason,
                            reason.contains("libstdc++")
                                    ? "Set LD_PRELOAD to the libstdc++.so.6 that came with the driver."
                                    : "Load its module, or install it again."));
        }
    }
}
