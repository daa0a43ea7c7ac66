package org.nilas.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.samskivert.mustache.Mustache;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.units.Resources;

/** Fills in the template of report.html, a self-contained page that needs no network. All user text is escaped. */
public final class ReportPage {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";
    private static final String RESOURCES = "/org/nilas/report/";

    /** The limit for all charts together. */
    private static final int MAX_POINTS = 100_000;

    private static final int MAX_ROWS = 500;
    private static final int MAX_CASE_CHARACTERS = 100_000;

    /** A table under a heading. The list of column names may be empty. */
    public record Table(String heading, List<String> names, List<List<String>> rows, List<String> remarks) {
        /** A two-column table of labels and values. */
        public static Table of(String heading, Map<String, String> rows) {
            return new Table(
                    heading,
                    List.of(),
                    rows.entrySet().stream()
                            .map(row -> List.of(row.getKey(), row.getValue()))
                            .toList(),
                    List.of());
        }
    }

    private ReportPage() {}

    /** The page as HTML. The plots are grouped by heading. */
    public static String of(
            String title, Optional<MapData> map, List<Table> tables, Map<String, List<Plot>> plots, String caseText) {
        long lines = plots.values().stream()
                .flatMap(List::stream)
                .mapToLong(plot -> plot.lines().size() + 1)
                .sum();
        int points = (int) Math.max(2, MAX_POINTS / Math.max(1, lines));
        ObjectMapper json = new ObjectMapper();
        Map<String, Object> context = Map.of(
                "title", title,
                "map",
                        map.map(data -> json.valueToTree(data).toString().replace("<", "\\u003c")).stream()
                                .toList(),
                "tables",
                        tables.stream()
                                .filter(table -> !table.rows().isEmpty())
                                .map(table -> Map.of(
                                        "heading",
                                        table.heading(),
                                        "names",
                                        table.names(),
                                        "rows",
                                        MapData.subsample(table.rows(), MAX_ROWS),
                                        "remarks",
                                        table.remarks()))
                                .toList(),
                "charts",
                        plots.entrySet().stream()
                                .filter(group -> !group.getValue().isEmpty())
                                .limit(MAX_ROWS)
                                .map(group -> Map.of(
                                        "heading",
                                        group.getKey(),
                                        "plots",
                                        group.getValue().stream()
                                                .map(plot -> json.valueToTree(plot.subsample(points))
                                                        .toString())
                                                .toList()))
                                .toList(),
                "caseText", caseText.substring(0, Math.min(caseText.length(), MAX_CASE_CHARACTERS)),
                "style", Resources.text(UPLOT + ".min.css") + Resources.text(RESOURCES + "report.css"),
                "scripts",
                        Stream.of(
                                        UPLOT + ".iife.min.js",
                                        RESOURCES + "plots.js",
                                        RESOURCES + "map-data.js",
                                        RESOURCES + "map.js")
                                .map(Resources::text)
                                .toList());
        return Mustache.compiler()
                .compile(Resources.text(RESOURCES + "report.html"))
                .execute(context);
    }
}
