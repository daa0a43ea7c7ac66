package org.nilas.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.bench.Peaks;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.KernelSource;
import org.nilas.io.input.TextFile;

/** What is in the kernels folder. */
public final class Kernels {
    private Kernels() {}

    public static String text() {
        try (Stream<Path> files = Files.walk(Path.of("kernels"))) {
            return files.filter(Files::isRegularFile)
                    .sorted()
                    .map(TextFile::read)
                    .collect(Collectors.joining());
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    /** Of those that simulate. The loads that find a device's peaks check their own sums. */
    public static Set<String> names() {
        return Pattern.compile("(?m)^(?:LARGE_ITEMS )?KERNEL (\\w+)")
                .matcher(text())
                .results()
                .map(kernel -> kernel.group(1))
                .filter(name -> !Peaks.source().kernels().containsKey(name))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The kernels that test the test tools. */
    public static KernelSource samples() {
        return KernelSource.load("testing/samples.cl", new Constants());
    }
}
