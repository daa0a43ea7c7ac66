package org.nilas.compute.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.compute.device.Dialect;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Precision;
import org.nilas.testing.Kernels;
import org.nilas.testing.Needs;
import org.nilas.testing.Thorough;

/** Compiles every kernel with the real nvcc, through the back end's own compiler class. */
class NvccTest {
    private static final Pattern USAGE =
            Pattern.compile("Function properties for (\\w+)\\s+(\\d+) bytes stack frame, (\\d+) bytes spill stores, "
                    + "(\\d+) bytes spill loads\\s+ptxas info\\s*: Used (\\d+) registers");

    static Stream<Arguments> targets() {
        return Thorough.or(
                Stream.of(80, 90)
                        .flatMap(architecture ->
                                Stream.of(Precision.values()).map(precision -> Arguments.of(architecture, precision))),
                Stream.of(Arguments.of(80, Precision.MIXED), Arguments.of(90, Precision.DOUBLE)));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void everyKernelCompilesAndTheLargestDoNotSpill(int architecture, Precision precision) {
        Nvcc nvcc = new Nvcc(Path.of(Needs.tool("nvcc")));
        Needs.that(nvcc.architectures().contains(architecture), nvcc.name() + " does not know sm_" + architecture);
        List<String> options = Stream.concat(CudaCompiler.options(architecture).stream(), Stream.of("--resource-usage"))
                .toList();
        Map<String, Integer> spills = new TreeMap<>();
        for (KernelSource source : Kernels.sources()) {
            CudaCompiler.Result result = nvcc.compile(source.text(Dialect.CUDA, precision, 1), options);
            assertThat(result.cubin()).as(result.log()).startsWith(0x7f, 'E', 'L', 'F');
            USAGE.matcher(result.log()).results().forEach(usage -> {
                spills.put(usage.group(1), Integer.parseInt(usage.group(3)) + Integer.parseInt(usage.group(4)));
                System.out.printf(
                        "measured: sm_%d %s %s: %s registers, %s bytes of stack, %d spilled%n",
                        architecture,
                        precision,
                        usage.group(1),
                        usage.group(5),
                        usage.group(2),
                        spills.get(usage.group(1)));
            });
        }
        assertThat(spills.keySet()).containsAll(Kernels.names());
        assertThat(spills).containsEntry("growIce", 0);
        if (precision == Precision.MIXED) {
            assertThat(spills).containsEntry("computePairForces", 0);
        }
    }
}
