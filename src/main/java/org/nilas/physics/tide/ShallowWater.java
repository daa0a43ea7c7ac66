package org.nilas.physics.tide;

import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.nilas.fault.RunException;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/**
 * The nonlinear shallow-water equations on a C-grid, by Leendertse's alternating-direction implicit scheme.
 *
 * <p>∂η/∂t + ∇·(H u) = 0, and ∂u/∂t + u·∇u + f k×u = −g ∇η − r |u| u / H. Each half of a step is implicit in the elevation
 * and one component, which is a tridiagonal system for each line of cells, and explicit in the other component.
 */
final class ShallowWater {
    private static final double ABSURD_SPEED = 50;

    /** m. */
    final double[] elevation;

    /** True, by axis, through the low face of each cell, m/s. */
    final double[][] velocity;

    private final Bathymetry sea;
    private final Instant start;
    private final Map<Constituent, List<Vector>> harmonics = new EnumMap<>(Constituent.class);

    /** Seconds after the start. */
    private double time;

    /** A face's velocity after half a step is {@code free} less {@code gain} times the rise of the surface across it. */
    private record Face(double free, double gain, double depth) {
        static final Face CLOSED = new Face(0, 0, 0);
    }

    /** Starts from rest, and spins up to the start in steps no longer than the one given. */
    ShallowWater(Bathymetry sea, Instant start, double step) {
        this.sea = sea;
        this.start = start;
        elevation = new double[sea.depth.length];
        velocity = new double[2][sea.depth.length];
        sea.parameters
                .harmonics()
                .keySet()
                .forEach(constituent -> harmonics.put(
                        constituent,
                        sea.boundary.values().stream()
                                .map(place -> sea.parameters.harmonicAt(constituent, place))
                                .toList()));
        time = -sea.parameters.spinUp();
        advanceTo(0, step);
    }

    /** Says what time it is, once the arrays have been given a saved state. */
    void resumeAt(double savedTime) {
        time = savedTime;
    }

    void advanceTo(double target, double longestStep) {
        double from = time;
        long steps = (long) Math.ceil((target - from) / longestStep * (1 - 1e-9));
        for (long step = 1; step <= steps; step++) {
            double end = from + (target - from) * step / steps;
            double half = (end - time) / 2;
            halfStep(0, half);
            halfStep(1, half);
            time = end;
        }
    }

    private void halfStep(int axis, double length) {
        int other = 1 - axis;
        double[] across = new double[elevation.length];
        double[] divergence = new double[elevation.length];
        forEachFace(other, index -> {
            Face face = face(other, index, length);
            across[index] = face.free() - face.gain() * (elevation[index] - elevation[index - sea.stride[other]]);
            double flux = face.depth() * velocity[other][index] / sea.spacing(other);
            divergence[index] -= flux;
            divergence[index - sea.stride[other]] += flux;
        });
        velocity[other] = across;
        Face[] faces = new Face[elevation.length];
        forEachFace(axis, index -> faces[index] = face(axis, index, length));
        time += length;
        forceBoundary();
        for (int line = 1; line <= sea.count[other]; line++) {
            solveLine(axis, line * sea.stride[other], faces, divergence, length);
        }
    }

    private void forEachFace(int axis, IntConsumer action) {
        for (int row = 1; row <= sea.count[1] + axis; row++) {
            for (int column = 1; column <= sea.count[0] + 1 - axis; column++) {
                action.accept(row * sea.stride[1] + column);
            }
        }
    }

    /** The tide comes in smoothly over the first half of the spin-up. */
    private void forceBoundary() {
        double spinUp = sea.parameters.spinUp();
        double rise = time < -spinUp / 2 ? 2 * (time + spinUp) / spinUp : 1;
        double ramp = rise - Math.sin(2 * Math.PI * rise) / (2 * Math.PI);
        sea.boundary.keySet().forEach(index -> elevation[index] = 0);
        harmonics.forEach((constituent, values) -> {
            Vector phasor = constituent.phasor(start, time).times(ramp);
            int point = 0;
            for (int index : sea.boundary.keySet()) {
                elevation[index] += phasor.dot(values.get(point++));
            }
        });
    }

    private boolean isOpen(int axis, int index) {
        return index >= sea.stride[axis] && sea.depth[index] > 0 && sea.depth[index - sea.stride[axis]] > 0;
    }

    /** The true distance over which the surface rises across a face, m. */
    private double span(int axis, int index) {
        int place = axis == 0 ? index % sea.stride[1] : index / sea.stride[1];
        return sea.spacing(axis) / sea.scale[index] * (place == 1 || place == sea.count[axis] + 1 ? 0.5 : 1);
    }

    /** Advection is upwind and, like friction, implicit in the face's own velocity. The depth is over the map's scale. */
    private Face face(int axis, int index, double length) {
        if (!isOpen(axis, index)) {
            return Face.CLOSED;
        }
        int ahead = sea.stride[axis];
        int aside = sea.stride[1 - axis];
        double[] own = velocity[axis];
        double[] other = velocity[1 - axis];
        double along = own[index];
        double across = (other[index] + other[index - ahead] + other[index + aside] + other[index + aside - ahead]) / 4;
        double surface = along == 0
                ? (elevation[index] + elevation[index - ahead]) / 2
                : elevation[along > 0 ? index - ahead : index];
        double depth =
                Math.max(sea.parameters.minimumDepth(), (sea.depth[index] + sea.depth[index - ahead]) / 2 + surface);
        int behind = along > 0 ? index - ahead : index + ahead;
        int beside = across > 0 ? index - aside : index + aside;
        double alongRate = behind < own.length && isOpen(axis, behind)
                ? Math.abs(along) * sea.scale[index] / sea.spacing(axis)
                : 0;
        double acrossRate = isOpen(axis, beside) ? Math.abs(across) * sea.scale[index] / sea.spacing(1 - axis) : 0;
        double carried = (alongRate > 0 ? alongRate * own[behind] : 0) + acrossRate * own[beside];
        double factor = 1
                + length
                        * (alongRate
                                + acrossRate
                                + sea.parameters.friction() * Math.sqrt(along * along + across * across) / depth);
        double turned = (axis == 0 ? 1 : -1) * (sea.coriolis[index] + sea.coriolis[index - ahead]) / 2 * across;
        return new Face(
                (along + length * (carried + turned)) / factor,
                length * Environment.GRAVITY / span(axis, index) / factor,
                2 * depth / (sea.scale[index] + sea.scale[index - ahead]));
    }

    /** Thomas's algorithm, between the two cells of the ring that end a line. */
    private void solveLine(int axis, int first, Face[] faces, double[] divergence, double length) {
        int stride = sea.stride[axis];
        int count = sea.count[axis];
        double[] upper = new double[count + 1];
        double[] rest = new double[count + 1];
        rest[0] = elevation[first];
        for (int place = 1; place <= count; place++) {
            int index = first + place * stride;
            Face low = faces[index];
            Face high = faces[index + stride];
            double weight = length * sea.scale[index] * sea.scale[index];
            double below = weight * low.depth() * low.gain() / sea.spacing(axis);
            double above = weight * high.depth() * high.gain() / sea.spacing(axis);
            double known = elevation[index]
                    - weight
                            * (divergence[index]
                                    + (high.depth() * high.free() - low.depth() * low.free()) / sea.spacing(axis));
            double pivot = 1 + below + above - below * upper[place - 1];
            upper[place] = above / pivot;
            rest[place] = (known + below * rest[place - 1]) / pivot;
        }
        for (int place = count; place >= 0; place--) {
            int index = first + place * stride;
            elevation[index] = place == 0 ? rest[0] : rest[place] + upper[place] * elevation[index + stride];
            Face face = faces[index + stride];
            velocity[axis][index + stride] = face.free() - face.gain() * (elevation[index + stride] - elevation[index]);
            if (!(Math.abs(velocity[axis][index + stride]) <= ABSURD_SPEED)) {
                throw unstable(index, length);
            }
        }
    }

    private RunException unstable(int index, double length) {
        int row = index / sea.stride[1];
        String place = sea.parameters.domain().describe(sea.grid.point(index % sea.stride[1] - 0.5, row - 0.5));
        return new RunException(
                "the tide went unstable at %s, t = %s s, in steps of %s. Shorten them, or raise tide.minimum_depth."
                        .formatted(place, Words.number(time, 7), Words.duration(2 * length)));
    }

    /** At a cell's centre, m/s. */
    double current(int axis, int index) {
        return (velocity[axis][index] + velocity[axis][index + sea.stride[axis]]) / 2;
    }

    /** The surface's true slope at a cell's centre. */
    double slope(int axis, int index) {
        int stride = sea.stride[axis];
        double sum = 0;
        int faces = 0;
        for (int face = index; face <= index + stride; face += stride) {
            if (isOpen(axis, face)) {
                sum += (elevation[face] - elevation[face - stride]) / span(axis, face);
                faces++;
            }
        }
        return faces == 0 ? 0 : sum / faces;
    }
}
