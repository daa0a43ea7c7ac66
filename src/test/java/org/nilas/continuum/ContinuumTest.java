package org.nilas.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.Case;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.compute.opencl.OpenClAdapter;
import org.nilas.fault.RunException;
import org.nilas.geometry.Vector;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;
import org.nilas.verify.AcceptanceSuite;

/** What holds for SPH, particle-in-cell and finite differences alike. */
class ContinuumTest {
    @TempDir
    Path folder;

    private Trial square(String method) {
        return new Trial(folder)
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 8e4, 8e4]",
                        "domain.resolution = 4e3",
                        "pic.particles_per_side = 4",
                        "time.duration = '12 h'");
    }

    private Trial storm(String method) {
        return square(method)
                .set(
                        "domain.boundary = 'wall'",
                        "domain.coriolis = 1.4e-4",
                        "ice.thickness = '0.3 + y / 4e5'",
                        "wind.u = '20 * sin(y / 1.5e4 + t / 2e4)'",
                        "wind.v = '20 * cos(x / 2e4)'")
                .land(Shapes.polygon(5e4, 0, 8e4, 0, 8e4, 4e4, 6.2e4, 3e4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void freeDriftBalancesAirWaterAndCoriolis(String method) {
        Snapshot end = square(method)
                .set(
                        "domain.boundary = 'periodic'",
                        "domain.coriolis = 1.4e-4",
                        "domain.resolution = 1.6e4",
                        "ice.concentration = 0.6",
                        "wind.u = 10",
                        "ocean.v = 0.1",
                        "time.duration = '2 d'")
                .last(Platform.REFERENCE);
        for (int particle = 0; particle < end.get(Variable.X).length; particle += 7) {
            Vector air = new Vector(10, 0).minus(end.velocity(particle));
            Vector water = new Vector(0, 0.1).minus(end.velocity(particle));
            Vector stress = air.times(1.3 * 2e-3 * air.length())
                    .plus(water.rotate(Vector.heading(Math.toRadians(25))).times(1026 * 5.5e-3 * water.length()));
            assertThat(stress.minus(end.velocity(particle).perpendicular().times(920 * 1.4e-4))
                            .length())
                    .isLessThan(1e-5 * 0.26);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void iceAtRestStaysAtRestOnlyWithReplacementPressure(String method) {
        Trial trial = storm(method)
                .set(
                        "wind.u = 0",
                        "wind.v = 0",
                        "ice.thickness = 1",
                        "ice.concentration = 'y < 6e4'",
                        "time.duration = '2 h'");
        Snapshot end = trial.last(Platform.REFERENCE);
        assertThat(end.get(Total.KINETIC_ENERGY)).isZero();
        assertThat(end.get(Total.THICKNESS)).isCloseTo(1, within(1e-9));
        assertThat(trial.set("continuum.replacement_pressure = false")
                        .last(Platform.REFERENCE)
                        .get(Total.KINETIC_ENERGY))
                .isPositive();
    }

    /** How far each stress lies toward the yield curve, where 1 is on it. */
    private static double[] loads(Snapshot frame, boolean elliptic) {
        boolean particles = frame.has(Variable.STRENGTH);
        List<double[]> parts = (particles
                        ? Stream.of(Variable.STRESS_XX, Variable.STRESS_YY, Variable.STRESS_XY, Variable.STRENGTH)
                        : Stream.of(
                                Variable.CELL_STRESS_XX,
                                Variable.CELL_STRESS_YY,
                                Variable.CELL_STRESS_XY,
                                Variable.CELL_STRENGTH))
                .map(frame::get)
                .toList();
        double passive = Math.pow(Math.tan(Math.toRadians(68)), 2);
        return IntStream.range(0, parts.get(0).length)
                .filter(index -> parts.get(3)[index] > 1e-6)
                .mapToDouble(index -> {
                    double pressure = -(parts.get(0)[index] + parts.get(1)[index]) / 2 / parts.get(3)[index];
                    double shear = Math.hypot((parts.get(0)[index] - parts.get(1)[index]) / 2, parts.get(2)[index])
                            / parts.get(3)[index];
                    return elliptic
                            ? Math.hypot(2 * pressure - 1, 4 * shear)
                            : Math.max(pressure + shear, 1) / Math.min(pressure - shear, 1) / passive;
                })
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"sph, viscous-plastic", "sph, viscoelastic-plastic", "pic, viscous-plastic", "fd, viscoelastic-plastic"
    })
    void stressesReachTheYieldCurveAndNeverPassIt(String method, String rheology) {
        double[] loads = storm(method).set("continuum.rheology = '" + rheology + "'").run(Platform.REFERENCE).stream()
                .skip(1)
                .flatMapToDouble(frame -> Arrays.stream(loads(frame, rheology.equals("viscous-plastic"))))
                .toArray();
        assertThat(Measures.largest(Arrays.stream(loads))).isBetween(0.999, 1 + 1e-9);
        assertThat(Arrays.stream(loads).filter(load -> load > 0.95).count()).isGreaterThan(loads.length / 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "fd"})
    void moreSubstepsConverge(String method) {
        List<Snapshot> ends = IntStream.of(8, 32, 128, 512)
                .mapToObj(substeps -> storm(method)
                        .set("time.duration = '2 h'", "domain.resolution = 8e3", "continuum.substeps = " + substeps)
                        .set("continuum.minimum_strain_rate = 2e-9")
                        .last(Platform.REFERENCE))
                .toList();
        double[] errors = ends.stream()
                .limit(3)
                .mapToDouble(end -> Measures.noted(
                        method + " velocity against 512 substeps",
                        Measures.relativeError(ends.get(3).get(Variable.U), end.get(Variable.U))))
                .toArray();
        ends.forEach(end -> Measures.noted(method + " residual", end.get(Total.RESIDUAL)));
        assertThat(errors[1]).isLessThan(errors[0] / 2);
        assertThat(errors[2]).isLessThan(errors[1] / 2);
        assertThat(ends.get(3).get(Total.RESIDUAL)).isLessThan(ends.get(1).get(Total.RESIDUAL) / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void aShoreHoldsTheIceOnlyWithoutSlip(String method) {
        // A strait between two straight coasts, narrow enough for its ice to bear the wind.
        Trial trial = square(method)
                .set(
                        "domain.boundary = 'periodic'",
                        "wind.u = 8",
                        "continuum.replacement_pressure = false",
                        "time.duration = '6 h'")
                .land(Shapes.box(0, 2.8e4, 8e4, 8e4));
        double free = 8 / (1 + Math.sqrt(1026 * 5.5e-3 / (1.3 * 2e-3)));
        assertThat(trial.last(Platform.REFERENCE).get(Total.U)).isCloseTo(free, withinPercentage(1));
        assertThat(trial.set("continuum.no_slip = true")
                        .last(Platform.REFERENCE)
                        .get(Total.U))
                .isCloseTo(0, within(0.02 * free));
    }

    private Trial freezingMeltingAndLeaving(String method) {
        return storm(method)
                .set(
                        "domain.boundary = 'open'",
                        "ice.concentration = 'x > 2e4'",
                        "ice.snow = 0.01",
                        "air.temperature = 245",
                        "air.latitude = 60",
                        "thermodynamics.ocean_heat_flux = '9000 * (y > 6e4)'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void whenAbsentParcelsAreRemovedChangesNoBit(String method) {
        Plan plan = freezingMeltingAndLeaving(method)
                .set("pic.layout = 'random'", "domain.resolution = 8e3")
                .plan();
        List<Snapshot> ends = Stream.of(true, false)
                .map(everyStep -> {
                    try (Engine engine = Platform.REFERENCE.open()) {
                        return lastFrame(plan, engine, everyStep);
                    }
                })
                .toList();
        assertSameBits(ends.get(0), ends.get(1));
        double[] byId = ends.get(0).get(Variable.X);
        assertThat(ends.get(0).get(Total.PARTICLES))
                .isLessThan(byId.length)
                .isEqualTo(Arrays.stream(byId).filter(Double::isFinite).count());
    }

    /** Each frame removes the parcels that have melted or left. */
    private static Snapshot lastFrame(Plan plan, Engine engine, boolean frameAtEveryStep) {
        Model model = plan.start(engine);
        for (long step = 0; frameAtEveryStep && step < plan.schedule().steps(); step++) {
            model.advanceTo(step);
            model.snapshot(plan.source().output().grid());
        }
        model.advanceTo(plan.schedule().steps());
        return model.snapshot(plan.source().output().grid());
    }

    private static void assertSameBits(Snapshot first, Snapshot second) {
        first.values()
                .forEach((variable, values) -> assertThat(Arrays.equals(values, second.get(variable)))
                        .as(variable.fileName())
                        .isTrue());
        assertThat(second.totals()).isEqualTo(first.totals());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void budgetsCloseAsIceFreezesMeltsAndLeaves(String method) {
        List<Snapshot> frames = freezingMeltingAndLeaving(method).run(Platform.REFERENCE);
        assertThat(Stream.of(Total.GROWN_MASS, Total.MELTED_MASS, Total.NEW_ICE_MASS, Total.OUTFLOW_MASS)
                        .map(Measures.last(frames)::get))
                .allMatch(mass -> mass > 1e9);
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
        assertThat(Measures.heatError(frames)).isLessThan(1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void openWaterCoolsAndThenFreezesByTheHeatThatItLoses(String method) {
        // With no wind and the weakest emission, the water loses what the ocean's flux takes, and little else.
        Trial trial = square(method)
                .set(
                        "domain.boundary = 'wall'",
                        "ice.concentration = 0",
                        "time.duration = '3 h'",
                        "output.every = '1 h'",
                        "air.temperature = 270",
                        "air.shortwave = 0",
                        "air.longwave = " + 5.670374419e-8 * Math.pow(273.15, 4),
                        "thermodynamics.ocean_heat_flux = -1500",
                        "thermodynamics.salinity = 0",
                        "thermodynamics.freezing_point = 273.15",
                        "thermodynamics.emissivity = 0.1",
                        "thermodynamics.water_temperature = " + (273.15 + 1500 * 7200 / (3990 * 1026 * 20.0)));
        List<Snapshot> frames = trial.run(Platform.REFERENCE);
        assertThat(frames.get(2).get(Total.ICE_MASS)).isCloseTo(0, within(1e8));

        assertThat(frames.get(3).get(Total.ICE_MASS)).isCloseTo(1500 * 3600 * 6.4e9 / 3.34e5, withinPercentage(0.1));
        assertThat(frames.get(3).get(Total.THICKNESS)).isCloseTo(0.05, within(1e-5));
    }

    /** The cells along the middle row, on one side of the patch, that are neither under 5% nor over 95% full. */
    private static long edgeWidth(Snapshot frame, Variable field) {
        return Stream.of(
                        Arrays.stream(frame.get(field), 12 * 90, 12 * 90 + 66),
                        Arrays.stream(frame.get(field), 12 * 90 + 66, 13 * 90))
                .mapToLong(side ->
                        side.filter(value -> value > 0.05 && value < 0.95).count())
                .max()
                .orElseThrow();
    }

    @Test
    void afterFiftyCellsTheEdgeIsSharpInPicAndSharperInDip() {
        Function<String, Snapshot> carried = method -> Measures.last(
                Trial.bundled("edge", Platform.REFERENCE, "method=" + method, "pic.particles_per_side=5"));
        Snapshot pic = carried.apply("pic");
        assertThat(Measures.noted("pic edge", edgeWidth(pic, Variable.CELL_CONCENTRATION)))
                .isLessThanOrEqualTo(2);
        assertThat(Measures.noted("fd edge", edgeWidth(carried.apply("fd"), Variable.CELL_CONCENTRATION)))
                .isGreaterThan(2);
        assertThat(Measures.noted("sph edge", edgeWidth(carried.apply("sph"), Variable.CELL_CONCENTRATION)))
                .isLessThanOrEqualTo(4);
        assertThat(Arrays.copyOfRange(pic.get(Variable.CELL_TRACER), 12 * 90, 13 * 90))
                .containsExactly(IntStream.range(0, 90)
                        .mapToDouble(column -> column >= 58 && column < 74 ? 1 : 0)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void tooLongAStepStopsTheRunWithItsPlace(String method) {
        assertThatThrownBy(() -> square(method)
                        .set(
                                "wind.u = 30",
                                "time.step = '12 h'",
                                "time.duration = '8 d'",
                                "continuum.rheology = 'free-drift'")
                        .last(Platform.REFERENCE))
                .isInstanceOf(RunException.class)
                .hasMessageContainingAll("unstable", "x = ", "\"auto\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"smoothed", "swarm"})
    void neitherTheWorkGroupSizeNorTheLanesChangeABit(String name) {
        Case source = AcceptanceSuite.cases(List.of()).stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<Snapshot> ends = Stream.of(1, 100)
                .map(group -> {
                    Device device = Needs.openCl()
                            .open(
                                    Precision.MIXED,
                                    new OpenClAdapter.LaunchConfiguration(group, group == 1 ? 8 : 1),
                                    CompileCache.standard());
                    try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
                        return lastFrame(Plan.of(source), engine, group == 1);
                    }
                })
                .toList();
        assertSameBits(ends.get(0), ends.get(1));
    }
}
