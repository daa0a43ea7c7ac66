package org.nilas.cli;

import org.nilas.casefile.Case;
import org.nilas.casefile.InputSummary;
import org.nilas.casefile.toml.InputLog;
import org.nilas.fault.InputException;
import org.nilas.forcing.Environment;
import org.nilas.physics.thermo.ColumnSetup;
import org.nilas.physics.tide.Tide;
import org.nilas.run.Plan;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code nilas check}. */
@Command(name = "check", description = "Reads a case and all its data, and prints what would run. Runs nothing.")
final class CheckCommand extends Subcommand {
    @Mixin
    private CaseOptions caseOptions = new CaseOptions();

    @Override
    public Integer call() {
        Case source = caseOptions.read();
        // Print how the inputs were interpreted first, as that often explains an error.
        InputSummary summary = new InputSummary(source);
        for (InputLog.Input input : source.inputs().all()) {
            row("Input", input.key() + ": " + input.description());
            if (input instanceof InputLog.Gridded gridded) {
                InputException.at(source.file() + ": " + input.key(), () -> summary.describe(gridded))
                        .forEach(line -> row("", "  " + line));
            }
        }
        Plan plan = Plan.of(source);
        Environment environment =
                plan.setup() instanceof ColumnSetup column ? column.environment() : source.environment();
        double wind = environment.wind().peakSpeed(source.duration());
        double current = environment.current().peakSpeed(source.duration());
        plan.checkWeather();
        describe(plan);
        row("Wind", "up to " + Words.number(wind, 3) + " m/s");
        row("Current", "up to " + Words.number(current, 3) + " m/s");
        source.openTide()
                .filter(tide -> !(plan.setup() instanceof Tide))
                .ifPresent(tide -> tide.description().forEach(this::row));
        row(
                "Memory",
                "about " + Words.bytes((double) plan.setup().stateBytes())
                        + " on the device, and as much again on the host");
        return Main.DONE;
    }
}
