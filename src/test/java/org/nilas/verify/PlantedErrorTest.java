package org.nilas.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Kernels;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Thorough;

/** Shows that the built-in suite sees an error of 1% in whatever a kernel writes. */
class PlantedErrorTest {
    /** The words in which kernels report a fault, or steps to be queued again. A sound comparison leaves them as they are. */
    private static final Set<String> FAULT_FLAGS = Set.of("status", "unstableCell", "idleSteps");

    static Stream<Platform> platforms() {
        return Thorough.or(Stream.of(Platform.OPENCL_MIXED, Platform.OPENCL), Stream.of(Platform.OPENCL_MIXED));
    }

    /** A component, in one of the cases that write it. */
    private record Attempt(Plan plan, ErrorPlanter.Target target) {}

    @ParameterizedTest
    @MethodSource("platforms")
    void anErrorInAnyOutputFailsTheComparisonOfItsKernel(Platform platform) {
        try (Engine engine = platform.open()) {
            ErrorPlanter planter = new ErrorPlanter(engine.device().orElseThrow());
            Map<String, List<Attempt>> outputs = findOutputs(planter);
            List<ErrorPlanter.Target> targets = outputs.values().stream()
                    .map(attempts -> attempts.get(0).target())
                    .toList();
            assertThat(targets.stream().map(target -> target.array().kernel()))
                    .as("kernels that the suite runs")
                    .hasSameElementsAs(Kernels.names());
            List<String> missed = new ArrayList<>();
            outputs.forEach((name, attempts) -> {
                if (attempts.stream().noneMatch(attempt -> isCaught(planter, attempt))) {
                    missed.add(name);
                }
            });
            Measures.noted(platform + " outputs with a planted error", outputs.size());
            assertThat(missed).as("outputs in which an error goes unseen").isEmpty();
            assertThat(targets)
                    .filteredOn(target -> target.unwritten()
                            && !FAULT_FLAGS.contains(target.array().parameter()))
                    .as("outputs that no case writes")
                    .isEmpty();
        }
    }

    private static Map<String, List<Attempt>> findOutputs(ErrorPlanter planter) {
        List<Attempt> attempts = AcceptanceSuite.cases(List.of()).stream()
                .map(Plan::of)
                .flatMap(plan -> planter.findTargets(plan).stream().map(target -> new Attempt(plan, target)))
                .toList();
        Set<ErrorPlanter.Array> written = attempts.stream()
                .map(Attempt::target)
                .filter(target -> !target.unwritten())
                .map(ErrorPlanter.Target::array)
                .collect(Collectors.toSet());
        return attempts.stream()
                .filter(attempt -> !attempt.target().unwritten()
                        || !written.contains(attempt.target().array()))
                .collect(Collectors.groupingBy(
                        attempt -> attempt.target().toString(), TreeMap::new, Collectors.toList()));
    }

    private static boolean isCaught(ErrorPlanter planter, Attempt attempt) {
        return planter.compare(attempt.plan(), attempt.target())
                .failure()
                .filter(words ->
                        words.contains("kernel " + attempt.target().array().kernel() + " disagrees"))
                .isPresent();
    }
}
