package org.nilas.cli;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.device.Trace;
import org.nilas.fault.InputException;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.io.output.TraceFile;
import org.nilas.model.Total;
import org.nilas.report.Reporter;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.run.Restart;
import org.nilas.run.Simulation;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code nilas run}. */
@Command(name = "run", description = "Runs a case, and writes its output folder.")
final class RunCommand extends ParallelCommand {

    @Mixin
    private CaseOptions caseOptions = new CaseOptions();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description =
                    "The output folder. The default is a new one under out/, named after the case; with --resume, the latest of those.")
    private @Nullable Path outPath;

    @Option(names = "--overwrite", description = "Replaces the run that the --out folder already holds.")
    private boolean overwrite;

    @Option(
            names = "--resume",
            description = "Goes on from the folder's last checkpoint, or without one from the beginning.")
    private boolean resume;

    @Option(
            names = "--trace",
            description = "Writes what the host and the device did to trace.json, which Perfetto opens.")
    private boolean tracing;

    private final TraceFile trace = new TraceFile();
    private Stopwatch stopwatch = new Stopwatch(Trace.NONE);

    private String noun = "particle";

    @Override
    int run() {
        stopwatch = new Stopwatch(tracing && !silent ? trace : Trace.NONE);
        if (resume && overwrite) {
            throw new InputException("--resume keeps a run, and --overwrite replaces it. Give only one.");
        }
        Case given = stopwatch.measure(Simulation.SET_UP, caseOptions::read);
        Optional<OutputFolder> chosen = outPath != null
                ? Optional.of(new OutputFolder(outPath))
                : resume ? Optional.of(OutputFolder.latest(given.name())) : Optional.empty();
        if (!world.isRoot()) {
            // Only the root writes, and the others read the checkpoint once it has the lock.
            return run(given, chosen.orElseGet(() -> OutputFolder.unused(given.name())));
        }
        try (FolderLock lock = chosen.map(folder -> FolderLock.on(folder, this::note))
                .orElseGet(() -> FolderLock.onUnused(given.name(), this::note))) {
            return run(given, lock.folder());
        }
    }

    private int run(Case given, OutputFolder folder) {
        if (!resume && world.isRoot()) {
            folder.checkFree(given.file(), overwrite);
        }
        Optional<Restart> restart =
                resume ? stopwatch.measure(Simulation.SET_UP, () -> restart(given, folder)) : Optional.empty();
        Summary summary = simulate(given, restart, folder);
        boolean finished = summary.outcome() != Summary.Outcome.INTERRUPTED;
        if (finished && !silent) {
            stopwatch.time("report", new Reporter(folder, given.domain())::write);
            folder.writeSummary(summary.endedNow());
            noteSoftening(folder);
        }
        if (tracing && !silent) {
            row(
                    "Trace",
                    trace.write(folder)
                            + (trace.isFull()
                                    ? ", of the first " + Words.count(TraceFile.MOST_EVENTS) + " events"
                                    : ""));
        }
        if (!finished) {
            return Main.FAILED;
        }
        out().println();
        Reporter.timings(summary).forEach((phase, time) -> out().printf(Locale.ROOT, "  %-20s%s%n", phase, time));
        out().println();
        row("Speed", Words.number(summary.particleStepsPerSecond() / 1e6, 3) + " million " + noun + "-steps a second");
        row("Report", folder.reportFile().toString());
        return Main.DONE;
    }

    private void noteSoftening(OutputFolder folder) {
        Map<String, double[]> series = folder.readSeries();
        double[] softened = series.getOrDefault(Total.SOFTENED_CONTACTS.columnName(), new double[1]);
        double most = Doubles.max(softened);
        if (most > 0) {
            double contacts =
                    Objects.requireNonNull(series.get(Total.CONTACTS.columnName()))[Doubles.indexOf(softened, most)];
            note("at most %s of %s contacts were softened to allow the step; series.csv counts them"
                    .formatted(Words.count((long) most), Words.count((long) contacts)));
        }
    }

    private void note(String text) {
        row("Note", text);
    }

    private Optional<Restart> restart(Case given, OutputFolder folder) {
        Optional<Restart> found = Restart.find(given, caseOptions::read, folder, world, this::note);
        row(
                "Resume",
                found.map(Restart::progress)
                        .map(progress -> "from %s (step %s)"
                                .formatted(Words.duration(progress.time()), Words.count(progress.step())))
                        .orElse(folder.path() + " has no checkpoint, so the run starts from the beginning"));
        return found;
    }

    private Summary simulate(Case given, Optional<Restart> restart, OutputFolder folder) {
        try (Engine engine = engineOptions.open(this, world)) {
            Plan plan = stopwatch.measure(
                    Simulation.SET_UP,
                    () -> restart.map(from -> from.plan(world)).orElseGet(() -> Plan.of(given, world)));
            describe(plan);
            noun = plan.setup().noun();
            row("Output", folder.path() + (world.size() > 1 ? ", from " + world.size() + " ranks" : ""));
            try (InterruptHandler interrupt = new InterruptHandler();
                    ProgressBar progress =
                            new ProgressBar(out(), plan.schedule(), ProgressBar.isTerminal(), System::nanoTime);
                    Simulation simulation = new Simulation(plan, engine, world, Optional.of(folder), stopwatch)) {
                Summary summary = simulation.run(restart, steps -> {
                    progress.show(steps);
                    return !interrupt.isRequested();
                });
                if (summary.outcome() == Summary.Outcome.INTERRUPTED) {
                    out().println();
                    row(
                            "Stopped",
                            "after " + Words.count(summary.steps())
                                    + " steps, with a checkpoint. Add --resume to go on.");
                }
                // The MPI launcher ends the job when any rank exits, so all wait until the root has finished writing.
                world.barrier();
                leaveJob(Main.DONE);
                return summary;
            }
        } finally {
            restart.ifPresent(Restart::close);
        }
    }
}
