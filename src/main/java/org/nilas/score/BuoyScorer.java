package org.nilas.score;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.io.input.table.BuoyTrack;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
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

        /** In the carrier's own axes. */
        private Vector point = Vector.ZERO;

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

        /** {@code previous} is the frame before, or this one at the start. */
        void follow(IceFrame previous, IceFrame frame, Projection map) {
            if (carrier >= 0) {
                handOn(previous, frame);
            }
            double time = frame.frame().time();
            placeAt(time, map).ifPresent(place -> {
                if (carrier < 0 && fixes.isEmpty()) {
                    attach(frame, place, floe -> true);
                    reason = carrier < 0 ? "is not on the model's ice" : reason;
                }
                if (carrier >= 0) {
                    Vector modelled = frame.toMap(carrier, point);
                    fixes.add(
                            new Fix(time, map.toEarth(place.x(), place.y()), map.toEarth(modelled.x(), modelled.y())));
                }
            });
        }

        /** It goes with the nearest piece of a floe that splits, and to the nearest other floe from one that is removed. */
        private void handOn(IceFrame previous, IceFrame frame) {
            if (!frame.exists(carrier) && frame.frame().has(Variable.PARENT)) {
                attach(previous, previous.toMap(carrier, point), frame::exists);
            }
            int held = carrier;
            carrier = IntStream.range(0, frame.count())
                    .filter(floe -> held >= 0 && frame.exists(floe) && frame.ancestorIn(previous, floe) == held)
                    .boxed()
                    .min(Comparator.comparingDouble(
                            floe -> point.minus(frame.shift(floe)).length()))
                    .orElse(-1);
        }

        private void attach(IceFrame frame, Vector place, IntPredicate allowed) {
            ToDoubleFunction<Integer> distance =
                    particle -> frame.frame().position(particle).minus(place).length();
            carrier = IntStream.range(0, frame.count())
                    .filter(particle -> allowed.test(particle)
                            && distance.applyAsDouble(particle) <= MAX_DISTANCE * Math.sqrt(frame.area(particle)))
                    .boxed()
                    .min(Comparator.comparingDouble(distance))
                    .orElse(-1);
            point = carrier < 0 ? point : frame.toOwnAxes(carrier, place);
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
            IceFrame last = IceFrame.read(reader, 0);
            for (int index = 0; index < reader.times().length; index++) {
                IceFrame previous = last;
                IceFrame frame = IceFrame.read(reader, index);
                virtualBuoys.parallelStream().forEach(virtual -> virtual.follow(previous, frame, map));
                last = frame;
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
