package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Polygon;
import org.nilas.dem.body.Body;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Seeded random packs, measured just before and after each pass in which floes grow, are born, split and are removed. */
class FloeChangesTest {
    @TempDir
    Path folder;

    /** {@code spin} is the angular momentum about the floes' own centroids, and {@code angular} all that about the origin. */
    private record State(
            Snapshot frame, Vector momentum, double spin, double angular, double energy, double mass, double overlap) {}

    private static State measure(DemModel model, Grid grid) {
        Snapshot frame = model.snapshot(grid);
        List<Body> floes = IntStream.range(0, model.bodies.freeCount())
                .mapToObj(model.bodies::at)
                .toList();
        ToDoubleFunction<ToDoubleFunction<Body>> sum = perMass -> floes.stream()
                .mapToDouble(floe -> floe.mass() * perMass.applyAsDouble(floe))
                .sum();
        double spin = sum.applyAsDouble(floe -> floe.gyration() * floe.spin());
        List<Polygon> outlines =
                floes.stream().map(floe -> Shapes.of(frame.outline(floe.id()))).toList();
        double overlap = IntStream.range(0, outlines.size())
                .mapToDouble(first -> outlines.subList(0, first).stream()
                        .filter(outlines.get(first)::intersects)
                        .mapToDouble(second -> Shapes.overlap(outlines.get(first), second))
                        .sum())
                .sum();
        return new State(
                frame,
                new Vector(
                        sum.applyAsDouble(floe -> floe.velocity().x()),
                        sum.applyAsDouble(floe -> floe.velocity().y())),
                spin,
                spin + sum.applyAsDouble(floe -> floe.position().cross(floe.velocity())),
                sum.applyAsDouble(floe ->
                                (floe.velocity().dot(floe.velocity()) + floe.gyration() * floe.spin() * floe.spin())
                                        / 2)
                        + frame.get(Total.ELASTIC_ENERGY),
                sum.applyAsDouble(floe -> 1),
                overlap);
    }

    private static boolean hasSplit(State before, State after) {
        return Arrays.stream(after.frame().get(Variable.PARENT))
                .skip(before.frame().get(Variable.PARENT).length)
                .anyMatch(parent -> parent >= 0);
    }

    private Trial storm(int seed) {
        return new Trial(folder)
                .set(
                        "seed = " + seed,
                        "domain.extent = [0, 0, 1.4e4, 1.2e4]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = 2e3",
                        "time.step = 2",
                        "wind.u = '20 * sin(t / 3e3 + %d)'".formatted(seed),
                        "wind.v = '15 * sin(x / 3e3)'",
                        "dem.youngs_modulus = '5 MPa'",
                        "dem.ridge_strength = '2 kPa'",
                        "dem.ridge_limit = '2 kPa'");
    }

    /** Checks what every pass keeps, and gives the states before and after each to further checks. */
    private void checkPasses(Trial trial, int passes, BiConsumer<State, State> check) {
        Plan plan = trial.plan();
        DemModel model = (DemModel) plan.start(Engine.reference());
        Grid grid = new Grid(plan.source().domain().extent(), 1, 1);
        for (int step = DemModel.RIDGING_INTERVAL;
                step <= passes * DemModel.RIDGING_INTERVAL;
                step += DemModel.RIDGING_INTERVAL) {
            model.advanceTo(step);
            State before = measure(model, grid);
            model.changes.orElseThrow().apply(plan.schedule(), step);
            State after = measure(model, grid);
            assertThat(Measures.massError(List.of(before.frame(), after.frame())))
                    .isLessThan(1e-13);
            assertThat(after.momentum().minus(before.momentum()).length()).isLessThan(1e-12 * before.mass());
            assertThat(after.energy()).isLessThanOrEqualTo(before.energy() * (1 + 1e-12));
            assertThat(after.overlap()).isLessThanOrEqualTo(before.overlap() * 1.05 + 1e-3);
            check.accept(before, after);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void splittingKeepsAngularMomentumAndHandsOnTheBonds(int seed) {
        List<Double> bondsAtSplits = new ArrayList<>();
        Trial trial = storm(seed)
                .set("dem.splitting = true", "dem.split_cohesion = 300", "dem.bonds.tensile_strength = '2 kPa'");
        checkPasses(trial, 30, (before, after) -> {
            assertThat(after.angular()).isCloseTo(before.angular(), within(1e-9 * before.mass()));
            assertThat(after.overlap()).isCloseTo(before.overlap(), within(1e-3));
            assertThat(after.frame().get(Total.BONDS)).isEqualTo(before.frame().get(Total.BONDS));
            if (hasSplit(before, after)) {
                bondsAtSplits.add(after.frame().get(Total.BONDS));
            }
        });
        assertThat(bondsAtSplits).anyMatch(bonds -> bonds > 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void growthBirthAndRemovalKeepHeatAndSpin(int seed) {
        Set<String> seen = new TreeSet<>();
        Trial trial = storm(seed)
                .set(
                        "ice.concentration = '0.9 * (x > 4e3)'",
                        "ice.thickness = '0.02 + y / 2e4'",
                        "thermodynamics.step = 20",
                        "thermodynamics.layers = 2",
                        "thermodynamics.new_ice_thickness = '5 mm'",
                        "thermodynamics.surface_temperature = '-15 degC'");
        checkPasses(trial, 80, (before, after) -> {
            List<Snapshot> both = List.of(before.frame(), after.frame());
            assertThat(Measures.heatError(both)).isLessThan(1e-13);
            assertThat(Measures.waterHeatError(both)).isLessThan(1e-12);
            int born = after.frame().get(Variable.X).length - before.frame().get(Variable.X).length;
            if (!hasSplit(before, after)) {
                assertThat(after.spin()).isCloseTo(before.spin(), within(1e-10 * before.mass()));
                seen.add(born > 0 ? "birth" : after.mass() > before.mass() ? "growth" : "nothing");
                seen.add(
                        after.frame().get(Total.PARTICLES) - born
                                        < before.frame().get(Total.PARTICLES)
                                ? "removal"
                                : "nothing");
            }
        });
        assertThat(seen).contains("birth", "growth", "removal");
    }
}
