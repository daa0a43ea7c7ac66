package org.nilas.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    /** On a map, adds the longitude and latitude of the particles' x and y. */
    public static void addLonLat(Map<Variable, double[]> values, Domain domain) {
        if (domain.projection().isEmpty()) {
            return;
        }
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

    /** The corners of a floe on the map; none if it does not exist. */
    public List<Vector> outline(int floe) {
        int start = (int) get(Variable.OUTLINE_START)[floe];
        return IntStream.range(start, start + (int) get(Variable.OUTLINE_COUNT)[floe])
                .mapToObj(corner -> new Vector(get(Variable.OUTLINE_X)[corner], get(Variable.OUTLINE_Y)[corner]))
                .toList();
    }
}
