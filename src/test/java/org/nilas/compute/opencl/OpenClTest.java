package org.nilas.compute.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.fault.RunException;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

class OpenClTest {
    @TempDir
    Path folder;

    /** Opens a device and runs a kernel, as a program that uses Nilas as a library would. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) throws InterruptedException {
            try (Device device = OpenClAdapter.find().get(0).open(Precision.DOUBLE)) {
                Workspace workspace = new Workspace(Optional.of(device), Optional.empty());
                IntArray counts = workspace.integers(Field.integer("counts"), 3).write(new int[] {3, 4});
                System.out.println("sum " + workspace.countsToStarts(counts, 2));
                // The JVM looks at its handlers a few times a second.
                Thread.sleep(500);
                System.out.println(1 / arguments.length);
            } catch (ArithmeticException exception) {
                System.out.println("caught");
            }
        }
    }

    /** Sums ever longer arrays of ones on several threads, each with its own device, and prints how many sums were right. */
    static final class ThreadsProbe {
        private ThreadsProbe() {}

        public static void main(String[] arguments) {
            List<CompletableFuture<Long>> threads = Stream.generate(() ->
                            CompletableFuture.supplyAsync(ThreadsProbe::rightSums, task -> new Thread(task).start()))
                    .limit(4)
                    .toList();
            System.out.println(
                    threads.stream().mapToLong(CompletableFuture::join).sum());
        }

        private static long rightSums() {
            try (Device device = OpenClAdapter.find().get(0).open(Precision.DOUBLE)) {
                Workspace workspace = new Workspace(Optional.of(device), Optional.empty());
                int[] ones = IntStream.generate(() -> 1).limit(500_001).toArray();
                IntArray counts = workspace.integers(Field.integer("counts"), ones.length);
                return IntStream.rangeClosed(1, 100)
                        .map(round -> 5000 * round)
                        .filter(length -> workspace.countsToStarts(counts.write(ones), length) == length)
                        .count();
            }
        }
    }

    @Test
    void severalThreadsCanRunTheSameKernelsAtOnce() {
        Needs.openCl();
        assertThat(Processes.run(Map.of(), Processes.java(ThreadsProbe.class)).output())
                .isEqualToIgnoringNewLines("400");
    }

    @Test
    void theJvmKeepsItsSignalHandlers() {
        Needs.openCl();
        Processes.Result result =
                Processes.run(Map.of("XDG_CACHE_HOME", folder.toString()), Processes.java(Probe.class));
        assertThat(result.output()).isEqualToIgnoringNewLines("sum 7caught");
    }

    @Test
    void aCachedBinaryIsUsedInPlaceOfItsSource() {
        OpenClAdapter adapter = Needs.openCl();
        cl_context context = CL.clCreateContext(null, 1, new cl_device_id[] {adapter.id()}, null, null, null);
        CompileCache cache = new CompileCache(folder);
        OpenClCompiler compiler = new OpenClCompiler(adapter, context, cache);
        String broken = "this is no program";
        assertThatThrownBy(() -> compiler.build(broken))
                .isInstanceOf(RunException.class)
                .hasMessageContaining("could not compile");
        cache.store(
                compiler.keyOf(broken),
                OpenClCompiler.binary(compiler.build("__kernel void cached(__global int* a) { a[0] = 1; }")));
        assertThat(CL.clCreateKernel(compiler.build(broken), "cached", null)).isNotNull();
    }

    @Test
    void tornLibrariesInTheTemporaryFolderDoNoHarmAndNoneIsLeft() throws IOException {
        Needs.openCl();
        Path torn = Files.write(folder.resolve("libJOCL_2_0_6-linux-x86_64.so"), new byte[] {0x7f, 'E', 'L', 'F'});
        Processes.Result result =
                Processes.run(Map.of("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + folder), Processes.java(Probe.class));

        assertThat(result.output()).contains("sum 7");
        assertThat(folder.toFile().list()).containsExactly(torn.getFileName().toString());
    }

    @Test
    void aDriverThatCannotBeLoadedIsNamed() throws IOException {
        Map<String, String> environment = Map.of("OCL_ICD_VENDORS", folder.toString());
        assertThat(InstalledDrivers.whyNoDevice(environment)).contains("no OpenCL driver is installed");

        Files.writeString(folder.resolve("vendor.icd"), folder.resolve("libvendor.so") + "\n");
        assertThat(InstalledDrivers.whyNoDevice(environment))
                .contains("vendor.icd cannot be loaded", "libvendor.so", "No such file");
    }

    @Test
    void anArrayThatIsTooLargeSaysWhichLimitItMeets() {
        OpenClAdapter adapter = Needs.openCl();
        try (Device device = adapter.open(Precision.DOUBLE)) {
            assertThatThrownBy(() -> device.allocate(adapter.largestBufferBytes() + 1))
                    .isInstanceOf(RunException.class)
                    .hasMessageContainingAll("in one buffer", "more ranks");
            assertThatThrownBy(() -> new Workspace(Optional.of(device), Optional.empty())
                            .integers(Field.integer("pairs"), 8 * 268_435_456L))
                    .isInstanceOf(RunException.class)
                    .hasMessageContainingAll("two billion values", "more ranks");
        }
    }

    @Test
    void aDamagedCacheEntryIsPassedOver() throws IOException {
        CompileCache cache = new CompileCache(folder);
        cache.store("key", new byte[] {1, 2, 3});
        assertThat(cache.find("key")).contains(new byte[] {1, 2, 3});
        assertThat(cache.find("another key")).isEmpty();
        try (Stream<Path> entries = Files.list(folder)) {
            Files.write(entries.findFirst().orElseThrow(), new byte[] {4}, StandardOpenOption.APPEND);
        }
        assertThat(cache.find("key")).isEmpty();
    }
}
