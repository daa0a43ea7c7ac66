package org.nilas.geo;

import java.time.Instant;
import java.util.List;

/** One variable of a data file, read a time slice at a time. */
public interface GriddedVariable {
    /** The file and variable, for messages. */
    String label();

    SourceGrid grid();

    /** The ascending times of the slices; empty if the variable has no time. A mean stands at the middle of its period. */
    List<Instant> times();

    /** The period of each slice; empty if the slices hold at instants. */
    default List<Period> periods() {
        return List.of();
    }

    /** Whether each slice is a rate that holds all through its period, so that the file's sums are kept. */
    default boolean isStepwise() {
        return false;
    }

    /** One slice in SI units, in the grid's node order, with NaN where data is missing. */
    double[] read(int slice);
}
