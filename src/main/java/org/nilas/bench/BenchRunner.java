package org.nilas.bench;

import com.google.common.math.Quantiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nilas.compute.device.Device;
import org.nilas.fault.InputException;
import org.nilas.model.Model;
import org.nilas.model.Work;
import org.nilas.parallel.Communicator;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.units.Words;

/**
 * Times the steps of a case, without its set-up or output.
 *
 * @param steps in each sample and in the warm-up; empty to take as many as last about {@code seconds}
 */
public record BenchRunner(int repeats, OptionalInt steps, double seconds, Communicator world) {
    private static final double NANO = 1e9;

    private record Sample(double seconds, Map<String, Double> phases, Map<String, Double> kernels) {}

    /** The peaks are those of the engine's device, if it has one. On several ranks, the kernels and phases are this rank's. */
    public Measurement measure(Plan plan, Engine engine, Optional<Peaks> peaks) {
        long maxSteps = plan.schedule().steps() / (repeats + 1L);
        if (maxSteps < steps.orElse(1)) {
            throw new InputException("%s has %s steps, too few for a warm-up and %d samples%s. Lengthen time.duration."
                    .formatted(
                            plan.source().file(),
                            Words.count(plan.schedule().steps()),
                            repeats,
                            steps.isPresent() ? " of " + steps.getAsInt() : ""));
        }
        Model model = plan.start(engine);
        long length = warmUp(model, maxSteps);
        List<Sample> samples = IntStream.range(0, repeats)
                .mapToObj(index -> sample(model, engine, (index + 2) * length))
                .toList();
        double particleSteps = (double) model.particles() * length;
        Map<String, Work> work = model.work();
        List<Measurement.KernelTime> kernels = medians(samples, Sample::kernels).entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(kernel -> new Measurement.KernelTime(
                        kernel.getKey(),
                        NANO * kernel.getValue() / particleSteps,
                        Optional.ofNullable(work.get(kernel.getKey()))
                                .flatMap(needed ->
                                        peaks.map(limits -> limits.shares(needed, kernel.getValue() / length)))
                                .orElse(null)))
                .toList();
        Map<String, Double> phases = medians(samples, Sample::phases);
        phases.replaceAll((phase, time) -> NANO * time / particleSteps);
        long deviceBytes = engine.device().map(Device::allocatedBytes).orElse(0L);
        Map<String, Double> totals = new LinkedHashMap<>();
        model.totals(plan.source().output().grid()).forEach((total, value) -> totals.put(total.columnName(), value));
        return new Measurement(
                plan.source().name(),
                engine.backend().toString(),
                engine.deviceName(),
                engine.precision().toString(),
                world.size(),
                model.particles(),
                length,
                plan.schedule().length(0),
                samples.stream().map(sample -> particleSteps / sample.seconds()).toList(),
                deviceBytes,
                phases,
                kernels,
                totals);
    }

    /** Runs the warm-up, in whole model cycles where possible, and returns its length as the steps per sample. */
    private long warmUp(Model model, long maxSteps) {
        if (steps.isPresent()) {
            model.advanceTo(steps.getAsInt());
            return steps.getAsInt();
        }
        long began = System.nanoTime();
        long done = 0;
        do {
            done = Math.min(maxSteps, done + model.workPeriod() * (1 + done / model.workPeriod() / 4));
            model.advanceTo(done);
        } while (done < maxSteps && world.any(System.nanoTime() - began < seconds * NANO));
        return done;
    }

    private Sample sample(Model model, Engine engine, long target) {
        Map<String, Double> phases = model.phaseSeconds();
        Map<String, Double> kernels = kernelSeconds(engine);
        world.barrier();
        long began = System.nanoTime();
        model.advanceTo(target);
        Map<String, Double> kernelsAfter = kernelSeconds(engine);
        return new Sample(
                world.max((System.nanoTime() - began) / NANO)[0],
                difference(phases, model.phaseSeconds()),
                difference(kernels, kernelsAfter));
    }

    /** This waits for the device. */
    private static Map<String, Double> kernelSeconds(Engine engine) {
        return Map.copyOf(engine.device().map(Device::kernelSeconds).orElse(Map.of()));
    }

    private static Map<String, Double> difference(Map<String, Double> before, Map<String, Double> after) {
        Map<String, Double> change = new TreeMap<>(after);
        change.replaceAll((name, time) -> time - before.getOrDefault(name, 0.0));
        return change;
    }

    /** The median time of each name, omitting zeros. */
    private static Map<String, Double> medians(List<Sample> samples, Function<Sample, Map<String, Double>> times) {
        Map<String, Double> medians = new TreeMap<>(times.apply(samples.get(samples.size() - 1)));
        medians.replaceAll((name, last) -> Quantiles.median()
                .compute(samples.stream()
                        .map(sample -> times.apply(sample).getOrDefault(name, 0.0))
                        .toList()));
        medians.values().removeIf(time -> time == 0);
        return medians;
    }
}
