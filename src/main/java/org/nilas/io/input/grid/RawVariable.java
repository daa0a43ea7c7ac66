package org.nilas.io.input.grid;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;

/**
 * One variable of one file, in any format, before unit conversion.
 *
 * @param standardName the CF standard name, or empty
 * @param axes the axes of a vector component, if the format states them
 * @param times of the slices, in file order; empty for a single slice with no time axis
 * @param date the time of such a single slice, used only in a list of files
 * @param level a description of the vertical level, or empty
 * @param notes the assumptions made in reading, for display to the user
 * @param slices reads a slice in the file's units and the grid's node order, with NaN for missing values
 */
public record RawVariable(
        String name,
        String standardName,
        Optional<String> units,
        SourceGrid grid,
        Optional<VectorAxes> axes,
        List<Instant> times,
        Optional<Instant> date,
        String level,
        List<String> notes,
        Sampling sampling,
        IntFunction<double[]> slices) {

    /** A variable that holds at instants. */
    RawVariable(
            String name,
            String standardName,
            Optional<String> units,
            SourceGrid grid,
            Optional<VectorAxes> axes,
            List<Instant> times,
            Optional<Instant> date,
            String level,
            List<String> notes,
            IntFunction<double[]> slices) {
        this(name, standardName, units, grid, axes, times, date, level, notes, Sampling.POINTS, slices);
    }
}
