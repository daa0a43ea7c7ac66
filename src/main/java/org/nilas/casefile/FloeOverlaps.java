package org.nilas.casefile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.nilas.dem.body.Floe;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** Counts the given floes that overlap each other or land at the start, as traced outlines often do. */
final class FloeOverlaps {
    /** An overlap below this share of a floe's area is the rounding of a shared edge. */
    private static final double LEAST_SHARE = 1e-6;

    private FloeOverlaps() {}

    /** A convex part of a floe, or of land if the floe's index is −1. */
    private record Part(int floe, ConvexPolygon polygon) {
        Envelope bounds() {
            Envelope bounds = new Envelope();
            polygon.corners().forEach(corner -> bounds.expandToInclude(corner.x(), corner.y()));
            return bounds;
        }
    }

    /** One floe's overlaps: with how many later floes, whether with land, and the largest as a share of the smaller area. */
    private record Count(int floes, int onLand, double largest) {
        Count plus(Count other) {
            return new Count(floes + other.floes, onLand + other.onLand, Math.max(largest, other.largest));
        }
    }

    /** What the user should know of the overlaps, if there are any. */
    static Optional<String> describe(List<Floe> floes, List<ConvexPolygon> land) {
        STRtree index = new STRtree();
        Stream.concat(
                        IntStream.range(0, floes.size()).boxed().flatMap(floe -> parts(floes, floe)),
                        land.stream().map(piece -> new Part(-1, piece)))
                .forEach(part -> index.insert(part.bounds(), part));
        index.build();
        Count all = IntStream.range(0, floes.size())
                .parallel()
                .mapToObj(floe -> count(floes, floe, index))
                .reduce(new Count(0, 0, 0), Count::plus);
        return all.floes() + all.onLand() == 0
                ? Optional.empty()
                : Optional.of(
                        "overlaps at the start: %s between floes and %s with land, the largest by %s%% of a floe's area"
                                .formatted(
                                        Words.count(all.floes()),
                                        Words.count(all.onLand()),
                                        Words.number(100 * all.largest(), 2)));
    }

    private static Stream<Part> parts(List<Floe> floes, int floe) {
        Vector position = floes.get(floe).position();
        return floes.get(floe).outline().parts().stream().map(part -> new Part(floe, part.map(position::plus)));
    }

    private static Count count(List<Floe> floes, int floe, STRtree index) {
        Map<Integer, Double> areas = new HashMap<>();
        parts(floes, floe)
                .forEach(own -> index.query(own.bounds(), item -> {
                    if (item instanceof Part other && (other.floe() < 0 || other.floe() > floe)) {
                        areas.merge(other.floe(), commonArea(own.polygon(), other.polygon()), Double::sum);
                    }
                }));
        Count count = new Count(0, 0, 0);
        for (Map.Entry<Integer, Double> entry : areas.entrySet()) {
            boolean isLand = entry.getKey() < 0;
            double share = entry.getValue()
                    / Math.min(
                            floes.get(floe).outline().area(),
                            floes.get(isLand ? floe : entry.getKey()).outline().area());
            count = share > LEAST_SHARE ? count.plus(new Count(isLand ? 0 : 1, isLand ? 1 : 0, share)) : count;
        }
        return count;
    }

    private static double commonArea(ConvexPolygon first, ConvexPolygon second) {
        ConvexPolygon left = first;
        for (int edge = 0; edge < second.size() && !left.isEmpty(); edge++) {
            left = left.cut(
                    second.corner(edge),
                    second.corner(edge).minus(second.nextCorner(edge)).perpendicular());
        }
        return left.isEmpty() ? 0 : left.area();
    }
}
