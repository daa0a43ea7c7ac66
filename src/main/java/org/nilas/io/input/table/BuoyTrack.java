package org.nilas.io.input.table;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.nilas.geo.LonLat;
import org.nilas.units.Times;

/** The positions of one buoy, in time order. */
public record BuoyTrack(String name, List<Instant> times, List<LonLat> places) {
    /** Well above the drift of ice, m/s. */
    private static final double MAX_SPEED = 3;

    /** The allowance for the error of a fix, m. */
    private static final double POSITION_ERROR = 1000;

    /**
     * Reads the buoys of some tables. A table with no id column is one buoy, named after the file. Fixes that are missing or impossible
     * are dropped, with a note.
     */
    public static List<BuoyTrack> read(List<Path> paths, Optional<Times.Order> dates, Consumer<String> notes) {
        List<DelimitedText> tables = paths.stream().map(DelimitedText::read).toList();
        Map<String, List<FixFilter.Fix<LonLat>>> fixes = new LinkedHashMap<>();
        tables.forEach(table -> addFixes(table, dates, fixes));
        List<BuoyTrack> tracks = fixes.entrySet().stream()
                .map(buoy -> {
                    List<FixFilter.Fix<LonLat>> kept =
                            new FixFilter<>(LonLat::distanceTo, MAX_SPEED, POSITION_ERROR).apply(buoy.getValue());
                    return new BuoyTrack(
                            buoy.getKey(),
                            kept.stream().map(FixFilter.Fix::time).toList(),
                            kept.stream().map(FixFilter.Fix::place).toList());
                })
                .toList();
        tables.forEach(table -> table.allNotes().forEach(notes));
        return tracks;
    }

    private static void addFixes(
            DelimitedText table, Optional<Times.Order> dates, Map<String, List<FixFilter.Fix<LonLat>>> fixes) {
        int[] names = table.columns("buoy(_?(id|name))?|id|platform(_id)?|浮标");
        for (FixFilter.Fix<LonLat> fix : LonLatColumns.of(table).fixes(TimeColumns.read(table, dates))) {
            String name = names.length > 0 && !fix.row().cell(names[0]).isEmpty()
                    ? fix.row().cell(names[0])
                    : String.valueOf(table.path().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
            fixes.computeIfAbsent(name, any -> new ArrayList<>()).add(fix);
        }
    }
}
