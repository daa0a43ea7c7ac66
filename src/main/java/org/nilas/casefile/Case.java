package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.casefile.toml.InputLog;
import org.nilas.fault.InputException;
import org.nilas.forcing.Coupling;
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
 * A parsed and validated case file.
 *
 * @param duration s
 * @param step the maximum time step, s; empty to choose a stable one
 * @param depth of the sea, where ice may ground
 * @param tide empty if the case has no tide
 * @param unused the keys that the case gives but its method does not read
 * @param inputs how its input files were interpreted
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
        Optional<ScalarField> depth,
        Optional<TideParameters> tide,
        Optional<ThermoParameters> thermodynamics,
        SetupFactory setupFactory,
        Output output,
        Coupling coupling,
        List<String> unused,
        InputLog inputs,
        String text) {
    /** A method's settings, from which its {@link Setup} is built. */
    public interface SetupFactory {
        /** Does the expensive part of this rank's set-up: generates the initial ice, and checks that the forcing covers it. */
        Setup prepare(Case source, Communicator world);
    }

    /** The settings of a method that runs on one rank only. */
    interface SingleRankFactory extends SetupFactory {
        Setup prepare(Case source);

        @Override
        default Setup prepare(Case source, Communicator world) {
            if (world.size() > 1) {
                throw new InputException(source.file()
                        + ": only the methods dem, sph, pic and fd run on several ranks, and this job has "
                        + world.size() + ". Run it without mpirun.");
            }
            return prepare(source);
        }
    }

    /**
     * Output settings.
     *
     * @param every the time between frames, s
     * @param grid the cells of fields.nc
     * @param seriesEvery the time between rows of series.csv, s; empty for one at each frame alone
     * @param stationEvery the time between station readings, s
     * @param loadsEvery the time between rows of loads.csv, s; empty without bodies
     * @param defaulted the keys of the intervals that the case omits, whose defaults depend on its duration
     */
    public record Output(
            double every,
            Grid grid,
            ChosenVariables variables,
            OptionalDouble seriesEvery,
            List<Station> stations,
            double stationEvery,
            OptionalDouble loadsEvery,
            Checkpoints checkpoints,
            List<String> defaulted) {}

    /**
     * When checkpoints are written, apart from on an interrupt.
     *
     * @param enabled if true, there is also one at the end
     * @param every the simulated time between them, s; empty to use wall-clock time
     */
    public record Checkpoints(boolean enabled, OptionalDouble every) {}

    /** The file name without its extension. */
    public String name() {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** Builds a new tide model, if the case has one. */
    public Optional<Tide> openTide() {
        return tide.map(parameters -> InputException.at(file + ": tide", () -> new Tide(parameters, start, water)));
    }

    /** Builds the forcing on a grid over the domain, anew on each call. */
    public Environment environment() {
        return new Environment(domain, air, water, openTide().map(Tides.class::cast), depth, coupling, start, duration);
    }

    InitialField initial(ScalarField field, InitialField.Gaps gaps) {
        return new InitialField(field, domain, start, gaps);
    }

    SeaGrid seaGrid() {
        return InputException.at(file + ": domain", () -> new SeaGrid(domain));
    }
}
