package org.nilas.dem;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** The floes and what links them, at one time, read on the host. It holds until the model steps again. */
interface Observation {
    /**
     * A floe. Lengths and the velocity are on the map.
     *
     * @param gyration the squared radius of gyration, m²
     * @param shift how far ridging has moved the centroid, in the floe's axes
     * @param outline in the floe's axes about its centroid
     */
    record FloeState(
            boolean present,
            Vector position,
            double angle,
            Vector velocity,
            double spin,
            Vector force,
            double torque,
            double mass,
            double thickness,
            double gyration,
            Vector shift,
            Outline outline) {}

    /**
     * A pair that touches or is joined.
     *
     * @param second a floe's id, or the owner of a fixed body
     * @param joint present while they are joined
     */
    record Link(int first, int second, Push push, Optional<Ends> joint) {}

    /** A joint's ends, in the axes that {@link Joint} keeps them in. */
    record Ends(Vector firstFrom, Vector firstTo, Vector secondFrom, Vector secondTo) {}

    /** The floes by id. This and the links are large copies from a device, and may be asked from any thread. */
    IntFunction<FloeState> floes();

    /** By a floe's id, the links that it owns, in id order. */
    IntFunction<List<Link>> links();
}
