package org.nilas.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.nilas.fault.BackendException;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Mpi;

/** A command that a launcher may start on several ranks. Only the root prints. */
abstract class ParallelCommand extends Subcommand {
    /** How long other ranks wait before reporting an error, so that one common to all is printed only by the root. */
    private static final Duration ERROR_DELAY = Duration.ofSeconds(3);

    Communicator world = Communicator.alone();

    /** Whether this is not the root. It holds after the job has been left. */
    boolean silent;

    /** False for a command that another runs as a part of itself, on its own rank alone. */
    boolean joining = true;

    /** Returns the exit code. */
    abstract int run();

    @Override
    public final Integer call() {
        world = joining ? Mpi.join(System.getenv()) : world;
        silent = !world.isRoot();
        try {
            return run();
        } catch (InputException | RunException | BackendException exception) {
            if (silent) {
                Uninterruptibles.sleepUninterruptibly(ERROR_DELAY.toMillis(), TimeUnit.MILLISECONDS);
            }
            throw exception;
        }
    }

    /** Leaves the MPI job. After a failure this aborts the other ranks, which would otherwise wait for this one. */
    void leaveJob(int exitCode) {
        world.end(exitCode);
        world = Communicator.alone();
    }

    @Override
    PrintWriter out() {
        return silent ? new PrintWriter(Writer.nullWriter()) : super.out();
    }
}
