package org.nilas.pic;

import org.nilas.continuum.Cellwise;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.Basin;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.twin.Library;
import org.nilas.twin.Numbers;
import org.nilas.twin.Routine;
import org.nilas.twin.Workspace;

/** Gives the parcels their motion from the grid, by bilinear interpolation. Twin: kernels/pic/gather.cl. */
final class Gather {
    private final GridSetup setup;
    private final Basin basin;
    private final Faces faces;
    private final Parcels parcels;
    private final Cellwise cells;
    private final GridMomentum momentum;
    private final Territories territories;
    private final Routine carryParcels;
    private final Routine observeParcels;

    /** A point's cell, and how far it lies from that cell's centre, from −½ to ½ of it. */
    record Spot(int column, int row, Vector offset) {
        static Spot of(Grid grid, Vector point) {
            double x = (point.x() - grid.extent().minX()) / grid.cellWidth();
            double y = (point.y() - grid.extent().minY()) / grid.cellHeight();
            int column = Math.max(0, Math.min((int) x, grid.columns() - 1));
            int row = Math.max(0, Math.min((int) y, grid.rows() - 1));
            return new Spot(column, row, new Vector(x - column - 0.5, y - row - 0.5));
        }

        /** The step along an axis from its cell to one of the four nearest centres. */
        int step(int corner, int axis) {
            return (corner >> axis & 1) * (offset.along(axis) < 0 ? -1 : 1);
        }

        double weight(int corner) {
            return (corner % 2 == 0 ? 1 - Math.abs(offset.x()) : Math.abs(offset.x()))
                    * (corner < 2 ? 1 - Math.abs(offset.y()) : Math.abs(offset.y()));
        }
    }

    Gather(
            GridSetup setup,
            Parcels parcels,
            Cellwise cells,
            GridMomentum momentum,
            Territories territories,
            Library library) {
        this.territories = territories;
        this.setup = setup;
        this.parcels = parcels;
        this.cells = cells;
        this.momentum = momentum;
        basin = setup.continuum().basin();
        faces = new Faces(basin);
        carryParcels = library.routine("carryParcels", "gather", this::carryParcel);
        observeParcels = library.routine("observeParcels", Workspace.OBSERVING, this::observeParcel);
    }

    void carry() {
        carryParcels.run(parcels.count());
    }

    void observe() {
        observeParcels.run(parcels.count());
    }

    /**
     * A component, and its rise across the cell along its own axis. A face within the land stands for its neighbour at sea, or
     * for the opposite of it where ice does not slip.
     */
    private Vector component(Numbers values, int axis, Spot spot) {
        int other = 1 - axis;
        int side = spot.offset().along(other) < 0 ? -1 : 1;
        double[] ends = new double[2];
        for (int end = 0; end < 2; end++) {
            int column = spot.column() + end * other;
            int row = spot.row() + end * axis;
            double own = faces.valueAt(values, axis, column, row);
            double beside = faces.isBuried(axis, column + side * axis, row + side * other)
                    ? (setup.continuum().parameters().noSlip() ? -own : own)
                    : faces.valueAt(values, axis, column + side * axis, row + side * other);
            ends[end] = own + (beside - own) * Math.abs(spot.offset().along(other));
        }
        return new Vector(ends[0] + (ends[1] - ends[0]) * (0.5 + spot.offset().along(axis)), ends[1] - ends[0]);
    }

    private void carryParcel(int parcel) {
        if (parcels.present.get(parcel) == 0) {
            return;
        }
        Spot spot = Spot.of(basin.grid(), parcels.position.vector(parcel));
        int cell = basin.cellAt(spot.column(), spot.row());
        Vector alongX = component(momentum.drift, 0, spot).times(cells.scale().get(cell));
        Vector alongY = component(momentum.drift, 1, spot).times(cells.scale().get(cell));
        if (setup.particles().isPresent()) {
            territories.stretch(
                    parcel, cell, (1 + alongX.y() / faces.spacing(0)) * (1 + alongY.y() / faces.spacing(1)));
        }
        parcels.travel(parcel, new Vector(alongX.x(), alongY.x()));
    }

    private void observeParcel(int parcel) {
        if (parcels.present.get(parcel) != 0) {
            Spot spot = Spot.of(basin.grid(), parcels.position.vector(parcel));
            parcels.velocity.set(
                    parcel,
                    new Vector(
                            component(momentum.velocity, 0, spot).x(),
                            component(momentum.velocity, 1, spot).x()));
        }
    }
}
