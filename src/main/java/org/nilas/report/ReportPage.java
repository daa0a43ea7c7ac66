package org.nilas.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.samskivert.mustache.Mustache;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.nilas.units.Resources;

/** Fills in report.html, which holds everything that it shows and needs no network. */
public final class ReportPage {
    private static final String PLOTTER = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";

    private ReportPage() {}

    /**
     * The page as HTML.
     *
     * @param facts rows of the table about the run
     * @param timings rows of the table of time by phase
     * @param plots by the heading that they stand under
     */
    public static String of(
            String title,
            Map<String, String> facts,
            Map<String, String> timings,
            List<Atlas.Figure> figures,
            Map<String, List<Plot>> plots,
            String caseText) {
        Map<String, Object> context = Map.of(
                "title", title,
                "facts", rows(facts),
                "timings", rows(timings),
                "figures", figures.stream().map(ReportPage::figure).toList(),
                "charts",
                        plots.entrySet().stream()
                                .filter(group -> !group.getValue().isEmpty())
                                .map(group -> Map.of(
                                        "heading",
                                        group.getKey(),
                                        "plots",
                                        group.getValue().stream()
                                                .map(plot -> new ObjectMapper()
                                                        .valueToTree(plot)
                                                        .toString())
                                                .toList()))
                                .toList(),
                "caseText", caseText,
                "plotterScript", Resources.text(PLOTTER + ".iife.min.js"),
                "plotterStyle", Resources.text(PLOTTER + ".min.css"));
        return Mustache.compiler()
                .compile(Resources.text("/org/nilas/report/report.html"))
                .execute(context);
    }

    private static List<Map<String, String>> rows(Map<String, String> table) {
        return table.entrySet().stream()
                .map(row -> Map.of("name", row.getKey(), "text", row.getValue()))
                .toList();
    }

    private static Map<String, String> figure(Atlas.Figure figure) {
        return Map.of(
                "caption", figure.caption(),
                "png", Base64.getEncoder().encodeToString(figure.png()),
                "gradient", figure.gradient(),
                "least", figure.least(),
                "most", figure.most());
    }
}
