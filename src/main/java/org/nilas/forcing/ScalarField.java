package org.nilas.forcing;

import org.nilas.geo.GriddedVariable;

/** A scalar field in space and time, as a case gives it. */
public sealed interface ScalarField {
    /** Its location in the case file, for messages. */
    String origin();

    /** A formula, which may be a constant. */
    record Computed(String origin, Formula formula) implements ScalarField {}

    /** A variable of a file. */
    record Gridded(String origin, GriddedVariable variable) implements ScalarField {}

    /** Whether both are computed, or both lie on one grid at the same times. */
    default boolean isCompatibleWith(ScalarField other) {
        if (this instanceof Gridded one && other instanceof Gridded another) {
            return one.variable().grid().matches(another.variable().grid())
                    && one.variable().times().equals(another.variable().times());
        }
        return this instanceof Computed && other instanceof Computed;
    }
}
