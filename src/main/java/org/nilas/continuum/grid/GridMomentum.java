package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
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

/**
 * The velocity on the faces. One component is kicked, implicitly in its drag, and then the other with the first's new
 * value. Twin: kernels/continuum/grid/momentum.cl.
 */
final class GridMomentum {
    private static final String PHASE = "momentum";

    /** True, m/s. */
    final RealArray velocity;

    /** How far the ice has come through each face in this half step's substeps, in true metres. */
    final RealArray drift;

    final GridStress stress;

    private final GridSetup setup;
    private final SeaGrid basin;
    private final Grid grid;
    private final Faces faces;
    private final CellFields cells;
    private final double density;
    private final double usualThickness;
    private final ExternalForcing drive;

    /** The map's scale squared over the mass per area, and the ice's area over its mass, m²/kg. A closed face has neither. */
    private final RealArray lightness;

    /** −u·∇u, upwind, m/s². */
    private final RealArray advection;

    private final Scalar substep;
    private final Scalar kickedAxis;
    private final KernelPair prepareFaces;
    private final KernelPair kickFaces;

    GridMomentum(GridSetup setup, CellFields cells, Workspace workspace, KernelModule module) {
        this.setup = setup;
        this.cells = cells;
        basin = setup.continuum().seaGrid();
        grid = basin.grid();
        faces = new Faces(basin);
        density = setup.continuum().parameters().density();
        usualThickness = setup.usualThickness();
        int count = 2 * grid.cells();
        velocity = workspace
                .numbers("faceVelocity", Element.DOUBLE, count)
                .judgedAgainst(CellFields.SMALL_SPEED)
                .write(IntStream.range(0, count)
                        .mapToDouble(this::firstVelocity)
                        .toArray());
        drift = workspace.numbers("faceDrift", Element.DOUBLE, count).judgedAgainst(CellFields.SMALL_SPEED);
        lightness = workspace.numbers("lightness", Element.REAL2, count);
        advection = workspace.numbers("advection", Element.REAL, count).judgedAgainst(1e-9);
        double[] places = IntStream.range(0, 2 * count)
                .mapToDouble(index -> {
                    int axis = index / 2 % 2;
                    int row = index / 4 / grid.columns();
                    return grid.point(index / 4 % grid.columns() + 0.5 * axis, row + 0.5 * (1 - axis))
                            .along(index % 2);
                })
                .toArray();
        drive = new ExternalForcing(
                setup.continuum(),
                workspace.numbers("facePlace", Element.DOUBLE2, count).write(places),
                workspace.reals(ExternalForcing.SAMPLES, count),
                workspace,
                module);
        stress = new GridStress(setup, cells, velocity, workspace, module);
        workspace.keep("face_velocity", velocity);
        substep = workspace.scalar("substep");
        kickedAxis = workspace.scalar("axis");
        prepareFaces = module.pair("prepareFaces", PHASE, this::prepareFace);
        kickFaces = module.pair("kickFaces", PHASE, this::kickFace);
    }

    /** The mean over those of a face's two cells that have ice. */
    private double firstVelocity(int face) {
        int axis = face % 2;
        int column = face / 2 % grid.columns();
        int row = face / 2 / grid.columns();
        InitialCover cover = setup.continuum().initialCover();
        int[] sides = {face / 2, basin.cellAt(column - 1 + axis, row - axis)};
        boolean frozen = cover.concentration()[sides[0]] + cover.concentration()[sides[1]] > 0;
        return Arrays.stream(sides)
                .filter(cell -> faces.isOpen(axis, column, row) && (!frozen || cover.concentration()[cell] > 0))
                .mapToDouble(cell -> cover.velocity()[2 * cell + axis])
                .average()
                .orElse(0);
    }

    /** Half of a step, in which the component along {@code leading} goes first. */
    void halfStep(double time, double length, int leading) {
        int substeps = (setup.continuum().substeps(2 * length, stress.usualPliancyRate()) + 1) / 2;
        substep.set(length / substeps);
        drive.sample(time + length / 2, 2 * grid.cells());
        stress.prepare();
        prepareFaces.run(2 * grid.cells());
        for (int done = 0; done < substeps; done++) {
            stress.strain();
            for (int turn = 0; turn < 2; turn++) {
                kickedAxis.set(leading ^ turn);
                kickFaces.run(grid.cells());
            }
        }
    }

    private void prepareFace(int face) {
        int axis = face % 2;
        int other = 1 - axis;
        int column = face / 2 % grid.columns();
        int row = face / 2 / grid.columns();
        drift.set(face, 0);
        if (faces.faceAt(axis, column, row) != face || !faces.isOpen(axis, column, row)) {
            return;
        }
        int behind = basin.cellAt(column - other, row - axis);
        double scale = (cells.scale().get(face / 2) + cells.scale().get(behind)) / 2;
        Vector ice =
                cells.ice().vector(face / 2).plus(cells.ice().vector(behind)).times(0.5);
        boolean frozen = ice.y() > Faces.TRACE;
        lightness.set(
                face,
                frozen
                        ? new Vector(scale * scale, Math.min(ice.y(), 1)).times(1 / (density * ice.x()))
                        : new Vector(0, 1 / (density * usualThickness)));
        double along = velocity.get(face);
        double across = faces.acrossAt(velocity, axis, column, row);
        int back = along > 0 ? -1 : 1;
        int side = across > 0 ? -1 : 1;
        double ahead = faces.valueAt(velocity, axis, column + back * other, row + back * axis) - along;
        double aside = faces.isOpen(axis, column + side * axis, row + side * other)
                ? faces.valueAt(velocity, axis, column + side * axis, row + side * other) - along
                : 0;
        advection.set(
                face,
                scale
                        * (Math.abs(along) * ahead / faces.spacing(axis)
                                + Math.abs(across) * aside / faces.spacing(other)));
    }

    private void kickFace(int cell) {
        int axis = kickedAxis.whole();
        int face = 2 * cell + axis;
        Vector light = lightness.vector(face);
        if (light.y() == 0) {
            return;
        }
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        double along = velocity.get(face);
        double across = faces.acrossAt(velocity, axis, column, row);
        double push = advection.get(face) + stress.forceOn(axis, column, row) * light.x();
        ExternalForcing.Tendency pull = drive.tendencyAt(
                face,
                axis == 0 ? new Vector(along, across) : new Vector(across, along),
                new Vector(push * (1 - axis), push * axis),
                light.y(),
                substep.get());
        velocity.set(face, along + pull.acceleration().along(axis) * (substep.get() / pull.implicitFactor()));
        drift.add(face, velocity.get(face) * substep.get());
    }
}
