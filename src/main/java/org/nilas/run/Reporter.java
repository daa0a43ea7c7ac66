package org.nilas.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.nilas.casefile.Case;
import org.nilas.model.Snapshot;
import org.nilas.output.FrameReader;
import org.nilas.output.OutputFolder;
import org.nilas.output.Summary;
import org.nilas.report.Atlas;
import org.nilas.report.Plot;
import org.nilas.report.ReportPage;
import org.nilas.units.Words;

/** Draws the report of an output folder. */
public final class Reporter {
    private Reporter() {}

    /** The case supplies the coast, which the output files do not hold. */
    public static void write(OutputFolder folder, Case source) {
        Optional<Summary> summary = folder.readSummary();
        List<Atlas.Figure> figures;
        try (FrameReader reader = new FrameReader(folder)) {
            List<Snapshot> frames = Arrays.stream(Atlas.chosenFrames(reader.times().length))
                    .mapToObj(frame -> reader.snapshot(frame, Atlas.needed(reader::has, reader.particles())))
                    .toList();
            figures = Atlas.draw(source.domain(), reader.grid(source.domain().extent()), reader.start(), frames);
        }
        Map<String, List<Plot>> plots = new LinkedHashMap<>();
        folder.readStations().forEach((name, columns) -> plots.put("Station " + name, Plot.ofStation(columns)));
        plots.put("Totals", Plot.ofSeries(folder.readSeries()));
        String page = ReportPage.of(
                summary.map(Summary::name).orElse(source.name()),
                summary.map(Reporter::facts).orElse(Map.of()),
                summary.map(Reporter::timings).orElse(Map.of()),
                figures,
                plots,
                source.text());
        folder.writeReport(page, figures.stream().collect(Collectors.toMap(Atlas.Figure::name, Atlas.Figure::png)));
    }

    private static Map<String, String> facts(Summary summary) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Outcome", summary.outcome().toString());
        facts.put("Particles", Words.count(summary.particles()));
        facts.put("Steps", Words.count(summary.steps()) + " of " + Words.duration(summary.timeStep()));
        facts.put("Back end", summary.backend() + ", " + summary.precision() + " precision");
        facts.put("Device", summary.device());
        facts.put("Particle-steps a second", Words.count(Math.round(summary.particleStepsPerSecond())));
        facts.put("Nilas", summary.version());
        return facts;
    }

    /** Each phase with its time and share, in columns that line up. */
    public static Map<String, String> timings(Summary summary) {
        double total = summary.phaseSeconds().values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        Map<String, String> rows = new LinkedHashMap<>();
        summary.phaseSeconds()
                .forEach((phase, seconds) ->
                        rows.put(phase, String.format(Locale.ROOT, "%9.2f s %5.1f%%", seconds, 100 * seconds / total)));
        rows.put("total", String.format(Locale.ROOT, "%9.2f s", total));
        return rows;
    }
}
