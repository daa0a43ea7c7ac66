package org.nilas.io.input.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.TextFile;

/** A CSV-like text table: an optional title, a header row with units in brackets, and data rows. */
final class DelimitedText {
    private static final Pattern HEADING = Pattern.compile("(?s)(.*?)\\s*(?:[(\\[](.*)[)\\]])?");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d{1,2})?");
    private static final Pattern MISSING = Pattern.compile("(?i)|nan|na|mm?|#?n/a|null|none|-+|/+|-?9{3,}([.,][09]*)?");

    private static final String BRACKETS = "^[(\\[]|[)\\]]$";
    private static final String COMMENT_MARK = "^[#%]\\s*";

    /** Limits both the lines searched for the header and the characters in one heading. */
    private static final int HEADER_LIMIT = 2000;

    private final Path path;
    private final char delimiter;
    private final List<Heading> headings;
    private final List<Row> rows;
    private final Optional<String> encodingNote;
    private final RowNotes notes = new RowNotes();

    record Heading(String name, Optional<String> unit) {
        static Heading of(String cell) {
            Matcher parts = HEADING.matcher(cell);
            return cell.length() < HEADER_LIMIT && parts.matches()
                    ? new Heading(parts.group(1), Optional.ofNullable(parts.group(2)))
                    : new Heading(cell, Optional.empty());
        }

        /** In lower case, with underscores between the words. */
        String key() {
            return name.toLowerCase(Locale.ROOT).replaceAll("[ /.-]+", "_");
        }
    }

    record Row(Path file, long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    /** The units may have their own row, below the header. */
    private DelimitedText(Path path, char delimiter, List<Row> all, Optional<String> encodingNote) {
        this.path = path;
        this.delimiter = delimiter;
        this.encodingNote = encodingNote;
        Row names = all.get(0);
        boolean unitRow = all.size() > 1 && mayBeUnits(all.get(1).cells());
        headings = IntStream.range(0, names.cells().size())
                .mapToObj(column -> {
                    Heading heading = Heading.of(names.cell(column));
                    return new Heading(
                            heading.name(),
                            heading.unit()
                                    .or(() -> Optional.of(
                                                    unitRow
                                                            ? all.get(1)
                                                                    .cell(column)
                                                                    .replaceAll(BRACKETS, "")
                                                            : "")
                                            .filter(unit -> !unit.isEmpty())));
                })
                .toList();
        List<Row> data = all.stream()
                .skip(unitRow ? 2 : 1)
                .filter(row -> !row.cells().equals(names.cells()))
                .toList();
        if (unitRow
                && IntStream.range(0, headings.size())
                        .noneMatch(column -> !all.get(1).cell(column).isEmpty()
                                && headings.get(column)
                                        .unit()
                                        .equals(Optional.of(
                                                all.get(1).cell(column).replaceAll(BRACKETS, ""))))) {
            notes.add(all.get(1), "the row", "holds neither numbers nor units, and is passed over");
        }
        rows = withoutShifted(data);
        data.stream()
                .filter(row -> row.cells().stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty()))
                .findFirst()
                .ifPresent(row -> {
                    throw problem(
                            row,
                            "has more cells than there are names. Write decimals with a point, or part the cells with semicolons.");
                });
    }

    private static boolean mayBeUnits(List<String> cells) {
        return cells.stream().noneMatch(cell -> cell.matches("[-+]?\\d.*[^/]|\\d") && !cell.equals("1"));
    }

    /** Where spaces part the cells, a row that lacks one has the rest in the wrong columns. Elsewhere it may only have. */
    private List<Row> withoutShifted(List<Row> data) {
        int[] widths = data.stream()
                .mapToInt(row -> Math.min(headings.size(), row.cells().size()))
                .sorted()
                .toArray();
        List<Row> kept = new ArrayList<>();
        for (Row row : data) {
            boolean isShort = row.cells().size() < widths[widths.length / 2];
            if (isShort && delimiter == ' ') {
                notes.add(row, "the row", "has fewer cells than most, and is dropped");
                continue;
            }
            if (isShort) {
                notes.add(row, "the row", "has fewer cells than most; its last columns are taken to be the empty ones");
            }
            kept.add(row);
        }
        return kept;
    }

    /** A download that stopped within the last number leaves no line ending, and that number shorter than all above it. */
    private void noteIfCutShort(String text) {
        if (rows.size() > 2 && !text.endsWith("\n")) {
            Row last = rows.get(rows.size() - 1);
            int column = last.cells().size() - 1;
            if (rows.stream()
                    .limit(rows.size() - 1L)
                    .allMatch(
                            row -> row.cell(column).length() > last.cell(column).length())) {
                notes.add(last, "the file", "ends within this row, which may be cut short");
            }
        }
    }

    /** The header is the first row that names a time column; anything above it is a title. */
    static DelimitedText read(Path path) {
        if (FileFormat.of(path) != FileFormat.TEXT) {
            throw new InputException(path + " is not text. Save the table as CSV.");
        }
        TextFile.Decoded decoded = TextFile.decode(path, Limit.FILE_BYTES);
        List<String> lines = new ArrayList<>(decoded.text().lines().toList());
        for (char delimiter : new char[] {'\t', ';', ',', '|', ' '}) {
            for (int line = 0; line < Math.min(lines.size(), HEADER_LIMIT); line++) {
                String names = lines.get(line).replaceFirst(COMMENT_MARK, "");
                List<Heading> cells = Stream.of(names.split(Pattern.quote(String.valueOf(delimiter)), -1))
                        .map(cell -> normalize(cell.replace("\"", "")))
                        .filter(cell -> !cell.isEmpty())
                        .map(Heading::of)
                        .toList();
                if (cells.size() > 1
                        && cells.stream().anyMatch(TimeColumns::isTime)
                        && cells.stream().noneMatch(cell -> cell.name().matches("\\d.*[-:/].*\\d"))) {
                    uncommentHeader(lines, line, delimiter);
                    DelimitedText table =
                            new DelimitedText(path, delimiter, rows(path, delimiter, lines, line), decoded.note());
                    table.noteIfCutShort(decoded.text());
                    return table;
                }
            }
        }
        throw new InputException(
                path + " has no row of names with a column called time. Begin it like: time,temperature (degC)");
    }

    /** A header that is marked as a comment may have its units in a second one, as NDBC's has. */
    private static void uncommentHeader(List<String> lines, int header, char delimiter) {
        String names = lines.get(header).replaceFirst(COMMENT_MARK, "");
        if (!names.equals(lines.get(header)) && header + 1 < lines.size()) {
            String units = lines.get(header + 1).replaceFirst(COMMENT_MARK, "");
            String separator = delimiter == ' ' ? "\\h+" : Pattern.quote(String.valueOf(delimiter));
            List<String> cells = List.of(units.stripTrailing().split(separator, -1));
            if (cells.size() == names.stripTrailing().split(separator, -1).length && mayBeUnits(cells)) {
                lines.set(header + 1, units);
            }
        }
        lines.set(header, names);
    }

    private static String normalize(String cell) {
        return Normalizer.normalize(cell.replace('º', '°').replace("²", "2"), Normalizer.Form.NFKC)
                .replaceAll("\\h", " ")
                .replaceAll("[\u200B\uFEFF]", "")
                .replace('−', '-')
                .strip();
    }

    private static List<Row> rows(Path path, char delimiter, List<String> lines, int first) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .get();
        String text = lines.stream()
                .skip(first)
                .map(line -> line.startsWith("#") ? "" : line)
                .map(line -> delimiter == ' '
                        ? line.strip().replaceAll("\\h+(?=[(\\[])", "").replaceAll("\\h+", " ")
                        : line)
                .collect(Collectors.joining("\n", "", "\n"));
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            parser.forEach(cells -> rows.add(new Row(
                    path,
                    first + parser.getCurrentLineNumber(),
                    cells.stream().map(DelimitedText::normalize).toList())));
        } catch (IOException | UncheckedIOException exception) {
            throw new InputException(
                    path + ":" + (first + rows.size() + 1)
                            + ": a quote here is never closed, or has text after it. Mend it.",
                    exception);
        }
        List<Row> filled = rows.stream()
                .filter(row -> !String.join("", row.cells()).isEmpty())
                .toList();
        if (filled.size() < 2) {
            throw new InputException(path + " has no rows below its names. Save it again.");
        }
        return filled;
    }

    Path path() {
        return path;
    }

    List<Heading> headings() {
        return headings;
    }

    List<Row> rows() {
        return rows;
    }

    /** Where readers of the table record what they drop or suspect. */
    RowNotes notes() {
        return notes;
    }

    /** All that was assumed, dropped or suspected so far. */
    List<String> allNotes() {
        return Stream.concat(encodingNote.stream(), notes.all().stream()).toList();
    }

    /** The columns whose {@link Heading#key} matches a pattern. */
    int[] columns(String pattern) {
        return IntStream.range(0, headings.size())
                .filter(column -> headings.get(column).key().matches(pattern))
                .toArray();
    }

    /** The one such column, which holds what {@code word} says. */
    int column(String pattern, String word) {
        int[] found = columns(pattern);
        if (found.length != 1) {
            throw new InputException(
                    path + " does not have just one column for the " + word + ". Call it " + word + ".");
        }
        return found[0];
    }

    /** NaN if the cell is empty or holds a common missing-value marker. */
    double number(Row row, int column) {
        return number(row, column, row.cell(column));
    }

    /** The same for a part of the cell. */
    double number(Row row, int column, String cell) {
        if (MISSING.matcher(cell).matches()) {
            return Double.NaN;
        }
        if (!NUMBER.matcher(cell).matches()
                || (delimiter != ';' && cell.matches("[-+]?[1-9]\\d{0,2},\\d{3}") && !hasDecimalCommas(column))) {
            throw problem(
                    row,
                    "has \"" + cell + "\" for a number. Write it plainly, as in -1234.5, or leave the cell empty.");
        }
        return Double.parseDouble(cell.replace(',', '.'));
    }

    /** Whether some cell of the column has a comma that cannot be a thousands separator. */
    private boolean hasDecimalCommas(int column) {
        return rows.stream().anyMatch(row -> row.cell(column).matches("[-+]?\\d+,(\\d{1,2}|\\d{4,})"));
    }

    InputException problem(Row row, String message) {
        return new InputException(path + ":" + row.line() + ": this row " + message);
    }
}
