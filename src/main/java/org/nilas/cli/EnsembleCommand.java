package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.ensemble.EnsembleFolder;
import org.nilas.io.ensemble.Sweep;
import org.nilas.io.output.EnsembleFields;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.run.Restart;
import org.nilas.run.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code nilas ensemble}. */
@Command(
        name = "ensemble",
        description = "Runs a case over lists of values or seeds, and gathers the results. Given again, it goes on.")
final class EnsembleCommand extends Subcommand {
    @Mixin
    private CaseOptions caseOptions = new CaseOptions();

    @Option(
            names = "--vary",
            required = true,
            paramLabel = "KEY=A,B,...",
            description =
                    "The values of a key, such as dem.friction=0.1,0.3 or seed=1..8. Several give every combination.")
    private List<String> varied = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder of the ensemble.")
    private Path outPath = Path.of("");

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "How many members run at once. The default is one on each device.")
    private @Nullable Integer jobs;

    @Option(
            names = "--member",
            paramLabel = "N",
            description = "Runs only this member, counted from 1, as a task of a Slurm array does.")
    private @Nullable Integer only;

    @Option(names = "--list", description = "Checks and lists the members, and runs none.")
    private boolean listing;

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Mixin
    private ObservationOptions observations = new ObservationOptions();

    @Override
    public Integer call() {
        EnsembleFolder folder = new EnsembleFolder(outPath, Sweep.parse(varied));
        List<Integer> all = folder.sweep().members();
        if ((jobs != null && jobs < 1) || (only != null && !all.contains(only))) {
            throw new InputException("--jobs must be at least 1, and --member from 1 to " + all.size() + ".");
        }
        List<Integer> chosen = only == null ? all : List.of(only);
        folder.checkIsNoRun();
        // A bad value, or a folder that was made with other values, is refused before any member runs.
        Set<Integer> finished = chosen.stream()
                .filter(member ->
                        Restart.isFinished(caseOptions.read(folder.sweep().settings(member)), folder.member(member)))
                .collect(Collectors.toSet());
        if (listing) {
            chosen.forEach(member -> show(folder, member));
            return Main.DONE;
        }
        try (InterruptHandler interrupt = new InterruptHandler()) {
            run(folder, chosen, finished, interrupt);
            if (interrupt.isRequested()) {
                row("Stopped", "with checkpoints. Give the same command to go on.");
                out().flush();
                return Main.FAILED;
            }
        }
        gather(folder);
        chosen.stream().filter(member -> !folder.isFinished(member)).findFirst().ifPresent(member -> {
            throw new RunException(
                    "member %d did not finish, and %s says why. The same command goes on with the unfinished members."
                            .formatted(member, folder.log(member)));
        });
        return Main.DONE;
    }

    private synchronized void show(EnsembleFolder folder, int member) {
        row("Member " + member, String.join(", ", folder.sweep().settings(member)) + ": " + folder.describe(member));
        out().flush();
    }

    private void run(EnsembleFolder folder, List<Integer> members, Set<Integer> finished, InterruptHandler interrupt) {
        List<List<String>> engines = engineOptions.argumentsByDevice(0);
        int atOnce = Math.min(members.size(), jobs == null ? engines.size() : jobs);
        MemberRunner runner = new MemberRunner(folder, caseOptions, observations, atOnce, interrupt::isRequested);
        Queue<Integer> waiting = new ConcurrentLinkedQueue<>(members);
        Consumer<List<String>> takeMembers = engine -> {
            for (Integer member = waiting.poll(); member != null && !interrupt.isRequested(); member = waiting.poll()) {
                runner.run(member, finished.contains(member), engine);
                show(folder, member);
            }
        };
        Executor ownThread = work -> new Thread(work).start();
        CompletableFuture.allOf(IntStream.range(0, atOnce)
                        .mapToObj(job -> CompletableFuture.runAsync(
                                () -> takeMembers.accept(engines.get(job % engines.size())), ownThread))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    /** The tasks of an array take turns at this, so the last one sees them all. */
    private void gather(EnsembleFolder folder) {
        try (FolderLock lock = FolderLock.awaiting(new OutputFolder(outPath), note -> row("Note", note))) {
            row("Table", folder.writeTable().toString());
            List<Integer> members = folder.sweep().members();
            List<OutputFolder> finished = members.stream()
                    .filter(folder::isFinished)
                    .map(folder::member)
                    .toList();
            if (finished.isEmpty() || !members.stream().allMatch(folder::hasEnded)) {
                return;
            }
            String count = finished.size() + " of " + members.size() + " members";
            if (EnsembleFields.write(
                    folder.fieldsFile(),
                    finished,
                    run -> CaseFile.readSides(run.caseFile()).extent(),
                    "Nilas " + Simulation.version() + ", " + count)) {
                row("Fields", folder.fieldsFile() + ", from " + count);
            } else {
                row(
                        "Note",
                        "the members' cells or times differ, so "
                                + lock.folder().path()
                                + " has no mean and spread. Give them one output.resolution and output.every");
            }
        }
    }
}
