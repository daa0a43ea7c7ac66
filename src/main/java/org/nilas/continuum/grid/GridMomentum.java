package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.ExternalForcing;
import org.nilas.continuum.InitialCover;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Strips;

/**
 * The momentum equation on the faces of a C-grid (Ji, Yue and Zhao 2003): ∂u/∂t = −u·∇u + ∇·(h̄ σ) / (ρ h̄) + the terms of
 * {@link ExternalForcing}, where h̄ is the mean thickness. A substep updates one component, implicitly in its drag, and then the
 * other with the first's new value. Kernel: kernels/continuum/grid/momentum.cl.
 */
final class GridMomentum {
    private static final String PHASE = "momentum";

    /** The factor that turns the stress divergence into an acceleration, and the ice's area over its mass. Both are 0 on a closed face. */
    private static final Field INVERSE_MASS = Field.of("inverseMass", Element.REAL)
            .with("stressFactor", "m2 kg-1", 1e-5)
            .with("areaPerMass", "m2 kg-1", 1e-5);

    private static final int STRESS_FACTOR = 0;
    private static final int AREA_PER_MASS = 1;

    /** The true velocity through each face, m/s. */
    final RealArray velocity;

    /** How far the ice has moved through each face in this half step's substeps, in true metres. */
    final RealArray displacement;

    final GridStress stress;
    final ExternalForcing forcing;

    private final GridSetup setup;
    private final SeaGrid seaGrid;
    private final Grid grid;
    private final Faces faces;
    private final CellFields cells;
    private final double density;
    private final double typicalThickness;

    private final RealArray inverseMass;

    /** −u·∇u, upwind, m/s². */
    private final RealArray advection;

    private final Scalar substep;
    private final Scalar substepsDone;
    private final Scalar updatedAxis;
    private final KernelPair prepareFaces;
    private final KernelPair kickFaces;

    GridMomentum(GridSetup setup, CellFields cells, Workspace workspace, KernelModule module) {
        this.setup = setup;
        this.cells = cells;
        seaGrid = setup.continuum().seaGrid();
        grid = seaGrid.grid();
        faces = new Faces(seaGrid);
        density = setup.continuum().parameters().density();
        typicalThickness = setup.typicalThickness();
        int count = 2 * grid.cells();
        velocity = workspace
                .reals(Field.scalar("faceVelocity", Element.DOUBLE, "m s-1", CellFields.SMALL_SPEED), count)
                .write(IntStream.range(0, count)
                        .mapToDouble(this::initialVelocity)
                        .toArray());
        displacement = workspace.reals(Field.scalar("faceDisplacement", Element.DOUBLE, "m", 1e-3), count);
        inverseMass = workspace.reals(INVERSE_MASS, count);
        advection = workspace.reals(Field.scalar("advection", Element.REAL, "m s-2", 1e-9), count);
        double[] positions = IntStream.range(0, 2 * count)
                .mapToDouble(index -> {
                    int axis = index / 2 % 2;
                    int row = index / 4 / grid.columns();
                    return grid.point(index / 4 % grid.columns() + 0.5 * axis, row + 0.5 * (1 - axis))
                            .along(index % 2);
                })
                .toArray();
        forcing = new ExternalForcing(
                setup.continuum(),
                workspace
                        .reals(Field.position("facePosition", "m", 1e-6 * seaGrid.spacing()), count)
                        .write(positions),
                workspace.reals(ExternalForcing.SAMPLES, count),
                workspace,
                module);
        stress = new GridStress(setup, cells, velocity, workspace, module);
        workspace.keep("face_velocity", velocity);
        cells.strips().declareWritten(velocity);
        substep = workspace.scalar("substep");
        substepsDone = workspace.scalar("substepsDone");
        updatedAxis = workspace.scalar("axis");
        prepareFaces = module.pair("prepareFaces", PHASE, this::prepareFace);
        kickFaces = module.pair("kickFaces", PHASE, this::kickFace);
    }

    /** The mean over those of a face's two cells that have ice. */
    private double initialVelocity(int face) {
        int axis = face % 2;
        int column = face / 2 % grid.columns();
        int row = face / 2 / grid.columns();
        InitialCover cover = setup.continuum().initialCover();
        int[] sides = {face / 2, seaGrid.cellAt(column - 1 + axis, row - axis)};
        boolean hasIce = cover.concentration()[sides[0]] + cover.concentration()[sides[1]] > 0;
        return Arrays.stream(sides)
                .filter(cell -> faces.isOpen(axis, column, row) && (!hasIce || cover.concentration()[cell] > 0))
                .mapToDouble(cell -> cover.velocity()[2 * cell + axis])
                .average()
                .orElse(0);
    }

    /** Half of a step, in which the component along the axis {@code leading} is updated first. */
    void halfStep(double time, double length, int leading) {
        int substeps = (setup.continuum().substeps(2 * length, stress.uniformComplianceRate()) + 1) / 2;
        substep.set(length / substeps);
        Strips strips = cells.strips();
        forcing.sample(time + length / 2, 2 * strips.firstCell(), 2 * strips.endCell());
        stress.prepare();
        strips.runOnFaces(prepareFaces);
        for (int done = 0; done < substeps; done++) {
            substepsDone.set(done);
            stress.update();
            for (int order = 0; order < 2; order++) {
                updatedAxis.set(leading ^ order);
                strips.run(kickFaces, velocity);
            }
        }
        strips.exchange(displacement);
    }

    /** The mean thickness and the concentration at a face. */
    private Vector iceAt(int axis, int column, int row) {
        return cells.ice()
                .vector(seaGrid.cellAt(column, row))
                .plus(cells.ice().vector(seaGrid.cellAt(column - 1 + axis, row - axis)))
                .times(0.5);
    }

    private void prepareFace(int face) {
        int axis = face % 2;
        int other = 1 - axis;
        int column = face / 2 % grid.columns();
        int row = face / 2 / grid.columns();
        if (faces.faceAt(axis, column, row) != face || !faces.isOpen(axis, column, row)) {
            return;
        }
        int behind = seaGrid.cellAt(column - other, row - axis);
        double scale = (cells.scale().get(face / 2) + cells.scale().get(behind)) / 2;
        Vector ice = iceAt(axis, column, row);
        boolean hasIce = ice.y() > Faces.TRACE_CONCENTRATION;
        double perMass = 1 / (density * (hasIce ? ice.x() : typicalThickness));
        inverseMass.set(face, STRESS_FACTOR, hasIce ? scale * scale * perMass : 0);
        inverseMass.set(face, AREA_PER_MASS, hasIce ? Math.min(ice.y(), 1) * perMass : perMass);
        double along = velocity.get(face);
        double transverse = faces.transverseAt(velocity, axis, column, row);
        int upstream = along > 0 ? -1 : 1;
        int side = transverse > 0 ? -1 : 1;
        double alongDifference =
                faces.valueAt(velocity, axis, column + upstream * other, row + upstream * axis) - along;
        double transverseDifference = faces.isOpen(axis, column + side * axis, row + side * other)
                        && !faces.hasBarrierBeside(axis, column, row, side)
                ? faces.valueAt(velocity, axis, column + side * axis, row + side * other) - along
                : 0;
        advection.set(
                face,
                scale
                        * (Math.abs(along) * alongDifference / faces.spacing(axis)
                                + Math.abs(transverse) * transverseDifference / faces.spacing(other)));
    }

    private void kickFace(int cell) {
        int axis = updatedAxis.whole();
        int face = 2 * cell + axis;
        double areaPerMass = inverseMass.get(face, AREA_PER_MASS);
        if (areaPerMass == 0) {
            // A checkpoint may hold a velocity for a closed face.
            velocity.set(face, 0);
            return;
        }
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        double along = velocity.get(face);
        double transverse = faces.transverseAt(velocity, axis, column, row);
        double internal =
                advection.get(face) + stress.forceOn(axis, column, row) * inverseMass.get(face, STRESS_FACTOR);
        Vector both = axis == 0 ? new Vector(along, transverse) : new Vector(transverse, along);
        ExternalForcing.Tendency tendency = forcing.tendencyAt(
                face, both, new Vector(internal * (1 - axis), internal * axis), areaPerMass, substep.get());
        double time = substep.get() / tendency.implicitFactor();
        Vector kicked = both.plus(tendency.acceleration().times(time));
        if (forcing.grounds()) {
            Vector ice = iceAt(axis, column, row);
            kicked = kicked.times(forcing.shareLeftByBed(face, kicked, ice.x(), ice.y(), time));
        }
        velocity.set(face, kicked.along(axis));
        displacement.set(
                face, (substepsDone.whole() > 0 ? displacement.get(face) : 0) + velocity.get(face) * substep.get());
    }
}
