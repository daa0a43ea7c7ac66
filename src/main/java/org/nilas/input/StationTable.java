package org.nilas.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.nilas.fault.InputException;
import org.nilas.units.Dimension;
import org.nilas.units.Times;

/** One station's record, as delimited text: a row of names with their units in brackets, and then a row for each time. */
public final class StationTable {
    private static final Pattern HEADING = Pattern.compile("(?s)(.*?)\\s*(?:[(\\[](.*)[)\\]])?");
    private static final Pattern TIME = Pattern.compile("(?i)(date[ /_-]?)?time(stamp)?|date");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern MISSING = Pattern.compile("(?i)|nan|na|#?n/a|null|-");

    private final Path path;
    private final char delimiter;
    private final List<Heading> headings;
    private final List<Row> rows;

    private record Heading(String name, Optional<String> unit) {
        static Heading of(String cell) {
            Matcher parts = HEADING.matcher(cell);
            return parts.matches()
                    ? new Heading(parts.group(1), Optional.ofNullable(parts.group(2)))
                    : new Heading(cell, Optional.empty());
        }

        boolean isTime() {
            return TIME.matcher(name).matches();
        }
    }

    private record Row(long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    /** A column's values in SI units, at the times that have one, in order. */
    public record Series(String name, List<Instant> times, double[] values) {}

    private StationTable(Path path, char delimiter, List<Row> all) {
        this.path = path;
        this.delimiter = delimiter;
        headings = all.get(0).cells().stream().map(Heading::of).toList();
        rows = all.subList(1, all.size());
    }

    /** Whether a file is named as such a table is. */
    public static boolean isTable(Path path) {
        return path.toString().matches("(?is).*\\.(csv|tsv|tab|txt)");
    }

    /** The names are in the first row that has one for the time; anything above it is a title. */
    public static StationTable read(Path path) {
        List<String> lines = TextFile.read(path).lines().toList();
        for (int line = 0; line < lines.size(); line++) {
            for (char delimiter : new char[] {'\t', ';', ','}) {
                List<String> cells = Stream.of(lines.get(line).split(String.valueOf(delimiter), -1))
                        .map(cell -> tidy(cell.replace("\"", "")))
                        .toList();
                if (cells.stream().filter(cell -> !cell.isEmpty()).count() > 1
                        && cells.stream().map(Heading::of).anyMatch(Heading::isTime)) {
                    return new StationTable(path, delimiter, rows(path, delimiter, lines, line));
                }
            }
        }
        throw new InputException(
                path + " has no row of names with a column called time. Begin it like: time,temperature (degC)");
    }

    private static String tidy(String cell) {
        return Normalizer.normalize(cell, Normalizer.Form.NFKC)
                .replaceAll("\\h", " ")
                .replace('−', '-')
                .strip();
    }

    private static List<Row> rows(Path path, char delimiter, List<String> lines, int first) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(String.join("\n", lines.subList(first, lines.size())) + "\n", format)) {
            parser.forEach(cells -> rows.add(new Row(
                    first + parser.getCurrentLineNumber(),
                    cells.stream().map(StationTable::tidy).toList())));
        } catch (IOException | UncheckedIOException exception) {
            throw new InputException(
                    path + ":" + (first + rows.size() + 1)
                            + ": a quote here is never closed, or has text after it. Mend it.",
                    exception);
        }
        return rows.stream()
                .filter(row ->
                        !String.join("", row.cells()).isEmpty() && !row.cell(0).startsWith("#"))
                .toList();
    }

    private int[] columnsOf(Predicate<String> name) {
        return IntStream.range(0, headings.size())
                .filter(column -> name.test(headings.get(column).name()))
                .toArray();
    }

    private int[] columnsOf(Sought sought) {
        return columnsOf(name -> sought.isUsualName(name.replace(' ', '_')) || sought.isStandardName(name));
    }

    /** Whether a column goes by one of the names of what is sought. */
    public boolean offers(Sought sought) {
        return columnsOf(sought).length > 0;
    }

    /** A column by its name, or else by the usual names of what is sought. The units, if given, override its own. */
    public Series series(Sought sought, Optional<String> name, Optional<String> units) {
        int[] found = name.map(wanted -> columnsOf(Heading.of(wanted).name()::equalsIgnoreCase))
                .orElseGet(() -> columnsOf(sought));
        if (found.length != 1) {
            throw new InputException(
                    "%s does not have just one column for the %s. Name one of %s with { file = \"...\", variable = \"...\" }."
                            .formatted(
                                    path,
                                    name.orElse(sought.words()),
                                    headings.stream().map(Heading::name).toList()));
        }
        Heading heading = headings.get(found[0]);
        Dimension dimension = sought.dimension();
        String unit = units.or(heading::unit)
                .or(() -> Optional.of("1").filter(one -> dimension == Dimension.NUMBER))
                .orElseThrow(() -> new InputException(
                        "%s: the column %s has no unit. Write it in the row of names, as in \"%s (%s)\"."
                                .formatted(path, heading.name(), heading.name(), dimension.unit())));
        DoubleUnaryOperator converter =
                InputException.at(path + ", column " + heading.name(), () -> dimension.converterFrom(unit));
        TreeMap<Instant, Double> values = new TreeMap<>();
        for (Row row : rows) {
            if (row.cells().stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw problem(
                        row,
                        "has more cells than there are names. Write decimals with a point, or part the cells with semicolons.");
            }
            if (!MISSING.matcher(row.cell(found[0])).matches()) {
                double value = converter.applyAsDouble(number(row, row.cell(found[0])));
                Double earlier = values.put(time(row), value);
                if (earlier != null && earlier != value) {
                    throw problem(
                            row, "repeats a time with another " + heading.name() + ". Remove one of the two rows.");
                }
            }
        }
        if (values.isEmpty()) {
            throw new InputException(path + ": the column " + heading.name() + " is empty. Fill or remove it.");
        }
        return new Series(
                heading.name(),
                List.copyOf(values.keySet()),
                values.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    private double number(Row row, String cell) {
        if (!NUMBER.matcher(cell).matches() || (delimiter != ';' && cell.matches("[-+]?[1-9]\\d{0,2},\\d{3}"))) {
            throw problem(
                    row,
                    "has \"" + cell + "\" for a number. Write it plainly, as in -1234.5, or leave the cell empty.");
        }
        return Double.parseDouble(cell.replace(',', '.'));
    }

    /** The date and the time of day may have a column each, and their zone may stand in brackets after the name. */
    private Instant time(Row row) {
        int[] columns = columnsOf(name -> TIME.matcher(name).matches());
        String zone = Arrays.stream(columns)
                .mapToObj(column -> headings.get(column).unit())
                .flatMap(Optional::stream)
                .findFirst()
                .orElse("UTC");
        if (!zone.matches("(UTC|GMT)([-+](0?\\d|1[0-4])|[-+](0\\d|1[0-4]):[0-5]\\d)?")) {
            throw new InputException(
                    path + ": the time's zone is given as \"" + zone + "\". Write it like \"time (UTC+8)\".");
        }
        String text = Arrays.stream(columns)
                .mapToObj(row::cell)
                .sorted(Comparator.comparing(cell -> cell.matches("\\d\\d?:.*")))
                .collect(Collectors.joining(" "));
        return Times.parse(text, zone.length() > 3 ? ZoneOffset.of(zone.substring(3)) : ZoneOffset.UTC)
                .orElseThrow(() ->
                        problem(row, "has \"" + text + "\" for a time. Write the year first, as in 2000-01-24 08:40."));
    }

    private InputException problem(Row row, String complaint) {
        return new InputException(path + ":" + row.line() + ": this row " + complaint);
    }
}
