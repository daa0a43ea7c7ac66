package org.nilas.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.bench.Peaks;
import org.nilas.casefile.Case;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Tampered;
import org.nilas.io.input.TextFile;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.verify.AcceptanceSuite;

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

    /** The first source that has each kernel, out of the built-in cases from the one with the most floe physics on. */
    public static List<KernelSource> sources() {
        List<Case> cases = AcceptanceSuite.cases(List.of("dem.bonds.freeze_time=60"));
        List<KernelSource> sources = new ArrayList<>(List.of(Peaks.source()));
        Set<String> seen = new HashSet<>();
        Device recording = new Tampered(StandIn.adapter().open(Precision.DOUBLE), source -> {
            if (seen.addAll(source.kernels().keySet())) {
                sources.add(source);
            }
            return source;
        });
        try (Engine engine = new Engine(Backend.CUDA, Optional.of(recording), List.of())) {
            cases.subList(3, cases.size()).forEach(source -> Plan.of(source).start(engine));
        }
        return sources;
    }

    /** The kernels that test the test tools. */
    public static KernelSource samples() {
        return KernelSource.load("testing/samples.cl", new Constants());
    }
}
