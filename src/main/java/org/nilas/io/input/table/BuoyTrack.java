package org.nilas.io.input.table;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.units.Times;

/** The positions of one buoy, in time order. */
public record BuoyTrack(String name, List<Instant> times, List<LonLat> places) {
    /** Reads the buoys of some tables. A table with no id column is one buoy, named after the file. */
    public static List<BuoyTrack> read(List<Path> paths, Optional<Times.Order> dates) {
        Map<String, TreeMap<Instant, LonLat>> fixes = new LinkedHashMap<>();
        for (Path path : paths) {
            DelimitedText table = DelimitedText.read(path);
            int longitude = column(table, "(gps_)?lon(g|gitude)?(_dd|_deg)?|经度", "longitude");
            int latitude = column(table, "(gps_)?lat(itude)?(_dd|_deg)?|纬度", "latitude");
            int[] names = table.columns("buoy(_?(id|name))?|id|platform(_id)?|浮标");
            List<Instant> times = TimeColumns.read(table, dates);
            for (int index = 0; index < times.size(); index++) {
                DelimitedText.Row row = table.rows().get(index);
                LonLat place = new LonLat(degrees(table, row, longitude, 360), degrees(table, row, latitude, 90));
                String name = names.length > 0 && !row.cell(names[0]).isEmpty()
                        ? row.cell(names[0])
                        : String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
                if (Double.isFinite(place.longitude() + place.latitude())) {
                    // A buoy repeats its last fix until it has a new one.
                    fixes.computeIfAbsent(name, any -> new TreeMap<>()).putIfAbsent(times.get(index), place);
                }
            }
        }
        return fixes.entrySet().stream()
                .map(buoy -> new BuoyTrack(
                        buoy.getKey(),
                        List.copyOf(buoy.getValue().keySet()),
                        List.copyOf(buoy.getValue().values())))
                .toList();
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
    private static double degrees(DelimitedText table, DelimitedText.Row row, int column, double max) {
        String cell = row.cell(column);
        boolean negative = cell.matches(".*\\d[ °]*[SW]")
                || table.headings()
                        .get(column)
                        .unit()
                        .orElse("")
                        .matches("(?i)(°|deg(rees?)?)?[ _]?(w(est)?|s(outh)?)");
        List<String> cells = new ArrayList<>(Collections.nCopies(column, ""));
        cells.add(cell.replaceFirst("(?<=\\d)[ °]*[NSEW]?$", ""));
        double value = table.number(new DelimitedText.Row(row.line(), cells), column);
        if (Math.abs(value) > max) {
            throw table.problem(
                    row,
                    "has " + cell + " for its " + table.headings().get(column).name()
                            + ". Give decimal degrees, and check that the two columns are not swapped.");
        }
        return negative ? -value : value;
    }
}
