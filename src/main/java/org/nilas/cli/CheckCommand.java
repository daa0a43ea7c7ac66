package org.nilas.cli;

import org.nilas.casefile.Case;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Field;
import org.nilas.forcing.Fluid;
import org.nilas.run.Plan;
import org.nilas.thermo.ColumnSetup;
import org.nilas.tide.Tide;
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
        Plan plan = Plan.of(caseOptions.read());
        Case source = plan.source();
        Environment environment =
                plan.setup() instanceof ColumnSetup column ? column.environment() : source.environment();
        double wind = environment.wind().peakSpeed(source.duration());
        double current = environment.current().peakSpeed(source.duration());
        plan.checkWeather();
        describe(plan);
        row("Wind", source(environment.air()) + ", up to " + Words.number(wind, 3) + " m/s");
        row("Current", source(environment.water()) + ", up to " + Words.number(current, 3) + " m/s");
        source.openTide()
                .filter(tide -> !(plan.setup() instanceof Tide))
                .ifPresent(tide -> tide.description().forEach(this::row));
        row(
                "Memory",
                "about " + Words.bytes((double) plan.setup().stateBytes())
                        + " on the device, and as much again on the host");
        return Main.DONE;
    }

    private static String source(Fluid fluid) {
        return fluid.velocity().first() instanceof Field.Gridded gridded
                ? "from " + gridded.variable().label()
                : "from the case";
    }
}
