package org.nilas.forcing;

import org.nilas.geo.GriddedVariable;

/** One number at each place and time, as a case gives it. */
public sealed interface Field {
    /** Where the case gives it, for messages. */
    String origin();

    /** A formula, which may be a constant. */
    record Computed(String origin, Formula formula) implements Field {}

    /** A variable of a file. */
    record Gridded(String origin, GriddedVariable variable) implements Field {}
}
