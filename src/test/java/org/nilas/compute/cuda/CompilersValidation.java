package org.nilas.compute.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nilas.compute.device.Dialect;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Precision;
import org.nilas.testing.Kernels;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** The GPU makers' own compilers, which need no GPU. */
class CompilersValidation {
    private static List<KernelSource> sources;

    @BeforeAll
    static void collect() {
        sources = Kernels.sources();
        assertThat(sources.stream().flatMap(source -> source.kernels().keySet().stream()))
                .containsAll(Kernels.names());
    }

    private static void assertHasKernels(byte[] code, KernelSource source, String log) {
        assertThat(code).as(log).startsWith(0x7f, 'E', 'L', 'F');
        String symbols = new String(code, StandardCharsets.ISO_8859_1);
        assertThat(source.kernels().keySet()).allMatch(symbols::contains);
    }

    /** Compiles some files, in a process of its own: the real NVRTC calls the driver that it finds, and crashes on the stand-in. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] files) throws IOException {
            CudaCompiler nvrtc = Nvrtc.find().orElseThrow();
            for (String file : files) {
                CudaCompiler.Result result = nvrtc.compile(Files.readString(Path.of(file)), CudaCompiler.options(80));
                System.out.print(result.log());
                Files.write(Path.of(file + ".cubin"), result.cubin());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void nvrtcTakesEveryKernel(Precision precision, @TempDir Path folder) throws IOException {
        Map<String, String> environment =
                Map.of("LD_LIBRARY_PATH", Needs.installed("nvrtc/lib").toString());
        Path[] files = new Path[sources.size()];
        for (int index = 0; index < files.length; index++) {
            files[index] = Files.writeString(
                    folder.resolve(index + ".cu"), sources.get(index).text(Dialect.CUDA, precision, 1));
        }
        Processes.Result result = Processes.run(environment, Processes.java(Probe.class, (Object[]) files));

        assertThat(result.exitCode()).as(result.output()).isZero();
        for (int index = 0; index < files.length; index++) {
            assertHasKernels(Files.readAllBytes(Path.of(files[index] + ".cubin")), sources.get(index), result.output());
        }
    }

    @ParameterizedTest
    @EnumSource
    void amdsCompilerTakesEveryKernel(Precision precision, @TempDir Path folder) throws IOException {
        Path libraries = Path.of("/usr/lib/x86_64-linux-gnu/amdgcn/bitcode");
        Needs.that(Files.exists(libraries), "rocm-device-libs is not installed");
        for (KernelSource source : sources) {
            Path text = Files.writeString(folder.resolve("kernels.cl"), source.text(Dialect.OPENCL, precision, 1));
            Path code = folder.resolve("kernels.o");
            Processes.Result result = Processes.run(
                    Map.of(),
                    Processes.words(
                                    Needs.tool("clang-15"),
                                    "-target amdgcn-amd-amdhsa -mcpu=gfx90a -cl-std=CL1.2 -cl-fp32-correctly-rounded-divide-sqrt -O3 -c"
                                            .split(" "),
                                    "--rocm-device-lib-path=" + libraries,
                                    "-o",
                                    code,
                                    text)
                            .toArray(String[]::new));
            assertThat(result.exitCode()).as(result.output()).isZero();
            assertHasKernels(Files.readAllBytes(code), source, result.output());
        }
    }
}
