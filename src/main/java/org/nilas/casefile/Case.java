package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.nilas.dem.DemParameters;
import org.nilas.dem.Floe;
import org.nilas.dem.pack.Sizes;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Field;
import org.nilas.forcing.Fluid;
import org.nilas.geometry.Grid;

/**
 * A case, read and checked.
 *
 * @param duration s
 * @param step the longest time step, s; absent to choose a stable one
 * @param every the time between frames, s
 * @param fieldGrid the cells of fields.nc
 * @param text the case as TOML, with every default filled in
 */
public record Case(
        Path file,
        Instant start,
        double duration,
        OptionalDouble step,
        Domain domain,
        Ice ice,
        Fluid air,
        Fluid water,
        DemParameters dem,
        double every,
        Grid fieldGrid,
        String text) {

    /** Where the floes come from. */
    public sealed interface Ice {}

    /** A Voronoi pack, still to be made. */
    public record Pack(Field concentration, Field thickness, Sizes sizes, long seed) implements Ice {}

    /** Floes from a file. */
    public record Given(List<Floe> floes) implements Ice {}

    /** The file's name without its ending. */
    public String name() {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }
}
