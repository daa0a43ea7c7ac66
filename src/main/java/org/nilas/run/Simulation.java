package org.nilas.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nilas.casefile.Case;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Stopwatch;
import org.nilas.output.FrameWriter;
import org.nilas.output.OutputFolder;
import org.nilas.output.Summary;

/** The time loop: steps a model, and writes a frame at each output time. */
public final class Simulation {
    /** The name of the phase that reads the case and makes its ice. */
    public static final String SET_UP = "set-up";

    private static final String START = "start and compile";
    private static final String STEPS = "steps";
    private static final String OUTPUT = "output";
    private static final int STEPS_BETWEEN_NOTICES = 64;

    private final Plan plan;
    private final Engine engine;
    private final OutputFolder folder;
    private final Stopwatch stopwatch;
    private long step;

    /** Follows a run. */
    public interface Watcher {
        /** Told now and then how many steps are done. Returning false ends the run, with its frames whole. */
        boolean proceed(long steps);
    }

    /** The stopwatch may already hold the time of the set-up. */
    public Simulation(Plan plan, Engine engine, OutputFolder folder, Stopwatch stopwatch) {
        this.plan = plan;
        this.engine = plan.setup().hasKernels() ? engine : Engine.reference();
        this.folder = folder;
        this.stopwatch = stopwatch;
    }

    public static String version() {
        return Objects.requireNonNullElse(Simulation.class.getPackage().getImplementationVersion(), "development");
    }

    /** Writes everything but the report. If the run fails, its summary says so and its frames stay readable. */
    public Summary run(Watcher watcher) {
        Case source = plan.source();
        Model model = stopwatch.measure(START, () -> plan.start(engine));
        Map<String, Double> atStart = model.phaseSeconds();
        folder.start(source.text());
        Summary.Outcome outcome;
        try (FrameWriter writer = stopwatch.measure(
                OUTPUT,
                () -> new FrameWriter(
                        folder,
                        "Nilas " + version(),
                        source.start(),
                        source.domain().projection(),
                        source.output().grid()))) {
            outcome = loop(model, writer, watcher);
        } catch (RunException | InputException exception) {
            try {
                folder.writeSummary(summary(model, atStart, Summary.Outcome.FAILED));
            } catch (RunException second) {
                exception.addSuppressed(second);
            }
            throw exception;
        }
        Summary summary = summary(model, atStart, outcome);
        folder.writeSummary(summary);
        return summary;
    }

    private Summary.Outcome loop(Model model, FrameWriter writer, Watcher watcher) {
        Schedule schedule = plan.schedule();
        Case.Output output = plan.source().output();
        Runnable writeFrame = () -> writer.append(model.snapshot(output.grid()));
        stopwatch.time(OUTPUT, writeFrame);
        long reading = readStations(model, writer);
        while (step < schedule.steps()) {
            if (!watcher.proceed(step)) {
                return Summary.Outcome.INTERRUPTED;
            }
            long frame = schedule.nextFrame(step);
            long target = Math.min(reading, (step / STEPS_BETWEEN_NOTICES + 1) * STEPS_BETWEEN_NOTICES);
            stopwatch.time(STEPS, () -> model.advanceTo(target));
            step = target;
            if (step == reading) {
                reading = readStations(model, writer);
            }
            if (step == frame) {
                stopwatch.time(OUTPUT, writeFrame);
            }
        }
        watcher.proceed(step);
        return Summary.Outcome.FINISHED;
    }

    /** Returns the step count at which they are next due, which is never past a frame. */
    private long readStations(Model model, FrameWriter writer) {
        Case.Output output = plan.source().output();
        if (!output.stations().isEmpty()) {
            stopwatch.time(OUTPUT, () -> {
                List<Reading> readings = model.read(output.stations());
                IntStream.range(0, readings.size())
                        .forEach(index -> writer.append(
                                plan.schedule().time(step), output.stations().get(index), readings.get(index)));
            });
        }
        return plan.schedule().nextPause(step, output.stationEvery());
    }

    private Summary summary(Model model, Map<String, Double> atStart, Summary.Outcome outcome) {
        Map<String, Double> inSteps = new TreeMap<>(model.phaseSeconds());
        inSteps.replaceAll((phase, seconds) -> seconds - atStart.getOrDefault(phase, 0.0));
        Map<String, Double> phases = new LinkedHashMap<>();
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
        phases.put(OUTPUT, stopwatch.seconds(OUTPUT));
        return new Summary(
                OutputFolder.FORMAT,
                version(),
                plan.source().name(),
                outcome,
                engine.backend().toString(),
                engine.deviceName(),
                engine.precision().toString(),
                1,
                model.particles(),
                step,
                plan.schedule().length(0),
                stopwatch.seconds(STEPS),
                phases);
    }
}
