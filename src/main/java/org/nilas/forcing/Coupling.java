package org.nilas.forcing;

import java.util.Optional;

/**
 * How a run is coupled to another model.
 *
 * @param meanFluxes whether what the ice gives the sea is summed over each interval
 * @param given empty unless a program drives the run
 */
public record Coupling(boolean meanFluxes, Optional<GivenFields> given) {
    public static final Coupling NONE = new Coupling(false, Optional.empty());
}
