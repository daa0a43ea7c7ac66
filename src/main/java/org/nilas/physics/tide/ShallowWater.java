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
 * <p>∂η/∂t + ∇·(H u) = 0, and ∂u/∂t + u·∇u + f k×u = −g ∇η − r |u| u / H + τ / (ρ H), where τ is the stress of any ice.
 * Each half of a step is implicit in the elevation and one component, which is a tridiagonal system for each line of cells, and
 * explicit in the other component.
 */
final class ShallowWater {
    private static final double BLOW_UP_SPEED = 50;

    /** Surface elevation η, m. */
    final double[] elevation;

    /** Velocity over the ground through the low face of each cell, by axis, m/s. */
    final double[][] velocity;

    /** In each cell τ / ρ = push − friction × |u| u; the push by axis, m²/s², and the friction. */
    final double[][] icePush;

    final double[] iceFriction;

    /** By axis and cell, m/s. */
    final double[][] keptCurrent;

    private final Bathymetry sea;
    private final Instant start;
    private final Map<Constituent, List<Vector>> harmonics = new EnumMap<>(Constituent.class);

    /** Seconds after the start. */
    private double time;

    /** A face's velocity after a half step is {@code free} − {@code gain} × the elevation difference across it. */
    private record Face(double free, double gain, double depth) {
        static final Face CLOSED = new Face(0, 0, 0);
    }

    /** Starts from rest, and spins up to the start in steps no longer than the one given. */
    ShallowWater(Bathymetry sea, Instant start, double step) {
        this.sea = sea;
        this.start = start;
        elevation = new double[sea.depth.length];
        velocity = new double[2][sea.depth.length];
        icePush = new double[2][sea.depth.length];
        iceFriction = new double[sea.depth.length];
        keptCurrent = new double[2][sea.depth.length];
        sea.parameters
                .harmonics()
                .keySet()
                .forEach(constituent -> harmonics.put(
                        constituent,
                        sea.boundary.values().stream()
                                .map(position -> sea.parameters.harmonicAt(constituent, position))
                                .toList()));
        time = -sea.parameters.spinUp();
        advanceTo(0, step);
    }

    /** Sets the model time, after the arrays have been restored from a checkpoint. */
    void resumeAt(double savedTime) {
        time = savedTime;
    }

    /** Keeps the current of this moment, which is the one that the ice will have felt when its stress is next set. */
    void keepCurrent() {
        for (int axis = 0; axis < 2; axis++) {
            for (int cell = 0; cell < sea.grid.cells(); cell++) {
                keptCurrent[axis][sea.indexOf(cell)] = current(axis, sea.indexOf(cell));
            }
        }
    }

    /**
     * Sets τ / ρ in a cell, until it is set again. The part that opposed the current acts as friction, at most that of the drag
     * coefficient. So fast ice brakes the water with no lag, and is stable over shallows.
     */
    void setIceStress(int index, Vector stress, double drag) {
        Vector flow = new Vector(keptCurrent[0][index], keptCurrent[1][index]);
        iceFriction[index] = stress.dot(flow) < 0 ? Math.min(-stress.dot(flow) / Math.pow(flow.length(), 3), drag) : 0;
        for (int axis = 0; axis < 2; axis++) {
            icePush[axis][index] = stress.along(axis) + iceFriction[index] * flow.length() * flow.along(axis);
        }
    }

    void advanceTo(double target, double maxStep) {
        double from = time;
        long steps = (long) Math.ceil((target - from) / maxStep * (1 - 1e-9));
        for (long step = 1; step <= steps; step++) {
            double end = from + (target - from) * step / steps;
            double half = (end - time) / 2;
            halfStep(0, half);
            halfStep(1, half);
            time = end;
        }
    }

    private void halfStep(int axis, double dt) {
        int other = 1 - axis;
        double[] across = new double[elevation.length];
        double[] divergence = new double[elevation.length];
        forEachFace(other, index -> {
            Face face = face(other, index, dt);
            across[index] = face.free() - face.gain() * (elevation[index] - elevation[index - sea.stride[other]]);
            double flux = face.depth() * velocity[other][index] / sea.spacing(other);
            divergence[index] -= flux;
            divergence[index - sea.stride[other]] += flux;
        });
        velocity[other] = across;
        Face[] faces = new Face[elevation.length];
        forEachFace(axis, index -> faces[index] = face(axis, index, dt));
        time += dt;
        forceBoundary();
        for (int line = 1; line <= sea.count[other]; line++) {
            solveLine(axis, line * sea.stride[other], faces, divergence, dt);
        }
    }

    private void forEachFace(int axis, IntConsumer action) {
        for (int row = 1; row <= sea.count[1] + axis; row++) {
            for (int column = 1; column <= sea.count[0] + 1 - axis; column++) {
                action.accept(row * sea.stride[1] + column);
            }
        }
    }

    /** Prescribes the elevation on open boundaries, ramped up smoothly over the first half of the spin-up. */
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

    /** The true distance between the elevation points on either side of a face, m. */
    private double gradientDistance(int axis, int index) {
        int position = axis == 0 ? index % sea.stride[1] : index / sea.stride[1];
        return sea.spacing(axis) / sea.scale[index] * (position == 1 || position == sea.count[axis] + 1 ? 0.5 : 1);
    }

    /** Advection is upwind and, like friction, implicit in the face's own velocity. The depth is divided by the map scale. */
    private Face face(int axis, int index, double dt) {
        if (!isOpen(axis, index)) {
            return Face.CLOSED;
        }
        int strideAlong = sea.stride[axis];
        int strideAcross = sea.stride[1 - axis];
        double[] own = velocity[axis];
        double[] other = velocity[1 - axis];
        double along = own[index];
        double across = (other[index]
                        + other[index - strideAlong]
                        + other[index + strideAcross]
                        + other[index + strideAcross - strideAlong])
                / 4;
        double surface = along == 0
                ? (elevation[index] + elevation[index - strideAlong]) / 2
                : elevation[along > 0 ? index - strideAlong : index];
        double depth = Math.max(
                sea.parameters.minimumDepth(), (sea.depth[index] + sea.depth[index - strideAlong]) / 2 + surface);
        int upwindAlong = along > 0 ? index - strideAlong : index + strideAlong;
        int upwindAcross = across > 0 ? index - strideAcross : index + strideAcross;
        double alongRate = upwindAlong < own.length && isOpen(axis, upwindAlong)
                ? Math.abs(along) * sea.scale[index] / sea.spacing(axis)
                : 0;
        double acrossRate =
                isOpen(axis, upwindAcross) ? Math.abs(across) * sea.scale[index] / sea.spacing(1 - axis) : 0;
        double advection = (alongRate > 0 ? alongRate * own[upwindAlong] : 0) + acrossRate * own[upwindAcross];
        double friction = sea.parameters.friction() + (iceFriction[index] + iceFriction[index - strideAlong]) / 2;
        double factor =
                1 + dt * (alongRate + acrossRate + friction * Math.sqrt(along * along + across * across) / depth);
        double coriolisTerm =
                (axis == 0 ? 1 : -1) * (sea.coriolis[index] + sea.coriolis[index - strideAlong]) / 2 * across;
        return new Face(
                (along
                                + dt
                                        * (advection
                                                + coriolisTerm
                                                + (icePush[axis][index] + icePush[axis][index - strideAlong])
                                                        / 2
                                                        / depth))
                        / factor,
                dt * Environment.GRAVITY / gradientDistance(axis, index) / factor,
                2 * depth / (sea.scale[index] + sea.scale[index - strideAlong]));
    }

    /** Solves one line's tridiagonal system by the Thomas algorithm, between the ghost cells at its ends. */
    private void solveLine(int axis, int first, Face[] faces, double[] divergence, double dt) {
        int stride = sea.stride[axis];
        int count = sea.count[axis];
        double[] upper = new double[count + 1];
        double[] rhs = new double[count + 1];
        rhs[0] = elevation[first];
        for (int position = 1; position <= count; position++) {
            int index = first + position * stride;
            Face low = faces[index];
            Face high = faces[index + stride];
            double weight = dt * sea.scale[index] * sea.scale[index];
            double below = weight * low.depth() * low.gain() / sea.spacing(axis);
            double above = weight * high.depth() * high.gain() / sea.spacing(axis);
            double source = elevation[index]
                    - weight
                            * (divergence[index]
                                    + (high.depth() * high.free() - low.depth() * low.free()) / sea.spacing(axis));
            double pivot = 1 + below + above - below * upper[position - 1];
            upper[position] = above / pivot;
            rhs[position] = (source + below * rhs[position - 1]) / pivot;
        }
        for (int position = count; position >= 0; position--) {
            int index = first + position * stride;
            elevation[index] = position == 0 ? rhs[0] : rhs[position] + upper[position] * elevation[index + stride];
            Face face = faces[index + stride];
            velocity[axis][index + stride] = face.free() - face.gain() * (elevation[index + stride] - elevation[index]);
            if (!(Math.abs(velocity[axis][index + stride]) <= BLOW_UP_SPEED)) {
                throw unstable(index, dt);
            }
        }
    }

    private RunException unstable(int index, double dt) {
        int row = index / sea.stride[1];
        String position = sea.parameters.domain().describe(sea.grid.point(index % sea.stride[1] - 0.5, row - 0.5));
        return new RunException(
                "the tide went unstable at %s, t = %s s, in steps of %s. Shorten them, or raise tide.minimum_depth."
                        .formatted(position, Words.number(time, 7), Words.duration(2 * dt)));
    }

    /** The velocity at a cell centre, m/s. */
    double current(int axis, int index) {
        return (velocity[axis][index] + velocity[axis][index + sea.stride[axis]]) / 2;
    }

    /** The surface slope at a cell centre, per true metre. */
    double slope(int axis, int index) {
        int stride = sea.stride[axis];
        double sum = 0;
        int faces = 0;
        for (int face = index; face <= index + stride; face += stride) {
            if (isOpen(axis, face)) {
                sum += (elevation[face] - elevation[face - stride]) / gradientDistance(axis, face);
                faces++;
            }
        }
        return faces == 0 ? 0 : sum / faces;
    }
}
