package org.nilas.geo;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Gives places to the nodes of a curvilinear grid that have none, because the model left out their block of land. */
final class MissingPlaces {
    /** A node between two known ones is placed far better than one beyond them. */
    private static final double EXTRAPOLATION_WEIGHT = 1e-6;

    private final LonLat[] places;
    private final Vector3[] sums;

    private MissingPlaces(LonLat[] places) {
        this.places = places;
        sums = new Vector3[places.length];
        Arrays.fill(sums, new Vector3(0, 0, 0));
    }

    /** Interpolates along rows and columns, in place. The second pass reaches nodes whose whole row and column were missing. */
    static void fill(LonLat[] places, int columns, int rows) {
        for (int pass = 0; pass < 2 && !Arrays.stream(places).allMatch(LonLat::isKnown); pass++) {
            MissingPlaces missing = new MissingPlaces(places);
            IntStream.range(0, rows).forEach(row -> missing.estimateAlong(row * columns, 1, columns));
            IntStream.range(0, columns).forEach(column -> missing.estimateAlong(column, columns, rows));
            Arrays.setAll(
                    places, node -> missing.sums[node].length() > 0 ? LonLat.of(missing.sums[node]) : places[node]);
        }
    }

    /** The error of linear interpolation is proportional to the product of the distances to the two nodes. */
    private void estimateAlong(int first, int stride, int count) {
        int[] known = IntStream.range(0, count)
                .filter(index -> places[first + index * stride].isKnown())
                .toArray();
        for (int index = 0; index < count && known.length >= 2; index++) {
            int found = Arrays.binarySearch(known, index);
            if (found < 0) {
                int lower = Math.max(0, Math.min(known.length - 2, -found - 2));
                int from = known[lower];
                int to = known[lower + 1];
                double product = (double) (index - from) * (to - index);
                LonLat estimate = places[first + from * stride].toward(
                        places[first + to * stride], (double) (index - from) / (to - from));
                int node = first + index * stride;
                sums[node] = sums[node].plus(
                        estimate.direction().times((product > 0 ? 1 : EXTRAPOLATION_WEIGHT) / (product * product)));
            }
        }
    }
}
