package org.nilas.dem.neighbor;

import java.util.ArrayList;
import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.particles.Use;

/**
 * For each pair of bodies, the pairs of their convex parts that may touch. A floe's pairs with the pieces of one still body follow
 * each other in the neighbour list. The first of them takes all the parts, so that the coast acts as one body, and the rest stay
 * idle. Kernels: kernels/dem/neighbor/pairs.cl.
 */
public final class PartPairs {
    public final IntArray starts;
    public final IntArray rows;
    public final EdgeMasks edgeMasks;
    private final Bodies bodies;
    private final NeighborList list;
    private final Search findPartPairs;
    private int count;

    /** A part of each of two bodies, by its row among all parts. */
    public record PartPair(int firstPart, int secondPart, Body first, Body second) {}

    PartPairs(Bodies bodies, NeighborList list, Workspace workspace, KernelModule module) {
        this.bodies = bodies;
        this.list = list;
        starts = list.pairs.integers(Field.integer("partPairStart"), Use.SCRATCH);
        rows = workspace.integers(Field.integer("partPairs", "firstPart", "secondPart", "firstBody", "secondBody"), 1);
        findPartPairs = new Search(
                "findPartPairs", starts, rows, this::findPartPairs, bodies.context.skin(), workspace, module);
        edgeMasks = new EdgeMasks(bodies, this, workspace, module);
    }

    public int count() {
        return count;
    }

    /** A pair's entries run from this one up to the next pair's. */
    public int start(int pairRow) {
        return starts.get(pairRow);
    }

    public PartPair at(int entry) {
        return new PartPair(
                rows.get(entry, 0), rows.get(entry, 1), bodies.at(rows.get(entry, 2)), bodies.at(rows.get(entry, 3)));
    }

    void rebuild() {
        count = findPartPairs.run(list.count(), list.count(), rows::reserve);
        edgeMasks.rebuild();
    }

    private boolean continuesRun(int row) {
        return row > 0
                && list.pairBodies.get(row, 0) == list.pairBodies.get(row - 1, 0)
                && list.partner.get(row) == list.partner.get(row - 1);
    }

    private List<int[]> findPartPairs(int row, double skin) {
        List<int[]> found = new ArrayList<>();
        if (continuesRun(row)) {
            return found;
        }
        Body a = list.at(row).first();
        for (int piece = row; piece == row || (piece < list.count() && continuesRun(piece)); piece++) {
            Body b = list.at(piece).second();
            boolean single = (a.endPart() - a.firstPart()) * (b.endPart() - b.firstPart()) == 1;
            for (int own = a.firstPart(); own < a.endPart(); own++) {
                for (int other = b.firstPart(); other < b.endPart(); other++) {
                    if (single
                            || Gjk.mayBeWithin(
                                    a,
                                    List.of(bodies.outlines.part(own)),
                                    b,
                                    List.of(bodies.outlines.part(other)),
                                    skin)) {
                        found.add(new int[] {own, other, a.slot(), b.slot()});
                    }
                }
            }
        }
        return found;
    }
}
