package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.nilas.casefile.Case;
import org.nilas.compute.device.Tampered;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Kernels;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;
import org.nilas.verify.AcceptanceSuite;
import org.nilas.verify.Comparer;
import org.nilas.verify.Comparison;
import org.nilas.verify.ComparisonFiles;
import org.w3c.dom.Element;

class CompareTest {
    @TempDir
    Path folder;

    private Element junit() throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("compare.xml").toFile())
                .getDocumentElement();
    }

    @ParameterizedTest
    @EnumSource(names = "REFERENCE", mode = EnumSource.Mode.EXCLUDE)
    void theBuiltInSuitePassesAndComparesSomethingFromEveryKernel(Platform platform) throws Exception {
        platform.open().close();
        assertThat(Invocation.of("compare", platform.options(), "--out", folder).done())
                .contains("Passed", "mass budget", "RMS distance");
        JsonNode report =
                new ObjectMapper().readTree(folder.resolve("compare.json").toFile());
        Map<String, Double> worst = report.findParents("kernel").stream()
                .filter(check -> check.get("compared").asLong() > 0)
                .collect(Collectors.toMap(
                        check -> check.get("kernel").asText(),
                        check -> check.get("error").asDouble(),
                        Math::max,
                        TreeMap::new));
        assertThat(worst.keySet()).isEqualTo(Kernels.names());
        worst.entrySet().stream()
                .filter(entry -> entry.getValue() > 0)
                .forEach(entry -> Measures.noted(platform + " " + entry.getKey(), entry.getValue()));
        assertThat(report.get("passed").asBoolean()).isTrue();
        assertThat(junit().getAttribute("failures")).isEqualTo("0");
        assertThat(junit().getElementsByTagName("testcase").getLength()).isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            OPENCL        | ridging  | computePairForces | minus(shear, times(overlap.face | plus(shear, times(overlap.face
            CUDA_STAND_IN | ridging  | computePairForces | return root * state->slip; | return 1.0001 * root * state->slip;
            CUDA_STAND_IN | ridging  | computePairForces | sum.outward += dotEach | sum.outward -= dotEach
            CUDA_STAND_IN | ridging  | computePairForces | - closing) / 2, | - closing) / 2 * 1.0001,
            CUDA_STAND_IN | ridging  | observeBodies     | ? motion.load.torque : | ? 1.0001 * motion.load.torque :
            CUDA_STAND_IN | ridging  | moveBodies        | Reals rate = dragFactor / 4 | Reals rate = 1.0001 * dragFactor / 4
            CUDA_STAND_IN | ridging  | moveBodies        | motion.velocity.x * driftTime | motion.velocity.x * driftTime * 1.0001
            CUDA_STAND_IN | ridging  | computePairForces | contact.torque.x, contact.stabilityNumber) | contact.torque.x, sqrt(-1 - contact.stabilityNumber))
            CUDA_STAND_IN | ridging  | computePairForces | - CLEARANCE_MARGIN : | + SKIN / 10 :
            CUDA_STAND_IN | ridging  | cutFloes          | (double)size[floe] * size[floe] / moments | 1.0001 * size[floe] * size[floe] / moments
            CUDA_STAND_IN | ridging  | findPairs         | a.radius + b.radius + SKIN; | a.radius + b.radius - 5 * SKIN;
            CUDA_STAND_IN | ridging  | matchListKeys     | old < end ? old : -1 | -1
            CUDA_STAND_IN | thaw     | growIce           | light *= transmission; | light *= 1.0001 * transmission;
            CUDA_STAND_IN | smoothed | kickParticles     | gradient) + theirs.x) | gradient) - theirs.x)
            OPENCL        | smoothed | sumNeighbors      | = wavenumber * wavenumber | = 2 * wavenumber * wavenumber
            OPENCL_MIXED  | smoothed | sumNeighbors      | = wavenumber * wavenumber | = 2 * wavenumber * wavenumber
            CUDA_STAND_IN | swarm    | depositCells      | + 8 - share | + share
            CUDA_STAND_IN | cells    | carryCells        | * (1 - courant); | * (1.0001 - courant);
            CUDA_STAND_IN | phases   | mergePoints       | values[point] < value | values[point] > value
            """)
    void aPlantedFaultIsCaughtInItsKernel(Platform platform, String name, String kernel, String right, String wrong)
            throws Exception {
        assertThat(Kernels.text()).containsOnlyOnce(right);
        Case chosen = AcceptanceSuite.cases(List.of()).stream()
                .filter(source -> source.name().equals(name))
                .findFirst()
                .orElseThrow();
        try (Engine engine = platform.open()) {
            Comparison comparison = Comparer.compare(
                    Plan.of(chosen), Tampered.planting(engine.device().orElseThrow(), right, wrong));
            assertThat(comparison.failure().orElseThrow())
                    .containsPattern("kernel " + kernel + " disagrees in .*, first at particle \\d+ in step \\d+");
            ComparisonFiles.write(folder, "planted", List.of(comparison));
        }
        assertThat(junit().getAttribute("failures")).isEqualTo("1");
    }

    private Path run(String name, Object... options) {
        Path file = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 5e4, 5e4]",
                        "domain.resolution = '4 km'",
                        "domain.boundary = 'periodic'",
                        "ice.concentration = 0.9")
                .set("wind.u = '15 * sin(y / 8e3)'", "time.duration = '2 h'")
                .write();
        Invocation.of("run", file, "--out", folder.resolve(name), options).done();
        return folder.resolve(name);
    }

    @Test
    void twoFoldersAreJudgedByTheirBudgets() throws IOException {
        Path first = run("first", "--backend", "reference");
        Path finer = run("finer", "--backend", "reference", "--set", "time.step=1");
        assertThat(Invocation.of("compare", first, finer, "--out", folder).done())
                .contains("Passed");
        Invocation.of(
                        "compare",
                        first,
                        run("windier", "--backend", "reference", "--set", "wind.drag=4e-3"),
                        "--out",
                        folder)
                .refused(1, "kinetic_energy is");
        Invocation.of(
                        "compare",
                        first,
                        run("shorter", "--backend", "reference", "--set", "time.duration=60"),
                        "--out",
                        folder)
                .refused(2, "differ in their frames' times");

        List<String> rows = new ArrayList<>(Files.readAllLines(finer.resolve("series.csv")));
        rows.set(3, rows.get(3).replaceFirst("^([^,]*,[^,]*),[^,]*", "$1,NaN"));
        Files.write(finer.resolve("series.csv"), rows);
        Invocation.of("compare", first, finer, "--out", folder).refused(1, "kinetic_energy is NaN");
    }
}
