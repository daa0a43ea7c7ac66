package org.nilas.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Land holds the ice and the tracer, however narrow it is. A cell is on the side of the land that its centre is on. */
class NarrowLandTest {
    private static final Grid GRID = new Grid(new Extent(0, 0, 4e4, 4e4), 10, 10);
    private static final int TRIALS = 8;

    @TempDir
    Path folder;

    /** A straight strip of land across the domain. Its near shore passes through a point, and faces against the angle. */
    private record Strip(Vector shore, double angle, double width) {
        static Strip random(Random random) {
            return new Strip(
                    new Vector(random.nextDouble(1.7e4, 2.3e4), random.nextDouble(1.7e4, 2.3e4)),
                    random.nextDouble(2 * Math.PI),
                    Math.pow(10, random.nextDouble(1, 3.9)));
        }

        boolean isBehind(int cell) {
            return GRID.cellCentre(cell).minus(shore).dot(Vector.heading(angle)) > 0;
        }

        /** A formula that is 1 on the near side. */
        String nearSide() {
            return String.format(
                    Locale.ROOT,
                    "'(x - %.9f) * (%.12f) + (y - %.9f) * (%.12f) < 0'",
                    shore.x(),
                    Math.cos(angle),
                    shore.y(),
                    Math.sin(angle));
        }

        /** A case in which a fluid flows at the land, a little aslant. */
        Trial trial(Path folder, String method, String fluid, double speed) {
            Vector flow = Vector.heading(angle + 0.3).times(speed);
            return new Trial(folder)
                    .land(Shapes.turned(
                            Shapes.box(shore.x(), -1e5, shore.x() + width, 1e5), angle, shore.x(), shore.y()))
                    .set(
                            "method = '" + method + "'",
                            "domain.extent = [0, 0, 4e4, 4e4]",
                            "domain.resolution = 4e3",
                            "domain.boundary = 'wall'",
                            "time.duration = '8 h'",
                            "output.every = '2 h'",
                            fluid + ".u = " + flow.x(),
                            fluid + ".v = " + flow.y());
        }

        Trial withIce(Path folder, String method) {
            return trial(folder, method, "wind", 25)
                    .set(
                            "ice.concentration = " + nearSide(),
                            "ice.thickness = 0.3",
                            "continuum.strength = 5e3",
                            "continuum.substeps = 8");
        }

        double[] behind(double[] field) {
            return IntStream.range(0, GRID.cells())
                    .filter(this::isBehind)
                    .mapToDouble(cell -> field[cell])
                    .toArray();
        }

        long parcelsBehind(Snapshot frame) {
            double[] x = frame.get(Variable.X);
            double[] y = frame.get(Variable.Y);
            return IntStream.range(0, x.length)
                    .filter(parcel -> isBehind(GRID.row(y[parcel]) * GRID.columns() + GRID.column(x[parcel])))
                    .count();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void noIceCrossesLandOfRandomWidthAndAngle(String method) {
        Random random = new Random(7);
        for (int trial = 0; trial < TRIALS; trial++) {
            Strip strip = Strip.random(random);
            Trial setup = strip.withIce(folder, method).set("continuum.no_slip = " + (trial % 2 == 0));
            List<Snapshot> frames =
                    (method.equals("pic") ? setup.set("pic.particles_per_side = 4") : setup).run(Platform.REFERENCE);
            for (Snapshot frame : frames) {
                assertThat(strip.parcelsBehind(frame)).as("%s", strip).isZero();
                assertThat(strip.behind(frame.get(Variable.CELL_CONCENTRATION)))
                        .as("%s", strip)
                        .containsOnly(0);
            }
            assertThat(Measures.largest(Arrays.stream(Measures.last(frames).get(Variable.THICKNESS))))
                    .as("the ice has ridged against %s", strip)
                    .isGreaterThan(0.4);
            assertThat(Measures.massError(frames)).isLessThan(1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sharp", "diffuse"})
    void noTracerCrossesLandOfRandomWidthAndAngle(String kind) {
        Random random = new Random(8);
        for (int trial = 0; trial < TRIALS; trial++) {
            Strip strip = Strip.random(random);
            List<Snapshot> frames = strip.trial(folder, "dip", "ocean", 1)
                    .set("tracer.initial = " + strip.nearSide(), "tracer.interface = '" + kind + "'")
                    .run(Platform.REFERENCE);
            for (Snapshot frame : frames) {
                double[] tracer = frame.get(Variable.CELL_TRACER);
                assertThat(strip.parcelsBehind(frame)).as("%s", strip).isEqualTo(strip.parcelsBehind(frames.get(0)));
                assertThat(Arrays.stream(strip.behind(tracer))
                                .filter(Double::isFinite)
                                .toArray())
                        .as("%s", strip)
                        .containsOnly(0);
                assertThat(IntStream.range(0, GRID.cells())
                                .filter(cell -> !strip.isBehind(cell))
                                .mapToDouble(cell -> tracer[cell])
                                .toArray())
                        .as("%s", strip)
                        .containsOnly(new double[] {1}, within(1e-12));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void iceRidgesAgainstABreakwaterAsAgainstAContinent(String method) {
        List<double[]> thicknesses = Arrays.stream(new double[] {30, 1e5})
                .mapToObj(width -> new Strip(new Vector(2.3e4, 2.1e4), 2.2, width)
                        .withIce(folder, method)
                        .set("time.duration = '3 h'")
                        .last(Platform.REFERENCE)
                        .get(Variable.THICKNESS))
                .toList();
        assertThat(Measures.relativeError(thicknesses.get(1), thicknesses.get(0)))
                .isLessThan(1e-6);
    }
}
