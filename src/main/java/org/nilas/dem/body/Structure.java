package org.nilas.dem.body;

import java.util.Optional;
import org.nilas.geometry.Outline;

/**
 * A ship or a platform, which a case calls a body: a waterline that follows its track whatever its load.
 *
 * @param outline about its centroid, on the map
 * @param crushing empty if ice yields to it only as it does to other ice
 */
public record Structure(String name, Outline outline, Track track, Optional<Crushing> crushing) {
    /**
     * The pressure at which ice crushes on it.
     *
     * @param strength that pressure, or the coefficient C_R of ISO 19906, Pa
     */
    public record Crushing(double strength, boolean followsIso) {}

    /** Of any of its points, m/s. */
    public double topSpeed() {
        return track.topSpeed(outline.radius());
    }
}
