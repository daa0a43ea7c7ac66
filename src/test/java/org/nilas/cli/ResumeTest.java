package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.CaseFile;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Runs that are stopped, killed, damaged and extended. */
class ResumeTest {
    private static final Path SUITE = Path.of("src/main/resources/org/nilas/verify/suite");
    private static final String[] REFERENCE = Platform.REFERENCE.options();

    /** A tide with its analysis, and the same under ice. */
    private static final String[] TIDE = {
        "domain.extent = [0, 0, 4e4, 2e4]",
        "domain.resolution = 4e3",
        "time.duration = '30 h'",
        "tide.depth = 15",
        "tide.open = ['east']",
        "tide.M2 = [0.5, 30]",
        "tide.spin_up = '3 h'",
        "stations.A = [1e4, 1e4]"
    };

    @TempDir
    Path folder;

    private Path caseFile(String name) {
        return switch (name) {
            case "tide" -> new Trial(folder).set(TIDE).set("method = 'tide'").write();
            case "tidal" ->
                new Trial(folder)
                        .set(TIDE)
                        .set("method = 'sph'", "time.duration = '2 h'", "ice.concentration = 'x < 2e4'")
                        .write();
            default -> SUITE.resolve(name + ".toml");
        };
    }

    private static Object[] set(String... overrides) {
        return Stream.of(overrides)
                .flatMap(override -> Stream.of("--set", override))
                .toArray();
    }

    private Path run(String name, Object... arguments) {
        Path out = folder.resolve(name);
        Invocation.of("run", arguments, "--out", out).done();
        return out;
    }

    /** It writes so often that most moments fall in a frame or a checkpoint. */
    @ParameterizedTest
    @ValueSource(strings = {"frozen", "smoothed", "swarm", "cells", "phases", "thaw", "tide"})
    void aKilledRunResumesToTheSameBits(String name) throws IOException, InterruptedException {
        Path file = caseFile(name);
        double every = CaseFile.read(file, List.of()).duration() / 24;
        Object[] arguments = {file, REFERENCE, set("output.every=" + every, "output.checkpoint_every=" + 1.5 * every)};
        Path out = folder.resolve("killed");
        Process process =
                Processes.start(Map.of(), List.of(Processes.java(Main.class, "run", arguments, "--out", out)));
        Processes.awaitFile(process, out.resolve("checkpoint.h5"));
        Thread.sleep(new Random(name.hashCode()).nextInt(100));
        process.destroyForcibly().waitFor();
        assertThat(out.resolve("summary.json")).doesNotExist();
        Outputs.assertSameBits(run("whole", arguments), run("killed", arguments, "--resume"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"frozen", "ridging", "concave", "smoothed", "swarm", "cells", "phases", "thaw", "tidal"})
    void aDeviceGoesOnFromTheCheckpointBeforeADamagedOne(String name) throws IOException {
        Needs.openCl();
        Path file = caseFile(name);
        Object[] arguments = {
            file,
            Platform.OPENCL.options(),
            set("output.checkpoint_every="
                    + 0.6 * CaseFile.read(file, List.of()).duration())
        };
        Path whole = run("whole", arguments);
        Path out = copy(whole, "damaged");
        flip(out.resolve("checkpoint.h5"), Files.size(out.resolve("checkpoint.h5")) / 2, 1);
        // A write that is cut short may leave HDF5's indexes in any state.
        flip(out.resolve("particles.nc"), 0, 1024);
        flip(out.resolve("fields.nc"), 0, 1024);
        assertThat(Invocation.of("run", arguments, "--out", out, "--resume").done())
                .contains("the one before is used");
        Outputs.assertSameBits(whole, out);
    }

    private Path copy(Path run, String name) throws IOException {
        Path copy = Files.createDirectory(folder.resolve(name));
        try (Stream<Path> files = Files.list(run)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        return copy;
    }

    private static void flip(Path file, long from, int count) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        IntStream.range(0, count).forEach(index -> bytes[(int) from + index] ^= 0x10);
        Files.write(file, bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"frozen", "smoothed", "swarm", "cells"})
    void aRunMovesBetweenBackEndsAsItIsExtended(String name) {
        Needs.openCl();
        Path file = caseFile(name);
        double duration = CaseFile.read(file, List.of()).duration();
        Object[] arguments = {file, set("output.every=" + duration / 4)};
        run("moved", arguments, REFERENCE, set("time.duration=" + duration / 2));
        run("moved", arguments, Platform.OPENCL.options(), "--resume", set("time.duration=" + 0.75 * duration));
        Path moved = run("moved", arguments, REFERENCE, "--resume");
        Path whole = run("whole", arguments, REFERENCE);
        for (String column : List.of("time", "kinetic_energy", "ice_mass")) {
            assertThat(Measures.relativeError(
                            new OutputFolder(whole).readSeries().get(column),
                            new OutputFolder(moved).readSeries().get(column)))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void anExtendedRunKeepsItsFramesAndTheirSpacing() {
        Object[] arguments = {caseFile("ridging"), REFERENCE};
        run("default", arguments, set("time.duration=80"));
        assertThat(new OutputFolder(run("default", arguments, "--resume", set("time.duration=105")))
                        .readSeries()
                        .get("time"))
                .containsExactly(0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 105);
        OutputFolder out = new OutputFolder(run("default", arguments, "--resume", set("time.duration=125")));
        assertThat(out.readSeries().get("time")).hasSize(15).endsWith(100, 105, 110, 120, 125);
        assertThat(new OutputFolder(run("default", arguments, "--resume", set("time.duration=125")))
                        .readSeries()
                        .get("time"))
                .hasSize(15);
        Invocation.of("run", arguments, "--out", out.path(), "--resume", set("time.duration=200", "output.every=5"))
                .refused(2, "output.every is 5.0, and was 10.0");
    }

    @Test
    void aRunGoesOnWithAShorterStep() {
        Path file = new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(0, 0, 1e3, 1e3), 0.5, 0, 0)
                .set("time.duration = 100", "time.step = 10", "output.every = 100")
                .write();
        run("out", file, REFERENCE);
        OutputFolder out =
                new OutputFolder(run("out", file, REFERENCE, "--resume", set("time.duration=200", "time.step=4")));
        assertThat(out.readSummary().orElseThrow().steps()).isEqualTo(10 + 25);
        try (FrameReader reader = new FrameReader(out)) {
            assertThat(reader.read(Variable.X, 2)[0]).isCloseTo(500 + 0.5 * 200, within(1e-9));
        }
    }

    @Test
    void nothingIsLostToAResumeThatCannotBe() throws IOException {
        Object[] arguments = {caseFile("ridging"), REFERENCE, set("output.every=160")};
        Path out = run("out", arguments);
        Path before = copy(out, "before");
        Function<Object[], Invocation> resume = more -> Invocation.of("run", arguments, "--out", out, "--resume", more);
        resume.apply(set("wind.u=41")).refused(2, "wind.u is 41.0, and was 40.0");
        resume.apply(set("time.duration=320")).refused(2, "has already reached");
        resume.apply(new Object[] {"--overwrite"}).refused(2, "Give only one");
        Files.move(out.resolve("series.csv"), folder.resolve("aside"));
        resume.apply(set("time.duration=700")).refused(2, "series.csv is missing");
        Files.move(folder.resolve("aside"), out.resolve("series.csv"));
        flip(out.resolve("checkpoint.h5"), 600, 1);
        resume.apply(set()).refused(2, "no whole checkpoint before it");
        Files.delete(out.resolve("checkpoint.h5"));
        resume.apply(set()).refused(2, "no checkpoint to resume it from");
        Outputs.assertSameBits(before, out);
        assertThat(out.resolve("summary.json")).hasSameTextualContentAs(before.resolve("summary.json"));
    }

    @Test
    void aRunKilledBeforeItsFirstCheckpointStartsAgain() throws IOException {
        Object[] arguments = {caseFile("thaw"), REFERENCE, set("output.checkpoint_every=never"), "--resume"};
        Path whole = run("whole", arguments);
        Files.delete(copy(whole, "killed").resolve("summary.json"));
        Outputs.assertSameBits(whole, run("killed", arguments));
    }

    @Test
    void sigtermWritesACheckpoint() throws IOException {
        Path file = new Trial(folder)
                .floe(Shapes.box(0, 0, 1e3, 1e3), 0, 0, 0)
                .set("time.duration = '3000 d'", "time.step = 1", "wind.u = 'sin(t / 100)'", "output.every = '1 d'")
                .write();
        Path out = folder.resolve("out");
        Process process =
                Processes.start(Map.of(), List.of(Processes.java(Main.class, "run", file, REFERENCE, "--out", out)));
        Processes.awaitFile(process, out.resolve("series.csv"));
        process.toHandle().destroy();
        assertThat(Processes.await(process).output()).contains("Add --resume");
        Object[] arguments = {
            file,
            REFERENCE,
            set("time.duration="
                    + 86_400
                            * (new OutputFolder(out).readSummary().orElseThrow().steps() / 86_400 + 1))
        };
        Outputs.assertSameBits(run("whole", arguments), run("out", arguments, "--resume"));
    }

    /** A limit on the size of files stands in for the disk's: first one that a checkpoint passes, then one that the frames do. */
    @ParameterizedTest
    @ValueSource(strings = {"checkpoint.h5", "particles.nc"})
    void aFullDiskLeavesTheLastCheckpointWhole(String filled) throws IOException {
        Object[] arguments = {
            caseFile("frozen"),
            REFERENCE,
            set(
                    "domain.resolution=600",
                    "time.step=auto",
                    "time.duration=2",
                    "output.every=1",
                    "output.checkpoint_every=" + (filled.endsWith("nc") ? "auto" : "0.3"))
        };
        Path out = run("out", arguments, set("time.duration=1"));
        long blocks =
                (filled.endsWith("nc") ? Files.size(out.resolve(filled)) + 2048 : Files.size(out.resolve(filled)) / 2)
                        / 1024;
        List<String> command =
                new ArrayList<>(List.of(Needs.tool("bash"), "-c", "ulimit -f " + blocks + "; exec \"$@\"", "bash"));
        command.addAll(List.of(Processes.java(Main.class, "run", arguments, "--out", out, "--resume")));
        Processes.Result result = Processes.run(Map.of(), command.toArray(String[]::new));
        assertThat(result.output().strip())
                .contains("nilas: writing to")
                .endsWith("--resume goes on from the last checkpoint.");
        assertThat(result.exitCode()).isEqualTo(1);
        Outputs.assertSameBits(run("whole", arguments), run("out", arguments, "--resume"));
    }
}
