package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Fluid;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SeaGrid;
import org.nilas.forcing.Tides;
import org.nilas.geometry.Grid;
import org.nilas.model.Setup;
import org.nilas.model.Station;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.tide.Tide;
import org.nilas.physics.tide.TideParameters;

/**
 * A case, read and checked.
 *
 * @param duration s
 * @param step the longest time step, s; absent to choose a stable one
 * @param tide absent where the sea has none
 * @param unused the keys that the case gives and its method does not read
 * @param inputs what was understood of its files
 * @param text the case as TOML, with every default filled in
 */
public record Case(
        Path file,
        Instant start,
        double duration,
        OptionalDouble step,
        Domain domain,
        Fluid air,
        Fluid water,
        Optional<TideParameters> tide,
        Optional<ThermoParameters> thermodynamics,
        Recipe recipe,
        Output output,
        List<String> unused,
        Inputs inputs,
        String text) {
    /** A method with its own settings. */
    public interface Recipe {
        /** Does the work that reading a case leaves undone: makes the ice, and checks that the forcing covers it. */
        Setup prepare(Case source);

        /** The same, on one of the ranks that share the run. */
        default Setup prepare(Case source, Communicator world) {
            if (world.size() > 1) {
                throw new InputException(
                        source.file() + ": only the method dem runs on several ranks, and this job has " + world.size()
                                + ". Run it without mpirun.");
            }
            return prepare(source);
        }
    }

    /**
     * What is written.
     *
     * @param every the time between frames, s
     * @param grid the cells of fields.nc
     * @param stationEvery the time between the stations' readings, s
     * @param defaulted the keys of those two that the case does not give, and so follow its duration
     */
    public record Output(
            double every,
            Grid grid,
            List<Station> stations,
            double stationEvery,
            Checkpoints checkpoints,
            List<String> defaulted) {}

    /**
     * When checkpoints are written, besides on being told to stop.
     *
     * @param any whether at all; if so, there is one at the end
     * @param every the simulated time between them, s; absent to go by the wall clock
     */
    public record Checkpoints(boolean any, OptionalDouble every) {}

    /** The file's name without its ending. */
    public String name() {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** The tide, set up afresh. */
    public Optional<Tide> openTide() {
        return tide.map(
                parameters -> InputException.at(file + ": tide", () -> new Tide(parameters, start, water.density())));
    }

    /** The forcing on a grid over the domain, set up afresh. */
    public Environment environment() {
        return new Environment(domain, air, water, openTide().map(Tides.class::cast), start, duration);
    }

    InitialField initial(ScalarField field, InitialField.Gaps gaps) {
        return new InitialField(field, domain, start, gaps);
    }

    SeaGrid basin() {
        return InputException.at(file + ": domain", () -> new SeaGrid(domain));
    }
}
