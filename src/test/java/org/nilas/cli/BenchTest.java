package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.testing.Needs;

/** What is reported must hang together. No test asks how fast it was. */
class BenchTest {
    @TempDir
    Path folder;

    private Invocation bench(String options) {
        return Invocation.of("bench", "--out", folder, options.split(" "));
    }

    private JsonNode study() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("bench.json").toFile());
    }

    @Test
    void aSweepMeasuresEachCaseAtEachSize() throws IOException {
        bench("--backend reference --method dem,sph,pic,fd --pack hexagons --size 400,2e3 --steps 2 --repeats 3")
                .done();
        JsonNode all = study().get("measurements");
        assertThat(all.findValuesAsText("name"))
                .containsExactly("hexagons", "hexagons", "sph", "sph", "pic", "pic", "fd", "fd");
        JsonNode hexagons = all.get(0);
        assertThat(hexagons.get("particles").asInt()).isEqualTo(400);
        assertThat(hexagons.at("/totals/contacts").asInt()).isEqualTo(3 * 400);
        // Each contact stores about 1e7 J when it is pressed, and none at rest.
        assertThat(hexagons.at("/totals/elastic_energy").asDouble()).isGreaterThan(3 * 400 * 1e6);
        double[] rates = Arrays.stream(new ObjectMapper().treeToValue(hexagons.get("rates"), double[].class))
                .sorted()
                .toArray();
        assertThat(rates)
                .containsExactly(
                        hexagons.get("least_rate").asDouble(),
                        hexagons.get("median_rate").asDouble(),
                        hexagons.get("most_rate").asDouble());
        assertThat(hexagons.get("days_per_day").asDouble()).isCloseTo(rates[1] / 400 * 0.5, withinPercentage(1e-9));

        List<String> rows = Files.readAllLines(folder.resolve("bench.csv"));
        assertThat(rows).hasSize(9);
        assertThat(rows.get(1)).startsWith("hexagons,reference,double,400,2,0.5," + rates[1]);
        for (String plot : List.of("speed.png", "phases.png")) {
            assertThat(ImageIO.read(folder.resolve(plot).toFile()).getWidth()).isEqualTo(1000);
        }
        bench("--backend reference").refused(2, "already holds measurements", "--overwrite");
    }

    @Test
    void aDeviceGivesItsPeaksAndTheTimeOfEachKernel() throws IOException {
        Needs.openCl();
        assertThat(bench("--backend opencl --precision mixed --pack hexagons --size 400 --steps 8 --repeats 1")
                        .done())
                .contains("GB and", "computePairForces", "of bandwidth");
        assertThat(study().findValue("bytes_per_second").asDouble())
                .isPositive()
                .isFinite();
        JsonNode only = study().at("/measurements/0");
        assertThat(only.findParents("shares"))
                .extracting(kernel -> kernel.get("kernel").asText())
                .containsExactlyInAnyOrder("computePairForces", "moveBodies");
        // Kernels run one after another within the sample, so they cannot take longer than it.
        assertThat(only.findValues("nanoseconds").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum())
                .isPositive()
                .isLessThan(1e9 / only.get("median_rate").asDouble());
        assertThat(folder.resolve("roofline.png")).isNotEmptyFile();
        assertThat(only.get("device_bytes").asLong()).isGreaterThan(400 * 6 * 2 * Float.BYTES);
    }

    /** A baseline whose rates are all some times those measured. */
    private Path baseline(double times) throws IOException {
        JsonNode earlier = study();
        for (JsonNode each : earlier.get("measurements")) {
            ArrayNode rates = (ArrayNode) each.get("rates");
            IntStream.range(0, rates.size())
                    .forEach(index -> rates.set(index, times * rates.get(index).asDouble()));
        }
        return Files.writeString(folder.resolve("earlier.json"), earlier.toString());
    }

    @Test
    void aSlowdownPastTheLimitFailsAndItsResultIsKept() throws IOException {
        String options = "--backend reference --pack hexagons --size 400 --steps 2 --repeats 3 --overwrite";
        bench(options).done();

        assertThat(bench(options + " --max-slowdown 10 --baseline " + baseline(1e-6))
                        .done())
                .contains("Against the baseline", "Least");
        Path faster = baseline(1e6);
        Files.delete(folder.resolve("bench.json"));
        bench(options + " --max-slowdown 10 --baseline " + faster).refused(1, "longer than in the baseline");
        assertThat(study().get("measurements")).hasSize(1);
        bench(options.replace("400", "900") + " --baseline " + faster).refused(2, "none of these");
    }

    @ParameterizedTest
    @CsvSource({"strong, 400", "weak, 800"})
    void aSweepOfRanksMeasuresEachNumberInAJobOfItsOwn(String scaling, double onTwo) throws IOException {
        String launcher =
                Needs.tool("mpirun.openmpi") + " --allow-run-as-root --oversubscribe --mca btl self,vader -np";
        String options =
                "--backend reference --pack hexagons --size 400 --steps 2 --repeats 1 --ranks 1,2 --scaling " + scaling;

        assertThat(Invocation.of("bench", "--out", folder, options.split(" "), "--launcher", launcher)
                        .done())
                .contains("Efficiency");
        JsonNode all = study().get("measurements");
        assertThat(all.findValuesAsText("ranks")).containsExactly("1", "2");
        assertThat(all.get(1).get("particles").asDouble()).isCloseTo(onTwo, withinPercentage(6));
        assertThat(folder.resolve("scaling.png")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --pack squares | Choose hexagons, voronoi or power-law
            --method dip | Name a case file
            --size 0 | at least 1
            --max-slowdown 5 | needs a --baseline
            --baseline cases/arctic.toml | not a result of
            --seconds NaN | more than 0
            --size 1e12 | --size asks for
            cases/arctic.toml --size 100 | with --set
            --pack hexagons --size 100 --steps 100 --set time.duration=60 | Lengthen time.duration
            """)
    void whatCannotBeMeasuredIsRefused(String options, String remedy) {
        bench("--backend reference " + options).refused(2, remedy);
    }
}
