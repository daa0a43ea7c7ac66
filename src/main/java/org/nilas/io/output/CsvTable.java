package org.nilas.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.io.checkpoint.CheckpointWriter;
import org.nilas.io.checkpoint.RestorePoint;
import org.nilas.io.input.TextFile;

/** A CSV file of numbers that grows one row at a time. A missing value is an empty cell. */
final class CsvTable {
    private final OutputFolder folder;
    private final Path path;
    private List<String> header;

    CsvTable(OutputFolder folder, String name) {
        this.folder = folder;
        path = folder.path().resolve(name);
        try (Stream<String> lines = Files.exists(path) ? Files.lines(path) : Stream.empty()) {
            header = lines.findFirst().map(line -> List.of(line.split(",", -1))).orElse(List.of());
        } catch (IOException exception) {
            throw folder.cannotWrite(exception);
        }
    }

    void saveRestorePoint(CheckpointWriter checkpoint) throws IOException {
        RestorePoint.save(
                path,
                header.isEmpty() ? List.of() : List.of(new RestorePoint.ByteRange(0, Files.size(path))),
                checkpoint);
    }

    /** The keys of the first row become the header. A run that an earlier release began keeps its columns. */
    void append(Map<String, String> row) {
        List<String> names = header.isEmpty() ? List.copyOf(row.keySet()) : header;
        String cells = names.stream().map(name -> row.getOrDefault(name, "")).collect(Collectors.joining(","));
        try {
            Files.writeString(
                    path,
                    (header.isEmpty() ? String.join(",", names) + "\n" : "") + cells + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
            header = names;
        } catch (IOException exception) {
            throw folder.cannotWrite(exception);
        }
    }

    /** Formats at full precision, with whole numbers as integers. */
    static String cell(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Reads the numeric columns by name, grouped by the column {@code label}. Without that column the one group is named "". */
    static Map<String, Map<String, double[]>> read(Path file, String label) {
        List<List<String>> rows = TextFile.read(file)
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        Map<String, Map<String, double[]>> groups = new LinkedHashMap<>();
        try {
            List<String> names = rows.get(0);
            if (!names.contains("time")
                    || rows.size() == 1
                    || rows.stream().anyMatch(row -> row.size() != names.size())) {
                throw new NumberFormatException("the rows do not match their names");
            }
            rows.stream()
                    .skip(1)
                    .collect(Collectors.groupingBy(
                            row -> names.contains(label) ? row.get(names.indexOf(label)) : "",
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .forEach((group, members) -> IntStream.range(0, names.size())
                            .filter(column -> !names.get(column).equals(label))
                            .forEach(column -> groups.computeIfAbsent(group, key -> new LinkedHashMap<>())
                                    .put(
                                            names.get(column),
                                            members.stream()
                                                    .map(row -> row.get(column))
                                                    .mapToDouble(cell ->
                                                            cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                                                    .toArray())));
        } catch (NumberFormatException | IndexOutOfBoundsException exception) {
            throw new InputException(file + " is no longer as the run wrote it. Restore it.", exception);
        }
        return groups;
    }
}
