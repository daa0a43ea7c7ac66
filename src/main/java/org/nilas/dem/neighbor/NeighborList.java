package org.nilas.dem.neighbor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.particles.CellList;
import org.nilas.particles.RowList;
import org.nilas.particles.Use;

/**
 * The pairs of bodies that are within the skin of each other, found by cells, then bounding circles, then GJK. A floe owns its
 * pairs with bodies of higher id, in id order, and also lists the pairs that others own with it. So its sums do not depend on
 * where anything is stored. Kernels: kernels/dem/neighbor/pairs.cl.
 */
public final class NeighborList {
    /** How many of a floe's partners a kernel keeps from counting to listing. */
    public static final int KEPT_PARTNERS = 12;

    /** A row for each pair. State that is declared on it follows the two ids through every rebuild. */
    public final RowList pairs;

    /** The slots of each pair's two bodies. */
    public final IntArray pairBodies;

    /** The id of the second body, or of the whole that it is a piece of. */
    public final IntArray partner;

    /** The ordinal of each pair's {@link Region}. */
    public final IntArray regions;

    public final CellList incoming;
    public final PartPairs partPairs;
    private final Bodies bodies;
    private final BodyCells cells;
    private final IntArray pairStart;
    private final IntArray keptPartners;
    private final IntArray newPartner;
    private final Scalar pairCount;
    private final Search findPairs;
    private final KernelPair keyPairs;
    private final KernelPair sortIncoming;

    /** A pair lies on the border if it has a ghost of another rank's floe, and so needs the halo. */
    public enum Region {
        BORDER,
        INTERIOR
    }

    public NeighborList(Bodies bodies, SearchGrid grid, int pieces, Workspace workspace, KernelModule module) {
        this.bodies = bodies;
        cells = new BodyCells(bodies, grid, pieces, workspace, module);
        pairs = bodies.store.list("ownedPairs");
        partner = pairs.integers(Field.integer("partner"), Use.SAVED);
        newPartner = pairs.integers(Field.integer("newPartner"), Use.SCRATCH);
        pairBodies = pairs.integers(Field.integer("pairBodies", "first", "second"), Use.SCRATCH);
        regions = pairs.integers(Field.integer("pairRegion"), Use.SCRATCH);
        pairs.identifyRows(row -> bodies.store.id.particleOf(pairBodies.get(row, 0)));
        incoming = new CellList(workspace, "incoming", pairs.temporaryIntegers(Field.integer("incomingKey")), 0);
        pairStart = bodies.store.integers(Field.integer("pairStart"), Use.SCRATCH);
        keptPartners = bodies.store.temporaryIntegers(Field.integer(
                        "keptPartners",
                        IntStream.range(0, KEPT_PARTNERS)
                                .mapToObj(Integer::toString)
                                .toArray(String[]::new))
                .onlyOnDevice());
        pairCount = workspace.scalar("pairCount");
        findPairs = new Search(
                "findPairs", pairStart, pairBodies, this::findPairs, bodies.context.skin(), workspace, module);
        findPairs.kernel.comparing("keptPartners", this::compareKept);
        keyPairs = module.pair("keyPairs", Workspace.SORTING, this::keyPair);
        sortIncoming = module.pair("sortIncoming", Workspace.SORTING, this::sortIncoming);
        partPairs = new PartPairs(bodies, this, workspace, module);
    }

    public int count() {
        return pairs.count();
    }

    public Pair at(int row) {
        return new Pair(row, bodies.at(pairBodies.get(row, 0)), bodies.at(pairBodies.get(row, 1)));
    }

    /** A body's pairs in id order: those that others own with it, and then its own. */
    public List<Pair> pairsOf(int slot) {
        List<Pair> all = new ArrayList<>();
        for (int entry = incoming.start(slot); entry < incoming.start(slot + 1); entry++) {
            all.add(at(incoming.member(entry)));
        }
        for (int row = pairs.first(slot); row < pairs.end(slot); row++) {
            all.add(at(row));
        }
        return all;
    }

    /** Sorts the bodies, and lists the pairs that may touch before any point has moved half the skin. None may be absent. */
    public void rebuild() {
        cells.rebuild();
        int count = bodies.store.count();
        int total =
                findPairs.run(bodies.context.parameters().contacts() ? bodies.freeCount() : 0, count, pairs::reserve);
        keyPairs.run(total);
        incoming.resize(count);
        incoming.sort(total);
        pairs.rekey(pairStart, total, partner, newPartner);
        pairCount.set(total);
        sortIncoming.run(count);
        partPairs.rebuild();
        bodies.travel.clear();
    }

    private List<int[]> findPairs(int slot, double skin) {
        Body floe = bodies.at(slot);
        List<ConvexPolygon> parts = floe.parts();
        return cells.candidates(floe).stream()
                .filter(other ->
                        circlesMeet(floe, other, skin) && Gjk.mayBeWithin(floe, parts, other, other.parts(), skin))
                .sorted(Comparator.comparingInt(Body::id))
                .map(other -> new int[] {slot, other.slot()})
                .toList();
    }

    private static boolean circlesMeet(Body a, Body b, double skin) {
        Vector offset = a.offsetFrom(b);
        double reach = a.radius() + b.radius() + skin;
        return offset.dot(offset) <= reach * reach;
    }

    private void keyPair(int row) {
        Body second = at(row).second();
        newPartner.set(row, second.wholeId());
        incoming.keys().set(row, second.slot());
        boolean border = at(row).first().isGhost() || (second.isFree() && second.isGhost());
        regions.set(row, (border ? Region.BORDER : Region.INTERIOR).ordinal());
    }

    private void sortIncoming(int slot) {
        IntArray members = incoming.members();
        for (int entry = incoming.start(slot) + 1; entry < incoming.start(slot + 1); entry++) {
            int row = members.get(entry);
            int place = entry;
            for (;
                    place > incoming.start(slot)
                            && at(members.get(place - 1)).first().id()
                                    > at(row).first().id();
                    place--) {
                members.set(place, members.get(place - 1));
            }
            members.set(place, row);
        }
    }

    private void compareKept(Audit.Output output) {
        int floes = findPairs.isListing() || !bodies.context.parameters().contacts() ? 0 : bodies.freeCount();
        int[] kept = keptPartners.read(0, floes);
        int[] counts = pairStart.read(0, floes);
        output.compareExactly(
                "keptPartners",
                tally -> IntStream.range(0, floes).forEach(slot -> {
                    List<List<Integer>> rows = IntStream.range(0, Math.min(counts[slot], KEPT_PARTNERS))
                            .mapToObj(index -> List.of(slot, kept[KEPT_PARTNERS * slot + index]))
                            .toList();
                    tally.require(bodies.at(slot).id(), findPairs.allows(slot, rows));
                }));
    }
}
