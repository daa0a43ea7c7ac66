package org.nilas.sph;

import org.nilas.continuum.Parcels;
import org.nilas.device.Element;
import org.nilas.fault.RunException;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.twin.Integers;
import org.nilas.twin.Library;
import org.nilas.twin.Numbers;
import org.nilas.twin.Routine;
import org.nilas.twin.Workspace;

/**
 * Lists the particles within reach of each, in an order that depends on their places alone. Beyond a periodic side lie
 * copies of the particles, and beyond a wall their mirror images. Twin: kernels/sph/neighbors.cl.
 */
final class Neighbors {
    /** For each particle, m. */
    final Numbers length;

    /** Where each particle's entries begin. */
    final Integers start;

    /** Four times the neighbour's id, plus 1 if it is mirrored in x and 2 if in y. */
    final Integers entries;

    /** From the neighbour to the particle, until the sums replace it with the Gaussian's gradient. */
    final Numbers vectors;

    private final SphSetup setup;
    private final Grid grid;
    private final Domain.Boundary boundary;
    private final Parcels parcels;
    private final Workspace workspace;
    private final Routine countNeighbors;
    private final Routine listNeighbors;

    /** Is shown each candidate of a search. */
    interface Visitor {
        void visit(int other, int flips, Vector offset);
    }

    Neighbors(SphSetup setup, Parcels parcels, Workspace workspace, Library library) {
        this.setup = setup;
        this.parcels = parcels;
        this.workspace = workspace;
        grid = setup.continuum().basin().grid();
        boundary = setup.continuum().basin().domain().boundary();
        length = workspace.numbers("smoothing", Element.REAL, parcels.count());
        start = workspace.integers("neighborStart", parcels.count() + 1L);
        entries = workspace.integers("neighbors", 1);
        vectors = workspace.numbers("neighborVectors", Element.REAL2, 1);
        workspace.keep("smoothing_length", length);
        countNeighbors = library.routine(
                "countNeighbors", Workspace.SORTING, particle -> start.set(particle, findNeighbors(particle, false)));
        listNeighbors = library.routine("listNeighbors", Workspace.SORTING, particle -> findNeighbors(particle, true));
        parcels.onGrowth(count -> {
            length.extend(count);
            start.extend(count + 1L);
        });
    }

    /** Entries are counted before they are listed, so the list cannot overflow. */
    void list() {
        parcels.locate();
        countNeighbors.run(parcels.count());
        int total = workspace.countsToStarts(start, parcels.count());
        if (total < 0) {
            throw new RunException(
                    "the particles have more than two billion neighbours between them. Use a coarser domain.resolution.");
        }
        entries.extend(total);
        vectors.extend(total);
        listNeighbors.run(parcels.count());
    }

    /** A particle that has not moved yet has the usual length. */
    double lengthOf(int particle) {
        return length.get(particle) > 0 ? length.get(particle) : setup.usualLength();
    }

    /** The signs by which mirroring multiplies x and y. */
    static Vector signs(int flips) {
        return new Vector(1 - 2 * (flips & 1), 1 - (flips & 2));
    }

    private int findNeighbors(int particle, boolean listing) {
        if (parcels.present.get(particle) == 0) {
            return 0;
        }
        double own = lengthOf(particle);
        int[] found = {0};
        search(
                parcels.position.vector(particle),
                setup.support() / 2 * (own + setup.longestLength()),
                (other, flips, offset) -> {
                    double reach = setup.support() / 2 * (own + lengthOf(other));
                    if (offset.dot(offset) < reach * reach) {
                        if (listing) {
                            entries.set(start.get(particle) + found[0], 4 * other + flips);
                            vectors.set(start.get(particle) + found[0], offset);
                        }
                        found[0]++;
                    }
                });
        return found[0];
    }

    /** Visits every particle and image in the cells that a square about a point meets. Each copy of the domain is a tile. */
    void search(Vector point, double reach, Visitor visitor) {
        boolean open = boundary == Domain.Boundary.OPEN;
        int firstColumn = open ? Math.max(grid.column(point.x() - reach), 0) : grid.column(point.x() - reach);
        int lastColumn =
                open ? Math.min(grid.column(point.x() + reach), grid.columns() - 1) : grid.column(point.x() + reach);
        for (int row = grid.row(point.y() - reach); row <= grid.row(point.y() + reach); row++) {
            int tileY = Math.floorDiv(row, grid.rows());
            for (int tileX = Math.floorDiv(firstColumn, grid.columns());
                    tileX * grid.columns() <= lastColumn && !(open && tileY != 0);
                    tileX++) {
                int flips = boundary == Domain.Boundary.WALL ? (tileX & 1) + 2 * (tileY & 1) : 0;
                int low = Math.max(firstColumn - tileX * grid.columns(), 0);
                int high = Math.min(lastColumn - tileX * grid.columns(), grid.columns() - 1);
                int line = grid.columns()
                        * ((flips & 2) != 0 ? (tileY + 1) * grid.rows() - 1 - row : row - tileY * grid.rows());
                Extent extent = grid.extent();
                Vector shift = new Vector(
                        (flips & 1) != 0 ? 2 * extent.minX() + (tileX + 1) * extent.width() : tileX * extent.width(),
                        (flips & 2) != 0 ? 2 * extent.minY() + (tileY + 1) * extent.height() : tileY * extent.height());
                int end = parcels.cells.start(line + ((flips & 1) != 0 ? grid.columns() - low : high + 1));
                for (int entry = parcels.cells.start(line + ((flips & 1) != 0 ? grid.columns() - 1 - high : low));
                        entry < end;
                        entry++) {
                    int other = parcels.cells.member(entry);
                    visitor.visit(
                            other,
                            flips,
                            point.minus(parcels.position.vector(other).each(signs(flips)))
                                    .minus(shift));
                }
            }
        }
    }
}
