package org.nilas.run;

import com.google.common.collect.Sets;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nilas.casefile.Case;
import org.nilas.casefile.toml.CaseText;
import org.nilas.fault.InputException;
import org.nilas.io.checkpoint.Checkpoint;
import org.nilas.io.checkpoint.Checkpoints;
import org.nilas.io.input.TextFile;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Schedule;
import org.nilas.parallel.Communicator;
import org.nilas.units.Words;

/** A restart from a checkpoint. The case must be the same, but may run for longer. */
public record Restart(Case source, Checkpoint checkpoint, Progress progress) implements AutoCloseable {
    private static final Set<String> CHANGEABLE_KEYS = Set.of(
            "time.duration", "time.step", "output.series_every", "output.mean_fluxes", "output.checkpoint_every");

    /** From a folder's last checkpoint, if it has one. The root must hold the folder's lock, and every rank must call this. */
    public static Optional<Restart> find(
            Case given,
            Function<List<String>, Case> reader,
            OutputFolder folder,
            Communicator world,
            Consumer<String> notes) {
        Checkpoints checkpoints = new Checkpoints(folder);
        if (world.isRoot()) {
            checkpoints.recover().ifPresent(notes);
        }
        world.barrier();
        Optional<Checkpoint> last = checkpoints.open();
        if (world.any(last.isPresent()) && last.isEmpty()) {
            throw new InputException("rank " + world.rank() + " cannot see the checkpoint in " + folder.path()
                    + ". Put the folder where every node can read it.");
        }
        if (last.isEmpty()) {
            checkUnfinished(given, folder);
            return Optional.empty();
        }
        try {
            return Optional.of(of(given, reader, last.get()));
        } catch (InputException exception) {
            last.get().close();
            throw exception;
        }
    }

    /**
     * {@code reader} reads the user's case again with extra overrides, which fix the output intervals that default from the duration,
     * and the physics of an earlier release.
     */
    private static Restart of(Case given, Function<List<String>, Case> reader, Checkpoint checkpoint) {
        Progress progress = Progress.of(checkpoint);
        CaseText stored = new CaseText(checkpoint.caseText());
        CaseText text = new CaseText(given.text());
        List<String> physics = stored.earlierPhysics(text);
        Case source = physics.isEmpty()
                        && stored.firstChange(text, CHANGEABLE_KEYS).isEmpty()
                ? given
                : reader.apply(Stream.concat(stored.overrides(given.output().defaulted()).stream(), physics.stream())
                        .toList());
        if (!physics.isEmpty()) {
            source.inputs().note("the run goes on with the physics that it began with: " + String.join(", ", physics));
        }
        checkSame(source, stored);
        if (given.duration() != progress.schedule().duration() && given.duration() <= progress.time()) {
            throw new InputException("%s: time.duration is %s, and the run has already reached %s. Lengthen it."
                    .formatted(given.file(), Words.duration(given.duration()), Words.duration(progress.time())));
        }
        return new Restart(source, checkpoint, progress);
    }

    /** Throws unless a folder without a checkpoint holds no run, or only an unfinished start of this same case. */
    private static void checkUnfinished(Case given, OutputFolder folder) {
        if (Files.exists(folder.caseFile())
                && folder.readSummary()
                        .filter(summary -> summary.outcome() != Summary.Outcome.FAILED)
                        .isEmpty()) {
            checkSame(given, new CaseText(TextFile.read(folder.caseFile())));
        } else if (folder.holdsRun()) {
            throw new InputException(folder.path()
                    + " holds a run, and no checkpoint to resume it from. "
                    + "Choose another folder with --out, or start again with --overwrite.");
        }
    }

    /** Whether a folder holds the whole run of a case. Throws if it holds one that cannot go on as this case. */
    public static boolean isFinished(Case given, OutputFolder folder) {
        if (!Files.exists(folder.caseFile())) {
            return false;
        }
        CaseText stored = new CaseText(TextFile.read(folder.caseFile()));
        CaseText text = new CaseText(given.text());
        Set<String> defaulted = Set.copyOf(given.output().defaulted());
        stored.firstChange(text, Sets.union(defaulted, CHANGEABLE_KEYS)).ifPresent(change -> {
            throw new InputException("%s: %s in %s. Give the values that it was begun with, or remove that folder."
                    .formatted(given.file(), change, folder.path()));
        });
        return stored.firstChange(text, defaulted).isEmpty()
                && folder.readSummary()
                        .filter(summary -> summary.outcome() == Summary.Outcome.FINISHED)
                        .isPresent();
    }

    private static void checkSame(Case given, CaseText stored) {
        stored.firstChange(new CaseText(given.text()), CHANGEABLE_KEYS).ifPresent(change -> {
            throw new InputException(given.file() + ": " + change
                    + " in the run that is resumed. Only time.duration, time.step, "
                    + "output.series_every, output.mean_fluxes and output.checkpoint_every may change.");
        });
    }

    /** Keeps the saved time steps, unless the case now gives another step or a longer run needs a shorter one. */
    public Plan plan(Communicator world) {
        Plan fresh = Plan.of(source, world);
        Schedule old = progress.schedule();
        boolean automatic = source.step().isEmpty() && new CaseText(checkpoint.caseText()).isWord("time.step");
        double maxStep = !automatic
                ? fresh.schedule().longestStep()
                : source.duration() == old.duration()
                        ? old.longestStep()
                        : Math.min(old.longestStep(), fresh.schedule().longestStep());
        Schedule schedule = new Schedule(source.duration(), fresh.schedule().every(), maxStep, old.origin())
                .through(old.mark(progress.step()));
        return new Plan(source, fresh.setup(), schedule, fresh.stableStep());
    }

    @Override
    public void close() {
        checkpoint.close();
    }
}
