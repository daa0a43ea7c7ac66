package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.rheology.Strain;
import org.nilas.physics.rheology.Stress;

/**
 * The stress in the cells. Twin: kernels/continuum/grid/stress.cl.
 *
 * <p>Each quarter of a cell has a stress of its own, from the cell's normal strain rates and the shear at its corner. So every
 * stress obeys the law whole, and the force on a face is the exact transpose of the strain rate.
 */
final class GridStress {
    private static final String PHASE = "stress";

    /** For each cell, σxx and σyy and then each quarter's share of σxy, times the weight. */
    private static final int PUSHES = 6;

    /** For each cell, the concentration that sets its strength, and the share of the cell that its particles fill. */
    final RealArray packing;

    private final GridSetup setup;
    private final SeaGrid basin;
    private final Grid grid;
    private final Faces faces;
    private final Rheology rheology;
    private final CellFields cells;
    private final RealArray velocity;

    /** The mean thickness over the map's scale, m; 0 where a cell bears no stress. */
    private final RealArray weight;

    /** The strength, Pa, and the pliancy over the substep, 1/(Pa s²). */
    private final RealArray stiffness;

    /** At each corner, what multiplies the differences of u along y and of v along x: 0 where ice slips, 2 where it sticks to land. */
    private final RealArray grip;

    private final RealArray state;
    private final RealArray pushes;

    /** For each cell, the divergence and the shear rate, 1/s, and the mean square of the residual. */
    private final RealArray deformation;

    private final Scalar substep;
    private final KernelPair prepareCells;
    private final KernelPair prepareCorners;
    private final KernelPair strainCells;
    private final KernelPair observeCells;

    GridStress(GridSetup setup, CellFields cells, RealArray velocity, Workspace workspace, KernelModule module) {
        this.setup = setup;
        this.cells = cells;
        this.velocity = velocity;
        basin = setup.continuum().seaGrid();
        grid = basin.grid();
        faces = new Faces(basin);
        rheology = setup.continuum().parameters().rheology();
        packing = workspace.numbers("packing", Element.DOUBLE2, grid.cells());
        weight = workspace.numbers("weight", Element.REAL, grid.cells());
        stiffness = workspace.numbers("stiffness", Element.REAL2, grid.cells());
        grip = workspace.numbers("grip", Element.REAL2, grid.nodes());
        state = workspace.numbers("state", Element.REAL, 4L * 3 * grid.cells()).judgedAgainst(0.1);
        pushes = workspace
                .numbers("pushes", Element.REAL, (long) PUSHES * grid.cells())
                .judgedAgainst(1);
        deformation = workspace.numbers("deformation", Element.REAL, 3L * grid.cells());
        workspace.keep("stress_state", state);
        substep = workspace.scalar("substep");
        prepareCells = module.pair("prepareCells", PHASE, this::prepareCell);
        prepareCorners = module.pair("prepareCorners", PHASE, this::prepareCorner);
        strainCells = module.pair("strainCells", PHASE, this::strainCell);
        observeCells = module.pair("observeCells", Workspace.OBSERVING, this::observeCell);
    }

    /** Takes the cells' ice as it now is, for the substeps that follow. */
    void prepare() {
        prepareCells.run(grid.cells());
        prepareCorners.run(grid.nodes());
    }

    void strain() {
        strainCells.run(grid.cells());
    }

    void observe() {
        observeCells.run(grid.cells());
    }

    /** The pliancy over the substep in even ice: half of that at which the grid's shortest wave would grow. */
    double usualPliancyRate() {
        return 2
                * (1 / (grid.cellWidth() * grid.cellWidth()) + 1 / (grid.cellHeight() * grid.cellHeight()))
                / setup.continuum().parameters().density();
    }

    /** The cells along an open side bear none, since nothing is known of the ice beyond them. */
    private boolean bears(int column, int row) {
        boolean rim = basin.domain().boundary() == Domain.Boundary.OPEN
                && !(basin.isInside(column - 1, row - 1) && basin.isInside(column + 1, row + 1));
        return !rim
                && basin.isSea(column, row)
                && cells.ice().vector(basin.cellAt(column, row)).x() >= setup.leastThickness();
    }

    private double fullness(int column, int row) {
        return basin.isSea(column, row)
                ? packing.vector(basin.cellAt(column, row)).y()
                : 1;
    }

    /** A cell that is emptier than those on both sides of it is a gap, which the pack may close. One at the ice's edge is not. */
    private double solidity(int column, int row) {
        double around = Math.max(
                Math.min(fullness(column - 1, row), fullness(column + 1, row)),
                Math.min(fullness(column, row - 1), fullness(column, row + 1)));
        double share = fullness(column, row) / Math.max(around, fullness(column, row));
        return share * share * (share * share);
    }

    private void prepareCell(int cell) {
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        if (!bears(column, row)) {
            weight.set(cell, 0);
            stiffness.set(cell, Vector.ZERO);
            return;
        }
        Vector ice = cells.ice().vector(cell);
        // The shear at a corner also pushes the faces of thinner neighbours, which must stay stable under it.
        double thinnest = ice.x();
        for (int near = 0; near < 9; near++) {
            if (bears(column + near % 3 - 1, row + near / 3 - 1)) {
                thinnest = Math.min(
                        thinnest,
                        cells.ice()
                                .vector(basin.cellAt(column + near % 3 - 1, row + near / 3 - 1))
                                .x());
            }
        }
        double scale = cells.scale().get(cell);
        Vector packed = packing.vector(cell);
        weight.set(cell, ice.x() / scale);
        stiffness.set(
                cell,
                new Vector(
                        rheology.strength(packed.x(), ice.x() / (packed.x() * packed.y())) * solidity(column, row),
                        usualPliancyRate() * scale * scale * ice.x() / thinnest));
    }

    private void prepareCorner(int node) {
        int column = node % (grid.columns() + 1);
        int row = node / (grid.columns() + 1);
        boolean holds = true;
        for (int near = 0; near < 4; near++) {
            holds &= basin.isSea(column - near % 2, row - near / 2)
                    ? bears(column - near % 2, row - near / 2)
                    : setup.continuum().parameters().noSlip();
        }
        grip.set(
                node,
                !holds
                        ? Vector.ZERO
                        : new Vector(
                                faces.isBuried(0, column, row) || faces.isBuried(0, column, row - 1) ? 2 : 1,
                                faces.isBuried(1, column, row) || faces.isBuried(1, column - 1, row) ? 2 : 1));
    }

    private Strain strainOfQuarter(int cell, int quarter) {
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        int x = column + quarter % 2;
        int y = row + quarter / 2;
        Vector per = new Vector(1 / grid.cellWidth(), 1 / grid.cellHeight())
                .times(cells.scale().get(cell));
        Vector corner = grip.vector(y * (grid.columns() + 1) + x);
        return Strain.of(
                new Vector(
                                faces.valueAt(velocity, 0, column + 1, row) - faces.valueAt(velocity, 0, column, row),
                                (faces.valueAt(velocity, 0, x, y) - faces.valueAt(velocity, 0, x, y - 1)) * corner.x())
                        .each(per),
                new Vector(
                                (faces.valueAt(velocity, 1, x, y) - faces.valueAt(velocity, 1, x - 1, y)) * corner.y(),
                                faces.valueAt(velocity, 1, column, row + 1) - faces.valueAt(velocity, 1, column, row))
                        .each(per));
    }

    private void strainCell(int cell) {
        Vector normal = Vector.ZERO;
        double share = weight.get(cell) / 4;
        for (int quarter = 0; quarter < 4; quarter++) {
            Rheology.Response response = share == 0
                    ? new Rheology.Response(Stress.NONE, Stress.NONE)
                    : rheology.respond(
                            Stress.at(state, 4 * cell + quarter),
                            strainOfQuarter(cell, quarter),
                            stiffness.vector(cell).x(),
                            stiffness.vector(cell).y() * substep.get(),
                            substep.get());
            response.state().store(state, 4 * cell + quarter);
            normal = normal.plus(
                    new Vector(response.acting().xx(), response.acting().yy()).times(share));
            pushes.set(PUSHES * cell + 2 + quarter, response.acting().shear() * share);
        }
        pushes.set(PUSHES * cell, normal.x());
        pushes.set(PUSHES * cell + 1, normal.y());
    }

    private double shearAt(int axis, int column, int row) {
        double sum = 0;
        for (int quarter = 0; quarter < 4; quarter++) {
            if (basin.isInside(column - quarter % 2, row - quarter / 2)) {
                sum += pushes.get(PUSHES * basin.cellAt(column - quarter % 2, row - quarter / 2) + 2 + quarter);
            }
        }
        return sum * grip.vector(row * (grid.columns() + 1) + column).along(axis);
    }

    /** ∇·(h̄ σ) along a face's axis, over the square of the map's scale, Pa. */
    double forceOn(int axis, int column, int row) {
        int other = 1 - axis;
        double normal = pushes.get(PUSHES * basin.cellAt(column, row) + axis)
                - pushes.get(PUSHES * basin.cellAt(column - other, row - axis) + axis);
        return normal * (1 / faces.spacing(axis))
                + (shearAt(axis, column + axis, row + other) - shearAt(axis, column, row)) * (1 / faces.spacing(other));
    }

    private void observeCell(int cell) {
        cells.velocity().set(cell, faces.centreOf(velocity, cell % grid.columns(), cell / grid.columns()));
        double divergence = 0;
        double shear = 0;
        double residual = 0;
        for (int quarter = 0; quarter < 4 && weight.get(cell) > 0; quarter++) {
            Strain strain = strainOfQuarter(cell, quarter);
            double gap = rheology.residual(Stress.at(state, 4 * cell + quarter), strain);
            divergence = strain.divergence();
            shear += new Vector(strain.tension(), strain.shear()).length() / 4;
            residual += gap * gap / 4;
        }
        deformation.set(3 * cell, divergence);
        deformation.set(3 * cell + 1, shear);
        deformation.set(3 * cell + 2, residual);
    }

    /** Adds the stress of the cell at the centre of each of an output's cells, and on the same grid its own deformation. */
    void report(Grid output, Map<Variable, double[]> values, Map<Total, Double> totals) {
        double[] weights = weight.read(0, grid.cells());
        double[] forces = pushes.read(0, PUSHES * grid.cells());
        double[] strengths = stiffness.read(0, grid.cells());
        double[] rates = deformation.read(0, 3 * grid.cells());
        Function<IntToDoubleFunction, double[]> field = value -> IntStream.range(0, output.cells())
                .map(cell -> basin.cellOf(output.cellCentre(cell)))
                .mapToDouble(cell -> weights[cell] > 0 ? value.applyAsDouble(cell) : Double.NaN)
                .toArray();
        values.put(Variable.CELL_STRESS_XX, field.apply(cell -> forces[PUSHES * cell] / weights[cell]));
        values.put(Variable.CELL_STRESS_YY, field.apply(cell -> forces[PUSHES * cell + 1] / weights[cell]));
        values.put(
                Variable.CELL_STRESS_XY,
                field.apply(cell -> Arrays.stream(forces, PUSHES * cell + 2, PUSHES * (cell + 1))
                                .sum()
                        / weights[cell]));
        values.put(Variable.CELL_STRENGTH, field.apply(cell -> strengths[2 * cell]));
        double[] divergence = Objects.requireNonNull(values.get(Variable.CELL_DIVERGENCE));
        double[] shear = Objects.requireNonNull(values.get(Variable.CELL_SHEAR));
        for (int cell = 0; output.equals(grid) && cell < grid.cells(); cell++) {
            if (weights[cell] > 0 && Double.isFinite(shear[cell])) {
                divergence[cell] = rates[3 * cell];
                shear[cell] = rates[3 * cell + 1];
            }
        }
        totals.put(
                Total.RESIDUAL,
                Math.sqrt(IntStream.range(0, grid.cells())
                        .filter(cell -> weights[cell] > 0)
                        .mapToDouble(cell -> rates[3 * cell + 2])
                        .average()
                        .orElse(0)));
    }
}
