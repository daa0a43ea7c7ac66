package org.nilas.run;

import java.util.Optional;
import org.nilas.casefile.Case;
import org.nilas.compute.Audit;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Trace;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.Climate;
import org.nilas.physics.thermo.ColumnSetup;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * A case ready to run: its ice generated, its forcing checked and its time steps scheduled.
 *
 * @param stableStep the longest time step that is known to be stable, s
 */
public record Plan(Case source, Setup setup, Schedule schedule, double stableStep) {

    public static Plan of(Case source) {
        return of(source, Communicator.alone());
    }

    /** Builds this rank's part of the plan. */
    public static Plan of(Case source, Communicator world) {
        if (source.coupling().meanFluxes() && world.size() > 1) {
            throw new InputException(
                    source.file() + ": output.mean_fluxes needs a single rank. Remove it, or run without mpirun.");
        }
        Setup setup = source.setupFactory().prepare(source, world);
        double stableStep = setup.stableStep();
        double step = source.step()
                .orElse(Math.min(
                        stableStep,
                        source.thermodynamics().map(ThermoParameters::step).orElse(stableStep)));
        if (!(source.duration() / step <= Limit.STEPS.most())) {
            throw new InputException(
                    "%s: a step of %s would never finish the run. Lengthen time.step, or soften the ice (dem.stiffness, dem.damping)."
                            .formatted(source.file(), Words.duration(step)));
        }
        double every = source.output().every();
        return new Plan(
                source,
                setup,
                new Schedule(
                        source.duration(), source.duration() > 0 ? Math.min(every, source.duration()) : every, step),
                stableStep);
    }

    public Model start(Engine engine) {
        return start(engine, Trace.NONE);
    }

    Model start(Engine engine, Trace trace) {
        return start(new Workspace(engine.device(), Optional.empty(), trace));
    }

    /** Starts on a device, with its kernels checked against the reference whenever the audit is active. */
    public Model startAudited(Device device, Audit audit) {
        return start(new Workspace(Optional.of(device), Optional.of(audit)));
    }

    private Model start(Workspace workspace) {
        try {
            return setup.start(schedule, workspace);
        } catch (InputException exception) {
            // An error about a field already starts with its location in the case.
            String message = String.valueOf(exception.getMessage());
            throw message.startsWith(source.file().toString()) || message.startsWith("--set")
                    ? exception
                    : new InputException(source.file() + ": " + message, exception);
        }
    }

    /** Reads all the thermodynamic forcing of the run, to find bad values before it starts. */
    public void checkWeather() {
        source.thermodynamics().ifPresent(parameters -> {
            Climate climate = new Climate(
                    parameters, setup instanceof ColumnSetup column ? column.environment() : source.environment());
            for (long step = 0; step < schedule.steps(); step = schedule.nextPause(step, parameters.step())) {
                climate.at((schedule.time(step) + schedule.time(schedule.nextPause(step, parameters.step()))) / 2);
            }
        });
    }
}
