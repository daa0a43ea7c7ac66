package org.nilas.io.input;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;

/**
 * One variable of one file, as any format gives it.
 *
 * @param standardName that of CF, or empty
 * @param axes what the format itself says that a vector's component runs along
 * @param times of the slices in the file's order; empty if there is just one, with no time
 * @param date when such a slice holds, which counts only in a list of files
 * @param level in words, or empty
 * @param notes what was decided that the user should know of
 * @param slices gives each in the file's units and the grid's order, with NaN where it is missing
 */
record Layer(
        String name,
        String standardName,
        Optional<String> units,
        SourceGrid grid,
        Optional<VectorAxes> axes,
        List<Instant> times,
        Optional<Instant> date,
        String level,
        List<String> notes,
        IntFunction<double[]> slices) {}
