package org.nilas.dem.neighbor;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.geometry.ConvexPolygon;

/**
 * Each rebuild of the neighbour list records the edges that can intersect before the next, a bit each, and a kernel clips only
 * those. That saves work and changes no bit, so the reference does without. Kernels: kernels/dem/neighbor/edge_masks.cl.
 */
public final class EdgeMasks {
    /** The name of the array. A kernel that writes it is compared with {@link #compare}. */
    public static final String NAME = "edgeMasks";

    private final Bodies bodies;
    private final PartPairs partPairs;
    private final IntArray masks;
    private final KernelPair findEdgeMasks;

    EdgeMasks(Bodies bodies, PartPairs partPairs, Workspace workspace, KernelModule module) {
        this.bodies = bodies;
        this.partPairs = partPairs;
        masks = workspace.integers(
                Field.integer(NAME, "firstCorner", "firstEdges", "secondCorner", "secondEdges")
                        .onlyOnDevice(),
                1);
        findEdgeMasks = module.deviceOnly("findEdgeMasks", Workspace.SORTING)
                .comparing(NAME, output -> compare(output, body -> true));
    }

    void rebuild() {
        masks.reserve(partPairs.count());
        findEdgeMasks.run(partPairs.count());
    }

    /** The mask of each chosen body's part must hold every edge within the skin of the other part, and only edges that exist. */
    public void compare(Audit.Output output, Predicate<Body> chosen) {
        int[] actual = masks.read(0, partPairs.count());
        output.compareExactly(NAME, tally -> {
            for (int side = 0; side < 2 * partPairs.count(); side++) {
                PartPairs.PartPair parts = partPairs.at(side / 2);
                PartPairs.PartPair seen = side % 2 == 0
                        ? parts
                        : new PartPairs.PartPair(
                                /* firstPart= */ parts.secondPart(),
                                /* secondPart= */ parts.firstPart(),
                                /* first= */ parts.second(),
                                /* second= */ parts.first());
                int edges = actual[2 * side + 1];
                if (chosen.test(seen.first())) {
                    tally.require(
                            parts.first().id(),
                            actual[2 * side] == bodies.outlines.rings.first(seen.firstPart())
                                    && (edgesInReach(seen) & ~edges) == 0
                                    && edges >>> bodies.outlines.cornerCount.get(seen.firstPart()) == 0);
                }
            }
        });
    }

    /** An edge is given to GJK as a flat triangle. */
    private int edgesInReach(PartPairs.PartPair parts) {
        ConvexPolygon own = bodies.outlines.part(parts.firstPart());
        List<ConvexPolygon> other = List.of(bodies.outlines.part(parts.secondPart()));
        return IntStream.range(0, own.size())
                .filter(edge -> Gjk.mayBeWithin(
                        parts.first(),
                        List.of(ConvexPolygon.of(List.of(own.corner(edge), own.nextCorner(edge), own.corner(edge)))),
                        parts.second(),
                        other,
                        bodies.context.skin()))
                .map(edge -> 1 << edge)
                .sum();
    }
}
