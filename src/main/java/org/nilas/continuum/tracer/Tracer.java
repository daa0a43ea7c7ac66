package org.nilas.continuum.tracer;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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
import org.nilas.forcing.Sites;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.CellList;

/**
 * The points of a tracer. Twin: kernels/continuum/tracer/tracer.cl.
 *
 * <p>The first of them are the cell points, one a cell, which are made anew at each step. The rest are the particle points,
 * which are followed for good and overrule the cell points wherever they lie. Of equal values, the lowest number is kept.
 */
final class Tracer implements PassiveTracer {
    private static final String PHASE = "tracer";

    /** Keeps a neighbour's weight finite, in cells. */
    private static final double NEAREST = 1e-9;

    final Current current;

    private final TracerParameters parameters;
    private final Grid grid;
    private final int cells;
    private final Workspace workspace;
    private final RealArray places;
    private final RealArray values;
    private final CellList buckets;
    private final RealArray cellPlaces;
    private final RealArray tracer;

    /** 1 where a point lies in the cell. */
    private final IntArray held;

    private final IntArray entrants;

    /** For the cells along the west, east, south and north sides in turn. */
    private final RealArray inflowValues;

    private final Optional<ChangingField> inflow;
    private final Scalar firstBorn;
    private final KernelPair movePoints;
    private final KernelPair mergePoints;
    private final KernelPair fillGaps;
    private final KernelPair admitPoints;
    private int count;

    Tracer(TracerParameters parameters, Workspace workspace, RealArray before, RealArray after) {
        this.parameters = parameters;
        this.workspace = workspace;
        grid = parameters.basin().grid();
        cells = grid.cells();
        count = 2 * cells;
        current = new Current(
                parameters,
                workspace.named("flowBefore", before),
                workspace.named("flowAfter", after),
                workspace.scalar("flowFraction"),
                workspace.scalar("rideTime"));
        double[] centres = IntStream.range(0, 2 * count)
                .mapToDouble(index -> centreOf(index / 2 % cells).along(index % 2))
                .toArray();
        places = workspace
                .numbers("pointPlace", Element.DOUBLE2, count)
                .judgedByMoves(1e-3)
                .write(centres);
        values = workspace
                .numbers("pointValue", Element.DOUBLE, count)
                .write(IntStream.range(0, count)
                        .mapToDouble(point -> parameters.initial()[point % cells])
                        .toArray());
        buckets = new CellList(workspace, "point", workspace.integers("pointKey", count), cells);
        cellPlaces = workspace.numbers("cellPlace", Element.DOUBLE2, cells).write(Arrays.copyOf(centres, 2 * cells));
        tracer = workspace.numbers("tracer", Element.DOUBLE, cells).write(parameters.initial());
        held = workspace.integers("held", cells);
        entrants = workspace.integers("entrants", cells + 1L);
        int[] rim = IntStream.concat(
                        IntStream.range(0, 2 * grid.rows())
                                .map(index -> index % grid.rows() * grid.columns()
                                        + index / grid.rows() * (grid.columns() - 1)),
                        IntStream.range(0, 2 * grid.columns())
                                .map(index ->
                                        index % grid.columns() + index / grid.columns() * (cells - grid.columns())))
                .toArray();
        inflowValues = workspace
                .numbers("inflowValues", Element.DOUBLE, rim.length)
                .write(Arrays.stream(rim)
                        .mapToDouble(cell -> parameters.initial()[cell])
                        .toArray());
        inflow = parameters
                .inflow()
                .map(field -> new ChangingField(
                        field,
                        new Sites(
                                parameters.basin().domain(),
                                Arrays.stream(rim).mapToObj(grid::cellCentre).toList()),
                        parameters.start(),
                        parameters.duration()));
        firstBorn = workspace.scalar("firstBorn");
        workspace
                .keep("point_count", () -> count, saved -> extendTo((int) saved))
                .keep("point_place", places)
                .keep("point_value", values)
                .keep("point_cell", buckets.keys())
                .keep("cell_point_place", cellPlaces)
                .keep("tracer", tracer);
        KernelModule module = workspace.load(
                "continuum/tracer/tracer.cl", parameters.constants().exact("NEAREST", NEAREST));
        movePoints = module.pair("movePoints", PHASE, this::movePoint);
        mergePoints = module.pair("mergePoints", PHASE, this::mergePoints);
        fillGaps = module.pair("fillGaps", PHASE, this::fillGap);
        admitPoints = module.pair("admitPoints", PHASE, this::admitPoint);
    }

    /** How many particle points there are or have been. */
    int particles() {
        return count - cells;
    }

    @Override
    public void advect(double seconds, double time) {
        current.time().set(seconds);
        inflow.ifPresent(field -> inflowValues.write(field.at(time, value -> true, "It must be finite.")));
        movePoints.run(count);
        buckets.sort(count);
        mergePoints.run(cells);
        fillGaps.run(cells);
        if (parameters.edges().containsValue(TracerParameters.Edge.INFLOW)
                || parameters.edges().containsValue(TracerParameters.Edge.OPEN)) {
            firstBorn.set(count);
            extendTo(count + workspace.countsToStarts(entrants, cells));
            admitPoints.run(cells);
        }
    }

    private void extendTo(int points) {
        count = points;
        List.of(places, values).forEach(store -> store.reserve(count));
        buckets.keys().reserve(count);
    }

    private Vector centreOf(int cell) {
        int row = cell / grid.columns();
        return new Vector(cell % grid.columns() + 0.5, row + 0.5);
    }

    private void movePoint(int point) {
        if (point < cells) {
            values.set(point, tracer.get(point));
        } else if (buckets.keys().get(point) == CellList.NONE) {
            return;
        }
        Vector from = point < cells ? cellPlaces.vector(point) : places.vector(point);
        Vector to = from.plus(current.move(from, 1));
        to = new Vector(current.returned(to.x(), 0), current.returned(to.y(), 1));
        places.set(point, to);
        buckets.keys()
                .set(
                        point,
                        to.x() >= 0 && to.x() <= grid.columns() && to.y() >= 0 && to.y() <= grid.rows()
                                ? current.cellOf(to)
                                : CellList.NONE);
    }

    /** Where a cell finds the value that flows into it, or −1 if none does. */
    private int inflowIndex(int column, int row) {
        Vector move = current.centreMove(column, row);
        for (int side = 0; side < 4; side++) {
            int axis = side / 2;
            boolean high = side % 2 == 1;
            TracerParameters.Edge edge = parameters.edge(axis, high);
            boolean enters = edge == TracerParameters.Edge.INFLOW
                    || (edge == TracerParameters.Edge.OPEN && move.along(axis) * (high ? -1 : 1) > 0);
            if (enters && (axis == 0 ? column : row) == (high ? current.count(axis) - 1 : 0)) {
                return axis == 0 ? side * grid.rows() + row : 2 * grid.rows() + side % 2 * grid.columns() + column;
            }
        }
        return -1;
    }

    private void mergePoints(int cell) {
        int first = buckets.start(cell);
        int end = buckets.start(cell + 1);
        boolean visited = end > first && buckets.member(end - 1) >= cells;
        int source = visited ? -1 : inflowIndex(cell % grid.columns(), cell / grid.columns());
        entrants.set(cell, source >= 0 ? 1 : 0);
        held.set(cell, source >= 0 || end > first ? 1 : 0);
        Vector place = source >= 0 ? centreOf(cell) : Vector.ZERO;
        double value = source >= 0 ? inflowValues.get(source) : 0;
        int merged = 0;
        for (int entry = first; entry < end && source < 0; entry++) {
            int point = buckets.member(entry);
            if (visited && point < cells) {
                continue;
            }
            if (merged++ == 0 || (parameters.kind() == TracerParameters.Interface.SHARP && values.get(point) < value)) {
                place = places.vector(point);
                value = values.get(point);
            } else if (parameters.kind() == TracerParameters.Interface.DIFFUSE) {
                place = place.toward(places.vector(point), 1.0 / merged);
                value += (values.get(point) - value) / merged;
            }
        }
        cellPlaces.set(cell, place);
        tracer.set(cell, value);
    }

    /** The cell points still hold the last step's values, which tracing back needs. */
    private void fillGap(int cell) {
        if (held.get(cell) != 0) {
            return;
        }
        double sum = 0;
        double weights = 0;
        for (int near = 0; near < 9 && parameters.kind() == TracerParameters.Interface.DIFFUSE; near++) {
            int column = cell % grid.columns() + near % 3 - 1;
            int row = cell / grid.columns() + near / 3 - 1;
            int other = current.cellAt(column, row);
            if (held.get(other) != 0) {
                int upward = near / 3 - 1;
                double weight = 1
                        / (cellPlaces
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
                cell, weights > 0 ? sum / weights : values.get(current.cellOf(centre.plus(current.move(centre, -1)))));
        cellPlaces.set(cell, centre);
    }

    private void admitPoint(int cell) {
        if (entrants.get(cell + 1) > entrants.get(cell)) {
            int point = firstBorn.whole() + entrants.get(cell);
            places.set(point, cellPlaces.vector(cell));
            values.set(point, tracer.get(cell));
        }
    }

    @Override
    public void report(Grid output, Map<Variable, double[]> fields, Map<Total, Double> totals) {
        SeaGrid basin = parameters.basin();
        double[] now = tracer.read(0, cells);
        fields.put(
                Variable.CELL_TRACER,
                IntStream.range(0, output.cells())
                        .map(cell -> basin.cellOf(output.cellCentre(cell)))
                        .mapToDouble(cell -> basin.mask()[cell] != 0 ? now[cell] : Double.NaN)
                        .toArray());
        ToDoubleFunction<double[]> area = field -> IntStream.range(0, cells)
                        .mapToDouble(cell -> basin.mask()[cell] * field[cell])
                        .sum()
                * basin.cellArea();
        double first = area.applyAsDouble(parameters.initial());
        totals.put(Total.TRACER_AREA, area.applyAsDouble(now));
        totals.put(Total.AREA_ERROR, first == 0 ? 0 : area.applyAsDouble(now) / first - 1);
    }

    /** Adds the particle points' places on the map and their values, and returns which of them are still inside. */
    int[] reportParticles(Map<Variable, double[]> columns) {
        int[] present = Arrays.stream(buckets.keys().read(cells, particles()))
                .map(key -> key == CellList.NONE ? 0 : 1)
                .toArray();
        double[] inCells = places.read(cells, particles());
        Snapshot.addColumns(
                columns,
                IntStream.range(0, inCells.length)
                        .mapToDouble(index ->
                                grid.point(inCells[index], inCells[index]).along(index % 2))
                        .toArray(),
                present,
                Variable.X,
                Variable.Y);
        Snapshot.addColumns(columns, values.read(cells, particles()), present, Variable.TRACER);
        return present;
    }
}
