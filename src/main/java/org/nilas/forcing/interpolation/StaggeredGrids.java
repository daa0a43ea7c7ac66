package org.nilas.forcing.interpolation;

import java.util.stream.IntStream;
import org.nilas.geo.SourceGrid;

/** Recognises the u and v points of an Arakawa C grid. */
public final class StaggeredGrids {
    /** The two kinds of point may differ in number by one along each axis, and by one more in a cut of the grid. */
    private static final int MAX_EXTRA_POINTS = 2;

    private StaggeredGrids() {}

    /** Whether two grids are alike in size, and a node of one lies within a few cells of the same node of the other. */
    public static boolean areStaggered(SourceGrid one, SourceGrid other) {
        if (one.surface().getClass() != other.surface().getClass()
                || Math.abs(one.x().length - other.x().length) > MAX_EXTRA_POINTS
                || Math.abs(one.y().length - other.y().length) > MAX_EXTRA_POINTS) {
            return false;
        }
        int columns = Math.min(one.x().length, other.x().length) - 1;
        int rows = Math.min(one.y().length, other.y().length) - 1;
        return IntStream.range(0, 4).noneMatch(quarter -> {
            int column = columns * quarter / 4;
            int row = rows * quarter / 4;
            int node = row * one.x().length + column;
            return distance(one, node, other, row * other.x().length + column)
                    > MAX_EXTRA_POINTS * distance(one, node, one, node + one.x().length + 1);
        });
    }

    private static double distance(SourceGrid one, int node, SourceGrid other, int otherNode) {
        return one.surface() instanceof SourceGrid.Flat
                ? Math.hypot(one.nodeX(node) - other.nodeX(otherNode), one.nodeY(node) - other.nodeY(otherNode))
                : one.place(node).distanceTo(other.place(otherNode));
    }
}
