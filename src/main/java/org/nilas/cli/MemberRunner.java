package org.nilas.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.nilas.io.ensemble.EnsembleFolder;
import org.nilas.io.output.Summary;

/**
 * Runs and scores members of an ensemble, each in a process of its own so that one's failure harms no other.
 *
 * @param atOnce how many run at a time on this node
 * @param stopping whether this command has been asked to stop
 */
record MemberRunner(
        EnsembleFolder folder,
        CaseOptions caseOptions,
        ObservationOptions observations,
        int atOnce,
        BooleanSupplier stopping) {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Goes on from the member's checkpoint. One that has finished is only scored. */
    void run(int member, boolean finished, List<String> engine) {
        String out = folder.member(member).path().toString();
        folder.markFailed(member, false);
        boolean done = finished
                || succeeds(
                        member,
                        List.of("run", "--resume", "--out", out),
                        caseOptions.arguments(folder.sweep().settings(member)),
                        engine);
        if (done && !observations.arguments().isEmpty()) {
            done = succeeds(member, List.of("score", out), observations.arguments(), List.of());
        }
        boolean interrupted =
                stopping.getAsBoolean() || folder.outcome(member).equals(Optional.of(Summary.Outcome.INTERRUPTED));
        folder.markFailed(member, !done && !interrupted);
    }

    private boolean succeeds(int member, List<String> start, List<String> subject, List<String> options) {
        List<String> command = new ArrayList<>(Launcher.self(atOnce));
        List.of(start, subject, options).forEach(command::addAll);
        Process process = Launcher.start(command, folder.log(member));
        while (process.isAlive() && !stopping.getAsBoolean()) {
            Uninterruptibles.sleepUninterruptibly(POLL.toMillis(), TimeUnit.MILLISECONDS);
        }
        // This is SIGTERM, at which a run writes its checkpoint.
        process.destroy();
        return process.onExit().join().exitValue() == Main.DONE;
    }
}
