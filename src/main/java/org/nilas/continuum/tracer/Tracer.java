package org.nilas.continuum.tracer;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.PassiveTracer;
import org.nilas.forcing.ChangingField;
import org.nilas.forcing.SeaGrid;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.DistributedStore;
import org.nilas.particles.CellList;
import org.nilas.particles.ParticleOutput;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;

/**
 * Solves ∂z/∂t + u·∇z = 0 by dual information preserving advection (Liu 2017). Kernel: kernels/continuum/tracer/tracer.cl.
 *
 * <p>Each cell has one cell point, which is made again in every step. Particle points are followed until they leave the domain,
 * and overrule the cell points in any cell that holds one. Of equal values, the one with the lowest id is kept.
 *
 * <p>Only the particle points are in the store. The cell list's items are the cell points, and then the store's slots.
 */
final class Tracer implements PassiveTracer {
    private static final String PHASE = "tracer";

    /** Keeps a neighbour's weight finite, in cells. */
    private static final double NEAREST = 1e-9;

    /** The natural scale of a displacement, in cells, and that of the tracer. */
    private static final double SMALL_MOVE = 1e-3;

    private static final double SMALL_VALUE = 1e-6;

    /** The most steps between two waits for the device. */
    private static final int QUEUED_STEPS = 32;

    final TracerFlow flow;

    /** The particle points. They are never sorted, so their slots keep the order of their ids. Read them after {@link #settle}. */
    final ParticleStore points;

    private final TracerParameters parameters;
    private final Grid grid;
    private final int cells;
    private final Workspace workspace;
    private final RealArray pointPosition;
    private final RealArray pointValue;
    private final CellList cellList;

    /** The position and the value of each cell's cell point. */
    private final RealArray cellPoint;

    private final RealArray tracer;

    /** The same for the last step's cell points, after they have moved. */
    private final RealArray movedCellPoint;

    private final RealArray previousTracer;

    /** 1 where a point lies in the cell. */
    private final IntArray occupied;

    /** 1 for each cell that gets a new particle point, and then the prefix sums of those. */
    private final IntArray newPointStarts;

    /** For the cells along the west, east, south and north sides in turn. */
    private final RealArray inflowValues;

    /** For each queued step, how many points those before it have admitted. */
    private final IntArray admitted;

    private final Scalar queued;
    private final Optional<ChangingField> inflow;
    private final Scalar firstNewSlot;
    private final Scalar firstNewId;
    private final KernelPair movePoints;
    private final KernelPair mergePoints;
    private final KernelPair fillGaps;
    private final KernelPair admitPoints;

    Tracer(TracerParameters parameters, Workspace workspace, RealArray before, RealArray after) {
        this.parameters = parameters;
        this.workspace = workspace;
        grid = parameters.seaGrid().grid();
        cells = grid.cells();
        flow = new TracerFlow(
                parameters, before, after, workspace.scalar("flowFraction"), workspace.scalar("tracerStep"));
        double[] centres = IntStream.range(0, 2 * cells)
                .mapToDouble(index -> centreOf(index / 2).along(index % 2))
                .toArray();
        points = new ParticleStore(workspace, "points", "point");
        points.create(cells);
        pointPosition = points.reals(positionField("pointPosition"), Use.SAVED).write(centres);
        pointValue = points.reals(valueField("pointValue"), Use.SAVED, Use.output(Variable.TRACER))
                .write(parameters.initial());
        cellPoint = workspace.reals(positionField("cellPoint"), cells).write(centres);
        tracer = workspace.reals(valueField("tracer"), cells).write(parameters.initial());
        workspace.keep("cell_point_place", cellPoint).keep("tracer", tracer);
        movedCellPoint = workspace.reals(positionField("movedCellPoint"), cells);
        previousTracer = workspace.reals(valueField("previousTracer"), cells);
        cellList = new CellList(workspace, "point", workspace.integers(Field.integer("pointKey"), 2L * cells), cells);
        workspace
                .integers(Field.integer("tracerSea"), cells)
                .write(parameters.seaGrid().flags());
        occupied = workspace.integers(Field.integer("occupied"), cells);
        newPointStarts = workspace.integers(Field.integer("newPointStarts"), cells + 1L);
        int[] boundary = boundaryCells(grid);
        inflowValues = workspace
                .reals(valueField("inflowValues"), boundary.length)
                .write(Arrays.stream(boundary)
                        .mapToDouble(cell -> parameters.initial()[cell])
                        .toArray());
        inflow = parameters
                .inflow()
                .map(field -> new ChangingField(
                        field,
                        new Sites(
                                parameters.seaGrid().domain(),
                                Arrays.stream(boundary)
                                        .mapToObj(grid::cellCentre)
                                        .toList()),
                        parameters.start(),
                        parameters.duration()));
        admitted = workspace.integers(Field.integer("admitted"), QUEUED_STEPS + 1L);
        queued = workspace.scalar("queuedSteps");
        firstNewSlot = workspace.scalar("firstNewSlot");
        firstNewId = workspace.scalar("firstNewId");
        KernelModule module = workspace
                .load("continuum/tracer/tracer.cl", parameters.constants().exact("NEAREST", NEAREST))
                .bind("flowBefore", before)
                .bind("flowAfter", after);
        movePoints = module.pair("movePoints", PHASE, this::movePoint);
        mergePoints = module.pair("mergePoints", PHASE, this::mergePoints);
        fillGaps = module.pair("fillGaps", PHASE, this::fillGap);
        admitPoints = module.pair("admitPoints", PHASE, this::admitPoint);
    }

    private static Field positionField(String name) {
        return Field.position(name, "1", SMALL_MOVE);
    }

    private static Field valueField(String name) {
        return Field.scalar(name, Element.DOUBLE, "1", SMALL_VALUE);
    }

    /** The cells along the west, east, south and north sides in turn. */
    private static int[] boundaryCells(Grid grid) {
        int columns = grid.columns();
        int rows = grid.rows();
        return IntStream.concat(
                        IntStream.range(0, 2 * rows)
                                .map(index -> index % rows * columns + index / rows * (columns - 1)),
                        IntStream.range(0, 2 * columns)
                                .map(index -> index % columns + index / columns * (rows - 1) * columns))
                .toArray();
    }

    @Override
    public void advect(double seconds, double time) {
        flow.step().set(seconds);
        inflow.ifPresent(field -> inflowValues.write(field.at(time, value -> true, "It must be finite.")));
        int items = cells + points.count();
        cellList.keys().reserve(items);
        movePoints.run(items);
        cellList.sort(items);
        mergePoints.run(cells);
        fillGaps.run(cells);
        if (parameters.edges().containsValue(TracerParameters.Edge.INFLOW)
                || parameters.edges().containsValue(TracerParameters.Edge.OPEN)) {
            // Each cell on a side admits at most one point. The slots that are not needed stay absent.
            firstNewId.set(points.nextId());
            firstNewSlot.set(points.addAbsent(inflowValues.capacity()));
            workspace.scan(newPointStarts, cells);
            admitPoints.run(cells);
        }
        queued.set(queued.whole() + 1);
        if (queued.whole() == QUEUED_STEPS) {
            settle();
        }
    }

    /** Waits for the queued steps, takes the ids that they gave out, and removes the absent points. */
    void settle() {
        points.takeIds(admitted.read(queued.whole(), 1)[0]);
        queued.set(0);
        points.removeAbsent();
    }

    private Vector centreOf(int cell) {
        int row = cell / grid.columns();
        return new Vector(cell % grid.columns() + 0.5, row + 0.5);
    }

    private void movePoint(int item) {
        int slot = item - cells;
        if (slot >= 0 && points.present.get(slot) == 0) {
            cellList.keys().set(item, CellList.NONE);
            return;
        }
        Vector from = slot < 0 ? cellPoint.vector(item) : pointPosition.vector(slot);
        Vector to = flow.moved(from, flow.displacement(from, 1));
        to = new Vector(flow.applyBoundary(to.x(), 0), flow.applyBoundary(to.y(), 1));
        boolean inside = to.x() >= 0 && to.x() <= grid.columns() && to.y() >= 0 && to.y() <= grid.rows();
        cellList.keys().set(item, inside ? flow.cellOf(to) : CellList.NONE);
        if (slot < 0) {
            movedCellPoint.set(item, to);
            previousTracer.set(item, tracer.get(item));
        } else {
            pointPosition.set(slot, to);
            if (!inside) {
                points.present.set(slot, 0);
            }
        }
    }

    /** The index in {@link #inflowValues} of what flows into a cell, or −1 if nothing does. */
    private int inflowIndex(int column, int row) {
        Vector move = flow.centreDisplacement(column, row);
        for (int side = 0; side < 4; side++) {
            int axis = side / 2;
            boolean high = side % 2 == 1;
            TracerParameters.Edge edge = parameters.edge(axis, high);
            boolean enters = edge == TracerParameters.Edge.INFLOW
                    || (edge == TracerParameters.Edge.OPEN && move.along(axis) * (high ? -1 : 1) > 0);
            if (enters && (axis == 0 ? column : row) == (high ? flow.count(axis) - 1 : 0)) {
                return axis == 0 ? side * grid.rows() + row : 2 * grid.rows() + side % 2 * grid.columns() + column;
            }
        }
        return -1;
    }

    private void mergePoints(int cell) {
        int first = cellList.start(cell);
        int end = cellList.start(cell + 1);
        boolean hasParticle = end > first && cellList.member(end - 1) >= cells;
        int source = hasParticle ? -1 : inflowIndex(cell % grid.columns(), cell / grid.columns());
        newPointStarts.set(cell, source >= 0 ? 1 : 0);
        occupied.set(cell, source >= 0 || end > first ? 1 : 0);
        Vector position = source >= 0 ? centreOf(cell) : Vector.ZERO;
        double value = source >= 0 ? inflowValues.get(source) : 0;
        RealArray positions = hasParticle ? pointPosition : movedCellPoint;
        RealArray values = hasParticle ? pointValue : previousTracer;
        int merged = 0;
        for (int entry = first; entry < end && source < 0; entry++) {
            int point = cellList.member(entry) - (hasParticle ? cells : 0);
            if (point < 0) {
                continue;
            }
            if (merged++ == 0 || (parameters.kind() == TracerParameters.Interface.SHARP && values.get(point) < value)) {
                position = positions.vector(point);
                value = values.get(point);
            } else if (parameters.kind() == TracerParameters.Interface.DIFFUSE) {
                position = position.toward(positions.vector(point), 1.0 / merged);
                value += (values.get(point) - value) / merged;
            }
        }
        cellPoint.set(cell, position);
        tracer.set(cell, value);
    }

    /** An empty cell takes the inverse-distance mean of the neighbours that it can reach, or else the value upstream of its centre. */
    private void fillGap(int cell) {
        if (occupied.get(cell) != 0) {
            return;
        }
        double sum = 0;
        double weights = 0;
        for (int near = 0; near < 9 && parameters.kind() == TracerParameters.Interface.DIFFUSE; near++) {
            int column = cell % grid.columns() + near % 3 - 1;
            int row = cell / grid.columns() + near / 3 - 1;
            int other = flow.cellAt(column, row);
            int upward = near / 3 - 1;
            if (occupied.get(other) != 0
                    && flow.cellOf(flow.moved(centreOf(cell), new Vector(near % 3 - 1, upward))) == other) {
                double weight = 1
                        / (cellPoint
                                        .vector(other)
                                        .minus(centreOf(other))
                                        .plus(new Vector(near % 3 - 1, upward))
                                        .length()
                                + NEAREST);
                sum += weight * tracer.get(other);
                weights += weight;
            }
        }
        Vector centre = centreOf(cell);
        tracer.set(
                cell,
                weights > 0
                        ? sum / weights
                        : previousTracer.get(flow.cellOf(flow.moved(centre, flow.displacement(centre, -1)))));
        cellPoint.set(cell, centre);
    }

    private void admitPoint(int cell) {
        int before = admitted.get(queued.whole());
        if (cell == 0) {
            admitted.set(queued.whole() + 1, before + newPointStarts.get(cells));
        }
        if (newPointStarts.get(cell + 1) > newPointStarts.get(cell)) {
            int point = firstNewSlot.whole() + newPointStarts.get(cell);
            points.id.set(point, firstNewId.whole() + before + newPointStarts.get(cell));
            points.present.set(point, 1);
            pointPosition.set(point, cellPoint.vector(cell));
            pointValue.set(point, tracer.get(cell));
        }
    }

    @Override
    public void report(Grid output, Map<Variable, double[]> fields, Map<Total, Double> totals) {
        SeaGrid seaGrid = parameters.seaGrid();
        double[] now = tracer.read(0, cells);
        fields.put(
                Variable.CELL_TRACER,
                IntStream.range(0, output.cells())
                        .map(cell -> seaGrid.cellOf(output.cellCentre(cell)))
                        .mapToDouble(cell -> seaGrid.mask()[cell] != 0 ? now[cell] : Double.NaN)
                        .toArray());
        ToDoubleFunction<double[]> area = field -> IntStream.range(0, cells)
                        .mapToDouble(cell -> seaGrid.mask()[cell] * field[cell])
                        .sum()
                * seaGrid.cellArea();
        double first = area.applyAsDouble(parameters.initial());
        totals.put(Total.TRACER_AREA, area.applyAsDouble(now));
        totals.put(Total.AREA_ERROR, first == 0 ? 0 : area.applyAsDouble(now) / first - 1);
    }

    /** One value for each of some particle points, from its position on the map. */
    ParticleOutput.Values ofPosition(ToDoubleFunction<Vector> value) {
        return chosen -> {
            double[] inCells = chosen.get(pointPosition);
            return chosen.map(row -> value.applyAsDouble(grid.point(inCells[2 * row], inCells[2 * row + 1])));
        };
    }

    @Override
    public void save(Archive archive) {
        settle();
        new DistributedStore(points, Communicator.alone()).save(archive);
    }

    @Override
    public void restore(Archive.Saved saved) {
        queued.set(0);
        new DistributedStore(points, Communicator.alone()).restore(saved);
    }
}
