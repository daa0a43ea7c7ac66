package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nilas.bench.Measurement;
import org.nilas.bench.Study;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.units.Words;
import picocli.CommandLine.Option;

/** The options of {@code nilas bench} that compare it with an earlier result. */
final class Baseline {
    @Option(
            names = "--baseline",
            paramLabel = "PATH",
            description = "An earlier bench.json, or its folder, to compare with.")
    private @Nullable Path path;

    @Option(
            names = "--max-slowdown",
            paramLabel = "PERCENT",
            description = "Fails if a step takes this much longer than in the baseline.")
    private @Nullable Double limit;

    /** It is read before anything is measured, or written over it. */
    Optional<Study> read() {
        if (limit != null && (path == null || !(limit >= 0))) {
            throw new InputException("--max-slowdown needs a --baseline, and a percentage of at least 0.");
        }
        return Optional.ofNullable(path).map(Study::read);
    }

    /** Prints the comparison, and throws if it fails. */
    void judge(Study earlier, List<Measurement> measurements, Subcommand command) {
        List<Study.Change> changes = measurements.stream()
                .flatMap(each -> earlier.changeTo(each).stream())
                .toList();
        if (changes.isEmpty()) {
            throw new InputException(
                    path
                            + " has none of these cases, sizes, back ends and precisions. Give the options that it was made with.");
        }
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Against the baseline", "Speed", "Least", "Most")));
        for (Measurement each : measurements) {
            rows.add(earlier.changeTo(each)
                    .map(change ->
                            List.of(label(each), times(change.ratio()), times(change.least()), times(change.most())))
                    .orElse(List.of(label(each), "not in it")));
        }
        command.out().println();
        command.table(rows);
        changes.stream()
                .filter(change -> !change.then().device().equals(change.now().device()))
                .findFirst()
                .ifPresent(change -> command.row(
                        "Note", "the baseline is from " + change.then().device()));
        Study.Change worst = Collections.max(changes, Comparator.comparingDouble(Study.Change::slowdown));
        if (limit != null && !(100 * worst.slowdown() <= limit)) {
            throw new RunException("a step of %s takes %s%% longer than in the baseline, and --max-slowdown is %s.%s"
                    .formatted(
                            label(worst.now()),
                            Words.number(100 * worst.slowdown(), 3),
                            Words.number(limit, 3),
                            worst.most() >= 1
                                    ? " The samples overlap, so it may be noise: raise --repeats or --seconds."
                                    : ""));
        }
    }

    private static String label(Measurement each) {
        return each.series() + ", " + Words.count(each.particles())
                + (each.ranks() > 1 ? " on " + each.ranks() + " ranks" : "");
    }

    private static String times(double ratio) {
        return String.format(Locale.ROOT, "%.2f", ratio);
    }
}
