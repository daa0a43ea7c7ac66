package org.nilas.cli;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import org.nilas.dem.DemParameters;
import org.nilas.dem.Floe;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Field;
import org.nilas.forcing.Fluid;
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
        Plan plan = Plan.of(caseOptions.read());
        Environment environment = plan.scene().environment();
        double wind = plan.peakSpeed(environment.wind());
        double current = plan.peakSpeed(environment.current());
        describe(plan);
        DoubleSummaryStatistics thickness =
                plan.scene().floes().stream().mapToDouble(Floe::thickness).summaryStatistics();
        double area = plan.scene().floes().stream()
                .mapToDouble(floe -> floe.outline().area() / Math.pow(environment.scaleAt(floe.position()), 2))
                .sum();
        row(
                "Ice",
                "%s km2, from %s to %s thick"
                        .formatted(
                                Words.number(area / 1e6, 4),
                                Words.length(thickness.getMin()),
                                Words.length(thickness.getMax())));
        row("Wind", source(environment.air()) + ", up to " + Words.number(wind, 3) + " m/s");
        row("Current", source(environment.water()) + ", up to " + Words.number(current, 3) + " m/s");
        DemParameters dem = plan.source().dem();
        row(
                "Contacts",
                "%s law, stiffness %s Pa/m, damping %s Pa s/m%s"
                        .formatted(
                                dem.law().name().toLowerCase(Locale.ROOT),
                                Words.number(dem.stiffness(), 3),
                                Words.number(dem.damping(), 3),
                                dem.bonds().isPresent() ? ", frozen joints" : ""));
        row(
                "Memory",
                "about " + Words.bytes((double) plan.scene().stateBytes())
                        + " on the device, and as much again on the host");
        return Main.DONE;
    }

    private static String source(Fluid fluid) {
        return fluid.velocity().first() instanceof Field.Gridded gridded
                ? "from " + gridded.variable().label()
                : "from the case";
    }
}
