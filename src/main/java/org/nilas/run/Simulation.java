package org.nilas.run;

import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.nilas.casefile.Case;
import org.nilas.compute.Archive;
import org.nilas.compute.Stopwatch;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.BackgroundRecorder;
import org.nilas.io.output.FrameWriter;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Recorder;
import org.nilas.io.output.Summary;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.parallel.Communicator;

/** The time loop: steps a model, and writes its frames and checkpoints. Every rank runs it, and the root writes. */
public final class Simulation implements AutoCloseable {
    /** The name of the phase that reads the case and generates its ice. */
    public static final String SET_UP = "set-up";

    private static final String INTERVAL_START = "interval_start";

    /** The number of steps between progress reports doubles up to this, while they take under a second. */
    private static final int MAX_STRIDE = 64;

    private static final double SECONDS_BETWEEN_CHECKPOINTS = 1800;

    private final Plan plan;
    private final Communicator world;
    private final Optional<OutputFolder> folder;
    private final Timings timings;
    private final List<IntervalLog> logs;
    private final Model model;
    private Recorder recorder = Recorder.NONE;
    private Schedule schedule;
    private long step;
    private int stride = 1;
    private boolean firstFrameDue;

    /** The step of the last checkpoint, or −1; and the clock's time then, ns. */
    private long checkpointStep = -1;

    private long savedAt = System.nanoTime();

    /** When the present interval of the mean fluxes began, s. */
    private double intervalStart;

    /** Receives progress reports from a run. */
    public interface ProgressListener {
        /** Called periodically with the number of steps done. Returning false on any rank stops the steps. */
        boolean proceed(long steps);
    }

    /** Uses up the plan to start its model. Without a folder nothing is written. The stopwatch may already hold the time of the set-up. */
    public Simulation(
            Plan plan, Engine engine, Communicator world, Optional<OutputFolder> folder, Stopwatch stopwatch) {
        this.plan = plan;
        this.world = world;
        this.folder = folder;
        schedule = plan.schedule();
        Engine used = plan.setup().hasKernels() ? engine : Engine.reference();
        logs = folder.isPresent() ? IntervalLog.of(plan.source().output(), schedule) : List.of();
        model = stopwatch.measure(Timings.START, () -> plan.start(used, stopwatch.trace()));
        plan.setup().freeInitialState();
        plan.source().output().variables().check(model.particleVariables());
        timings = new Timings(used, model, stopwatch);
    }

    public static String version() {
        return Objects.requireNonNullElse(Simulation.class.getPackage().getImplementationVersion(), "development");
    }

    public Model model() {
        return model;
    }

    /** Seconds after the start. */
    public double time() {
        return schedule.time(step);
    }

    public boolean isFinished() {
        return step >= schedule.steps();
    }

    /** Runs to the end, and writes everything but the report. If the listener stops it, there is a checkpoint. */
    public Summary run(Optional<Restart> restart, ProgressListener listener) {
        begin(restart);
        boolean going = true;
        while (going && !isFinished()) {
            going = advanceToFrame(listener);
        }
        Summary summary = end();
        listener.proceed(step);
        return summary;
    }

    /** Restores a checkpoint if there is one, and opens the files. */
    public void begin(Optional<Restart> restart) {
        restart.ifPresent(from -> timings.time(Timings.CHECKPOINTS, () -> restore(from)));
        timings.beginSteps(restart.map(from -> from.progress().stepSeconds()).orElse(0.0));
        recordingFailure(() -> {
            folder.filter(given -> world.isRoot())
                    .ifPresent(given -> timings.time(Timings.OUTPUT, () -> open(given, restart)));
            return true;
        });
        firstFrameDue = restart.isEmpty();
    }

    /** It waits until the run goes on, as a program may first set fields. */
    private void writeFirstFrame() {
        if (firstFrameDue) {
            firstFrameDue = false;
            writeDue(true, true);
        }
    }

    private void restore(Restart from) {
        step = from.progress().step();
        checkpointStep = step;
        Archive.Saved saved = from.checkpoint().state(from.progress().time());
        model.restore(saved, step);
        intervalStart = saved.has(INTERVAL_START) ? saved.read(INTERVAL_START)[0] : time();
        logs.forEach(log -> log.resume(model, schedule, step));
    }

    private void open(OutputFolder given, Optional<Restart> restart) {
        Case source = plan.source();
        restart.ifPresentOrElse(
                from -> given.resume(from.checkpoint(), source.text()), () -> given.start(source.text()));
        recorder = new BackgroundRecorder(
                new FrameWriter(
                        given,
                        "Nilas " + version(),
                        source.start(),
                        source.domain().projection(),
                        source.output().grid()),
                timings.trace());
    }

    /** If the work fails, the summary says so and the frames stay readable. Bad input before any new step leaves the summary alone. */
    private boolean recordingFailure(BooleanSupplier work) {
        try {
            return work.getAsBoolean();
        } catch (RunException | InputException failure) {
            try {
                if (failure instanceof RunException || step > Math.max(checkpointStep, 0)) {
                    summarize(Summary.Outcome.FAILED);
                }
            } catch (RunException second) {
                failure.addSuppressed(second);
            }
            throw failure;
        }
    }

    /** Steps to the next frame, and returns whether the listener let it. */
    public boolean advanceToFrame(ProgressListener listener) {
        return recordingFailure(() -> advanceTo(schedule.nextFrame(step), true, listener));
    }

    /** The same for some seconds, or to the end if that is sooner. The steps are fitted so that one ends there. */
    public boolean advanceBy(double seconds, ProgressListener listener) {
        Schedule whole = plan.schedule();
        double end = whole.snapped(Math.min(time() + seconds, whole.duration()));
        reschedule(end);
        boolean arrived = recordingFailure(() -> advanceTo(schedule.steps(), whole.isFrame(end), listener));
        reschedule(whole.duration());
        return arrived;
    }

    private void reschedule(double end) {
        schedule = new Schedule(end, schedule.every(), schedule.longestStep(), schedule.mark(step));
        model.reschedule(schedule);
        logs.forEach(log -> log.resume(model, schedule, step));
    }

    private boolean advanceTo(long end, boolean endsInFrame, ProgressListener listener) {
        Case.Output output = plan.source().output();
        writeFirstFrame();
        while (step < end) {
            if (world.any(!listener.proceed(step))) {
                return false;
            }
            long frame = schedule.nextFrame(step);
            long loadsDue = nextMultiple(output.loadsEvery());
            long checkpointDue = nextMultiple(output.checkpoints().every());
            long target = logs.stream()
                    .mapToLong(log -> log.nextPause(step))
                    .reduce(Longs.min(frame, loadsDue, checkpointDue, (step / stride + 1) * stride), Math::min);
            long began = System.nanoTime();
            timings.timeSteps(() -> model.advanceTo(target));
            step = target;
            // Take the maximum over ranks, so that all make the same decision.
            double[] seconds = world.max((System.nanoTime() - began) * 1e-9, (System.nanoTime() - savedAt) * 1e-9);
            stride = seconds[0] < 1
                    ? Math.min(2 * stride, MAX_STRIDE)
                    : Math.max(1, seconds[0] > 10 ? stride / 2 : stride);
            if (step == end) {
                closeInterval();
            }
            writeDue(step == end ? endsInFrame : step == frame, step == loadsDue);
            if (output.checkpoints().every().isPresent()
                    ? step == checkpointDue
                    : output.checkpoints().enabled() && seconds[1] > SECONDS_BETWEEN_CHECKPOINTS) {
                checkpoint();
            }
        }
        return true;
    }

    private long nextMultiple(OptionalDouble interval) {
        return interval.isPresent() ? schedule.nextMultiple(step, interval.getAsDouble()) : Long.MAX_VALUE;
    }

    /** Ends the interval over which the fluxes to the sea are averaged. */
    public void closeInterval() {
        if (time() > intervalStart) {
            model.closeInterval(time() - intervalStart);
            intervalStart = time();
        }
    }

    /** Writes the readings that are due, and a frame or the loads if they are. */
    private void writeDue(boolean frame, boolean loads) {
        Case.Output output = plan.source().output();
        folder.ifPresent(given -> timings.time(Timings.OUTPUT, () -> {
            logs.forEach(log -> log.record(model, step, frame, recorder));
            if (frame || loads) {
                model.takeLoads().forEach(load -> recorder.append(time(), load));
            }
            if (frame) {
                // Two frames at once would double the memory.
                recorder.flush();
                model.writeFrame(output.grid(), recorder.only(output.variables()::includes));
            }
        }));
    }

    /** Writes one, if there is a folder and none of this step yet. */
    public void checkpoint() {
        writeFirstFrame();
        if (folder.isPresent() && checkpointStep != step) {
            timings.time(
                    Timings.CHECKPOINTS,
                    () -> recorder.checkpoint(plan.source().text(), archive -> {
                        new Progress(schedule, step, timings.stepSeconds()).save(archive);
                        if (plan.source().coupling().meanFluxes()) {
                            archive.append(INTERVAL_START, intervalStart);
                        }
                        model.save(archive);
                    }));
            checkpointStep = step;
            savedAt = System.nanoTime();
        }
    }

    /** Writes the last checkpoint and the summary, and closes the files. A run that is not finished always gets a checkpoint. */
    public Summary end() {
        recordingFailure(() -> {
            writeFirstFrame();
            if (!isFinished() || plan.source().output().checkpoints().enabled()) {
                checkpoint();
            }
            timings.time(Timings.OUTPUT, this::close);
            return true;
        });
        return summarize(isFinished() ? Summary.Outcome.FINISHED : Summary.Outcome.INTERRUPTED);
    }

    private Summary summarize(Summary.Outcome outcome) {
        Summary summary = timings.summary(plan, outcome, world.size(), step);
        folder.filter(given -> world.isRoot()).ifPresent(given -> given.writeSummary(summary));
        return summary;
    }

    /** Finishes what is being written. */
    @Override
    public void close() {
        Recorder open = recorder;
        recorder = Recorder.NONE;
        open.close();
    }
}
