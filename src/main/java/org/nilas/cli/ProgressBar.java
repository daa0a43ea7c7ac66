package org.nilas.cli;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.nilas.model.Schedule;
import org.nilas.units.Words;

/** Shows a run's progress: as a bar on a terminal, and otherwise as one line for every 10%. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final double REDRAW_SECONDS = 0.2;
    private static final double LOG_INTERVAL_SECONDS = 300;

    private final PrintWriter out;
    private final Schedule schedule;
    private final boolean terminal;
    private final LongSupplier nanoTime;
    private long started;
    private long first = -1;
    private double shownAt;
    private int shownTenths;
    private boolean drawn;

    ProgressBar(PrintWriter out, Schedule schedule, boolean terminal, LongSupplier nanoTime) {
        this.out = out;
        this.schedule = schedule;
        this.terminal = terminal;
        this.nanoTime = nanoTime;
    }

    static boolean isTerminal() {
        return !Platform.isWindows()
                && NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                                .getFunction("isatty")
                                .invokeInt(new Object[] {1})
                        == 1;
    }

    /** The clock starts at the first call. */
    void show(long steps) {
        if (first < 0) {
            first = steps;
            shownTenths = (int) (10.0 * steps / schedule.steps());
            started = nanoTime.getAsLong();
            return;
        }
        double elapsed = (nanoTime.getAsLong() - started) * 1e-9;
        double done = (double) steps / schedule.steps();
        int tenths = (int) (10 * done);
        if (tenths == shownTenths && elapsed - shownAt < (terminal ? REDRAW_SECONDS : LOG_INTERVAL_SECONDS)) {
            return;
        }
        shownTenths = tenths;
        shownAt = elapsed;
        String text = String.format(
                Locale.ROOT,
                "%3d%%  %s simulated, %s left",
                (int) (100 * done),
                Words.duration(schedule.time(steps)),
                Words.duration(Math.ceil(elapsed * (schedule.steps() - steps) / (steps - first))));
        if (terminal) {
            int filled = (int) (WIDTH * done);
            out.print("\r[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + text + "\033[K");
            drawn = true;
        } else {
            out.println(text);
        }
        out.flush();
    }

    @Override
    public void close() {
        if (drawn) {
            out.println();
        }
    }
}
