package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.dem.neighbor.Gjk;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Forces against the gradient of the overlap energy, with every area from JTS. */
class ContactGeometryTest {
    private static final double STIFFNESS = 1e7;
    private static final double FAR = 3e6;
    private static final double RADIUS = 1e4;
    private static final int PAIRS_OF_EACH_KIND = 60;

    @TempDir
    Path folder;

    private enum Kind {
        CONVEX,
        CONCAVE,
        SLIVERS,
        HUNDREDFOLD,
        SHARED_EDGE,
        FLUSH_SIDES,
        TOUCHING_CORNERS
    }

    private record Sample(Kind kind, Polygon first, Polygon second, double thickness) {}

    private static Sample sample(Kind kind, Random random) {
        double width = RADIUS * random.nextDouble(0.3, 1);
        Polygon box = Shapes.box(-RADIUS, -RADIUS / 2, 0, RADIUS / 2);
        Polygon[] pair =
                switch (kind) {
                    case CONVEX ->
                        overlapping(random, Shapes.convex(random, RADIUS), () -> Shapes.convex(random, width));
                    case CONCAVE ->
                        overlapping(random, Shapes.concave(random, RADIUS), () -> Shapes.concave(random, width));
                    case HUNDREDFOLD ->
                        overlapping(random, Shapes.convex(random, RADIUS), () -> Shapes.convex(random, RADIUS / 100));
                    case SLIVERS ->
                        overlapping(
                                random,
                                Shapes.convex(random, RADIUS),
                                () -> Shapes.turned(
                                        (Polygon) AffineTransformation.scaleInstance(1, 0.002)
                                                .transform(Shapes.convex(random, width)),
                                        random.nextDouble(7),
                                        0,
                                        0));
                    case SHARED_EDGE ->
                        new Polygon[] {box, Shapes.box(0, -RADIUS / 2, width, random.nextBoolean() ? RADIUS / 2 : width)
                        };
                    case FLUSH_SIDES ->
                        new Polygon[] {
                            box, Shapes.box(-width / 50, -RADIUS / 2, width, random.nextBoolean() ? RADIUS / 2 : width)
                        };
                    case TOUCHING_CORNERS ->
                        new Polygon[] {box, Shapes.polygon(0, RADIUS / 2, width, RADIUS / 2, width / 2, RADIUS)};
                };
        double angle = random.nextBoolean() ? 0 : random.nextDouble(7);
        int order = random.nextInt(2);
        return new Sample(
                kind,
                Shapes.turned(pair[order], angle, 0, 0),
                Shapes.turned(pair[1 - order], angle, 0, 0),
                random.nextDouble(0.5, 3));
    }

    static Stream<Arguments> exponents() {
        return Stream.concat(
                Platform.tested().flatMap(platform -> Stream.of(Arguments.of(platform, 2), Arguments.of(platform, 3))),
                Stream.of(Arguments.of(Platform.REFERENCE, 1.5)));
    }

    /** Puts the second across an edge of the first. */
    private static Polygon[] overlapping(Random random, Polygon first, Supplier<Polygon> shape) {
        while (true) {
            Polygon second = shape.get();
            int edge = random.nextInt(first.getNumPoints() - 1);
            Coordinate point = new LineSegment(first.getCoordinates()[edge], first.getCoordinates()[edge + 1])
                    .pointAlong(random.nextDouble());
            double reach = second.getEnvelopeInternal().getDiameter() / 3;
            second = Shapes.moved(
                    second, point.x + random.nextDouble(-reach, reach), point.y + random.nextDouble(-reach, reach));
            double share = Shapes.overlap(first, second) / Math.min(first.getArea(), second.getArea());
            if (share > 0.002 && share < 0.9) {
                return new Polygon[] {first, second};
            }
        }
    }

    @ParameterizedTest
    @MethodSource("exponents")
    void forceAndTorqueAreTheGradientOfTheOverlapEnergy(Platform platform, double exponent) {
        Random random = new Random(11);
        // The automatic step would soften the deepest of these overlaps.
        Trial trial = new Trial(folder)
                .set(
                        "time.duration = 0",
                        "time.step = 1e-3",
                        "dem.law = 'viscoelastic'",
                        "dem.initial_overlap = 'push'",
                        "dem.stiffness = " + STIFFNESS,
                        "dem.exponent = " + exponent);
        List<Sample> samples = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            for (int index = 0; index < PAIRS_OF_EACH_KIND; index++) {
                Sample near = sample(kind, random);
                double x = FAR + 6 * RADIUS * index;
                double y = -FAR - 6 * RADIUS * kind.ordinal();
                Polygon first = Shapes.moved(near.first(), x, y);
                Polygon second = Shapes.moved(near.second(), x, y);
                trial.floe(first, near.thickness(), 0, 0, 0).floe(second, 2, 0, 0, 0);
                // Moving back is exact, so JTS sees the very polygons that the model does.
                samples.add(new Sample(
                        kind,
                        Shapes.moved(first, -x, -y),
                        Shapes.moved(second, -x, -y),
                        Math.min(near.thickness(), 2)));
            }
        }
        Snapshot frame = trial.last(platform);
        Map<Kind, Double> errors = new EnumMap<>(Kind.class);
        for (int index = 0; index < samples.size(); index++) {
            Sample sample = samples.get(index);
            errors.merge(
                    sample.kind(),
                    error(frame, 2 * index, sample.first(), sample.second(), sample.thickness(), exponent),
                    Math::max);
            errors.merge(
                    sample.kind(),
                    error(frame, 2 * index + 1, sample.second(), sample.first(), sample.thickness(), exponent),
                    Math::max);
        }
        Measures.noted("gradient error, " + platform + ", m = " + exponent, Collections.max(errors.values()));
        assertThat(errors)
                .allSatisfy(
                        (kind, error) -> assertThat(error).as("%s", kind).isLessThan(platform.tolerance(1e-6, 1e-3)));
    }

    /**
     * The error as a share of the pressure times the contact's length. Where edges lie along each other the energy has a
     * kink, and anything between its two one-sided slopes is a gradient.
     */
    private static double error(
            Snapshot frame, int floe, Polygon own, Polygon other, double thickness, double exponent) {
        double size = Math.sqrt(Math.min(own.getArea(), other.getArea()));
        double area = Shapes.overlap(own, other);
        DoubleUnaryOperator lineLoad = depth -> STIFFNESS * Math.pow(depth, exponent - 1) * thickness;
        Point centre = own.getCentroid();
        double arm = own.getEnvelopeInternal().getDiameter() / 2;
        double[] found = {
            frame.get(Variable.FORCE_X)[floe], frame.get(Variable.FORCE_Y)[floe], frame.get(Variable.TORQUE)[floe] / arm
        };
        if (area < 1e-12 * size * size) {
            return Measures.largest(Arrays.stream(found)) / (lineLoad.applyAsDouble(0.01 * size) * size);
        }
        List<DoubleFunction<Polygon>> motions = List.of(
                step -> Shapes.moved(own, step, 0),
                step -> Shapes.moved(own, 0, step),
                step -> Shapes.turned(own, step / arm, centre.getX(), centre.getY()));
        double load = lineLoad.applyAsDouble(area / size);
        double error = 0;
        for (int axis = 0; axis < 3; axis++) {
            DoubleFunction<Polygon> motion = motions.get(axis);
            DoubleSummaryStatistics forces = DoubleStream.of(1e-6 * size, -1e-6 * size)
                    .map(step -> -load
                            * (4 * Shapes.overlap(motion.apply(step), other)
                                    - Shapes.overlap(motion.apply(2 * step), other)
                                    - 3 * area)
                            / (2 * step))
                    .summaryStatistics();
            error = Math.max(error, Math.max(forces.getMin() - found[axis], found[axis] - forces.getMax()));
        }
        return error / (load * Math.sqrt(area));
    }

    /** The shapes are those of Subzero.jl's tests, and the derivatives are by finite differences. */
    @OnPlatforms
    void knownShapesGiveKnownAreasAndDerivatives(Platform platform) {
        Polygon bar = Shapes.box(0, 25e3, 20e3, 29e3);
        Polygon triangle = Shapes.polygon(0, 0, 10e3, 30e3, 20e3, 0);
        Polygon notched = Shapes.polygon(
                5e3, 27e3, 5e3, 35e3, 15e3, 35e3, 15e3, 27e3, 12.5e3, 27e3, 12.5e3, 30e3, 10e3, 30e3, 10e3, 27e3);
        Snapshot frame = new Trial(folder)
                .set(
                        "time.duration = 0",
                        "dem.law = 'viscoelastic'",
                        "dem.initial_overlap = 'push'",
                        "dem.stiffness = 1")
                .floe(triangle, 0, 0, 0)
                .floe(bar, 0, 0, 0)
                .floe(Shapes.moved(notched, 1e5, 0), 0, 0, 0)
                .floe(Shapes.moved(bar, 1e5, 0), 0, 0, 0)
                .last(platform);
        double first = 8e6 / Math.sqrt(bar.getArea());
        double second = 1.5e7 / Math.sqrt(notched.getArea());
        double tolerance = platform.tolerance(1e-6, 1e-5);
        assertThat(frame.get(Variable.FORCE_X)[0] / first).isCloseTo(0, within(2667 * tolerance));
        assertThat(frame.get(Variable.FORCE_Y)[0] / first).isCloseTo(-8000 / 3.0, within(2667 * tolerance));
        assertThat(frame.get(Variable.TORQUE)[0] / first).isCloseTo(0, within(8e6 * tolerance));
        assertThat(frame.get(Variable.FORCE_X)[2] / second).isCloseTo(0, within(7500 * tolerance));
        assertThat(frame.get(Variable.FORCE_Y)[2] / second).isCloseTo(7500, within(7500 * tolerance));
        assertThat(frame.get(Variable.TORQUE)[2] / second).isCloseTo(-2_155_172.41, within(2_155_172 * tolerance));
        assertThat(frame.get(Total.ELASTIC_ENERGY))
                .isCloseTo((first * 8e6 + second * 1.5e7) / 2, withinPercentage(100 * tolerance));
    }

    @Test
    void aCoastOfManyPiecesActsAsOneBody() {
        Polygon coast = Shapes.moved(Shapes.concave(new Random(3), 40 * RADIUS), 0, 0);
        Coordinate bay = coast.getCoordinates()[1];
        Polygon floe = Shapes.moved(Shapes.convex(new Random(4), RADIUS), bay.x, bay.y);
        Snapshot frame = new Trial(folder)
                .set(
                        "time.duration = 0",
                        "domain.extent = [-1e6, -1e6, 1e6, 1e6]",
                        "dem.law = 'viscoelastic'",
                        "dem.initial_overlap = 'push'",
                        "dem.stiffness = " + STIFFNESS)
                .floe(floe, 0, 0, 0)
                .land(coast)
                .last(Platform.REFERENCE);
        assertThat(frame.get(Total.CONTACTS)).isEqualTo(1);
        assertThat(error(frame, 0, floe, coast, 1, 2)).isLessThan(1e-6);
    }

    @Test
    void gjkRulesOutExactlyThePairsThatJtsFindsApart() {
        Random random = new Random(5);
        for (int trial = 0; trial < 2000; trial++) {
            Polygon first = Shapes.convex(random, 1);
            Polygon second = Shapes.convex(random, random.nextDouble(0.01, 1));
            Vector offset = Vector.heading(random.nextDouble(7)).times(random.nextDouble(2.5));
            double angle = random.nextDouble(7);
            double distance = Shapes.moved(Shapes.turned(first, angle, 0, 0), offset.x(), offset.y())
                    .distance(second);
            Gjk.Hull a = new Gjk.Hull(Outline.of(first).parts(), Vector.heading(angle));
            Gjk.Hull b = new Gjk.Hull(Outline.of(second).parts(), Vector.heading(0));
            assertThat(Gjk.mayBeWithin(a, b, offset, distance + 1e-9)).isTrue();
            assertThat(distance > 0 && Gjk.mayBeWithin(a, b, offset, distance * 0.999))
                    .isFalse();
        }
    }
}
