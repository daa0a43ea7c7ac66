package org.nilas.geo;

import java.time.Instant;
import java.util.List;

/** One variable of a data file, read a time slice at a time. */
public interface GriddedVariable {
    /** The file and variable, for messages. */
    String label();

    SourceGrid grid();

    /** The ascending times of the slices; empty if the variable has no time. */
    List<Instant> times();

    /** One slice in SI units, in the grid's node order, with NaN where data is missing. */
    double[] read(int slice);
}
