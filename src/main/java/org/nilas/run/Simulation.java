package org.nilas.run;

import com.google.common.primitives.Longs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.nilas.casefile.Case;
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
public final class Simulation {
    /** The name of the phase that reads the case and generates its ice. */
    public static final String SET_UP = "set-up";

    private static final String START = "start and compile";
    private static final String STEPS = "steps";
    private static final String OUTPUT = "output";
    private static final String CHECKPOINTS = "checkpoints";

    /** The number of steps between progress reports doubles up to this, while they take under a second. */
    private static final int MAX_STRIDE = 64;

    private static final double SECONDS_BETWEEN_CHECKPOINTS = 1800;

    private final Plan plan;
    private final Engine engine;
    private final Communicator world;
    private final OutputFolder folder;
    private final Stopwatch stopwatch;
    private final List<IntervalLog> logs;
    private long step;
    private long loadsDue;

    /** The step of the last checkpoint, or −1. */
    private long checkpointStep = -1;

    /** The wall time of the steps before the run was resumed. */
    private double earlierSeconds;

    /** The device's time in the steps since then. */
    private double kernelSeconds;

    /** Receives progress reports from a run. */
    public interface ProgressListener {
        /** Called periodically with the number of steps done. Returning false on any rank ends the run with a checkpoint. */
        boolean proceed(long steps);
    }

    /** The stopwatch may already hold the time of the set-up. */
    public Simulation(Plan plan, Engine engine, Communicator world, OutputFolder folder, Stopwatch stopwatch) {
        this.plan = plan;
        this.engine = plan.setup().hasKernels() ? engine : Engine.reference();
        this.world = world;
        this.folder = folder;
        this.stopwatch = stopwatch;
        logs = IntervalLog.of(plan.source().output(), plan.schedule());
    }

    public static String version() {
        return Objects.requireNonNullElse(Simulation.class.getPackage().getImplementationVersion(), "development");
    }

    /** Uses up the plan, and writes everything but the report. If the run fails, its summary says so and its frames stay readable. */
    public Summary run(Optional<Restart> restart, ProgressListener listener) {
        Model model = stopwatch.measure(START, () -> plan.start(engine, stopwatch.trace()));
        plan.setup().freeInitialState();
        plan.source().output().variables().check(model.particleVariables());
        restart.ifPresent(from -> stopwatch.time(CHECKPOINTS, () -> restore(model, from)));
        Map<String, Double> atStart = model.phaseSeconds();
        Summary.Outcome outcome;
        try (Recorder recorder = stopwatch.measure(OUTPUT, () -> open(restart))) {
            if (restart.isEmpty()) {
                writeDue(model, recorder, true);
            }
            outcome = loop(model, recorder, listener);
            stopwatch.time(OUTPUT, recorder::flush);
        } catch (RunException exception) {
            throw failed(model, atStart, exception);
        } catch (InputException exception) {
            throw step > Math.max(checkpointStep, 0) ? failed(model, atStart, exception) : exception;
        }
        return summarize(model, atStart, outcome);
    }

    private RuntimeException failed(Model model, Map<String, Double> atStart, RuntimeException failure) {
        try {
            summarize(model, atStart, Summary.Outcome.FAILED);
        } catch (RunException second) {
            failure.addSuppressed(second);
        }
        return failure;
    }

    private void restore(Model model, Restart from) {
        step = from.progress().step();
        checkpointStep = step;
        earlierSeconds = from.progress().stepSeconds();
        model.restore(from.checkpoint().state(from.progress().time()), step);
        logs.forEach(log -> log.resume(model, step));
    }

    private Recorder open(Optional<Restart> restart) {
        Case source = plan.source();
        if (!world.isRoot()) {
            return Recorder.NONE;
        }
        restart.ifPresentOrElse(
                from -> folder.resume(from.checkpoint(), source.text()), () -> folder.start(source.text()));
        return new BackgroundRecorder(
                new FrameWriter(
                        folder,
                        "Nilas " + version(),
                        source.start(),
                        source.domain().projection(),
                        source.output().grid()),
                stopwatch.trace());
    }

    private Summary.Outcome loop(Model model, Recorder recorder, ProgressListener listener) {
        Schedule schedule = plan.schedule();
        Case.Checkpoints checkpoints = plan.source().output().checkpoints();
        long savedAt = System.nanoTime();
        int stride = 1;
        while (step < schedule.steps()) {
            if (world.any(!listener.proceed(step))) {
                checkpoint(model, recorder);
                return Summary.Outcome.INTERRUPTED;
            }
            long frame = schedule.nextFrame(step);
            long due = checkpoints.every().isPresent()
                    ? schedule.nextMultiple(step, checkpoints.every().getAsDouble())
                    : Long.MAX_VALUE;
            loadsDue = plan.source().output().loadsEvery().stream()
                    .mapToLong(every -> schedule.nextMultiple(step, every))
                    .findFirst()
                    .orElse(Long.MAX_VALUE);
            long target = logs.stream()
                    .mapToLong(log -> log.nextPause(step))
                    .reduce(Longs.min(frame, due, loadsDue, (step / stride + 1) * stride), Math::min);
            long began = System.nanoTime();
            double before = engine.kernelSeconds();
            stopwatch.time(STEPS, () -> {
                model.advanceTo(target);
                kernelSeconds += engine.kernelSeconds() - before;
            });
            step = target;
            // Take the maximum over ranks, so that all make the same decision.
            double[] seconds = world.max((System.nanoTime() - began) * 1e-9, (System.nanoTime() - savedAt) * 1e-9);
            stride = seconds[0] < 1
                    ? Math.min(2 * stride, MAX_STRIDE)
                    : Math.max(1, seconds[0] > 10 ? stride / 2 : stride);
            writeDue(model, recorder, step == frame);
            if (checkpoints.every().isPresent()
                    ? step == due
                    : checkpoints.enabled() && seconds[1] > SECONDS_BETWEEN_CHECKPOINTS) {
                checkpoint(model, recorder);
                savedAt = System.nanoTime();
            }
        }
        if (checkpoints.enabled()) {
            checkpoint(model, recorder);
        }
        listener.proceed(step);
        return Summary.Outcome.FINISHED;
    }

    /** Writes the readings and the frame that are due. */
    private void writeDue(Model model, Recorder recorder, boolean frame) {
        Case.Output output = plan.source().output();
        stopwatch.time(OUTPUT, () -> {
            logs.forEach(log -> log.record(model, step, frame, recorder));
            if (output.loadsEvery().isPresent() && (frame || step == loadsDue)) {
                model.takeLoads()
                        .forEach(load -> recorder.append(plan.schedule().time(step), load));
            }
            if (frame) {
                model.writeFrame(output.grid(), recorder.only(output.variables()::includes));
            }
        });
    }

    private void checkpoint(Model model, Recorder recorder) {
        if (checkpointStep != step) {
            stopwatch.time(
                    CHECKPOINTS,
                    () -> recorder.checkpoint(plan.source().text(), archive -> {
                        new Progress(plan.schedule(), step, earlierSeconds + stopwatch.seconds(STEPS)).save(archive);
                        model.save(archive);
                    }));
            checkpointStep = step;
        }
    }

    private Summary summarize(Model model, Map<String, Double> atStart, Summary.Outcome outcome) {
        Map<String, Double> inSteps = new TreeMap<>(model.phaseSeconds());
        inSteps.replaceAll((phase, seconds) -> seconds - atStart.getOrDefault(phase, 0.0));
        Map<String, Double> phases = new LinkedHashMap<>();
        if (earlierSeconds > 0) {
            phases.put("earlier steps", earlierSeconds);
        }
        List.of(SET_UP, START).forEach(phase -> phases.put(phase, stopwatch.seconds(phase)));
        phases.putAll(inSteps);
        phases.put(
                "launches and waits",
                Math.max(
                        0,
                        stopwatch.seconds(STEPS)
                                - inSteps.values().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .sum()));
        List.of(OUTPUT, CHECKPOINTS).forEach(phase -> phases.put(phase, stopwatch.seconds(phase)));
        Summary summary = new Summary(
                        OutputFolder.FORMAT,
                        version(),
                        plan.source().name(),
                        outcome,
                        engine.backend().toString(),
                        engine.deviceName(),
                        engine.precision().toString(),
                        world.size(),
                        model.particles(),
                        step,
                        plan.schedule()
                                .length(step == 0 ? 0 : plan.schedule().origin().step()),
                        earlierSeconds + stopwatch.seconds(STEPS),
                        kernelSeconds,
                        0,
                        phases,
                        model.facts())
                .endedNow();
        if (world.isRoot()) {
            folder.writeSummary(summary);
        }
        return summary;
    }
}
