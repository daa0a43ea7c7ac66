package org.nilas.compute.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.casefile.Case;
import org.nilas.compute.Audit;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Program;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Kernels;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.Thorough;
import org.nilas.verify.AcceptanceSuite;
import org.nilas.verify.Comparer;
import org.nilas.verify.StoreAudit;

/** Runs the kernels in Oclgrind, which watches every access to memory. It works under a JVM only as an ICD. */
class OclgrindTest {
    private static final String FINDING = "(?i)data race|invalid (read|write)|divergence|fatal";

    @TempDir
    Path folder;

    /** Runs a sample kernel by name; or else each built-in case for some steps in a precision, with one lane as on a GPU. */
    static final class Probe {
        /** Enough for a second pass of ridging and for joints to break; and in the other cases, for new ice. */
        private static final Map<String, Integer> STEPS = Map.of("ridging", 66, "frozen", 66, "season", 130);

        private static final int USUAL_STEPS = 12;

        private Probe() {}

        public static void main(String[] arguments) {
            OpenClAdapter adapter = OpenClAdapter.find().get(0);
            System.out.println(adapter.name());
            if (Kernels.samples().kernels().containsKey(arguments[0])) {
                try (Device device = adapter.open(Precision.DOUBLE)) {
                    new Program(device, Kernels.samples())
                            .launch(
                                    arguments[0],
                                    128,
                                    new Bindings().with("values", new Buffer(device, Element.INT, 128)));
                }
                return;
            }
            Set<String> launched = new TreeSet<>();
            for (Case source : AcceptanceSuite.cases(List.of())) {
                Device device = adapter.open(
                        Precision.valueOf(arguments[0]),
                        new OpenClAdapter.LaunchConfiguration(8, 1),
                        CompileCache.standard());
                try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
                    Plan plan = Plan.of(source);
                    Model model = plan.start(engine);
                    Snapshot first = model.snapshot(source.output().grid());
                    model.advanceTo(Math.min(plan.schedule().steps(), STEPS.getOrDefault(source.name(), USUAL_STEPS)));
                    Snapshot last = model.snapshot(source.output().grid());
                    ToDoubleFunction<Total> gain = total -> last.totals().getOrDefault(total, 0.0)
                            - first.totals().getOrDefault(total, 0.0);
                    System.out.println(source.name()
                            + (last.totals().getOrDefault(Total.CONTACTS, 0.0) > 0 ? " touched" : "")
                            + (gain.applyAsDouble(Total.LEADS) > 0 ? " cracked" : "")
                            + (gain.applyAsDouble(Total.ICE_AREA)
                                            < -1e-4 * first.totals().getOrDefault(Total.ICE_AREA, 0.0)
                                    ? " cut"
                                    : "")
                            + (model.particles() > plan.setup().count() ? " grew" : ""));
                    if (source.name().equals("ridging")) {
                        // With one rank, only this launches the kernels of the halo.
                        StoreAudit.check(device, new Audit(Comparer.tolerance(device.precision())));
                    }
                    launched.addAll(device.kernelSeconds().keySet());
                }
            }
            System.out.println(launched);
        }
    }

    private String run(String argument) throws IOException {
        Optional<Path> library = Stream.of(
                        "/usr/lib/oclgrind",
                        "/usr/lib/x86_64-linux-gnu",
                        "/usr/lib/x86_64-linux-gnu/oclgrind",
                        "/usr/local/lib")
                .map(place -> Path.of(place, "liboclgrind-rt-icd.so"))
                .filter(Files::exists)
                .findFirst();
        Needs.that(library.isPresent(), "Oclgrind is not installed");
        Files.writeString(folder.resolve("oclgrind.icd"), library.orElseThrow() + "\n");
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS",
                folder.toString(),
                "OCLGRIND_DATA_RACES",
                "1",
                // Inlining a function that returns a large struct leaves a hint in the code that Oclgrind does not
                // know.
                "OCLGRIND_BUILD_OPTIONS",
                "-Dalways_inline=noinline",
                "OCLGRIND_MAX_ERRORS",
                "5",
                "XDG_CACHE_HOME",
                folder.toString());
        Processes.Result result = Processes.run(environment, Processes.java(Probe.class, argument));
        assertThat(result.output()).startsWith("Oclgrind");
        assertThat(result.exitCode()).as(result.output()).isZero();
        return result.output();
    }

    static Stream<Precision> precisions() {
        return Thorough.or(Stream.of(Precision.values()), Stream.of(Precision.MIXED));
    }

    @ParameterizedTest
    @MethodSource("precisions")
    void noKernelRacesOrLeavesItsBuffers(Precision precision) throws IOException {
        assertThat(run(precision.name()))
                .doesNotContainPattern(FINDING)
                .contains(Kernels.names().toString(), "ridging touched cut", "frozen touched cracked")
                .containsPattern("smoothed.* grew")
                .containsPattern("swarm.* grew")
                .contains("phases grew");
    }

    @Test
    void aRaceAndAnOverrunAreCaught() throws IOException {
        assertThat(run("race")).contains("data race");
        assertThat(run("overrun")).contains("Invalid write");
        assertThat(run("reverse")).doesNotContainPattern(FINDING);
    }
}
