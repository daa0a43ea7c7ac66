package org.nilas.forcing;

import org.nilas.forcing.interpolation.Sites;

/** A tide model as a source of forcing for the ice. */
public interface Tides {
    /** The current, m/s, and the sea-surface slope per true metre. Slices must be requested in time order. */
    record Sea(Flow current, Flow slope) {}

    /** Starts a new tide run, whose current is added to a background current at the same sites. */
    Sea start(Sites sites, Flow background, double duration);
}
