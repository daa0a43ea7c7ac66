package org.nilas.io.ensemble;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.nilas.fault.InputException;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;

/** A folder that holds an output folder and a log for each member of an ensemble, and the table of them all. */
public record EnsembleFolder(Path path, Sweep sweep) {
    private static final String TABLE = "members.csv";
    private static final String FIELDS = "ensemble.nc";

    /** Whatever made a member stop before its end, if it left no summary. */
    private static final String UNFINISHED = "unfinished";

    public OutputFolder member(int number) {
        return new OutputFolder(path.resolve("member-" + number));
    }

    public Path log(int number) {
        return path.resolve("member-" + number + ".log");
    }

    /** As its summary gives it; failed, if the last command for it did. */
    public Optional<Summary.Outcome> outcome(int number) {
        return Files.exists(failureMark(number))
                ? Optional.of(Summary.Outcome.FAILED)
                : member(number).readSummary().map(Summary::outcome);
    }

    /** Its outcome as a word. */
    public String describe(int number) {
        return outcome(number).map(Summary.Outcome::toString).orElse(UNFINISHED);
    }

    public boolean isFinished(int number) {
        return outcome(number).equals(Optional.of(Summary.Outcome.FINISHED));
    }

    /** Whether it has finished or failed. */
    public boolean hasEnded(int number) {
        return isFinished(number) || outcome(number).equals(Optional.of(Summary.Outcome.FAILED));
    }

    private Path failureMark(int number) {
        return path.resolve("member-" + number + ".failed");
    }

    /** A run that is refused or killed writes no summary of its own. */
    public void markFailed(int number, boolean failed) {
        try {
            Files.deleteIfExists(failureMark(number));
            if (failed) {
                Files.createFile(failureMark(number));
            }
        } catch (IOException exception) {
            throw new OutputFolder(path).cannotWrite(exception);
        }
    }

    /** Throws if the folder holds a single run. */
    public void checkIsNoRun() {
        if (new OutputFolder(path).holdsRun()) {
            throw new InputException(path + " holds a single run. Choose another folder with --out.");
        }
    }

    public Path fieldsFile() {
        return path.resolve(FIELDS);
    }

    /** Writes a row for each member, with the scores and the last totals of those that have finished. Returns the file. */
    public Path writeTable() {
        List<Map<String, Double>> results =
                sweep.members().stream().map(this::results).toList();
        Set<String> columns = new LinkedHashSet<>();
        results.forEach(each -> columns.addAll(each.keySet()));
        List<Object> header = new ArrayList<>(List.of("member", "outcome"));
        header.addAll(sweep.values().keySet());
        header.addAll(columns);
        StringBuilder text = new StringBuilder(line(header));
        for (int number : sweep.members()) {
            List<Object> row = new ArrayList<>(List.of(number, describe(number)));
            row.addAll(sweep.valuesOf(number));
            columns.stream()
                    .map(column -> results.get(number - 1).getOrDefault(column, Double.NaN))
                    .forEach(value -> row.add(value.isNaN() ? "" : value));
            text.append(line(row));
        }
        new OutputFolder(path).write(Path.of(TABLE), text.toString().getBytes(StandardCharsets.UTF_8));
        return path.resolve(TABLE);
    }

    private static String line(List<Object> cells) {
        return CSVFormat.DEFAULT.format(cells.toArray()) + "\n";
    }

    private Map<String, Double> results(int number) {
        Map<String, Double> results = new LinkedHashMap<>();
        if (isFinished(number)) {
            member(number).readScores().tables().values().forEach(scores -> results.putAll(scores.figures()));
            member(number).readSeries().forEach((total, values) -> results.put(total, values[values.length - 1]));
        }
        return results;
    }
}
