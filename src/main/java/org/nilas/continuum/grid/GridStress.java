package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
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
 * The internal stress in the cells, and its divergence ∇·(h̄ σ) on the faces. The {@link Rheology} gives σ.
 * Kernel: kernels/continuum/grid/stress.cl.
 *
 * <p>Each quarter of a cell has a stress of its own, from the cell's normal strain rates and the shear at its corner. So every
 * stress satisfies the constitutive law, and the force on a face is the exact transpose of the strain rate.
 */
final class GridStress {
    private static final String PHASE = "stress";

    /** The concentration that sets a cell's strength, and the share of the cell that its particles' areas fill. */
    private static final Field PACKING =
            Field.of("packing", Element.DOUBLE).with("concentration", "1", 1e-2).with("filledShare", "1", 1e-2);

    static final int CONCENTRATION = 0;
    static final int FILLED_SHARE = 1;

    /** What the rheology needs of a cell: its strength, and its compliance over the length of a substep. */
    private static final Field MATERIAL =
            Field.of("material", Element.REAL).with("strength", "Pa", 1).with("complianceRate", "Pa-1 s-2", 1e-18);

    private static final int STRENGTH = 0;
    private static final int COMPLIANCE_RATE = 1;

    /** The stress times the weight: σxx and σyy of the whole cell, and each quarter's share of σxy. */
    private static final Field INTEGRATED_STRESS = Field.of("integratedStress", Element.REAL)
            .withVector("normal", "N m-1", 1)
            .withArray("shear", 4, "N m-1", 1);

    private static final int NORMAL = 0;
    private static final int SHEAR = 2;

    /** For output. The residual is the mean square of {@link Rheology#residual}. */
    private static final Field DEFORMATION = Field.of("deformation", Element.REAL)
            .with("divergence", "s-1", 1e-9)
            .with("shearRate", "s-1", 1e-9)
            .with("residual", "1", 1e-4);

    private static final int DIVERGENCE = 0;
    private static final int SHEAR_RATE = 1;
    private static final int RESIDUAL = 2;

    final RealArray packing;

    private final GridSetup setup;
    private final SeaGrid seaGrid;
    private final Grid grid;
    private final Faces faces;
    private final Rheology rheology;
    private final CellFields cells;
    private final RealArray velocity;

    /** The mean thickness over the map's scale, m; 0 where a cell carries no stress. */
    private final RealArray weight;

    private final RealArray material;

    /** At each corner, the factors of ∂u/∂y and ∂v/∂x: 0 for free slip, 1 within the ice, and 2 for no slip at land. */
    private final RealArray shearFactor;

    /** What the rheology carries from one substep to the next, a row for each quarter of a cell. */
    private final RealArray state;

    private final RealArray integratedStress;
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
        seaGrid = setup.continuum().seaGrid();
        grid = seaGrid.grid();
        faces = new Faces(seaGrid);
        rheology = setup.continuum().parameters().rheology();
        packing = workspace.reals(PACKING, grid.cells());
        weight = workspace.reals(Field.scalar("weight", Element.REAL, "m", 1e-3), grid.cells());
        material = workspace.reals(MATERIAL, grid.cells());
        shearFactor = workspace.reals(Field.vector("shearFactor", Element.REAL, "1", 1), grid.nodes());
        // The viscous-plastic state is the stress over the strength.
        String unit = rheology.kind() == Rheology.Kind.VISCOUS_PLASTIC ? "1" : "Pa";
        state = workspace.reals(
                Field.of("stressState", Element.REAL)
                        .with("mean", unit, 0.1)
                        .with("difference", unit, 0.1)
                        .with("shear", unit, 0.1),
                4L * grid.cells());
        integratedStress = workspace.reals(INTEGRATED_STRESS, grid.cells());
        deformation = workspace.reals(DEFORMATION, grid.cells());
        workspace.keep("stress_state", state);
        cells.strips().declareWritten(state, weight, material, integratedStress, deformation);
        substep = workspace.scalar("substep");
        prepareCells = module.pair("prepareCells", PHASE, this::prepareCell);
        prepareCorners = module.pair("prepareCorners", PHASE, this::prepareCorner);
        strainCells = module.pair("strainCells", PHASE, this::strainCell);
        observeCells = module.pair("observeCells", Workspace.OBSERVING, this::observeCell);
    }

    /** Computes the strength and the boundary conditions from the cells' ice. They hold for the substeps that follow. */
    void prepare() {
        cells.strips().run(prepareCells);
        cells.strips().runOnNodes(prepareCorners);
    }

    /** Advances the stress by one substep. */
    void update() {
        cells.strips().run(strainCells, integratedStress);
    }

    void updateDiagnostics() {
        cells.strips().run(observeCells);
    }

    /** The compliance over the substep in uniform ice, 1/(Pa s²). It keeps the grid's shortest wave stable. */
    double uniformComplianceRate() {
        return 2
                * (1 / (grid.cellWidth() * grid.cellWidth()) + 1 / (grid.cellHeight() * grid.cellHeight()))
                / setup.continuum().parameters().density();
    }

    /** The cells along an open side carry no stress, since nothing is known of the ice beyond them. */
    private boolean carriesStress(int column, int row) {
        boolean onOpenSide = seaGrid.domain().boundary() == Domain.Boundary.OPEN
                && !(seaGrid.isInside(column - 1, row - 1) && seaGrid.isInside(column + 1, row + 1));
        return !onOpenSide
                && seaGrid.isSea(column, row)
                && cells.ice().vector(seaGrid.cellAt(column, row)).x() >= setup.minimumThickness();
    }

    /** That of the cell some steps along an axis. Land counts as full. */
    private double filledShare(int axis, int column, int row, int step) {
        return seaGrid.canStep(axis, column, row, step)
                ? packing.get(seaGrid.cellAt(column + step * (1 - axis), row + step * axis), FILLED_SHARE)
                : 1;
    }

    /** Weakens a cell that is emptier than those on both sides of it, so that the pack can close the gap. The ice edge is not weakened. */
    private double gapWeakening(int column, int row) {
        double around = Math.max(
                Math.min(filledShare(0, column, row, -1), filledShare(0, column, row, 1)),
                Math.min(filledShare(1, column, row, -1), filledShare(1, column, row, 1)));
        double own = packing.get(seaGrid.cellAt(column, row), FILLED_SHARE);
        double share = own / Math.max(around, own);
        return share * share * (share * share);
    }

    private void prepareCell(int cell) {
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        if (!carriesStress(column, row)) {
            weight.set(cell, 0);
            material.set(cell, Vector.ZERO);
            return;
        }
        Vector ice = cells.ice().vector(cell);
        // The shear at a corner also acts on the faces of thinner neighbours, which must stay stable under it.
        double thinnest = ice.x();
        for (int near = 0; near < 9; near++) {
            if (carriesStress(column + near % 3 - 1, row + near / 3 - 1)) {
                thinnest = Math.min(
                        thinnest,
                        cells.ice()
                                .vector(seaGrid.cellAt(column + near % 3 - 1, row + near / 3 - 1))
                                .x());
            }
        }
        double scale = cells.scale().get(cell);
        double concentration = packing.get(cell, CONCENTRATION);
        double thickness = ice.x() / (concentration * packing.get(cell, FILLED_SHARE));
        weight.set(cell, ice.x() / scale);
        material.set(cell, STRENGTH, rheology.strength(concentration, thickness) * gapWeakening(column, row));
        material.set(cell, COMPLIANCE_RATE, uniformComplianceRate() * scale * scale * ice.x() / thinnest);
    }

    private void prepareCorner(int node) {
        int column = node % (grid.columns() + 1);
        int row = node / (grid.columns() + 1);
        boolean transmitsShear =
                !faces.hasBarrierBeside(0, column, row, -1) && !faces.hasBarrierBeside(1, column, row, -1);
        for (int near = 0; near < 4; near++) {
            transmitsShear &= seaGrid.isSea(column - near % 2, row - near / 2)
                    ? carriesStress(column - near % 2, row - near / 2)
                    : setup.continuum().parameters().noSlip();
        }
        shearFactor.set(
                node,
                !transmitsShear
                        ? Vector.ZERO
                        : new Vector(
                                faces.isInland(0, column, row) || faces.isInland(0, column, row - 1) ? 2 : 1,
                                faces.isInland(1, column, row) || faces.isInland(1, column - 1, row) ? 2 : 1));
    }

    private Strain strainOfQuarter(int cell, int quarter) {
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        int x = column + quarter % 2;
        int y = row + quarter / 2;
        Vector perLength = new Vector(1 / grid.cellWidth(), 1 / grid.cellHeight())
                .times(cells.scale().get(cell));
        Vector corner = shearFactor.vector(y * (grid.columns() + 1) + x);
        return Strain.of(
                new Vector(
                                faces.valueAt(velocity, 0, column + 1, row) - faces.valueAt(velocity, 0, column, row),
                                (faces.valueAt(velocity, 0, x, y) - faces.valueAt(velocity, 0, x, y - 1)) * corner.x())
                        .each(perLength),
                new Vector(
                                (faces.valueAt(velocity, 1, x, y) - faces.valueAt(velocity, 1, x - 1, y)) * corner.y(),
                                faces.valueAt(velocity, 1, column, row + 1) - faces.valueAt(velocity, 1, column, row))
                        .each(perLength));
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
                            material.get(cell, STRENGTH),
                            material.get(cell, COMPLIANCE_RATE) * substep.get(),
                            substep.get());
            response.state().store(state, 4 * cell + quarter);
            normal = normal.plus(
                    new Vector(response.acting().xx(), response.acting().yy()).times(share));
            integratedStress.set(cell, SHEAR + quarter, response.acting().shear() * share);
        }
        integratedStress.set(cell, NORMAL, normal);
    }

    private double shearAt(int axis, int column, int row) {
        double sum = 0;
        for (int quarter = 0; quarter < 4; quarter++) {
            if (seaGrid.isInside(column - quarter % 2, row - quarter / 2)) {
                sum += integratedStress.get(seaGrid.cellAt(column - quarter % 2, row - quarter / 2), SHEAR + quarter);
            }
        }
        return sum * shearFactor.vector(row * (grid.columns() + 1) + column).along(axis);
    }

    /** ∇·(h̄ σ) along a face's axis, over the square of the map's scale, Pa. */
    double forceOn(int axis, int column, int row) {
        int other = 1 - axis;
        double normal = integratedStress.get(seaGrid.cellAt(column, row), NORMAL + axis)
                - integratedStress.get(seaGrid.cellAt(column - other, row - axis), NORMAL + axis);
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
        deformation.set(cell, DIVERGENCE, divergence);
        deformation.set(cell, SHEAR_RATE, shear);
        deformation.set(cell, RESIDUAL, residual);
    }

    /** Samples the stress at the centres of an output grid. If that is the model's grid, the deformation is replaced by the model's own. */
    void report(Grid output, Map<Variable, double[]> values, Map<Total, Double> totals) {
        double[] weights = weight.read(0, grid.cells());
        double[] stresses = integratedStress.read(0, grid.cells());
        double[] materials = material.read(0, grid.cells());
        double[] rates = deformation.read(0, grid.cells());
        int width = INTEGRATED_STRESS.width();
        Function<IntToDoubleFunction, double[]> field = value -> IntStream.range(0, output.cells())
                .map(cell -> seaGrid.cellOf(output.cellCentre(cell)))
                .mapToDouble(cell -> weights[cell] > 0 ? value.applyAsDouble(cell) : Double.NaN)
                .toArray();
        values.put(Variable.CELL_STRESS_XX, field.apply(cell -> stresses[width * cell + NORMAL] / weights[cell]));
        values.put(Variable.CELL_STRESS_YY, field.apply(cell -> stresses[width * cell + NORMAL + 1] / weights[cell]));
        values.put(
                Variable.CELL_STRESS_XY,
                field.apply(cell -> Arrays.stream(stresses, width * cell + SHEAR, width * cell + SHEAR + 4)
                                .sum()
                        / weights[cell]));
        values.put(Variable.CELL_STRENGTH, field.apply(cell -> materials[MATERIAL.width() * cell + STRENGTH]));
        double[] divergence = Objects.requireNonNull(values.get(Variable.CELL_DIVERGENCE));
        double[] shear = Objects.requireNonNull(values.get(Variable.CELL_SHEAR));
        for (int cell = 0; output.equals(grid) && cell < grid.cells(); cell++) {
            if (weights[cell] > 0 && Double.isFinite(shear[cell])) {
                divergence[cell] = rates[DEFORMATION.width() * cell + DIVERGENCE];
                shear[cell] = rates[DEFORMATION.width() * cell + SHEAR_RATE];
            }
        }
        totals.put(
                Total.RESIDUAL,
                Math.sqrt(IntStream.range(0, grid.cells())
                        .filter(cell -> weights[cell] > 0)
                        .mapToDouble(cell -> rates[DEFORMATION.width() * cell + RESIDUAL])
                        .average()
                        .orElse(0)));
    }
}
