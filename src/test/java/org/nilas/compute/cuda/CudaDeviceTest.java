package org.nilas.compute.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.cli.Main;
import org.nilas.compute.device.Argument;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.Memory;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Program;
import org.nilas.compute.device.Tampered;
import org.nilas.fault.RunException;
import org.nilas.testing.Kernels;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.StandIn;
import org.nilas.testing.Trial;

/** The CUDA back end on the stand-in driver, and the strictness that makes the stand-in worth running on. */
class CudaDeviceTest {
    @TempDir
    Path folder;

    private static List<Argument> arguments(int items, Memory values) {
        return List.of(new Argument.Int32(items), new Argument.Address(values));
    }

    private static void assertRejected(String error, BiConsumer<Device, CudaKernel> misuse) {
        try (Device device = StandIn.adapter().open(Precision.DOUBLE)) {
            CudaKernel kernel = (CudaKernel) device.compile(Kernels.samples()).get("overrun");
            kernel.launch(3, arguments(3, device.allocate(16)));
            assertThat(device.kernelSeconds().get("overrun")).isPositive();
            assertThatThrownBy(() -> {
                        misuse.accept(device, kernel);
                        device.kernelSeconds();
                    })
                    .isInstanceOf(RunException.class)
                    .hasMessageContaining(error);
        }
    }

    @Test
    void theStandInRejectsAWrongArgumentSizeAndAnOversizedBlock() {
        assertRejected(
                "INVALID_VALUE",
                (device, kernel) -> kernel.launch(1, List.of(new Argument.Int32(1), new Argument.Int32(0))));
        assertRejected("INVALID_VALUE", (device, kernel) -> kernel.launch(1, 1025, arguments(1, device.allocate(16))));
    }

    @Test
    void theStandInRejectsAccessOutOfBounds() {
        assertRejected(
                "INVALID_VALUE", (device, kernel) -> device.allocate(16).write(8, ByteBuffer.allocateDirect(12)));
        assertRejected("INVALID_VALUE", (device, kernel) -> device.allocate(16).copyFrom(device.allocate(8), 16));
        assertRejected("ILLEGAL_ADDRESS", (device, kernel) -> kernel.launch(4, arguments(4, device.allocate(16))));
    }

    @Test
    void theStandInRejectsAUseAfterFree() {
        assertRejected("INVALID_VALUE", (device, kernel) -> {
            Memory freed = device.allocate(16);
            freed.close();
            kernel.launch(1, arguments(1, freed));
        });
    }

    @Test
    void theStandInRejectsAMissingContextAndTheDeviceBindsItsOwn() {
        try (Device device = StandIn.adapter().open(Precision.DOUBLE)) {
            JCudaDriver.cuCtxSetCurrent(new CUcontext());
            assertThat(JCudaDriver.cuMemAlloc(new CUdeviceptr(), 16)).isEqualTo(CUresult.CUDA_ERROR_INVALID_CONTEXT);
            assertThat(new Buffer(device, Element.INT, 1).readInts(0, 1)).containsExactly(0);
        }
    }

    @Test
    void threadsOfABlockMeetAtABarrier() {
        try (Device device = StandIn.adapter().open(Precision.DOUBLE)) {
            Buffer values = new Buffer(device, Element.INT, 256)
                    .write(IntStream.range(0, 256).toArray());
            new Program(device, Kernels.samples()).launch("reverse", 256, new Bindings().with("values", values));
            assertThat(values.readInts(0, 256))
                    .isEqualTo(IntStream.range(0, 256).map(index -> index ^ 127).toArray());
        }
    }

    @Test
    void aTransferLongerThanThePinnedBufferComesBackWhole() {
        byte[] bytes = new byte[2 * CudaMemory.PINNED_BYTES + 12];
        new Random(1).nextBytes(bytes);
        try (Device device = StandIn.adapter().open(Precision.DOUBLE)) {
            Memory memory = device.allocate(bytes.length + 4);
            memory.write(4, ByteBuffer.allocateDirect(bytes.length).put(bytes).flip());
            ByteBuffer back = ByteBuffer.allocateDirect(bytes.length);
            memory.read(4, back);
            assertThat(back).isEqualTo(ByteBuffer.wrap(bytes));
        }
    }

    @Test
    void aKernelIsCompiledOnceAndAnErrorInItIsReported() {
        CudaAdapter adapter = StandIn.adapter();
        try (Device device =
                new CudaDevice(adapter, Nvrtc.find().orElseThrow(), Precision.DOUBLE, new CompileCache(folder))) {
            device.compile(Kernels.samples());
            assertThat(folder.toFile().listFiles()).hasSize(1);
            File entry = folder.toFile().listFiles()[0];
            assertThat(entry.setLastModified(1000)).isTrue();
            device.compile(Kernels.samples());
            assertThat(entry.lastModified()).isEqualTo(1000);
            assertThatThrownBy(() ->
                            Tampered.planting(device, "BARRIER;", "\n#error\n").compile(Kernels.samples()))
                    .hasMessageContainingAll("NVRTC 13.0 could not compile", "the source holds an #error");
        }
    }

    /** Runs a small case in a process that finds the stand-in driver, its nvcc, and no NVRTC. */
    private Processes.Result run(String backend, String... settings) throws IOException {
        Map<String, String> environment = new HashMap<>(Map.of(
                "LD_LIBRARY_PATH", StandIn.driverFolder().toString(),
                "PATH",
                        StandIn.toolkit(Files.createTempDirectory(folder, "toolkit"))
                                        .resolve("bin") + ":/usr/bin:/bin",
                "XDG_CACHE_HOME", folder.toString()));
        IntStream.range(0, settings.length / 2)
                .forEach(index -> environment.put(settings[2 * index], settings[2 * index + 1]));
        Path file = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 1e4, 1e4]",
                        "domain.resolution = '2 km'",
                        "time.duration = 60",
                        "wind.u = 10")
                .write();
        return Processes.run(
                environment,
                Processes.java(
                        Main.class, "run", file, "--backend", backend, "--out", folder.resolve("out"), "--overwrite"));
    }

    private static void assertEnds(Processes.Result result, int exitCode, String words) {
        assertThat(result.output()).contains(words).doesNotContain("Exception");
        assertThat(result.exitCode()).isEqualTo(exitCode);
    }

    @Test
    void autoTakesCudaFirstAndCompilesWithNvccWhenThereIsNoNvrtc() throws IOException {
        assertEnds(run("auto"), 0, "Back end   cuda: Stand-in driver on the CPU");
    }

    @Test
    void withNoDriverCudaIsRefusedAndAutoMovesOn() throws IOException {
        Needs.that(
                !Files.exists(Path.of("/proc/driver/nvidia")),
                "this machine has a real NVIDIA driver, which cannot be hidden");
        assertEnds(run("cuda", "LD_LIBRARY_PATH", ""), 3, "no NVIDIA driver was found");
        assertEnds(
                run("auto", "LD_LIBRARY_PATH", "", "OCL_ICD_VENDORS", folder.toString()),
                0,
                "cuda is not available: no NVIDIA driver");
    }

    @Test
    void anOldDriverNoCompilerAndNoMemoryEachGetTheirMessage() throws IOException {
        assertEnds(run("cuda", "STANDIN_DRIVER_VERSION", "10020"), 3, "driver for CUDA 10.2, which is too old");
        assertEnds(run("cuda", "STANDIN_DRIVER_VERSION", "12040"), 3, "too old for nvcc 13.0");
        assertEnds(run("cuda", "PATH", "", "CUDA_HOME", "", "CUDA_PATH", folder.toString()), 3, "has no compiler");
        assertEnds(run("cuda", "STANDIN_MEMORY_BYTES", "100000"), 1, "is out of memory");
    }
}
