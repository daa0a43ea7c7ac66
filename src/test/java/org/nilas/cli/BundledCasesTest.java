package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.casefile.CaseFile;
import org.nilas.io.input.shape.Feature;
import org.nilas.io.output.OutputFolder;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** Every bundled case, as {@code nilas init} writes it. */
class BundledCasesTest {
    /** Seconds; the others run for a minute. */
    private static final Map<String, Double> DURATIONS = Map.ofEntries(
            Map.entry("two-floes", 0.2),
            Map.entry("ridging", 2.0),
            Map.entry("fracture", 2.0),
            Map.entry("ship", 2.0),
            Map.entry("platform", 10.0),
            Map.entry("strait", 20.0),
            Map.entry("marginal-ice-zone", 10.0),
            Map.entry("zalesak", 0.1),
            Map.entry("vortex", 0.1),
            Map.entry("three-phases", 0.1),
            Map.entry("diffuse-interface", 0.1),
            Map.entry("column", 86_400.0));

    @TempDir
    Path folder;

    static Stream<String> names() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("cases"))) {
            return files
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".toml"))
                    .map(name -> name.replace(".toml", ""))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    private void download(String name) throws IOException {
        if (name.matches("hindcast.*|season.*")) {
            for (File file : Needs.data(name.replaceFirst("hindcast|season", "arctic"))
                    .toFile()
                    .listFiles()) {
                Files.copy(file.toPath(), folder.resolve("data").resolve(file.getName()));
            }
        } else {
            Needs.tool("python3");
            Files.writeString(
                    Files.createDirectories(folder.resolve("data")).resolve("marginal-floes.geojson"),
                    Processes.run(
                                    Map.of(),
                                    folder.resolve("place_floes.py").toString(),
                                    Needs.data("floes/Biblio_Floes.csv").toString(),
                                    "--count",
                                    "100")
                            .output());
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void itRunsBrieflyAndItsCopyIsReadAgain(String name) throws IOException {
        assertThat(Invocation.of("init").done()).containsPattern("(?m)^" + name + " +\\S");
        if (Invocation.of("init", name, "--into", folder).done().contains("Needs")) {
            download(name);
        }
        OutputFolder out = new OutputFolder(folder.resolve("out"));
        double seconds = DURATIONS.getOrDefault(name, 60.0);
        Invocation.of(
                        "run",
                        folder.resolve(name + ".toml"),
                        "--backend",
                        "reference",
                        "--out",
                        out.path(),
                        "--set",
                        "time.duration=" + seconds,
                        "--set",
                        "output.every=" + seconds,
                        name.matches("patch|platform|.*bay.*|.*tide")
                                ? new String[] {"--set", "tide.spin_up=1 h"}
                                : new String[0])
                .done();
        assertThat(out.readSeries().get("time")).endsWith(seconds);
        assertThat(CaseFile.read(out.caseFile(), List.of())).satisfies(copy -> {
            assertThat(copy.unused()).isEmpty();
            assertThat(copy.text().lines()).containsExactlyInAnyOrderElementsOf(Files.readAllLines(out.caseFile()));
        });
        if (name.equals("marginal-ice-zone")) {
            double area = Feature.read(
                            folder.resolve("data/marginal-floes.geojson"),
                            false,
                            note -> {},
                            feature -> feature.polygons().get(0).getArea())
                    .stream()
                    .mapToDouble(Double::doubleValue)
                    .sum();
            assertThat(out.readSeries().get("ice_area")[0]).isCloseTo(area, withinPercentage(1e-8));
        }
    }

    @Test
    void initNeverReplacesWhatTheUserHasChanged() throws IOException {
        Invocation.of("init", "strait", "--into", folder).done();
        Invocation.of("init", "strait", "--into", folder).done();
        Files.writeString(folder.resolve("strait.toml"), "mine");
        Invocation.of("init", "strait", "--into", folder).refused(2, "strait.toml is already there");
        assertThat(folder.resolve("strait.toml")).hasContent("mine");
        Invocation.of("init", "../pom", "--into", folder).refused(2, "no bundled case");
    }
}
