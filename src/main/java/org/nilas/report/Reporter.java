package org.nilas.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Vector;
import org.nilas.io.input.TextFile;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Scores;
import org.nilas.io.output.Summary;
import org.nilas.units.Words;

/** Draws the report and the pictures of an output folder. */
public final class Reporter {
    private final OutputFolder folder;
    private final Domain domain;

    /** The domain supplies the coast, which the output files do not hold. */
    public Reporter(OutputFolder folder, Domain domain) {
        this.folder = folder;
        this.domain = domain;
    }

    /** Reads the domain from the folder's copy of its case, without land if the coast file can no longer be read. */
    public static Domain domainOf(OutputFolder folder, Consumer<String> notes) {
        folder.checkHoldsFrames();
        Domain withoutLand = CaseFile.readSides(folder.caseFile());
        try {
            return CaseFile.readDomain(folder.caseFile());
        } catch (InputException exception) {
            notes.accept("there is no land, as " + exception.getMessage());
            return withoutLand;
        }
    }

    private MapRenderer renderer(FrameReader reader) {
        return new MapRenderer(domain, reader.grid(domain.extent()), reader);
    }

    /** Writes the page, and the maps of the last frame. */
    public void write() {
        Optional<Summary> summary = folder.readSummary();
        Collection<Scores.Table> scoreTables = folder.readScores().tables().values();
        Optional<MapData> map;
        try (FrameReader reader = new FrameReader(folder)) {
            MapRenderer renderer = renderer(reader);
            List<MapData.Track> tracks = scoreTables.stream()
                    .flatMap(scoreTable -> scoreTable.tracks().stream())
                    .map(track -> new MapData.Track(track.name(), points(track.observed()), points(track.modelled())))
                    .toList();
            map = renderer.names().isEmpty()
                    ? Optional.empty()
                    : Optional.of(MapData.of(renderer, tracks, CaseFile.readStations(folder.caseFile())));
            renderer.pictures(reader.times().length - 1, renderer.names())
                    .forEach((name, png) -> folder.write(Path.of(OutputFolder.MAPS, name + ".png"), png));
        }
        Map<String, List<Plot>> plots = new LinkedHashMap<>();
        Map<String, double[]> series = folder.readSeries();
        plots.put(
                "Scores",
                scoreTables.stream()
                        .flatMap(table -> Plot.ofScores(table.plots()).stream())
                        .toList());
        folder.readLoads().forEach((name, columns) -> plots.put("Loads on " + name, Plot.ofLoads(columns)));
        plots.put("Budgets", Plot.ofBudgets(series));
        folder.readStations().forEach((name, columns) -> plots.put("Station " + name, Plot.ofStation(columns)));
        plots.put("Totals", Plot.ofSeries(series));
        List<ReportPage.Table> tables = Stream.concat(
                        scoreTables.stream()
                                .map(scoreTable -> new ReportPage.Table(
                                        scoreTable.title(),
                                        scoreTable.rows().get(0),
                                        scoreTable
                                                .rows()
                                                .subList(1, scoreTable.rows().size()),
                                        scoreTable.conclusions().entrySet().stream()
                                                .map(row -> row.getKey() + ": " + row.getValue())
                                                .toList())),
                        summary.stream()
                                .flatMap(known -> Stream.of(
                                        ReportPage.Table.of("Run", facts(known)),
                                        ReportPage.Table.of("Timings", timings(known)))))
                .toList();
        String title = summary.map(Summary::name)
                .orElse(String.valueOf(
                        folder.path().toAbsolutePath().normalize().getFileName()));
        folder.write(
                Path.of(OutputFolder.REPORT),
                ReportPage.of(title, map, tables, plots, TextFile.read(folder.caseFile()))
                        .getBytes(StandardCharsets.UTF_8));
    }

    private static List<Vector> points(double[] interleaved) {
        return IntStream.range(0, interleaved.length / 2)
                .mapToObj(index -> Vector.at(interleaved, index))
                .toList();
    }

    /** Writes every frame of the named fields as PNG files, with one colour scale per field, and returns their folder. */
    public Path writeFrames(List<String> names) {
        try (FrameReader reader = new FrameReader(folder)) {
            MapRenderer renderer = renderer(reader);
            names.stream()
                    .filter(name -> !renderer.names().contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InputException(folder.path() + " has no map of \"" + name + "\". Choose from "
                                + renderer.names() + ".");
                    });
            for (int frame = 0; frame < reader.times().length; frame++) {
                String suffix = String.format(Locale.ROOT, "-%04d.png", frame);
                renderer.pictures(frame, names)
                        .forEach((name, png) -> folder.write(Path.of(OutputFolder.FRAMES, name + suffix), png));
            }
        }
        return folder.path().resolve(OutputFolder.FRAMES);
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
