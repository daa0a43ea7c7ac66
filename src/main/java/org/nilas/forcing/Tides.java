package org.nilas.forcing;

/** A model of the tide, as the ice sees it. */
public interface Tides {
    /** The current, m/s, and the true slope of the surface. Their slices must be asked for in order. */
    record Sea(Flow current, Flow slope) {}

    /** Starts the tide afresh, on top of another current at the same sites. */
    Sea start(Sites sites, Flow background, double duration);
}
