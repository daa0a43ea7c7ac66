package org.nilas.forcing;

import java.util.function.Consumer;
import org.nilas.forcing.interpolation.StaggeredGrids;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;

/** A scalar field in space and time, as a case gives it. */
public sealed interface ScalarField {
    /** Its location in the case file, for messages. */
    String origin();

    /** A formula, which may be a constant. */
    record Computed(String origin, Formula formula) implements ScalarField {}

    /**
     * A variable of a file.
     *
     * @param notes is told what is filled or assumed as the variable is sampled
     */
    record Gridded(String origin, GriddedVariable variable, Consumer<String> notes) implements ScalarField {
        public Gridded(String origin, GriddedVariable variable) {
            this(origin, variable, note -> {});
        }

        void note(String note) {
            notes.accept(variable.label() + ": " + note);
        }
    }

    /**
     * A thickness over the ice at the start, from its mean over the whole cell.
     *
     * @param most the limit on the quotient where there is only a trace of ice, m
     */
    record OverIce(String origin, ScalarField overCell, ScalarField concentration, double most)
            implements ScalarField {}

    /** Whether both are computed, or both lie at the same times on one grid, or on its staggered points. */
    default boolean isCompatibleWith(ScalarField other) {
        if (this instanceof Gridded one && other instanceof Gridded another) {
            SourceGrid grid = one.variable().grid();
            return (grid.matches(another.variable().grid())
                            || StaggeredGrids.areStaggered(
                                    grid, another.variable().grid()))
                    && one.variable().times().equals(another.variable().times());
        }
        return this instanceof Computed && other instanceof Computed;
    }
}
