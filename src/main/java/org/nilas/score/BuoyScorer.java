package org.nilas.score;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.io.input.table.BuoyTrack;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/**
 * Scores a run against buoy tracks. A virtual buoy starts at the real buoy's position in the first frame where that is on the ice, and
 * moves with the nearest floe or particle.
 */
public final class BuoyScorer {
    /** A buoy's position is not interpolated across a longer gap, s. */
    private static final double MAX_GAP = 86_400;

    /** A floe or particle carries a buoy only if its centre is within this many times its own size. */
    private static final double MAX_DISTANCE = 2;

    /** The positions of the real and virtual buoy in one frame, at {@code time} seconds after the start. */
    public record Fix(double time, LonLat observed, LonLat modelled) {
        /** The distance between the two, m. */
        public double separation() {
            return observed.distanceTo(modelled);
        }
    }

    /** A buoy's result: at least two fixes, or none and the reason. */
    public record Score(String name, List<Fix> fixes, String reason) {
        /** The length of the observed track from the first fix to fix {@code until}, m. */
        public double travelled(int until) {
            return IntStream.range(0, until)
                    .mapToDouble(fix -> fixes.get(fix)
                            .observed()
                            .distanceTo(fixes.get(fix + 1).observed()))
                    .sum();
        }

        /** The skill score, max(0, 1 − Σ separation / Σ cumulative track length). */
        public double skill() {
            double totalSeparation = fixes.stream().mapToDouble(Fix::separation).sum();
            return Math.max(
                    0,
                    1
                            - totalSeparation
                                    / IntStream.range(0, fixes.size())
                                            .mapToDouble(this::travelled)
                                            .sum());
        }
    }

    /** Follows one buoy through the frames. */
    private static final class VirtualBuoy {
        private final BuoyTrack buoy;
        private final SliceTimes times;
        private final List<Fix> fixes = new ArrayList<>();
        private String reason = "has no two fixes at the times of the frames";
        private int carrier = -1;
        private Vector offset = Vector.ZERO;

        VirtualBuoy(BuoyTrack buoy, Instant start) {
            this.buoy = buoy;
            times = SliceTimes.of(buoy.times(), start);
        }

        Optional<Vector> placeAt(double time, Projection map) {
            int before = times.before(time);
            double fraction = times.fraction(time);
            boolean inGap = times.seconds()[times.after(before)] - times.seconds()[before] > MAX_GAP;
            if (buoy.times().size() < 2 || fraction < 0 || fraction > 1 || (inGap && fraction % 1 != 0)) {
                return Optional.empty();
            }
            return Optional.of(onMap(map, buoy.places().get(before))
                    .toward(onMap(map, buoy.places().get(before + 1)), fraction));
        }

        void follow(Snapshot frame, Projection map) {
            placeAt(frame.time(), map).ifPresent(place -> {
                if (carrier < 0) {
                    attach(frame, place);
                }
                if (carrier >= 0 && Double.isFinite(frame.position(carrier).x())) {
                    Vector modelled = frame.position(carrier).plus(offset.rotate(rotation(frame)));
                    fixes.add(new Fix(
                            frame.time(), map.toEarth(place.x(), place.y()), map.toEarth(modelled.x(), modelled.y())));
                }
            });
        }

        private void attach(Snapshot frame, Vector place) {
            double[] areas = frame.get(Variable.AREA);
            ToDoubleFunction<Integer> distance =
                    particle -> frame.position(particle).minus(place).length();
            carrier = IntStream.range(0, areas.length)
                    .filter(particle -> distance.applyAsDouble(particle) <= MAX_DISTANCE * Math.sqrt(areas[particle]))
                    .boxed()
                    .min(Comparator.comparingDouble(distance))
                    .orElse(-1);
            if (carrier < 0) {
                reason = "is not on the model's ice";
            } else {
                offset = place.minus(frame.position(carrier)).unrotate(rotation(frame));
            }
        }

        private Vector rotation(Snapshot frame) {
            return Vector.heading(frame.has(Variable.ANGLE) ? frame.get(Variable.ANGLE)[carrier] : 0);
        }
    }

    private BuoyScorer() {}

    static Vector onMap(Projection map, LonLat place) {
        Projection.Point point = map.toMap(place);
        return new Vector(point.x(), point.y());
    }

    public static List<Score> score(OutputFolder folder, List<BuoyTrack> buoys) {
        try (FrameReader reader = new FrameReader(folder)) {
            DriftScorer.checkHasParticles(reader, folder);
            Projection map = reader.projection()
                    .orElseThrow(() -> new InputException(folder.path()
                            + " is a run on a flat plane, where no buoy has a place. Run it with domain.crs."));
            List<VirtualBuoy> virtualBuoys = buoys.stream()
                    .map(buoy -> new VirtualBuoy(buoy, reader.start()))
                    .toList();
            List<Variable> needed = Stream.of(Variable.X, Variable.Y, Variable.AREA, Variable.ANGLE)
                    .filter(reader::has)
                    .toList();
            for (int index = 0; index < reader.times().length; index++) {
                Snapshot frame = reader.snapshot(index, needed);
                virtualBuoys.parallelStream().forEach(virtual -> virtual.follow(frame, map));
            }
            List<Score> scores = virtualBuoys.stream()
                    .map(each ->
                            new Score(each.buoy.name(), each.fixes.size() < 2 ? List.of() : each.fixes, each.reason))
                    .toList();
            if (scores.stream().allMatch(score -> score.fixes().isEmpty())) {
                throw new InputException(
                        scores.isEmpty()
                                ? "the files have no position of any buoy. Check their columns."
                                : "no buoy can be scored: %s, with %s, %s. Check time.start, and that the ice covers the buoys."
                                        .formatted(
                                                scores.get(0).name(),
                                                Words.times(buoys.get(0).times()),
                                                scores.get(0).reason()));
            }
            return scores;
        }
    }
}
