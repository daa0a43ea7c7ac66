package org.nilas.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.device.Trace;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Model;
import org.nilas.model.Schedule;

/** Where a run's time goes, and the summary that says so. */
final class Timings {
    static final String START = "start and compile";
    static final String OUTPUT = "output";
    static final String CHECKPOINTS = "checkpoints";
    private static final String STEPS = "steps";

    private final Engine engine;
    private final Model model;
    private final Stopwatch stopwatch;

    /** The model's own times before the first step. */
    private Map<String, Double> atStart = Map.of();

    /** The wall time of the steps before the run was resumed. */
    private double earlierSeconds;

    /** The device's time in the steps since then. */
    private double kernelSeconds;

    Timings(Engine engine, Model model, Stopwatch stopwatch) {
        this.engine = engine;
        this.model = model;
        this.stopwatch = stopwatch;
    }

    Trace trace() {
        return stopwatch.trace();
    }

    void time(String phase, Runnable work) {
        stopwatch.time(phase, work);
    }

    void beginSteps(double secondsBefore) {
        earlierSeconds = secondsBefore;
        atStart = model.phaseSeconds();
    }

    void timeSteps(Runnable steps) {
        double before = engine.kernelSeconds();
        stopwatch.time(STEPS, () -> {
            steps.run();
            kernelSeconds += engine.kernelSeconds() - before;
        });
    }

    /** The wall time of all the steps so far. */
    double stepSeconds() {
        return earlierSeconds + stopwatch.seconds(STEPS);
    }

    private Map<String, Double> phases() {
        Map<String, Double> inSteps = new TreeMap<>(model.phaseSeconds());
        inSteps.replaceAll((phase, seconds) -> seconds - atStart.getOrDefault(phase, 0.0));
        Map<String, Double> phases = new LinkedHashMap<>();
        if (earlierSeconds > 0) {
            phases.put("earlier steps", earlierSeconds);
        }
        List.of(Simulation.SET_UP, START).forEach(phase -> phases.put(phase, stopwatch.seconds(phase)));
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
        return phases;
    }

    Summary summary(Plan plan, Summary.Outcome outcome, int ranks, long steps) {
        Schedule schedule = plan.schedule();
        return new Summary(
                        OutputFolder.FORMAT,
                        Simulation.version(),
                        plan.source().name(),
                        outcome,
                        engine.backend().toString(),
                        engine.deviceName(),
                        engine.precision().toString(),
                        ranks,
                        model.particles(),
                        steps,
                        schedule.length(schedule.origin().step()),
                        stepSeconds(),
                        kernelSeconds,
                        0,
                        phases(),
                        model.facts())
                .endedNow();
    }
}
