package org.nilas.continuum.sph;

import java.util.function.Consumer;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * Finds the particles near a point through the cell list, in an order that depends only on their cells and ids. Beyond a
 * periodic side lie copies of the particles, and beyond a wall their mirror images. Kernel: kernels/continuum/sph/search.cl.
 */
final class NeighborSearch {
    /** m on the map. It is 0 until the particle first moves, which stands for the initial length. */
    final RealArray smoothingLength;

    private final SphSetup setup;
    private final Parcels parcels;
    private final Grid grid;
    private final Domain.Boundary boundary;

    /**
     * A particle, or a copy or mirror image of it.
     *
     * @param offset from the image to the point of the search, m
     */
    record Image(int slot, Mirror mirror, Vector offset) {
        boolean isWithin(double radius) {
            return offset.dot(offset) < radius * radius;
        }
    }

    NeighborSearch(SphSetup setup, Parcels parcels) {
        this.setup = setup;
        this.parcels = parcels;
        grid = setup.continuum().seaGrid().grid();
        boundary = setup.continuum().seaGrid().domain().boundary();
        smoothingLength = parcels.store.reals(
                Field.scalar("smoothingLength", Element.REAL, "m", setup.shortestLength()), Use.SAVED);
    }

    /** Half of the particle's support radius, m. The support radius of a pair is the sum of its two. */
    double halfRadius(int particle) {
        double length = smoothingLength.get(particle);
        return setup.support() / 2 * (length > 0 ? length : setup.initialLength());
    }

    /** Visits every image that is within the support radius of its pair with a particle, and some that are not. */
    void forEachCandidate(int particle, Consumer<Image> visitor) {
        forEachCandidate(
                parcels.position.vector(particle),
                halfRadius(particle) + setup.support() / 2 * setup.longestLength(),
                visitor);
    }

    /** How many neighbours a particle has, besides itself. */
    int countNeighbors(int particle) {
        int[] count = {-1};
        forEachCandidate(
                particle, image -> count[0] += image.isWithin(halfRadius(particle) + halfRadius(image.slot())) ? 1 : 0);
        return count[0];
    }

    /** Visits every image in the cells that the square about a circle touches. Each copy of the domain is a tile. */
    void forEachCandidate(Vector point, double radius, Consumer<Image> visitor) {
        boolean open = boundary == Domain.Boundary.OPEN;
        int firstColumn = open ? Math.max(grid.column(point.x() - radius), 0) : grid.column(point.x() - radius);
        int lastColumn =
                open ? Math.min(grid.column(point.x() + radius), grid.columns() - 1) : grid.column(point.x() + radius);
        Extent extent = grid.extent();
        for (int row = grid.row(point.y() - radius); row <= grid.row(point.y() + radius); row++) {
            int tileY = Math.floorDiv(row, grid.rows());
            if (open && tileY != 0) {
                continue;
            }
            for (int tileX = Math.floorDiv(firstColumn, grid.columns());
                    tileX * grid.columns() <= lastColumn;
                    tileX++) {
                boolean inX = boundary == Domain.Boundary.WALL && tileX % 2 != 0;
                boolean inY = boundary == Domain.Boundary.WALL && tileY % 2 != 0;
                Mirror mirror = Mirror.of((inX ? 1 : 0) + (inY ? 2 : 0));
                int low = Math.max(firstColumn - tileX * grid.columns(), 0);
                int high = Math.min(lastColumn - tileX * grid.columns(), grid.columns() - 1);
                int rowStart = grid.columns() * (inY ? (tileY + 1) * grid.rows() - 1 - row : row - tileY * grid.rows());
                Vector shifted = point.minus(new Vector(
                        inX ? 2 * extent.minX() + (tileX + 1) * extent.width() : tileX * extent.width(),
                        inY ? 2 * extent.minY() + (tileY + 1) * extent.height() : tileY * extent.height()));
                int first = parcels.cells.start(rowStart + (inX ? grid.columns() - 1 - high : low));
                int end = parcels.cells.start(rowStart + (inX ? grid.columns() - low : high + 1));
                for (int entry = first; entry < end; entry++) {
                    int slot = parcels.cells.member(entry);
                    visitor.accept(
                            new Image(slot, mirror, shifted.minus(mirror.reflect(parcels.position.vector(slot)))));
                }
            }
        }
    }
}
