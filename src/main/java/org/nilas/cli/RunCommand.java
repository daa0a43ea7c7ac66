package org.nilas.cli;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.model.Stopwatch;
import org.nilas.output.OutputFolder;
import org.nilas.output.Summary;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.run.Reporter;
import org.nilas.run.Simulation;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code nilas run}. */
@Command(name = "run", description = "Runs a case, and writes its output folder.")
final class RunCommand extends Subcommand {
    @Mixin
    private CaseOptions caseOptions = new CaseOptions();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The output folder. The default is a new one under out/, named after the case.")
    private @Nullable Path outPath;

    @Option(names = "--overwrite", description = "Replaces the run that the --out folder already holds.")
    private boolean overwrite;

    private String noun = "particle";

    @Override
    public Integer call() {
        Stopwatch stopwatch = new Stopwatch();
        Case source = stopwatch.measure(Simulation.SET_UP, caseOptions::read);
        OutputFolder folder = outPath == null ? OutputFolder.unused(source.name()) : new OutputFolder(outPath);
        folder.checkFree(source.file(), overwrite);
        Summary summary = simulate(source, folder, stopwatch);
        if (summary.outcome() == Summary.Outcome.INTERRUPTED) {
            return Main.FAILED;
        }
        Reporter.write(folder, source);
        out().println();
        Reporter.timings(summary).forEach((phase, time) -> out().printf(Locale.ROOT, "  %-20s%s%n", phase, time));
        out().println();
        row("Speed", Words.number(summary.particleStepsPerSecond() / 1e6, 3) + " million " + noun + "-steps a second");
        row("Report", folder.reportFile().toString());
        return Main.DONE;
    }

    private Summary simulate(Case source, OutputFolder folder, Stopwatch stopwatch) {
        try (Engine engine = engineOptions.open(this)) {
            Plan plan = stopwatch.measure(Simulation.SET_UP, () -> Plan.of(source));
            describe(plan);
            noun = plan.setup().noun();
            row("Output", folder.path().toString());
            try (Interruption interruption = new Interruption();
                    ProgressBar progress =
                            new ProgressBar(out(), plan.schedule(), ProgressBar.isTerminal(), System::nanoTime)) {
                Summary summary = new Simulation(plan, engine, folder, stopwatch).run(steps -> {
                    progress.show(steps);
                    return !interruption.isRequested();
                });
                if (summary.outcome() == Summary.Outcome.INTERRUPTED) {
                    out().println();
                    row("Stopped", "after " + Words.count(summary.steps()) + " steps; the frames so far are whole");
                }
                return summary;
            }
        }
    }
}
