package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.casefile.CaseFile;
import org.nilas.casefile.toml.CaseText;
import org.nilas.io.checkpoint.Checkpoint;
import org.nilas.io.checkpoint.Checkpoints;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import ucar.nc2.NetcdfFile;

/** Runs that earlier releases stored. Each archive was written by the first release of its format, and is never made again. */
class FormatsTest {
    @TempDir
    Path folder;

    static Stream<Arguments> storedRuns() {
        return Stream.of(1, 2)
                .flatMap(format -> Stream.of("dem", "sph", "pic", "fd", "dip", "column", "tide")
                        .map(method -> Arguments.of(format, method)));
    }

    /** Unpacks the archive of a format into a folder, with a folder in it for each method. */
    static Path unpack(int format, Path target) throws IOException {
        try (ZipInputStream archive =
                new ZipInputStream(Files.newInputStream(Path.of("src/test/resources/format-" + format + ".zip")))) {
            for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
                Files.createDirectories(target.resolve(entry.getName()).getParent());
                Files.copy(archive, target.resolve(entry.getName()));
            }
        }
        return target;
    }

    private static List<String> earlierPhysics(Path stored) throws IOException {
        return new CaseText(Files.readString(stored))
                .earlierPhysics(new CaseText(CaseFile.read(stored, List.of()).text()));
    }

    /** The last frame was written by that release from the same state: with its outlines, bonds, columns and budgets. */
    @ParameterizedTest
    @MethodSource("storedRuns")
    void aCheckpointGivesBackTheLastFrameOfItsRun(int format, String method) throws IOException {
        OutputFolder out = new OutputFolder(unpack(format, folder).resolve(method));
        Plan plan = Plan.of(CaseFile.read(out.caseFile(), earlierPhysics(out.caseFile())));
        Model model = plan.start(Engine.reference());
        try (Checkpoint checkpoint = new Checkpoints(out).open().orElseThrow()) {
            model.restore(
                    checkpoint.state(plan.schedule().duration()),
                    plan.schedule().steps());
        }
        Snapshot restored = model.snapshot(plan.source().output().grid());

        try (FrameReader stored = new FrameReader(out)) {
            List<Variable> state = stored.variables().stream()
                    .filter(restored::has)
                    .filter(FormatsTest::isState)
                    .filter(variable -> !isSphSum(method, variable))
                    .toList();
            assertThat(state).hasSizeGreaterThan(2);
            for (Variable variable : state) {
                double[] padded = stored.read(variable, stored.times().length - 1);
                // The file has room for the longest list of corners or ridges that any frame had.
                double[] expected = variable.over() == Variable.Over.PARTICLE || variable.over() == Variable.Over.CELL
                        ? padded
                        : Arrays.stream(padded).filter(Double::isFinite).toArray();
                double scale = Arrays.stream(expected)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
                assertThat(restored.get(variable))
                        .as(variable.fileName())
                        .usingComparatorWithPrecision(1e-12 * scale)
                        .containsExactly(expected);
            }
        }
        restored.totals().remove(Total.RESIDUAL);
        // Format 1 has no column for these, and had none.
        restored.totals().remove(Total.SOFTENED_CONTACTS, 0.0);
        if (method.equals("sph")) {
            restored.totals().remove(Total.CONCENTRATION);
        }
        restored.totals()
                .forEach((total, value) -> assertThat(value)
                        .as(total.columnName())
                        .isCloseTo(Outputs.last(out.path(), total.columnName()), within(1e-12 * Math.abs(value))));
    }

    /** These are summed afresh from the particles, and the stored ones came from a kernel that jumped at its support radius. */
    private static boolean isSphSum(String method, Variable variable) {
        return method.equals("sph")
                && (variable.over() == Variable.Over.CELL || variable.equals(Variable.CONCENTRATION));
    }

    /** The others are diagnostics of the last step, which a checkpoint does not hold. */
    private static boolean isState(Variable variable) {
        return !variable.fileName().matches("strain_.*|stress_.*|strength|divergence|shear");
    }

    @ParameterizedTest
    @MethodSource("storedRuns")
    void aStoredRunOpensAndGoesOn(int format, String method) throws IOException {
        Path out = unpack(format, folder).resolve(method);
        Invocation.of("report", out).done();
        double[] times = new OutputFolder(out).readSeries().get("time");
        List<String> rows = Files.readAllLines(out.resolve("series.csv"));
        Object[] arguments = {
            Files.copy(out.resolve("case.toml"), folder.resolve("stored.toml")),
            Platform.REFERENCE.options(),
            "--set",
            "time.duration=" + 2 * times[1]
        };
        Object[] physics = earlierPhysics(out.resolve("case.toml")).stream()
                .flatMap(key -> Stream.of("--set", key))
                .toArray();
        Invocation.of("run", arguments, "--out", out, "--resume").done();
        Invocation.of("run", arguments, physics, "--out", folder.resolve("fresh"))
                .done();

        assertThat(Files.readAllLines(out.resolve("series.csv")))
                .hasSize(rows.size() + 1)
                .startsWith(rows.toArray(String[]::new));
        // Release 0.1.0 cut the wrong floe of a pair, so other bonds broke in its half of that run.
        String compared =
                format == 1 && method.equals("dem") ? "ice_mass|ice_area" : "ice_mass|kinetic_energy|tracer.*|.*volume";
        Map<String, double[]> resumed = new OutputFolder(out).readSeries();
        new OutputFolder(folder.resolve("fresh")).readSeries().forEach((column, values) -> {
            if (column.matches(compared)) {
                assertThat(resumed.get(column)[2]).as(column).isCloseTo(values[2], within(0.01 * Math.abs(values[2])));
            }
        });
    }

    @Test
    void floesOfFormatOneGetTheirAgeFromTheFrameAfterTheResume() throws IOException {
        Path out = unpack(1, folder).resolve("dem");
        Invocation.of(
                        "run",
                        Files.copy(out.resolve("case.toml"), folder.resolve("stored.toml")),
                        Platform.REFERENCE.options(),
                        "--set",
                        "time.duration=1200",
                        "--out",
                        out,
                        "--resume")
                .done();

        try (NetcdfFile file = NetcdfFile.open(out.resolve("particles.nc").toString())) {
            double[] ages = (double[]) file.findVariable("age").read().get1DJavaArray(double.class);
            assertThat(Arrays.stream(ages, 0, 48).allMatch(Double::isNaN)).isTrue();
            assertThat(Arrays.stream(ages, 48, 72).allMatch(age -> Math.abs(age - 1200) < 1e-9))
                    .isTrue();
        }
    }
}
