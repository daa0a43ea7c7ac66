package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Variable;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** What a run writes beyond its frames, or leaves out of them. */
class OutputChoiceTest {
    @TempDir
    Path folder;

    private Trial pack() {
        return new Trial(folder)
                .set("domain.extent = [0, 0, 1e4, 1e4]", "domain.resolution = 2e3", "domain.boundary = 'wall'")
                .set("wind.u = 20", "time.duration = 600", "time.step = 2", "output.every = 300");
    }

    private OutputFolder run(Trial trial, String name, Object... options) {
        Invocation.of("run", trial.write(), Platform.REFERENCE.options(), "--out", folder.resolve(name), options)
                .done();
        return new OutputFolder(folder.resolve(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void onlyTheChosenVariablesAreWrittenAndNothingElseChanges(String method) {
        Trial trial = pack().set("method = '" + method + "'");
        OutputFolder whole = run(trial, "whole");
        OutputFolder chosen = run(trial.set("output.variables = ['u', 'y']"), "chosen");

        try (FrameReader all = new FrameReader(whole);
                FrameReader few = new FrameReader(chosen)) {
            assertThat(few.variables())
                    .filteredOn(variable -> variable.over() != Variable.Over.CELL)
                    .containsExactlyInAnyOrder(Variable.U, Variable.Y);
            assertThat(few.variables())
                    .anyMatch(variable -> variable.over() == Variable.Over.CELL)
                    .allSatisfy(variable -> assertThat(few.read(variable, 2)).isEqualTo(all.read(variable, 2)));
        }
        assertThat(chosen.path().resolve("series.csv"))
                .hasSameTextualContentAs(whole.path().resolve("series.csv"));
        assertThat(chosen.reportFile()).isNotEmptyFile();
        Invocation.of("report", chosen.path(), "--paraview").refused(2, "output.variables");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            output.variables = ['x', 'speed'] | Choose from
            output.variables = 'x' | a list of names
            output.variables = [1] | a list of names
            output.series_every = 0 | output.series_every
            """)
    void aChoiceThatCannotBeMetIsRefusedBeforeAnythingIsWritten(String setting, String remedy) {
        Invocation.of("run", pack().set(setting).write(), Platform.REFERENCE.options(), "--out", folder.resolve("out"))
                .refused(2, "trial.toml", remedy);
        assertThat(folder.resolve("out/particles.nc")).doesNotExist();
    }

    /** Quadratic drag slows a floe as u = u0 / (1 + k u0 t). The steps of 7 s divide no interval. */
    @Test
    void theSeriesHasARowAtEachMultipleOfItsIntervalAndNoMoreFrames() {
        OutputFolder out = run(
                new Trial(folder)
                        .floe(Shapes.box(0, 0, 1e3, 1e3), 0.5, 0, 0)
                        .set("wind.drag = 0", "ocean.drag = 0.005", "ocean.density = 1000", "ocean.turning_angle = 0")
                        .set("ice.density = 900", "time.duration = 700", "time.step = 0.7", "output.every = 350")
                        .set("output.series_every = 100"),
                "out");

        Map<String, double[]> series = out.readSeries();
        double[] times = series.get("time");
        assertThat(times).containsExactly(0, 100, 200, 300, 350, 400, 500, 600, 700);
        for (int row = 0; row < times.length; row++) {
            double speed = 0.5 / (1 + 5.0 / 900 * 0.5 * times[row]);
            assertThat(series.get("kinetic_energy")[row]).isCloseTo(9e8 * speed * speed / 2, withinPercentage(0.3));
        }
        try (FrameReader frames = new FrameReader(out)) {
            assertThat(frames.times()).containsExactly(0, 350, 700);
        }
    }

    @Test
    void aSeriesChangesNoFrameAndResumesToTheSameRows() {
        OutputFolder plain = run(pack(), "plain");
        Trial trial = pack().set("output.series_every = 43");
        OutputFolder whole = run(trial, "whole");
        run(trial, "resumed", "--set", "time.duration=300");

        Outputs.assertSameBits(whole.path(), run(trial, "resumed", "--resume").path());
        try (FrameReader without = new FrameReader(plain);
                FrameReader with = new FrameReader(whole)) {
            assertThat(with.read(Variable.X, 2)).isEqualTo(without.read(Variable.X, 2));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"OPENCL", "CUDA_STAND_IN"})
    void theTraceHasEveryStepsKernelAndAgreesWithTheSummary(Platform platform) throws IOException {
        platform.open().close();
        Path out = folder.resolve("out");
        Invocation.of("run", pack().write(), platform.options(), "--out", out, "--trace")
                .done();

        List<JsonNode> spans =
                new ObjectMapper().readTree(out.resolve("trace.json").toFile()).findParents("dur");
        assertThat(spans)
                .allMatch(span ->
                        span.get("ph").asText().equals("X") && span.get("dur").asDouble() >= 0);
        assertThat(spans).extracting(span -> span.get("name").asText()).contains("set-up", "output", "report");
        assertThat(spans)
                .filteredOn(span -> span.get("name").asText().equals("moveBodies"))
                .hasSizeGreaterThanOrEqualTo(300);
        Summary summary = new OutputFolder(out).readSummary().orElseThrow();
        assertThat(seconds(spans, "name", "steps")).isCloseTo(summary.stepSeconds(), within(1e-6));
        assertThat(summary.kernelSeconds()).isPositive().isLessThan(seconds(spans, "cat", "device"));
        assertThat(summary.wallSeconds()).isGreaterThan(summary.stepSeconds());
    }

    private static double seconds(List<JsonNode> spans, String key, String value) {
        return spans.stream()
                .filter(span -> span.get(key).asText().equals(value))
                .mapToDouble(span -> span.get("dur").asDouble() / 1e6)
                .sum();
    }
}
