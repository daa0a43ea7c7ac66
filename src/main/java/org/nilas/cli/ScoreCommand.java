package org.nilas.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.GriddedVariable;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.io.input.shape.ChartVariable;
import org.nilas.io.input.table.BuoyTrack;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Scores;
import org.nilas.report.Reporter;
import org.nilas.score.BuoyScorer;
import org.nilas.score.DriftScorer;
import org.nilas.score.MapScorer;
import org.nilas.score.ScoreTables;
import org.nilas.units.Times;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas score}. */
@Command(
        name = "score",
        description = "Scores a run against observed drift, buoys or maps, and adds the scores to its report.")
final class ScoreCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The output folder of a run.")
    private Path path = Path.of("");

    @Mixin
    private ObservationOptions observations = new ObservationOptions();

    @Option(
            names = "--variable",
            paramLabel = "NAME",
            description = "The maps' variable, where their file leaves it open.")
    private @Nullable String variable;

    @Option(names = "--units", paramLabel = "UNITS", description = "The maps' units, in place of their file's.")
    private @Nullable String units;

    @Option(
            names = "--valid",
            arity = "2",
            hideParamSyntax = true,
            paramLabel = "LEAST MOST",
            description = "The maps' values that are not flags.")
    private double[] valid = {};

    @Option(
            names = "--dates",
            paramLabel = "ORDER",
            description = "${COMPLETION-CANDIDATES}, for a buoy's dates such as 01/02/2020.")
    private Times.@Nullable Order dates;

    private final Set<String> noted = new HashSet<>();

    @Override
    public Integer call() {
        if (observations.arguments().isEmpty()) {
            throw new InputException(
                    "there is nothing to score against. Give --drift, --buoys, --concentration or --thickness.");
        }
        OutputFolder folder = new OutputFolder(path);
        folder.checkHoldsFrames();
        if (!Files.isWritable(path)) {
            score(folder);
            return Main.DONE;
        }
        try (FolderLock lock = FolderLock.on(folder, this::note)) {
            score(lock.folder())
                    .forEach((kind, scoreTable) ->
                            folder.writeScores(folder.readScores().with(kind, scoreTable)));
            new Reporter(folder, Reporter.domainOf(folder, this::note)).write();
            row("Report", folder.reportFile().toString());
        }
        return Main.DONE;
    }

    private void note(String text) {
        if (noted.add(text)) {
            row("Note", text);
        }
    }

    /** Prints each table of scores, and returns them by kind. */
    private Map<String, Scores.Table> score(OutputFolder folder) {
        Map<String, Scores.Table> scoreTables = new LinkedHashMap<>();
        if (!observations.drift.isEmpty()) {
            scoreTables.put("drift", print(scoreDrift(folder)));
        }
        if (!observations.buoys.isEmpty()) {
            List<BuoyScorer.Score> scores = BuoyScorer.score(
                    folder, BuoyTrack.read(observations.buoys, Optional.ofNullable(dates), this::note));
            scoreTables.put(
                    "buoys",
                    print(ScoreTables.ofBuoys(
                            scores,
                            CaseFile.readSides(folder.caseFile()).projection().orElseThrow())));
        }
        if (!observations.concentration.isEmpty()) {
            List<MapScorer.Score> scores = scoreMaps(folder, observations.concentration, InputQuantity.CONCENTRATION);
            scoreTables.put("concentration", print(ScoreTables.ofMaps(scores, true)));
            scoreTables.put("extent", print(ScoreTables.ofAmounts(scores, true)));
        }
        if (!observations.thickness.isEmpty()) {
            List<MapScorer.Score> scores = scoreMaps(folder, observations.thickness, InputQuantity.THICKNESS);
            scoreTables.put("thickness", print(ScoreTables.ofMaps(scores, false)));
            scoreTables.put("volume", print(ScoreTables.ofAmounts(scores, false)));
        }
        return scoreTables;
    }

    private List<MapScorer.Score> scoreMaps(OutputFolder folder, List<Path> files, InputQuantity quantity) {
        Domain domain = Reporter.domainOf(folder, this::note);
        boolean isConcentration = quantity == InputQuantity.CONCENTRATION;
        GriddedVariable observed = isConcentration && ChartVariable.isChart(files.get(0))
                ? new ChartVariable(
                        files,
                        Optional.ofNullable(variable),
                        Optional.ofNullable(units),
                        domain,
                        ChartVariable.Uncharted.MISSING,
                        this::note)
                : openMaps(files, quantity);
        return MapScorer.score(folder, domain, observed, quantity);
    }

    private GriddedVariable openMaps(List<Path> files, InputQuantity quantity) {
        ReadOptions options = new ReadOptions(
                Optional.ofNullable(variable),
                Optional.ofNullable(units),
                Optional.empty(),
                OptionalDouble.empty(),
                valid.length == 0 ? Optional.empty() : Optional.of(value -> value >= valid[0] && value <= valid[1]),
                Optional.empty());
        FileVariable observed = FileVariable.open(files, quantity, options);
        observed.notes().forEach(this::note);
        return observed;
    }

    private Scores.Table scoreDrift(OutputFolder folder) {
        Optional<Case> source = Optional.empty();
        String noRule = "";
        try {
            source = Optional.of(CaseFile.read(folder.caseFile(), List.of()));
            source.get().inputs().notes().forEach(this::note);
        } catch (InputException exception) {
            noRule = "none, as the run's wind cannot be read: " + exception.getMessage();
        }
        return ScoreTables.ofDrift(DriftScorer.score(folder, observations.drift, source), noRule);
    }

    private Scores.Table print(Scores.Table scoreTable) {
        out().println(scoreTable.title());
        table(scoreTable.rows());
        scoreTable.conclusions().forEach(this::row);
        out().println();
        return scoreTable;
    }
}
