package org.nilas.continuum.tracer;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.continuum.PassiveTracer;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Side;

/**
 * A tracer on the cells of a sea grid.
 *
 * @param initial each cell's initial value
 * @param inflow what comes in through a side; absent for the initial value of the cell there
 */
public record TracerParameters(
        SeaGrid seaGrid,
        double[] initial,
        Interface kind,
        Stepping stepping,
        Map<Side, Edge> edges,
        Optional<ScalarField> inflow,
        Instant start,
        double duration) {
    /** How points that share a cell are merged, and how an empty cell is filled. */
    public enum Interface {
        /** The smallest value is kept, and an empty cell traces back. No new value ever arises. */
        SHARP,
        /** Points are averaged, and an empty cell takes the inverse-distance mean of its neighbours. */
        DIFFUSE
    }

    /** How a point is moved. */
    public enum Stepping {
        /** A bilinear velocity, and the midpoint rule. */
        MIDPOINT,
        /** As in the thesis: each component linear along its own axis alone, and forward Euler. */
        AS_PRINTED
    }

    /** The boundary condition on a side. */
    public enum Edge {
        PERIODIC,
        WALL,
        INFLOW,
        OUTFLOW,
        /** Inflow wherever the flow enters, and outflow elsewhere. */
        OPEN
    }

    Edge edge(int axis, boolean high) {
        return Objects.requireNonNull(edges.get(Side.of(axis, high)));
    }

    /** A tracer that is advected by the velocity of another model. */
    public PassiveTracer create(Workspace workspace, RealArray flow) {
        return new Tracer(this, workspace, flow, flow);
    }

    Constants constants() {
        Constants constants = seaGrid.define(new Constants())
                .flag("SHARP", kind == Interface.SHARP)
                .flag("MIDPOINT", stepping == Stepping.MIDPOINT)
                .ordinals("EDGE_", Edge.values());
        edges.forEach((side, edge) -> constants.integer(side.name(), edge.ordinal()));
        return constants;
    }
}
