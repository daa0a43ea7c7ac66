package org.nilas.forcing.interpolation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Vector;

/** Finds the gap around the North Pole that a satellite does not see. Other gaps in a concentration are land or open water. */
public final class PoleHole {
    /** No land lies north of this latitude, and no radiometer's hole reaches south of it. */
    private static final double NORTHERNMOST_LAND = 83.7;

    /** A grid that stops south of this latitude cannot show that a gap holds the pole. */
    private static final double NEAR_POLE = 87;

    private PoleHole() {}

    /** The missing nodes that are joined to the pole; none if they are open water. */
    public static BitSet in(SourceGrid grid, double[] values) {
        BitSet hole = new BitSet();
        int[] seeds = grid.surface() instanceof SourceGrid.Flat ? new int[0] : northernmost(grid);
        if (!Arrays.stream(seeds).allMatch(node -> Double.isNaN(values[node]))) {
            return hole;
        }
        Deque<Integer> waiting = new ArrayDeque<>();
        Arrays.stream(seeds).forEach(node -> {
            hole.set(node);
            waiting.add(node);
        });
        boolean enclosed = true;
        while (!waiting.isEmpty()) {
            for (int node : GapFiller.neighbors(grid, waiting.remove()).toArray()) {
                if (Double.isNaN(values[node]) && !hole.get(node)) {
                    if (grid.place(node).latitude() > NORTHERNMOST_LAND) {
                        hole.set(node);
                        waiting.add(node);
                    } else {
                        enclosed = false;
                    }
                }
            }
        }
        // A gap that runs on to the south is a lost swath if the file has zeros, and otherwise is how it marks open
        // water.
        return enclosed || Arrays.stream(values).anyMatch(value -> value == 0) ? hole : new BitSet();
    }

    /** The nodes nearest the pole, if it is near. They lie around it, or else on the grid's rim. */
    private static int[] northernmost(SourceGrid grid) {
        int[] candidates = BilinearStencil.around(grid, new Domain.Site(Vector.ZERO, new LonLat(0, 90)))
                .filter(stencil -> !(grid.surface() instanceof SourceGrid.Geographic))
                .map(BilinearStencil::corners)
                .orElseGet(() -> GapFiller.rim(grid, true))
                .filter(node -> grid.place(node).latitude() > NEAR_POLE)
                .toArray();
        double highest = Arrays.stream(candidates)
                .mapToDouble(node -> grid.place(node).latitude())
                .max()
                .orElse(90);
        return IntStream.of(candidates)
                .filter(node -> grid.place(node).latitude() > highest - 1e-6)
                .toArray();
    }
}
