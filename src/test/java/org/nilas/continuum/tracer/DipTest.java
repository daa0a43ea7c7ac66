package org.nilas.continuum.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** Interfaces against their exact shapes. The error is Σ |z − z₀| Δx Δy on the unit square. */
class DipTest {
    @TempDir
    Path folder;

    private static boolean inDisc(Vector point) {
        return point.minus(new Vector(0.5, 0.75)).length() < 0.15;
    }

    private static double slotted(Vector point) {
        return inDisc(point) && (Math.abs(point.x() - 0.5) >= 0.025 || point.y() >= 0.85) ? 1 : 0;
    }

    private static double error(Snapshot frame, ToDoubleFunction<Vector> exact) {
        double[] tracer = frame.get(Variable.CELL_TRACER);
        int side = (int) Math.sqrt(tracer.length);
        Grid grid = new Grid(new Extent(0, 0, 1, 1), side, side);
        return IntStream.range(0, tracer.length)
                .parallel()
                .mapToDouble(cell -> Math.abs(tracer[cell] - exact.applyAsDouble(grid.cellCentre(cell))))
                .average()
                .orElseThrow();
    }

    private static Vector turnedBack(Vector point, double angle) {
        return point.minus(new Vector(0.5, 0.5)).unrotate(Vector.heading(angle)).plus(new Vector(0.5, 0.5));
    }

    /** The vortex keeps its shape, so by t = 4 it has run for the integral of its cosine, 8 / π. */
    private static Vector unwound(Vector point) {
        UnaryOperator<Vector> step = at -> new Vector(
                        -Math.pow(Math.sin(Math.PI * at.x()), 2) * Math.sin(2 * Math.PI * at.y()),
                        Math.sin(2 * Math.PI * at.x()) * Math.pow(Math.sin(Math.PI * at.y()), 2))
                .times(-8 / Math.PI / 100);
        Vector at = point;
        for (int done = 0; done < 100; done++) {
            Vector first = step.apply(at);
            Vector second = step.apply(at.plus(first.times(0.5)));
            Vector third = step.apply(at.plus(second.times(0.5)));
            at = at.plus(first.plus(second.plus(third).times(2))
                    .plus(step.apply(at.plus(third)))
                    .times(1.0 / 6));
        }
        return at;
    }

    @ParameterizedTest
    @CsvSource({"midpoint, 0, 1e-3", "as-printed, 3.67e-3, 8.25e-3"})
    void zalesaksDiscComesRound(String scheme, double least, double most) {
        List<Snapshot> frames = Trial.bundled("zalesak", Platform.REFERENCE, "tracer.scheme=" + scheme);
        assertThat(Measures.noted(scheme + " Zalesak", error(Measures.last(frames), DipTest::slotted)))
                .isBetween(least, most);
        Snapshot turned = Measures.last(Trial.bundled(
                "zalesak", Platform.REFERENCE, "tracer.scheme=" + scheme, "time.duration=" + Math.PI / 6));
        assertThat(Measures.noted(
                        scheme + " Zalesak at 30 degrees",
                        error(turned, point -> slotted(turnedBack(point, Math.PI / 6)))))
                .isLessThan(5e-3);
        Measures.noted(scheme + " its area error", turned.get(Total.AREA_ERROR));
    }

    @ParameterizedTest
    @CsvSource({"midpoint, 0, 1e-3", "as-printed, 3.8e-2, 8.55e-2"})
    void theVortexUnwinds(String scheme, double least, double most) {
        List<Snapshot> frames = Trial.bundled("vortex", Platform.OPENCL, "tracer.scheme=" + scheme);
        assertThat(Measures.noted(scheme + " vortex", error(Measures.last(frames), point -> inDisc(point) ? 1 : 0)))
                .isBetween(least, most);
        assertThat(Measures.noted(
                        scheme + " vortex at t = 4", error(frames.get(4), point -> inDisc(unwound(point)) ? 1 : 0)))
                .isLessThan(least > 0 ? 0.1 : 0.02);
        Measures.noted(scheme + " its area error", frames.get(4).get(Total.AREA_ERROR));
    }

    @Test
    void sharpPhasesNeverGainANewValue() {
        assertThat(Trial.bundled("three-phases", Platform.REFERENCE, "domain.resolution=0.02", "time.step=auto"))
                .allSatisfy(frame -> assertThat(Arrays.stream(frame.get(Variable.CELL_TRACER))
                                .distinct()
                                .sorted()
                                .toArray())
                        .containsExactly(0, 1, 2));
    }

    @Test
    void aDiffuseInterfaceKeepsItsProfile() {
        Snapshot end = Measures.last(Trial.bundled("diffuse-interface", Platform.REFERENCE, "time.duration=2"));
        assertThat(Measures.noted(
                        "diffuse",
                        error(
                                end,
                                point -> 0.5
                                        - 0.5
                                                * Math.tanh((turnedBack(point, 2)
                                                                        .minus(new Vector(0.5, 0.72))
                                                                        .length()
                                                                - 0.15)
                                                        / 0.03))))
                .isLessThan(3e-3);
        assertThat(Arrays.stream(end.get(Variable.CELL_TRACER)).boxed()).allMatch(value -> value >= 0 && value <= 1);
    }

    private Trial line() {
        return new Trial(folder)
                .set(
                        "method = 'dip'",
                        "domain.extent = [0, 0, 10, 1]",
                        "domain.resolution = 1",
                        "ocean.u = 1",
                        "time.duration = 3",
                        "time.step = 0.3",
                        "tracer.initial = 'floor(x)'");
    }

    @Test
    void inOneDimensionEachKindOfSideDoesItsPart() {
        assertThat(line().set("domain.boundary = 'periodic'")
                        .last(Platform.REFERENCE)
                        .get(Variable.CELL_TRACER))
                .containsExactly(7, 8, 9, 0, 1, 2, 3, 4, 5, 6);
        Snapshot through = line().set("tracer.west = 'inflow'", "tracer.east = 'outflow'", "tracer.inflow = 42")
                .last(Platform.REFERENCE);
        assertThat(through.get(Variable.CELL_TRACER)).containsExactly(42, 42, 42, 0, 1, 2, 3, 4, 5, 6);
        assertThat(through.get(Variable.X)).hasSizeGreaterThan(12);
        assertThat(Arrays.copyOfRange(through.get(Variable.X), 7, 10)).containsOnly(Double.NaN);
        Snapshot walled = line().set("domain.boundary = 'wall'").last(Platform.REFERENCE);
        assertThat(Arrays.stream(walled.get(Variable.X)).boxed()).hasSize(10).allMatch(x -> x > 0 && x <= 10);
        assertThat(walled.get(Variable.CELL_TRACER)).containsExactly(0, 0, 0, 0, 1, 2, 3, 4, 5, 6);
    }

    @Test
    void removingPointsThatHaveLeftChangesNoBit() {
        Trial trial = line().set(
                        "domain.extent = [0, 0, 10, 4]",
                        "time.duration = 60",
                        "ocean.v = '0.3 * sin(x)'",
                        "tracer.interface = 'diffuse'",
                        "tracer.inflow = 'sin(t) + y'");
        Snapshot often = trial.set("output.every = 0.6").last(Platform.REFERENCE);
        Snapshot seldom = trial.set("output.every = 60").last(Platform.REFERENCE);
        assertThat(seldom.get(Total.PARTICLES)).isLessThan(seldom.get(Variable.X).length / 3.0);
        for (Variable variable : List.of(Variable.X, Variable.Y, Variable.TRACER, Variable.CELL_TRACER)) {
            assertThat(Arrays.equals(seldom.get(variable), often.get(variable))).isTrue();
        }
    }

    @Test
    void aFileOfClassesIsNeverBlended() {
        new NetcdfFixture()
                .axis("x", "m", NetcdfFixture.range(0.7, 1.4, 8), "standard_name", "projection_x_coordinate")
                .axis("y", "m", NetcdfFixture.range(0, 1, 2), "standard_name", "projection_y_coordinate")
                .variable("kind", "y x", at -> at.get("x") > 5 ? 3 : 1)
                .write(folder.resolve("z.nc"));
        assertThat(line().set("tracer.initial = { file = 'z.nc' }", "time.duration = 0")
                        .last(Platform.REFERENCE)
                        .get(Variable.CELL_TRACER))
                .containsExactly(1, 1, 1, 1, 1, 1, 3, 3, 3, 3);
    }
}
