package org.nilas.dem.body;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** What follows from a change of a floe's outline, for reference methods. Kernels: kernels/dem/body/reshaping.cl. */
public final class Reshaping {
    /** As a share of the floe's size. */
    public static final double SHORTEST_EDGE = 1e-3;

    private Reshaping() {}

    private static void dropFlattestCorner(List<Vector> ring) {
        int flattest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int index = 0; index < ring.size(); index++) {
            Vector before = ring.get((index + ring.size() - 1) % ring.size());
            double twiceArea = ring.get(index)
                    .minus(before)
                    .cross(ring.get((index + 1) % ring.size()).minus(before));
            flattest = twiceArea < smallest ? index : flattest;
            smallest = Math.min(twiceArea, smallest);
        }
        ring.remove(flattest);
    }

    private static boolean hasShortEdge(List<Vector> ring, double size) {
        return IntStream.range(0, ring.size())
                .anyMatch(index -> ring.get((index + 1) % ring.size())
                                .minus(ring.get(index))
                                .length()
                        < SHORTEST_EDGE * size);
    }

    /** Drops corners until the rest fit and no edge is very short, since the direction of such an edge is mostly rounding. */
    public static ConvexPolygon simplify(ConvexPolygon part, int room, double size) {
        List<Vector> ring = new ArrayList<>(part.corners());
        while (ring.size() > room || (ring.size() > 3 && hasShortEdge(ring, size))) {
            dropFlattestCorner(ring);
        }
        return ConvexPolygon.of(ring.size() < 3 || hasShortEdge(ring, size) ? List.of() : ring);
    }

    /**
     * Gives a floe new parts, in its old axes, and moves its centroid to theirs. It keeps its mass, and its angular momentum about its
     * centroid.
     */
    public static void setOutline(Bodies bodies, int slot, List<ConvexPolygon> parts) {
        Body floe = bodies.at(slot);
        Moments moments = new Outline(parts).moments();
        Vector centroid = moments.centroid();
        Outline centred = new Outline(parts).map(corner -> corner.minus(centroid));
        for (int index = 0; index < parts.size(); index++) {
            bodies.outlines.setPart(floe.firstPart() + index, centred.parts().get(index));
        }
        bodies.spin.set(slot, floe.spin() * (floe.gyration() / moments.gyration()));
        bodies.thickness.set(slot, floe.thickness() * (floe.size() * floe.size() / moments.area()));
        bodies.size.set(slot, Math.sqrt(moments.area()));
        bodies.radius.set(slot, floe.outline().radius());
        bodies.firstArm.set(slot, moments.firstArm());
        bodies.secondArm.set(slot, moments.secondArm());
        bodies.position.set(slot, bodies.context.domain().wrap(floe.position().plus(centroid.rotate(floe.heading()))));
        bodies.centroidShift.set(slot, floe.centroidShift().plus(centroid));
    }
}
