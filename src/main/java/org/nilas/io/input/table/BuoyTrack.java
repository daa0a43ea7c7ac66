package org.nilas.io.input.table;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.units.Times;

/** The positions of one buoy, in time order. */
public record BuoyTrack(String name, List<Instant> times, List<LonLat> places) {
    /**
     * Reads the buoys of some tables. A table with no id column is one buoy, named after the file. Fixes that are missing or impossible
     * are dropped, with a note.
     */
    public static List<BuoyTrack> read(List<Path> paths, Optional<Times.Order> dates, Consumer<String> notes) {
        List<DelimitedText> tables = paths.stream().map(DelimitedText::read).toList();
        Map<String, List<FixFilter.Fix>> fixes = new LinkedHashMap<>();
        tables.forEach(table -> addFixes(table, dates, fixes));
        List<BuoyTrack> tracks = fixes.entrySet().stream()
                .map(buoy -> {
                    List<FixFilter.Fix> kept = FixFilter.apply(buoy.getValue());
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
            DelimitedText table, Optional<Times.Order> dates, Map<String, List<FixFilter.Fix>> fixes) {
        int longitude = column(table, "(gps_)?lon(g|gitude)?(_dd|_deg)?|经度", "longitude");
        int latitude = column(table, "(gps_)?lat(itude)?(_dd|_deg)?|纬度", "latitude");
        int[] names = table.columns("buoy(_?(id|name))?|id|platform(_id)?|浮标");
        List<Instant> times = TimeColumns.read(table, dates);
        List<DelimitedText.Row> offEarth = new ArrayList<>();
        int good = 0;
        for (int index = 0; index < times.size(); index++) {
            DelimitedText.Row row = table.rows().get(index);
            LonLat place = new LonLat(degrees(table, row, longitude), degrees(table, row, latitude));
            String name = names.length > 0 && !row.cell(names[0]).isEmpty()
                    ? row.cell(names[0])
                    : String.valueOf(table.path().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
            if (Math.abs(place.longitude()) > 360 || Math.abs(place.latitude()) > 90) {
                offEarth.add(row);
                table.notes().add(row, "the fix", "is not on the Earth, and is dropped");
            } else if (isNoFix(place)) {
                table.notes().add(row, "the row", "has no fix, and is dropped");
            } else {
                good++;
                fixes.computeIfAbsent(name, any -> new ArrayList<>())
                        .add(new FixFilter.Fix(table, row, times.get(index), place));
            }
        }
        if (offEarth.size() > good) {
            DelimitedText.Row row = offEarth.get(0);
            throw table.problem(
                    row,
                    "has " + row.cell(longitude) + " for its longitude and " + row.cell(latitude)
                            + " for its latitude. Give decimal degrees, and check that the two columns are not swapped.");
        }
    }

    /** A receiver with no fix may report the South Pole, or zeros. */
    private static boolean isNoFix(LonLat place) {
        return Double.isNaN(place.longitude() + place.latitude())
                || place.latitude() == -90
                || (place.latitude() == 0 && place.longitude() == 0);
    }

    private static int column(DelimitedText table, String pattern, String word) {
        int[] found = table.columns(pattern);
        if (found.length != 1) {
            throw new InputException(
                    table.path() + " does not have just one column for the " + word + ". Call it " + word + ".");
        }
        return found[0];
    }

    /** The hemisphere may be a letter, after the number or in the column's unit. */
    private static double degrees(DelimitedText table, DelimitedText.Row row, int column) {
        String cell = row.cell(column);
        boolean negative = cell.matches(".*\\d[ °]*[SW]")
                || table.headings()
                        .get(column)
                        .unit()
                        .orElse("")
                        .matches("(?i)(°|deg(rees?)?)?[ _]?(w(est)?|s(outh)?)\\+?");
        double value = table.number(row, column, cell.replaceFirst("(?<=\\d)[ °]*[NSEW]?$", ""));
        return negative ? -value : value;
    }
}
