package org.nilas.model;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geometry.Vector;

/**
 * A model's state at one time. NaN marks a particle that does not exist, or a cell with no ice.
 *
 * @param time seconds after the start
 */
public record Snapshot(double time, Map<Variable, double[]> values, Map<Total, Double> totals) {
    /** Some variables of particles, and on a map their longitude and latitude. */
    public static Set<Variable> withLonLat(Set<Variable> variables, Domain domain) {
        return Sets.union(variables, domain.projection().isEmpty() ? Set.of() : Set.of(Variable.LON, Variable.LAT));
    }

    /** On a map, adds the longitude and latitude of the particles' x and y, if a sink wants either. */
    public static void addLonLat(Map<Variable, double[]> values, Domain domain, FrameSink sink) {
        if (domain.projection().isPresent() && (sink.wants(Variable.LON) || sink.wants(Variable.LAT))) {
            addLonLat(values, domain);
        }
    }

    /** The same for a domain that is known to have a map. */
    public static void addLonLat(Map<Variable, double[]> values, Domain domain) {
        Snapshot frame = new Snapshot(0, values, Map.of());
        double[] longitudes = frame.get(Variable.X).clone();
        double[] latitudes = longitudes.clone();
        IntStream.range(0, longitudes.length)
                .parallel()
                .filter(particle -> !Double.isNaN(longitudes[particle]))
                .forEach(particle -> {
                    LonLat place = domain.site(frame.position(particle)).place();
                    longitudes[particle] = place.longitude();
                    latitudes[particle] = place.latitude();
                });
        values.putAll(Map.of(Variable.LON, longitudes, Variable.LAT, latitudes));
    }

    public boolean has(Variable variable) {
        return values.containsKey(variable);
    }

    public double[] get(Variable variable) {
        return Objects.requireNonNull(values.get(variable), variable.fileName());
    }

    public double get(Total total) {
        return Objects.requireNonNull(totals.get(total), total.name());
    }

    public Vector position(int particle) {
        return new Vector(get(Variable.X)[particle], get(Variable.Y)[particle]);
    }

    public Vector velocity(int particle) {
        return new Vector(get(Variable.U)[particle], get(Variable.V)[particle]);
    }

    /** The corners of each ship and platform on the map. */
    public List<List<Vector>> bodyOutlines() {
        List<List<Vector>> outlines = new ArrayList<>();
        int first = 0;
        for (double count : values.getOrDefault(Variable.BODY_CORNERS, new double[0])) {
            outlines.add(IntStream.range(first, first + (int) count)
                    .mapToObj(corner ->
                            new Vector(get(Variable.BODY_OUTLINE_X)[corner], get(Variable.BODY_OUTLINE_Y)[corner]))
                    .toList());
            first += (int) count;
        }
        return outlines;
    }

    /** The corners of a floe on the map; none if it does not exist. */
    public List<Vector> outline(int floe) {
        int start = (int) get(Variable.OUTLINE_START)[floe];
        double[] x = get(Variable.OUTLINE_X);
        double[] y = get(Variable.OUTLINE_Y);
        Vector[] corners = new Vector[(int) get(Variable.OUTLINE_COUNT)[floe]];
        Arrays.setAll(corners, corner -> new Vector(x[start + corner], y[start + corner]));
        return List.of(corners);
    }
}
