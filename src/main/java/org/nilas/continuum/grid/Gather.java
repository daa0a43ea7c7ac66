package org.nilas.continuum.grid;

import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** Interpolates the motion of the faces to the parcels, bilinearly. Kernel: kernels/continuum/grid/gather.cl. */
final class Gather {
    private static final String PHASE = "gather";

    /**
     * For each of a cell's four faces, three values in a line along the face: its neighbour's, its own and its other neighbour's,
     * with the boundary condition applied. They are displacements on the map; for the diagnostics, the true ones of one second.
     */
    private static final Field STENCILS =
            Field.of("stencils", Element.DOUBLE).withArray("x", 6, "m", 1e-3).withArray("y", 6, "m", 1e-3);

    private final GridSetup setup;
    private final SeaGrid seaGrid;
    private final Faces faces;
    private final Parcels parcels;
    private final CellFields cells;
    private final GridMomentum momentum;
    private final ParticleAreas areas;
    private final RealArray stencils;
    private final IntArray flags;

    /** 1 while the stencils are of the velocity, and 0 while they are of the displacement. */
    private final Scalar observing;

    private final KernelPair prepareGather;
    private final KernelPair carryParcels;
    private final KernelPair observeParcels;

    /** A point's cell, and how far it lies from that cell's centre, from −½ to ½ of a cell. */
    private record CellPosition(int column, int row, Vector offset) {
        static CellPosition of(Grid grid, Vector point) {
            double x = (point.x() - grid.extent().minX()) * (1 / grid.cellWidth());
            double y = (point.y() - grid.extent().minY()) * (1 / grid.cellHeight());
            int column = Math.max(0, Math.min((int) x, grid.columns() - 1));
            int row = Math.max(0, Math.min((int) y, grid.rows() - 1));
            return new CellPosition(column, row, new Vector(x - column - 0.5, y - row - 0.5));
        }
    }

    Gather(
            GridSetup setup,
            Parcels parcels,
            CellFields cells,
            GridMomentum momentum,
            ParticleAreas areas,
            Workspace workspace,
            KernelModule module) {
        this.areas = areas;
        this.setup = setup;
        this.parcels = parcels;
        this.cells = cells;
        this.momentum = momentum;
        seaGrid = setup.continuum().seaGrid();
        faces = new Faces(seaGrid);
        stencils = workspace.reals(STENCILS, seaGrid.grid().cells());
        observing = workspace.scalar("observing");
        prepareGather = module.pair("prepareGather", PHASE, this::prepareGather);
        flags = GatherFlags.declare(seaGrid, areas, workspace, prepareGather);
        carryParcels = module.pair("carryParcels", PHASE, this::carryParcel).inLanes();
        observeParcels = module.pair("observeParcels", Workspace.OBSERVING, this::observeParcel)
                .inLanes();
    }

    /** Moves the parcels by the displacement of the last half step. */
    void moveParcels() {
        observing.set(0);
        cells.strips().run(prepareGather, stencils, flags);
        carryParcels.run(parcels.count());
    }

    void updateVelocities() {
        observing.set(1);
        cells.strips().run(prepareGather, stencils, flags);
        observeParcels.run(parcels.count());
    }

    /**
     * An inland face takes the value of its neighbour at sea for free slip, and the opposite value for no slip. Ice slips along a
     * barrier.
     */
    private void prepareGather(int cell) {
        RealArray values = observing.whole() != 0 ? momentum.velocity : momentum.displacement;
        double scale = observing.whole() != 0 ? 1 : cells.scale().get(cell);
        int columns = seaGrid.grid().columns();
        for (int part = 0; part < 8; part++) {
            int axis = part / 4;
            int side = (part & 2) != 0 ? 1 : -1;
            int column = cell % columns + part % 2 * (1 - axis);
            int row = cell / columns + part % 2 * axis;
            double own = faces.valueAt(values, axis, column, row);
            boolean barred = faces.hasBarrierBeside(axis, column, row, side)
                    && !seaGrid.canStep(1 - axis, cell % columns, cell / columns, side);
            double beside = barred
                    ? (faces.isAlongShore(axis, column, row, side) ? own : 0)
                    : faces.isInland(axis, column + side * axis, row + side * (1 - axis))
                            ? (setup.continuum().parameters().noSlip() ? -own : own)
                            : faces.valueAt(values, axis, column + side * axis, row + side * (1 - axis));
            int middle = 6 * axis + 3 * (part % 2) + 1;
            stencils.set(cell, middle, own * scale);
            stencils.set(cell, middle + side, beside * scale);
        }
    }

    /** One component at a point, and its difference across the cell along its own axis. */
    private record Interpolated(double value, double difference) {}

    private Interpolated interpolate(int axis, CellPosition where) {
        double aside = where.offset().along(1 - axis);
        int cell = seaGrid.cellAt(where.column(), where.row());
        double low = alongFace(cell, 6 * axis + 1, aside);
        double high = alongFace(cell, 6 * axis + 4, aside);
        return new Interpolated(low + (high - low) * (0.5 + where.offset().along(axis)), high - low);
    }

    private double alongFace(int cell, int middle, double offset) {
        double own = stencils.get(cell, middle);
        return own + (stencils.get(cell, offset < 0 ? middle - 1 : middle + 1) - own) * Math.abs(offset);
    }

    private void carryParcel(int parcel) {
        if (parcels.present.get(parcel) == 0) {
            return;
        }
        CellPosition where = CellPosition.of(seaGrid.grid(), parcels.position.vector(parcel));
        int cell = seaGrid.cellAt(where.column(), where.row());
        Interpolated alongX = interpolate(0, where);
        Interpolated alongY = interpolate(1, where);
        if (setup.particles().isPresent()) {
            double factor = (1 + alongX.difference() * (1 / faces.spacing(0)))
                    * (1 + alongY.difference() * (1 / faces.spacing(1)));
            areas.stretch(parcel, cell, factor);
        }
        parcels.moveParcel(parcel, new Vector(alongX.value(), alongY.value()));
    }

    private void observeParcel(int parcel) {
        if (parcels.present.get(parcel) != 0) {
            CellPosition where = CellPosition.of(seaGrid.grid(), parcels.position.vector(parcel));
            parcels.velocity.set(
                    parcel,
                    new Vector(
                            interpolate(0, where).value(), interpolate(1, where).value()));
        }
    }
}
