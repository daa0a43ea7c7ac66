package org.nilas.cli;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.InputException;
import org.nilas.geometry.Vector;
import org.nilas.input.Sought;
import org.nilas.output.OutputFolder;
import org.nilas.run.DriftScore;
import org.nilas.run.DriftScorer;
import org.nilas.run.MapScorer;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas score}. */
@Command(
        name = "score",
        description =
                "Scores a run against observed drift, beside a fitted wind rule, or against observed maps, beside persistence.")
final class ScoreCommand extends Subcommand {
    private static final String COLUMNS = "%-37s %8s %10s %8s %10s%n";

    @Parameters(paramLabel = "DIR", description = "The output folder of a run.")
    private Path path = Path.of("");

    @Option(names = "--drift", paramLabel = "FILE", description = "Observed displacements, as in OSI SAF's OSI-405.")
    private @Nullable Path drift;

    @Option(names = "--concentration", paramLabel = "FILE", description = "Observed maps of concentration.")
    private @Nullable Path concentration;

    @Option(
            names = "--thickness",
            paramLabel = "FILE",
            description = "Observed maps of the thickness of the ice itself.")
    private @Nullable Path thickness;

    @Override
    public Integer call() {
        if (drift == null && concentration == null && thickness == null) {
            throw new InputException(
                    "there is nothing to score against. Give --drift, --concentration or --thickness.");
        }
        OutputFolder folder = new OutputFolder(path);
        Optional.ofNullable(drift).ifPresent(file -> scoreDrift(folder, file));
        Optional.ofNullable(concentration).ifPresent(file -> scoreMaps(folder, file, Sought.CONCENTRATION));
        Optional.ofNullable(thickness).ifPresent(file -> scoreMaps(folder, file, Sought.THICKNESS));
        return Main.DONE;
    }

    private void scoreMaps(OutputFolder folder, Path file, Sought sought) {
        List<MapScorer.Score> scores = MapScorer.score(folder, CaseFile.readDomain(folder.caseFile()), file, sought);
        boolean edges = sought == Sought.CONCENTRATION;
        String columns = "%-18s %-12s %8s %10s %12s %16s%n";
        out().printf(
                        Locale.ROOT,
                        "%n" + columns,
                        edges ? "Concentration, UTC" : "Thickness in m, UTC",
                        "",
                        "Cells",
                        "Bias",
                        "Mean error",
                        edges ? "Edge error, km2" : "");
        for (MapScorer.Score score : scores) {
            List.of(Map.entry("model", score.model()), Map.entry("persistence", score.persistence()))
                    .forEach(row -> out().printf(
                                    Locale.ROOT,
                                    columns,
                                    Words.instant(score.time()),
                                    row.getKey(),
                                    score.cells(),
                                    String.format(
                                            Locale.ROOT, "%+.4f", row.getValue().bias()),
                                    String.format(
                                            Locale.ROOT, "%.4f", row.getValue().absolute()),
                                    edges
                                            ? Words.count(
                                                    Math.round(row.getValue().edge() / 1e6))
                                            : ""));
        }
    }

    private void scoreDrift(OutputFolder folder, Path file) {
        Optional<Case> source = Optional.empty();
        String noRule = "";
        try {
            source = Optional.of(CaseFile.read(folder.caseFile(), List.of()));
        } catch (InputException exception) {
            noRule = "none, as the run's wind cannot be read: " + exception.getMessage();
        }
        DriftScore score = DriftScorer.score(folder, file, source);
        Function<DriftScore.Match, Vector> rule =
                match -> score.windRule().map(fitted -> fitted.predict(match)).orElse(new Vector(Double.NaN, 0));

        out().printf(Locale.ROOT, COLUMNS, "Window, UTC", "Vectors", "Unmatched", "Model", "Wind rule");
        for (DriftScore.Window window : score.windows()) {
            out().printf(
                            Locale.ROOT,
                            COLUMNS,
                            span(window.start(), window.end()),
                            window.matches().size(),
                            window.unmatched(),
                            error(window.matches(), DriftScore.Match::modelled),
                            error(window.matches(), rule));
        }
        score.skipped()
                .forEach(window ->
                        out().printf(Locale.ROOT, "%-37s outside the run%n", span(window.start(), window.end())));
        out().println();
        List<DriftScore.Match> all = score.matches();
        row(
                "Model",
                "vector RMSE " + error(all, DriftScore.Match::modelled) + " m/s over " + Words.count(all.size())
                        + " vectors");
        row(
                "Wind rule",
                score.windRule()
                        .map(fitted -> String.format(
                                Locale.ROOT,
                                "vector RMSE %s m/s, fitted as %.2f%% of the wind turned %.0f degrees to the right",
                                error(all, rule),
                                100 * fitted.factor().length(),
                                fitted.degreesToTheRight()))
                        .orElse(noRule));
        row("Observed", "RMS speed " + error(all, match -> Vector.ZERO) + " m/s");
    }

    private static String span(Instant start, Instant end) {
        return Words.instant(start) + " to " + Words.instant(end);
    }

    private static String error(List<DriftScore.Match> matches, Function<DriftScore.Match, Vector> prediction) {
        double error = DriftScore.vectorRmse(matches, prediction);
        return Double.isNaN(error) ? "-" : String.format(Locale.ROOT, "%.4f", error);
    }
}
