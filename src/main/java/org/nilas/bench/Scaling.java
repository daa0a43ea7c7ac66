package org.nilas.bench;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nilas.units.Words;

/** How the size of a case goes with the number of ranks. */
public enum Scaling {
    /** It stays the same. */
    STRONG,
    /** It grows in proportion. */
    WEAK;

    /** One case on rising numbers of ranks. */
    public record Curve(List<Measurement> points) {
        public String label() {
            return points.get(0).series() + ", " + Words.count(points.get(0).particles());
        }

        /** A point's rate for each rank, as a share of the first point's. */
        public double efficiency(Measurement point) {
            return point.medianRate()
                    / point.ranks()
                    / (points.get(0).medianRate() / points.get(0).ranks());
        }
    }

    public double size(double given, int ranks) {
        return this == WEAK ? given * ranks : given;
    }

    /** From the measurements of a sweep, which has the same cases in the same order for each number of ranks. */
    public static List<Curve> curves(List<Measurement> measurements) {
        Collection<List<Measurement>> byRanks = measurements.stream()
                .collect(Collectors.groupingBy(Measurement::ranks, TreeMap::new, Collectors.toList()))
                .values();
        int cases = byRanks.size() < 2
                ? 0
                : byRanks.stream().mapToInt(List::size).min().orElse(0);
        return IntStream.range(0, cases)
                .mapToObj(index ->
                        new Curve(byRanks.stream().map(all -> all.get(index)).toList()))
                .toList();
    }
}
