package org.nilas.continuum.grid;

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

/** Gives the parcels their motion from the grid, by bilinear interpolation. Twin: kernels/continuum/grid/gather.cl. */
final class Gather {
    /** For each of a cell's four faces, a stencil: its value, and those of the faces on either side of it. */
    private static final int STENCIL_VALUES = 12;

    /** The bits of a cell's conditions. */
    private static final int IS_CLOSED = 1;

    private static final int IS_OFFSHORE = 2;
    private static final String PHASE = "gather";

    private final GridSetup setup;
    private final SeaGrid basin;
    private final Faces faces;
    private final Parcels parcels;
    private final CellFields cells;
    private final GridMomentum momentum;
    private final ParticleAreas territories;
    private final RealArray stencils;

    private final IntArray conditions;

    /** 1 while the stencils are of the velocity, and 0 while they are of the drift. */
    private final Scalar observing;

    private final KernelPair prepareGather;
    private final KernelPair carryParcels;
    private final KernelPair observeParcels;

    /** A point's cell, and how far it lies from that cell's centre, from −½ to ½ of it. */
    private record Spot(int column, int row, Vector offset) {
        static Spot of(Grid grid, Vector point) {
            double x = (point.x() - grid.extent().minX()) * (1 / grid.cellWidth());
            double y = (point.y() - grid.extent().minY()) * (1 / grid.cellHeight());
            int column = Math.max(0, Math.min((int) x, grid.columns() - 1));
            int row = Math.max(0, Math.min((int) y, grid.rows() - 1));
            return new Spot(column, row, new Vector(x - column - 0.5, y - row - 0.5));
        }
    }

    Gather(
            GridSetup setup,
            Parcels parcels,
            CellFields cells,
            GridMomentum momentum,
            ParticleAreas territories,
            Workspace workspace,
            KernelModule module) {
        this.territories = territories;
        this.setup = setup;
        this.parcels = parcels;
        this.cells = cells;
        this.momentum = momentum;
        basin = setup.continuum().seaGrid();
        faces = new Faces(basin);
        stencils = workspace.numbers(
                "stencils", Element.DOUBLE, (long) STENCIL_VALUES * basin.grid().cells());
        conditions = workspace.integers("conditions", basin.grid().cells());
        observing = workspace.scalar("observing");
        prepareGather = module.pair("prepareGather", PHASE, this::prepareGather);
        carryParcels = module.pair("carryParcels", PHASE, this::carryParcel).inLanes();
        observeParcels = module.pair("observeParcels", Workspace.OBSERVING, this::observeParcel)
                .inLanes();
    }

    void carry() {
        observing.set(0);
        prepareGather.run(basin.grid().cells());
        carryParcels.run(parcels.count());
    }

    void observe() {
        observing.set(1);
        prepareGather.run(basin.grid().cells());
        observeParcels.run(parcels.count());
    }

    /** Whether a short move from a cell can meet neither land nor a side of the domain, so that a kernel need not look. */
    private boolean isOffshore(int column, int row) {
        boolean clear = column > 0
                && column < basin.grid().columns() - 1
                && row > 0
                && row < basin.grid().rows() - 1;
        for (int near = 0; near < 9 && clear; near++) {
            clear = basin.isSea(column + near % 3 - 1, row + near / 3 - 1);
        }
        return clear;
    }

    /** A face within the land stands for its neighbour at sea, or for the opposite of it where ice does not slip. */
    private void prepareGather(int cell) {
        RealArray values = observing.whole() != 0 ? momentum.velocity : momentum.drift;
        double scale = observing.whole() != 0 ? 1 : cells.scale().get(cell);
        int columns = basin.grid().columns();
        for (int part = 0; part < 8; part++) {
            int axis = part / 4;
            int side = (part & 2) != 0 ? 1 : -1;
            int column = cell % columns + part % 2 * (1 - axis);
            int row = cell / columns + part % 2 * axis;
            double own = faces.valueAt(values, axis, column, row);
            double beside = faces.isBuried(axis, column + side * axis, row + side * (1 - axis))
                    ? (setup.continuum().parameters().noSlip() ? -own : own)
                    : faces.valueAt(values, axis, column + side * axis, row + side * (1 - axis));
            int stencil = STENCIL_VALUES * cell + 6 * axis + 3 * (part % 2) + 1;
            stencils.set(stencil, own * scale);
            stencils.set(stencil + side, beside * scale);
        }
        conditions.set(
                cell,
                (territories.isClosed(cell) ? IS_CLOSED : 0)
                        + (isOffshore(cell % columns, cell / columns) ? IS_OFFSHORE : 0));
    }

    /** A component, and its rise across the cell along its own axis. */
    private Vector component(int axis, Spot spot) {
        double aside = spot.offset().along(1 - axis);
        int first = STENCIL_VALUES * basin.cellAt(spot.column(), spot.row()) + 6 * axis;
        int side = aside < 0 ? -1 : 1;
        double low =
                stencils.get(first + 1) + (stencils.get(first + 1 + side) - stencils.get(first + 1)) * Math.abs(aside);
        double high =
                stencils.get(first + 4) + (stencils.get(first + 4 + side) - stencils.get(first + 4)) * Math.abs(aside);
        return new Vector(low + (high - low) * (0.5 + spot.offset().along(axis)), high - low);
    }

    private void carryParcel(int parcel) {
        if (parcels.present.get(parcel) == 0) {
            return;
        }
        Spot spot = Spot.of(basin.grid(), parcels.position.vector(parcel));
        int cell = basin.cellAt(spot.column(), spot.row());

        Vector alongX = component(0, spot);
        Vector alongY = component(1, spot);
        if (setup.particles().isPresent()) {
            double factor = (1 + alongX.y() * (1 / faces.spacing(0))) * (1 + alongY.y() * (1 / faces.spacing(1)));
            territories.stretch(parcel, cell, factor, (conditions.get(cell) & IS_CLOSED) != 0);
        }
        parcels.moveParcel(parcel, new Vector(alongX.x(), alongY.x()));
    }

    private void observeParcel(int parcel) {
        if (parcels.present.get(parcel) != 0) {
            Spot spot = Spot.of(basin.grid(), parcels.position.vector(parcel));
            parcels.velocity.set(
                    parcel,
                    new Vector(component(0, spot).x(), component(1, spot).x()));
        }
    }
}
