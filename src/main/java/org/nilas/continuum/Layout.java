package org.nilas.continuum;

import java.util.stream.IntStream;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * How a cell's parcels are laid out in it. Kernel: kernels/continuum/open_water.cl.
 *
 * @param perSide for each cell, the number of parcels along a side
 */
public record Layout(Pattern pattern, int[] perSide, int seed) {
    /** The three patterns of the particle-in-cell paper. */
    public enum Pattern {
        REGULAR,
        /** Alternate rows are moved a quarter of their spacing either way. */
        DIAMOND,
        RANDOM
    }

    /** One parcel at the centre of each cell. */
    public static Layout single(SeaGrid seaGrid) {
        return new Layout(
                Pattern.REGULAR,
                IntStream.generate(() -> 1).limit(seaGrid.grid().cells()).toArray(),
                0);
    }

    /** How many parcels a cell is given. */
    public int count(int cell) {
        return perSide[cell] * perSide[cell];
    }

    /** Where one of a cell's parcels starts. The random pattern depends on its permanent id. */
    Vector position(Grid grid, int cell, int index, int id) {
        int side = perSide[cell];
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        if (pattern == Pattern.RANDOM) {
            return grid.point(column + uniformRandom(2 * id), row + uniformRandom(2 * id + 1));
        }
        int line = index / side;
        double stagger = pattern == Pattern.DIAMOND ? (row * side + line) % 2 * 0.5 - 0.25 : 0;
        return grid.point(column + (index % side + 0.5 + stagger) / side, row + (line + 0.5) / side);
    }

    /** Between 0 and 1, from a counter through the finishing mix of MurmurHash3. */
    private double uniformRandom(int counter) {
        int bits = counter * 0x9e3779b9 + seed;
        bits = (bits ^ (bits >>> 16)) * 0x85ebca6b;
        bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
        return (((bits ^ (bits >>> 16)) >>> 8) + 0.5) / (1 << 24);
    }
}
