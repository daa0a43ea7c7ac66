package org.nilas.dem.body;

import java.util.List;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/**
 * A floe at the start of a run.
 *
 * @param outline about the centroid
 * @param velocity true, along the domain's axes, m/s
 * @param spin counter-clockwise, rad/s
 */
public record Floe(Outline outline, Vector position, double thickness, Vector velocity, double spin) {
    /** From an outline on the map. */
    public static Floe at(Outline outline, double thickness, Vector velocity, double spin) {
        Vector centroid = outline.centroid();
        return new Floe(outline.map(corner -> corner.minus(centroid)), centroid, thickness, velocity, spin);
    }

    /** Its area on the map over the square of the map's scale, m². */
    public double trueArea(Environment environment) {
        return outline.area() / Math.pow(environment.scaleAt(position), 2);
    }

    /** The root of the mean area of some floes, m. */
    public static double typicalSize(List<Floe> floes) {
        return Math.sqrt(floes.stream()
                .mapToDouble(floe -> floe.outline().area())
                .average()
                .orElseThrow());
    }
}
