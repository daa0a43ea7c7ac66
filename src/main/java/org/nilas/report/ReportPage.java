package org.nilas.report;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.nilas.model.Total;

/** Fills in report.html, which holds everything that it shows and needs no network. */
public final class ReportPage {
    private static final String PLOTTER = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";

    private ReportPage() {}

    /**
     * The page as HTML.
     *
     * @param facts rows of the table about the run
     * @param timings rows of the table of time by phase
     * @param series the columns of series.csv, by name
     */
    public static String of(
            String title,
            Map<String, String> facts,
            Map<String, String> timings,
            List<Atlas.Figure> figures,
            Map<String, double[]> series,
            String caseText) {
        double[] seconds = Objects.requireNonNull(series.get("time"));
        boolean hours = Arrays.stream(seconds).anyMatch(time -> time > 7200);
        List<Map<String, String>> plots = new ArrayList<>();
        for (Total total : Total.values()) {
            double[] values = series.getOrDefault(total.columnName(), new double[0]);
            if (values.length > 1 && Arrays.stream(values).anyMatch(value -> value != 0)) {
                String name =
                        total.columnName().replace('_', ' ') + (total.unit().isEmpty() ? "" : ", " + total.unit());
                plots.add(Map.of("name", name, "values", Arrays.toString(values)));
            }
        }
        Map<String, Object> context = Map.of(
                "title", title,
                "facts", rows(facts),
                "timings", rows(timings),
                "figures", figures.stream().map(ReportPage::figure).toList(),
                "plots", plots,
                "times",
                        Arrays.toString(Arrays.stream(seconds)
                                .map(time -> hours ? time / 3600 : time)
                                .toArray()),
                "timeUnit", hours ? "hours" : "seconds",
                "caseText", caseText,
                "plotterScript", resource(PLOTTER + ".iife.min.js"),
                "plotterStyle", resource(PLOTTER + ".min.css"));
        return Mustache.compiler().compile(resource("report.html")).execute(context);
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

    private static String resource(String name) {
        try (InputStream stream = ReportPage.class.getResourceAsStream(name)) {
            return new String(Objects.requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }
}
