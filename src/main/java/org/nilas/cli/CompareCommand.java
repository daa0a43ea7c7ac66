package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.compute.Audit;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.units.Words;
import org.nilas.verify.AcceptanceSuite;
import org.nilas.verify.Comparer;
import org.nilas.verify.Comparison;
import org.nilas.verify.ComparisonFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas compare}. */
@Command(name = "compare", description = "Checks a device against the reference, or one output folder against another.")
final class CompareCommand extends Subcommand {
    private static final int MOST_DRIFT_ROWS = 8;

    @Parameters(
            arity = "0..2",
            paramLabel = "CASE.toml | DIR DIR",
            description = "A case, or two output folders. With neither, a built-in suite that reaches every kernel.")
    private List<Path> paths = new ArrayList<>();

    @Mixin
    private Overrides overrides = new Overrides();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where compare.json and compare.xml go. The default is a new folder under out/.")
    private @Nullable Path outPath;

    private String subject = "two output folders";

    @Override
    public Integer call() {
        List<Comparison> comparisons = new ArrayList<>();
        if (paths.size() == 2) {
            comparisons.add(print(Comparer.compare(new OutputFolder(paths.get(0)), new OutputFolder(paths.get(1)))));
        } else {
            List<Case> cases = paths.isEmpty()
                    ? AcceptanceSuite.cases(overrides.list())
                    : List.of(CaseFile.read(paths.get(0), overrides.list()));
            cases.forEach(source -> comparisons.add(print(onDevice(source))));
        }
        try (FolderLock lock = lock(outPath, "compare")) {
            Path folder = lock.folder().path();
            ComparisonFiles.write(folder, subject, comparisons);
            row("Written", folder.resolve("compare.json") + " and compare.xml");
        }
        ComparisonFiles.firstFailure(comparisons).ifPresent(failure -> {
            throw new RunException(failure + ".");
        });
        row("Passed", subject);
        return Main.DONE;
    }

    private Comparison onDevice(Case source) {
        try (Engine engine = engineOptions.openDevice(this)) {
            subject = engine + " against the reference";
            Plan plan = Plan.of(source);
            if (!plan.setup().hasKernels()) {
                throw new InputException(
                        source.file()
                                + ": the tide runs in Java on every back end, so there is nothing to compare. Choose a case with ice.");
            }
            row(
                    "Case",
                    "%s: %s %ss, %s steps"
                            .formatted(
                                    source.name(),
                                    Words.count(plan.setup().count()),
                                    plan.setup().noun(),
                                    Words.count(plan.schedule().steps())));
            return Comparer.compare(plan, engine.device().orElseThrow());
        }
    }

    private Comparison print(Comparison comparison) {
        List<Audit.Check> checks = comparison.worstByField().stream()
                .filter(check -> check.compared() > 0)
                .toList();
        table(
                "%-16s %-16s %10s %10s %10s  %s",
                List.of("Kernel", "Field", "Values", "Error", "Allowed", ""),
                checks,
                check -> List.of(
                        check.kernel(),
                        check.field(),
                        Words.count(check.compared()),
                        Words.number(check.error(), 2),
                        Words.number(check.tolerance(), 2),
                        verdict(check.passed())));
        List<Comparison.Separation> drift = comparison.drift();
        int stride = drift.size() / MOST_DRIFT_ROWS + 1;
        List<Comparison.Separation> shown = IntStream.range(0, drift.size())
                .filter(frame -> (drift.size() - 1 - frame) % stride == 0)
                .mapToObj(drift::get)
                .toList();
        table(
                "%-16s %20s %20s",
                List.of("Time", "RMS distance, m", "RMS velocity, m/s"),
                shown,
                separation -> List.of(
                        Words.duration(separation.time()),
                        Words.number(separation.position(), 2),
                        Words.number(separation.velocity(), 2)));
        table(
                "%-27s %14s %14s %12s  %s",
                List.of("Budget, where furthest off", "Expected", "Found", "Allowed", ""),
                comparison.budgets(),
                budget -> List.of(
                        budget.quantity(),
                        Words.number(budget.expected(), 7),
                        Words.number(budget.actual(), 7),
                        Words.number(budget.allowed(), 2),
                        verdict(budget.passed())));
        out().println();
        return comparison;
    }

    private <T> void table(String format, List<String> header, List<T> rows, Function<T, List<String>> cells) {
        if (!rows.isEmpty()) {
            out().println();
            Stream.concat(Stream.of(header), rows.stream().map(cells))
                    .forEach(row -> out().println(("  " + format.formatted(row.toArray())).stripTrailing()));
        }
    }

    private static String verdict(boolean passed) {
        return passed ? "" : "FAILED";
    }
}
