package org.nilas.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.bench.BenchFiles;
import org.nilas.bench.BenchRunner;
import org.nilas.bench.Measurement;
import org.nilas.bench.Peaks;
import org.nilas.bench.Scaling;
import org.nilas.bench.Study;
import org.nilas.bench.Workload;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.casefile.Method;
import org.nilas.compute.device.Precision;
import org.nilas.fault.InputException;
import org.nilas.io.output.FolderLock;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas bench}. */
@Command(
        name = "bench",
        description = "Measures speed over methods, sizes, back ends and precisions. Lists take commas.")
final class BenchCommand extends ParallelCommand {
    /** Kernels that take less than this fraction of a step appear only in kernels.csv. */
    private static final double MIN_PRINTED_FRACTION = 0.02;

    @Parameters(paramLabel = "CASE.toml", description = "Your own cases, to measure in place of the built-in ones.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--method",
            split = ",",
            paramLabel = "NAME",
            description = "dem, sph, pic or fd. The default is the first three.")
    private List<Method> methods = new ArrayList<>();

    @Option(
            names = "--pack",
            split = ",",
            paramLabel = "NAME",
            description = "The floes of dem: hexagons, voronoi or power-law. The default is the first two.")
    private List<String> packs = new ArrayList<>();

    @Option(
            names = "--size",
            split = ",",
            paramLabel = "N",
            description = "About how many particles, such as 1e6. The default is 1e4,1e5.")
    private List<Double> sizes = new ArrayList<>();

    @Option(
            names = "--backend",
            split = ",",
            paramLabel = "NAME",
            description = "${COMPLETION-CANDIDATES}. The default is auto.")
    private List<Backend> backends = new ArrayList<>();

    @Option(names = "--device", paramLabel = "N", description = "The device's number, as `nilas devices` lists it.")
    private @Nullable Integer device;

    @Option(
            names = "--precision",
            split = ",",
            paramLabel = "NAME",
            description = "double or mixed. The default is both.")
    private List<Precision> precisions = new ArrayList<>();

    @Option(names = "--repeats", paramLabel = "N", description = "Samples after the warm-up. The default is 5.")
    private int repeats = 5;

    @Option(names = "--seconds", paramLabel = "S", description = "About how long a sample lasts. The default is 0.5.")
    private double seconds = 0.5;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "The steps of a sample, so that all sizes pass through the same states.")
    private @Nullable Integer steps;

    @Mixin
    private Overrides overrides = new Overrides();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the tables and plots go. The default is a new folder under out/.")
    private @Nullable Path outPath;

    @Option(names = "--overwrite", description = "Replaces the measurements that the --out folder already holds.")
    private boolean overwrite;

    @Mixin
    private RankSweep sweep = new RankSweep();

    @Mixin
    private Baseline baseline = new Baseline();

    private final Map<String, Peaks> peaks = new LinkedHashMap<>();
    private final List<Measurement> measurements = new ArrayList<>();

    private record Target(Backend backend, Precision precision) {}

    @Override
    int run() {
        if (repeats < 1
                || (steps != null && steps < 1)
                || !(seconds > 0)
                || !sizes.stream().allMatch(size -> size >= 1)) {
            throw new InputException("--repeats, --steps and --size must be at least 1, and --seconds more than 0.");
        }
        List<Supplier<Case>> cases = cases();
        if (sweep.isWanted() && (world.size() > 1 || (sweep.scaling() == Scaling.WEAK && !files.isEmpty()))) {
            throw new InputException(
                    "--ranks starts its own jobs, and weak scaling needs a built-in case. Run it without a launcher, or without the case.");
        }
        Optional<Study> earlier = baseline.read();
        if (silent) {
            measure(cases, () -> {});
            return Main.DONE;
        }
        try (FolderLock lock = lock(outPath, "bench")) {
            Path folder = lock.folder().path();
            BenchFiles results = new BenchFiles(folder, overwrite);
            // Results are written after each measurement, so that they survive if a later size runs out of memory.
            Set<String> written = new LinkedHashSet<>();
            Runnable save = () -> written.addAll(results.write(Study.of(peaks, measurements)));
            if (sweep.isWanted()) {
                sweepRanks(folder, save);
            } else {
                measure(cases, save);
            }
            out().println();
            row("Written", folder + File.separator + String.join(", ", written));
        }
        earlier.ifPresent(study -> baseline.judge(study, measurements, this));
        return Main.DONE;
    }

    private void measure(List<Supplier<Case>> cases, Runnable save) {
        List<Target> targets = targets();
        BenchRunner runner =
                new BenchRunner(repeats, steps == null ? OptionalInt.empty() : OptionalInt.of(steps), seconds, world);
        for (Supplier<Case> source : cases) {
            Plan plan = Plan.of(source.get(), world);
            for (Target target : targets) {
                try (Engine engine = open(target)) {
                    measurements.add(runner.measure(plan, engine, Optional.ofNullable(peaks.get(engine.toString()))));
                }
                print(measurements.get(measurements.size() - 1), plan.setup().noun());
                save.run();
            }
        }
    }

    private void sweepRanks(Path folder, Runnable save) {
        for (int ranks : sweep.ranks()) {
            row("Ranks", String.valueOf(ranks));
            out().flush();
            Study part = sweep.measure(ranks, arguments(ranks), folder);
            peaks.putAll(part.peaks());
            measurements.addAll(part.measurements());
            save.run();
        }
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("Case", "Ranks", "Particles", "Million steps a second", "Efficiency")));
        Scaling.curves(measurements)
                .forEach(curve -> curve.points()
                        .forEach(point -> rows.add(List.of(
                                point.series(),
                                String.valueOf(point.ranks()),
                                Words.count(point.particles()),
                                Words.number(point.medianRate() / 1e6, 3),
                                Math.round(100 * curve.efficiency(point)) + "%"))));
        out().println();
        table(rows);
    }

    /** Those that measure the same on some number of ranks. */
    private List<String> arguments(int ranks) {
        List<String> words = new ArrayList<>();
        BiConsumer<String, List<?>> add = (option, values) -> values.forEach(value -> words.add(option + "=" + value));
        add.accept("--method", files.isEmpty() ? orDefault(methods, List.of(Method.DEM)) : List.of());
        add.accept("--pack", packs);
        add.accept(
                "--size",
                files.isEmpty()
                        ? sizes().stream()
                                .map(size -> sweep.scaling().size(size, ranks))
                                .toList()
                        : List.of());
        add.accept("--backend", backends);
        add.accept("--device", Stream.ofNullable(device).toList());
        add.accept("--precision", precisions);
        add.accept("--repeats", List.of(repeats));
        add.accept("--seconds", List.of(seconds));
        add.accept("--steps", Stream.ofNullable(steps).toList());
        add.accept("--set", overrides.list());
        files.forEach(file -> words.add(file.toAbsolutePath().toString()));
        return words;
    }

    private List<Double> sizes() {
        return orDefault(sizes, List.of(1e4, 1e5));
    }

    private static <T> List<T> orDefault(List<T> given, List<T> defaults) {
        return given.isEmpty() ? defaults : given.stream().distinct().toList();
    }

    /** Built-in cases are generated lazily, as each may be large. */
    private List<Supplier<Case>> cases() {
        if (files.isEmpty()) {
            return orDefault(
                            methods,
                            packs.isEmpty() && world.size() == 1 && !sweep.isWanted()
                                    ? List.of(Method.DEM, Method.SPH, Method.PIC)
                                    : List.of(Method.DEM))
                    .stream()
                    .flatMap(method -> method == Method.DEM
                            ? orDefault(packs, List.of("hexagons", "voronoi")).stream()
                                    .map(pack -> Workload.of(method, pack))
                            : Stream.of(Workload.of(method, method.name())))
                    .flatMap(workload ->
                            sizes().stream().<Supplier<Case>>map(size -> () -> workload.make(size, overrides.list())))
                    .toList();
        }
        if (!methods.isEmpty() || !packs.isEmpty() || !sizes.isEmpty()) {
            throw new InputException(
                    "--method, --pack and --size choose among the built-in cases. Change your own with --set.");
        }
        return files.stream()
                .map(file -> CaseFile.read(file, overrides.list()))
                .<Supplier<Case>>map(read -> () -> read)
                .toList();
    }

    /** Opens each back end and precision once, to fail early if one is missing and to measure its peak rates. */
    private List<Target> targets() {
        Set<Target> found = new LinkedHashSet<>();
        for (Backend backend : orDefault(backends, List.of(Backend.AUTO))) {
            for (Precision precision : orDefault(precisions, List.of(Precision.values()))) {
                try (Engine engine = open(new Target(backend, precision))) {
                    if (found.add(new Target(engine.backend(), engine.precision()))) {
                        row("Back end", engine.toString());
                        engine.device()
                                .filter(open -> world.size() == 1)
                                .map(Peaks::of)
                                .ifPresent(limits -> {
                                    peaks.put(engine.toString(), limits);
                                    row(
                                            "",
                                            "at most %s GB and %s billion operations a second"
                                                    .formatted(
                                                            Words.number(limits.bytesPerSecond() / 1e9, 3),
                                                            Words.number(limits.operationsPerSecond() / 1e9, 3)));
                                });
                    }
                }
            }
        }
        return List.copyOf(found);
    }

    private Engine open(Target target) {
        return Engine.open(
                target.backend(),
                device == null || target.backend() == Backend.REFERENCE ? OptionalInt.empty() : OptionalInt.of(device),
                target.precision(),
                world);
    }

    private void print(Measurement result, String noun) {
        out().println();
        row(
                "Case",
                "%s: %s %ss%s"
                        .formatted(
                                result.series(),
                                Words.count(result.particles()),
                                noun,
                                result.deviceBytes() > 0
                                        ? " of " + Words.count(result.deviceBytes() / Math.max(1, result.particles()))
                                                + " bytes"
                                        : ""));
        row(
                "Speed",
                "%s million %s-steps a second (%s to %s); %s days a day"
                        .formatted(
                                Words.number(result.medianRate() / 1e6, 3),
                                noun,
                                Words.number(result.leastRate() / 1e6, 3),
                                Words.number(result.mostRate() / 1e6, 3),
                                Words.number(result.daysPerDay(), 3)));
        double threshold = MIN_PRINTED_FRACTION * 1e9 / result.medianRate();
        List<List<String>> rows = new ArrayList<>();
        for (Measurement.KernelTime time : result.kernels()) {
            Measurement.Shares shares = time.shares();
            if (shares != null || time.nanoseconds() > threshold) {
                rows.add(List.of(
                        time.kernel(),
                        Words.number(time.nanoseconds(), 3),
                        shares == null ? "" : percent(shares.bandwidth()),
                        shares == null ? "" : percent(shares.arithmetic())));
            }
        }
        if (!rows.isEmpty()) {
            rows.add(0, List.of("Kernel", "ns", "of bandwidth", "of arithmetic"));
            table(rows);
        }
        out().flush();
    }

    private static String percent(double share) {
        return Words.number(100 * share, 2) + "%";
    }
}
