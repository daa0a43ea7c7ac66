package org.nilas.io.input.table;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.nilas.geo.LonLat;

/** The columns of a table that hold the longitude and latitude of its fixes. */
record LonLatColumns(DelimitedText table, int longitude, int latitude) {
    private static final String LONGITUDE = "(gps_)?lon(g|gitude)?(_dd|_deg)?|经度";

    static boolean areIn(DelimitedText table) {
        return table.columns(LONGITUDE).length > 0;
    }

    static LonLatColumns of(DelimitedText table) {
        return new LonLatColumns(
                table,
                table.column(LONGITUDE, "longitude"),
                table.column("(gps_)?lat(itude)?(_dd|_deg)?|纬度", "latitude"));
    }

    /** From the time of each row. Rows whose place is missing or impossible are dropped, with a note. */
    List<FixFilter.Fix<LonLat>> fixes(List<Instant> times) {
        List<FixFilter.Fix<LonLat>> fixes = new ArrayList<>();
        List<DelimitedText.Row> offEarth = new ArrayList<>();
        for (int index = 0; index < times.size(); index++) {
            DelimitedText.Row row = table.rows().get(index);
            LonLat place = new LonLat(degrees(row, longitude), degrees(row, latitude));
            if (Math.abs(place.longitude()) > 360 || Math.abs(place.latitude()) > 90) {
                offEarth.add(row);
                table.notes().add(row, "the fix", "is not on the Earth, and is dropped");
            } else if (isNoFix(place)) {
                table.notes().add(row, "the row", "has no fix, and is dropped");
            } else {
                fixes.add(new FixFilter.Fix<>(table, row, times.get(index), place));
            }
        }
        if (offEarth.size() > fixes.size()) {
            DelimitedText.Row row = offEarth.get(0);
            throw table.problem(
                    row,
                    "has " + row.cell(longitude) + " for its longitude and " + row.cell(latitude)
                            + " for its latitude. Give decimal degrees, and check that the two columns are not swapped.");
        }
        return fixes;
    }

    /** A receiver with no fix may report the South Pole, or zeros. */
    private static boolean isNoFix(LonLat place) {
        return Double.isNaN(place.longitude() + place.latitude())
                || place.latitude() == -90
                || (place.latitude() == 0 && place.longitude() == 0);
    }

    /** The hemisphere may be a letter, after the number or in the column's unit. */
    private double degrees(DelimitedText.Row row, int column) {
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
