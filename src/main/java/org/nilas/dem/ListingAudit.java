package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Audit;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.ReferenceCellList;

/** Checks the kernels that list pairs. Only a pair within a hundredth of the skin of the limit may go either way. */
record ListingAudit(DemSetup scene, Audit audit) {
    private static final double INSIDE = 0.99;
    private static final double OUTSIDE = 1.01;

    /** The floes in their new slots, and the cell list. */
    void checkCells(DeviceMirror before, DeviceMirror after, int curveBits) {
        int floes = scene.floes().size();
        int[] keys = IntStream.range(0, floes)
                .map(slot -> scene.cells().curveKey(before.inSlot(slot).position, curveBits))
                .toArray();
        int[] order = after.integers("order", floes);
        int[] curveStart = after.integers("curveStart", 1 << (2 * curveBits));
        int[] ends = new int[curveStart.length];
        Arrays.stream(keys).forEach(key -> ends[key]++);
        Arrays.parallelPrefix(ends, Integer::sum);
        audit.compareExactly(
                "countCurve",
                "buckets",
                tally -> IntStream.range(0, floes)
                        .forEach(slot -> tally.add(before.inSlot(slot).id, ends[keys[slot]], curveStart[keys[slot]])));
        int[] sorted = Arrays.stream(keys).sorted().toArray();
        audit.compareExactly(
                "fillCurve",
                "order",
                tally -> IntStream.range(0, floes).forEach(slot -> {
                    tally.add(after.inSlot(slot).id, sorted[slot], keys[order[slot]]);
                    tally.add(
                            after.inSlot(slot).id,
                            before.floes().get(after.inSlot(slot).id).position,
                            after.inSlot(slot).position);
                }));

        ReferenceCellList<Body> cellList = cellList(after);
        int cells = scene.cells().grid().cells();
        int[] cellStart = after.integers("cellStart", cells + 1);
        audit.compareExactly(
                "countCells",
                "counts",
                tally -> IntStream.range(0, cells).forEach(cell -> {
                    List<Body> members = cellList.members(cell);
                    tally.add(
                            members.isEmpty() ? -1 : members.get(0).id,
                            members.size(),
                            cellStart[cell + 1] - cellStart[cell]);
                }));
        int[] members = after.integers("cellMembers", cellStart[cells]);
        audit.compareExactly(
                "fillCells",
                "members",
                tally -> IntStream.range(0, cells).forEach(cell -> {
                    Set<Body> found = Arrays.stream(members, cellStart[cell], cellStart[cell + 1])
                            .mapToObj(after::inSlot)
                            .collect(Collectors.toSet());
                    cellList.members(cell).forEach(body -> tally.require(body.id, found.contains(body)));
                }));
    }

    private ReferenceCellList<Body> cellList(DeviceMirror mirror) {
        return new ReferenceCellList<>(
                scene.cells(),
                mirror.bodies().stream().filter(body -> body.present).toList());
    }

    void checkPairs(DeviceMirror before, DeviceMirror after) {
        PairFinder inside = new PairFinder(scene, INSIDE * scene.skin());
        PairFinder outside = new PairFinder(scene, OUTSIDE * scene.skin());
        ReferenceCellList<Body> cellList = cellList(after);
        Map<Body, List<Body>> found = after.listed().stream()
                .collect(Collectors.groupingBy(
                        pair -> pair.first, Collectors.mapping(pair -> pair.second, Collectors.toList())));
        audit.compareExactly(
                "findPairs",
                "pairs",
                tally -> after.floes().forEach(floe -> {
                    List<Body> listed = found.getOrDefault(floe, List.of());
                    inside.neighbors(floe, cellList).forEach(other -> tally.require(floe.id, listed.contains(other)));
                    tally.require(
                            floe.id,
                            listed.equals(outside.neighbors(floe, cellList).stream()
                                    .filter(listed::contains)
                                    .toList()));
                }));
        checkIncoming(after);
        checkHistories(before, after);
        audit.compareExactly(
                "findPartPairs",
                "parts",
                tally -> after.pairs().forEach(pair -> {
                    List<Body> pieces = found.getOrDefault(pair.first, List.of()).stream()
                            .filter(other -> other.owner == pair.second.owner)
                            .toList();
                    inside.partPairs(pair.first, pieces)
                            .forEach(parts -> tally.require(pair.first.id, pair.partPairs.contains(parts)));
                    tally.require(
                            pair.first.id,
                            pair.partPairs.equals(outside.partPairs(pair.first, pieces).stream()
                                    .filter(pair.partPairs::contains)
                                    .toList()));
                }));
        audit.compareExactly(
                "findWindows",
                "edges",
                tally -> after.pairs()
                        .forEach(pair -> pair.partPairs.forEach(parts -> {
                            int[] windows = after.windowsOf(parts);
                            int own = edgesInReach(pair.first, parts.ownPart(), parts.other(), parts.otherPart());
                            int other = edgesInReach(parts.other(), parts.otherPart(), pair.first, parts.ownPart());
                            tally.require(pair.first.id, (own & ~windows[0]) == 0 && (other & ~windows[1]) == 0);
                        })));
    }

    /** Just after a listing, a pair may be passed over for no more travel than its bodies are apart. */
    void checkClearances(DeviceMirror state) {
        double[] histories = state.numbers("histories", state.listed().size() * DeviceLinks.HISTORY_REALS);
        audit.compareExactly(
                "pushPairs",
                "clearance",
                tally -> IntStream.range(0, state.listed().size()).forEach(index -> {
                    Pair pair = state.listed().get(index);
                    double wake = histories[DeviceLinks.HISTORY_REALS * index + 3];
                    pair.partPairs.stream().filter(parts -> wake > 0).forEach(parts -> {
                        Vector offset = scene.domain().nearestImage(pair.first.position.minus(parts.other().position));
                        ConvexPolygon own = pair.first
                                .parts
                                .get(parts.ownPart())
                                .map(corner -> corner.rotate(pair.first.heading).plus(offset));
                        ConvexPolygon other = parts.other()
                                .parts
                                .get(parts.otherPart())
                                .map(corner -> corner.rotate(parts.other().heading));
                        tally.require(
                                pair.first.id,
                                own.isEmpty()
                                        || other.isEmpty()
                                        || own.toGeometry().distance(other.toGeometry()) >= wake);
                    });
                }));
    }

    private void checkIncoming(DeviceMirror after) {
        int floes = scene.floes().size();
        int[] start = after.integers("incomingStart", floes + 1);
        int[] incoming = after.integers("incoming", start[floes]);
        IntFunction<List<Pair>> found = slot -> Arrays.stream(incoming, start[slot], start[slot + 1])
                .mapToObj(after.listed()::get)
                .toList();
        audit.compareExactly(
                "listIncoming",
                "pairs",
                tally -> IntStream.range(0, floes)
                        .forEach(slot -> tally.require(
                                after.inSlot(slot).id,
                                Set.copyOf(found.apply(slot)).equals(Set.copyOf(after.inSlot(slot).incoming)))));
        audit.compareExactly(
                "sortIncoming",
                "order",
                tally -> IntStream.range(0, floes)
                        .forEach(slot -> tally.require(
                                after.inSlot(slot).id, found.apply(slot).equals(after.inSlot(slot).incoming))));
    }

    private void checkHistories(DeviceMirror before, DeviceMirror after) {
        audit.compareExactly(
                "carryHistory",
                "history",
                tally -> after.pairs().forEach(pair -> {
                    Pair old = before.floes().get(pair.first.id).owned.stream()
                            .filter(earlier -> earlier.second.owner == pair.second.owner)
                            .findFirst()
                            .orElseGet(() -> new Pair(scene.domain(), pair.first, pair.second));
                    double[] expected = remembered(old);
                    double[] actual = remembered(pair);
                    IntStream.range(0, expected.length)
                            .forEach(index -> tally.add(pair.first.id, expected[index], actual[index]));
                }));
    }

    private static double[] remembered(Pair pair) {
        Joint joint = Objects.requireNonNullElseGet(pair.joint, Joint::new);
        DoubleStream ends = Stream.of(joint.firstEnd, joint.secondEnd)
                .flatMap(Stream::of)
                .flatMapToDouble(end -> DoubleStream.of(end.x(), end.y()));
        History history = pair.history;
        return DoubleStream.concat(
                        ends,
                        DoubleStream.of(
                                history.slip,
                                history.rest,
                                history.ridge,
                                joint.span,
                                joint.quiet,
                                joint.holding[0] ? 1 : 0,
                                joint.holding[1] ? 1 : 0))
                .toArray();
    }

    /** A bit for each edge of a part that lies within the skin of the other part. */
    private int edgesInReach(Body body, int part, Body other, int otherPart) {
        ConvexPolygon polygon = body.parts.get(part);
        Vector offset = scene.domain().nearestImage(body.position.minus(other.position));
        Gjk.Hull target = new Gjk.Hull(List.of(other.parts.get(otherPart)), other.heading);
        return IntStream.range(0, other.parts.get(otherPart).isEmpty() ? 0 : polygon.size())
                .filter(edge -> Gjk.mayBeWithin(
                        new Gjk.Hull(
                                List.of(ConvexPolygon.of(List.of(polygon.corner(edge), polygon.nextCorner(edge)))),
                                body.heading),
                        target,
                        offset,
                        scene.skin()))
                .map(edge -> 1 << edge)
                .sum();
    }
}
