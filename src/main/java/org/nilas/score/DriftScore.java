package org.nilas.score;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.nilas.geometry.Vector;
import org.nilas.io.input.grid.ObservedDrift;

/**
 * A run compared with observed drift. Velocities are displacements on the observations' grid divided by the window, m/s.
 *
 * @param skipped windows that the run does not cover
 * @param windRule empty if the run's wind can no longer be read
 */
public record DriftScore(List<Window> windows, List<ObservedDrift> skipped, Optional<WindRule> windRule) {
    /** One observation, with the model's velocity and the mean wind there. */
    public record Match(Vector observed, Vector modelled, Vector wind) {}

    /** {@code unmatched} counts the observations that have no floe near them. */
    public record Window(Instant start, Instant end, List<Match> matches, int unmatched) {}

    /** The baseline: the mean wind, scaled and turned, with both numbers fitted to the same observations. */
    public record WindRule(Vector factor) {
        /** The least-squares complex factor. */
        static WindRule fit(List<Match> matches) {
            Vector product = matches.stream()
                    .map(match -> match.observed().unrotate(match.wind()))
                    .reduce(Vector.ZERO, Vector::plus);
            double power = matches.stream()
                    .mapToDouble(match -> match.wind().dot(match.wind()))
                    .sum();
            return new WindRule(power > 0 ? product.times(1 / power) : Vector.ZERO);
        }

        public Vector predict(Match match) {
            return match.wind().rotate(factor);
        }

        public double degreesToTheRight() {
            return -Math.toDegrees(Math.atan2(factor.y(), factor.x()));
        }
    }

    public List<Match> matches() {
        return windows.stream().flatMap(window -> window.matches().stream()).toList();
    }

    /** The root-mean-square vector error of a prediction, m/s. */
    public static double vectorRmse(List<Match> matches, Function<Match, Vector> prediction) {
        return Math.sqrt(matches.stream()
                .map(match -> prediction.apply(match).minus(match.observed()))
                .mapToDouble(error -> error.dot(error))
                .average()
                .orElse(Double.NaN));
    }
}
