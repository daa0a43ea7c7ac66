package org.nilas.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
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
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.parallel.Communicator;

/** The time loop: steps a model, and writes its frames and checkpoints. Every rank runs it, and the root writes. */
public final class Simulation {
    /** The name of the phase that reads the case and makes its ice. */
    public static final String SET_UP = "set-up";

    private static final String START = "start and compile";
    private static final String STEPS = "steps";
    private static final String OUTPUT = "output";
    private static final String CHECKPOINTS = "checkpoints";

    /** The steps between notices double up to this many, for as long as they take under a second. */
    private static final int LONGEST_STRIDE = 64;

    private static final double SECONDS_BETWEEN_CHECKPOINTS = 1800;

    private final Plan plan;
    private final Engine engine;
    private final Communicator world;
    private final OutputFolder folder;
    private final Stopwatch stopwatch;
    private long step;

    /** The step counts at which the stations are next due, and at which the last checkpoint was made. */
    private long reading;

    private long saved = -1;

    /** The wall time of the steps before the run was resumed. */
    private double earlierSeconds;

    /** Follows a run. */
    public interface Watcher {
        /** Told now and then how many steps are done. Returning false, on any rank, ends the run with a checkpoint. */
        boolean proceed(long steps);
    }

    /** The stopwatch may already hold the time of the set-up. */
    public Simulation(Plan plan, Engine engine, Communicator world, OutputFolder folder, Stopwatch stopwatch) {
        this.plan = plan;
        this.engine = plan.setup().hasKernels() ? engine : Engine.reference();
        this.world = world;
        this.folder = folder;
        this.stopwatch = stopwatch;
    }

    public static String version() {
        return Objects.requireNonNullElse(Simulation.class.getPackage().getImplementationVersion(), "development");
    }

    /** Writes everything but the report. If the run fails, its summary says so and its frames stay readable. */
    public Summary run(Optional<Resumption> resumption, Watcher watcher) {
        Model model = stopwatch.measure(START, () -> plan.start(engine));
        resumption.ifPresent(from -> stopwatch.time(CHECKPOINTS, () -> restore(model, from)));
        Map<String, Double> atStart = model.phaseSeconds();
        Summary.Outcome outcome;
        try (Recorder recorder = stopwatch.measure(OUTPUT, () -> open(resumption))) {
            if (resumption.isEmpty()) {
                writeDue(model, recorder, true);
            }
            outcome = loop(model, recorder, watcher);
            stopwatch.time(OUTPUT, recorder::flush);
        } catch (RunException exception) {
            throw failed(model, atStart, exception);
        } catch (InputException exception) {
            throw step > Math.max(saved, 0) ? failed(model, atStart, exception) : exception;
        }
        return conclude(model, atStart, outcome);
    }

    private RuntimeException failed(Model model, Map<String, Double> atStart, RuntimeException failure) {
        try {
            conclude(model, atStart, Summary.Outcome.FAILED);
        } catch (RunException second) {
            failure.addSuppressed(second);
        }
        return failure;
    }

    private void restore(Model model, Resumption from) {
        step = from.progress().step();
        saved = step;
        reading = plan.schedule()
                .resumedPause(
                        step, from.progress().reading(), plan.source().output().stationEvery());
        earlierSeconds = from.progress().stepSeconds();
        model.restore(from.checkpoint(), step);
    }

    private Recorder open(Optional<Resumption> resumption) {
        Case source = plan.source();
        if (!world.isRoot()) {
            return Recorder.NONE;
        }
        resumption.ifPresentOrElse(
                from -> folder.resume(from.checkpoint(), source.text()), () -> folder.start(source.text()));
        return new BackgroundRecorder(new FrameWriter(
                folder,
                "Nilas " + version(),
                source.start(),
                source.domain().projection(),
                source.output().grid()));
    }

    private Summary.Outcome loop(Model model, Recorder recorder, Watcher watcher) {
        Schedule schedule = plan.schedule();
        Case.Checkpoints wanted = plan.source().output().checkpoints();
        long savedAt = System.nanoTime();
        int stride = 1;
        while (step < schedule.steps()) {
            if (world.any(!watcher.proceed(step))) {
                checkpoint(model, recorder);
                return Summary.Outcome.INTERRUPTED;
            }
            long frame = schedule.nextFrame(step);
            long due = wanted.every().isPresent()
                    ? schedule.nextMultiple(step, wanted.every().getAsDouble())
                    : Long.MAX_VALUE;
            long target = Math.min(Math.min(reading, due), (step / stride + 1) * stride);
            long began = System.nanoTime();
            stopwatch.time(STEPS, () -> model.advanceTo(target));
            step = target;
            // The ranks' clocks differ, and they must decide alike.
            double[] seconds = world.greatest((System.nanoTime() - began) * 1e-9, (System.nanoTime() - savedAt) * 1e-9);
            stride = seconds[0] < 1
                    ? Math.min(2 * stride, LONGEST_STRIDE)
                    : Math.max(1, seconds[0] > 10 ? stride / 2 : stride);
            writeDue(model, recorder, step == frame);
            if (wanted.every().isPresent() ? step == due : wanted.any() && seconds[1] > SECONDS_BETWEEN_CHECKPOINTS) {
                checkpoint(model, recorder);
                savedAt = System.nanoTime();
            }
        }
        if (wanted.any()) {
            checkpoint(model, recorder);
        }
        watcher.proceed(step);
        return Summary.Outcome.FINISHED;
    }

    /** The stations are always due with a frame. */
    private void writeDue(Model model, Recorder recorder, boolean frame) {
        Case.Output output = plan.source().output();
        stopwatch.time(OUTPUT, () -> {
            if (step == reading) {
                List<Reading> readings = output.stations().isEmpty() ? List.of() : model.read(output.stations());
                IntStream.range(0, readings.size())
                        .forEach(index -> recorder.append(
                                plan.schedule().time(step), output.stations().get(index), readings.get(index)));
                reading = plan.schedule().nextPause(step, output.stationEvery());
            }
            if (frame) {
                model.writeFrame(output.grid(), recorder);
            }
        });
    }

    private void checkpoint(Model model, Recorder recorder) {
        if (saved != step) {
            stopwatch.time(
                    CHECKPOINTS,
                    () -> recorder.checkpoint(plan.source().text(), archive -> {
                        new Progress(plan.schedule(), step, reading, earlierSeconds + stopwatch.seconds(STEPS))
                                .save(archive);
                        model.save(archive);
                    }));
            saved = step;
        }
    }

    private Summary conclude(Model model, Map<String, Double> atStart, Summary.Outcome outcome) {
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
                plan.schedule().length(step == 0 ? 0 : plan.schedule().origin().step()),
                earlierSeconds + stopwatch.seconds(STEPS),
                phases,
                model.facts());
        if (world.isRoot()) {
            folder.writeSummary(summary);
        }
        return summary;
    }
}
