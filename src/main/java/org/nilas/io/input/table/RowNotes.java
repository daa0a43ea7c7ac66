package org.nilas.io.input.table;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nilas.units.Words;

/** Collects what was dropped or is suspect in the rows of tables. Rows with the same fault share one note, which names the first. */
final class RowNotes {
    private record Fault(Path file, String message) {}

    private record Found(String firstNote, Set<Long> lines) {}

    private final Map<Fault, Found> found = new LinkedHashMap<>();

    /** The note is {@code subject}, which may quote the row, followed by {@code message}, which does not. */
    void add(DelimitedText.Row row, String subject, String message) {
        found.computeIfAbsent(
                        new Fault(row.file(), message),
                        fault -> new Found(
                                row.file().getFileName() + ":" + row.line() + ": " + subject + " " + message,
                                new HashSet<>()))
                .lines()
                .add(row.line());
    }

    List<String> all() {
        return found.values().stream()
                .map(each -> each.firstNote()
                        + (each.lines().size() > 1
                                ? " (" + Words.count(each.lines().size()) + " such rows)"
                                : ""))
                .toList();
    }
}
