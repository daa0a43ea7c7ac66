package org.nilas.physics.tide;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.nilas.forcing.Domain;
import org.nilas.forcing.ScalarField;
import org.nilas.geometry.Side;
import org.nilas.geometry.Vector;

/**
 * The settings of the tide model.
 *
 * @param domain its own extent, land and resolution, which may be wider and coarser than the ice's
 * @param depth below mean sea level, m
 * @param extraDepth added to {@code depth}, m
 * @param minimumDepth of the water at any time, m; there is no wetting and drying
 * @param friction the quadratic bottom drag coefficient
 * @param spinUp how long it runs before the start, s
 * @param step s; empty to choose one
 * @param feelsIce whether the ice's stress acts on the water
 * @param points positions along the open sides, in order; none if the boundary tide is uniform
 * @param harmonics for each constituent and point, H (cos g, sin g), m
 */
public record TideParameters(
        Domain domain,
        ScalarField depth,
        double extraDepth,
        double minimumDepth,
        double friction,
        double spinUp,
        OptionalDouble step,
        boolean feelsIce,
        Set<Side> open,
        List<Vector> points,
        Map<Constituent, List<Vector>> harmonics) {
    /** Interpolates a constituent to the nearest point on the polyline through {@code points}. */
    Vector harmonicAt(Constituent constituent, Vector place) {
        List<Vector> values = Objects.requireNonNull(harmonics.get(constituent));
        Vector found = values.get(0);
        double nearest = Double.POSITIVE_INFINITY;
        for (int index = 1; index < points.size(); index++) {
            Vector from = points.get(index - 1);
            Vector along = points.get(index).minus(from);
            double fraction = Math.max(0, Math.min(1, place.minus(from).dot(along) / along.dot(along)));
            double distance = from.plus(along.times(fraction)).minus(place).length();
            if (distance < nearest) {
                nearest = distance;
                found = values.get(index - 1).toward(values.get(index), fraction);
            }
        }
        return found;
    }
}
