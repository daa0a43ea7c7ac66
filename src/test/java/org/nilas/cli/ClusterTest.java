package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.BackendException;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Variable;
import org.nilas.parallel.Mpi;
import org.nilas.testing.Needs;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Shapes;
import org.nilas.testing.Thorough;
import org.nilas.testing.Trial;

/** Runs under mpirun. */
class ClusterTest {
    @TempDir
    Path folder;

    static List<String> launcher(String name, int ranks) {
        List<String> command = new ArrayList<>(List.of(Needs.tool("mpirun." + name), "-np", String.valueOf(ranks)));
        if (name.equals("openmpi")) {
            command.addAll(List.of(
                    "--allow-run-as-root",
                    "--oversubscribe",
                    "--bind-to",
                    "none",
                    "--mca",
                    "btl",
                    "self,vader",
                    "--mca",
                    "mpi_yield_when_idle",
                    "1"));
        }
        return command;
    }

    private static Process start(String mpi, int ranks, Object... arguments) throws IOException {
        List<String> command = launcher(mpi, ranks);
        command.addAll(List.of(Processes.java(Main.class, arguments)));
        return Processes.start(Map.of("POCL_MAX_PTHREAD_COUNT", "1"), command);
    }

    private static Processes.Result run(String mpi, int ranks, Object... arguments) throws IOException {
        return Processes.await(start(mpi, ranks, arguments));
    }

    private static void assertDone(Processes.Result result) {
        assertThat(result.exitCode()).as(result.output()).isZero();
    }

    /** A frozen cover that cracks, ridges against a cape, grows, and drifts by several floes. */
    static Trial winter(Path folder) {
        return new Trial(folder)
                .land(Shapes.polygon(2.4e4, -1e3, 3.3e4, -1e3, 3.3e4, 1.5e4, 2.9e4, 1.2e4))
                .set(
                        "domain.extent = [0, 0, 3.2e4, 2.4e4]",
                        "domain.resolution = 2e3",
                        "time.duration = 3200",
                        "time.step = 2",
                        "output.every = 800",
                        "ice.thickness = '0.15 + y / 2e5'",
                        "wind.u = '60 * (x - 4e3) / 1.5e4'",
                        "wind.v = '25 * sin(x / 5e3)'",
                        "dem.ridge_strength = '4 kPa'",
                        "dem.ridge_limit = '6 kPa'",
                        "dem.bonds.tensile_strength = '6 kPa'",
                        "dem.bonds.gap = 30",
                        "dem.bonds.freeze_time = 60",
                        "dem.bonds.freeze_speed = 0.02",
                        "thermodynamics.step = 200",
                        "thermodynamics.layers = 3",
                        "air.temperature = '240 + x / 3e3'",
                        "air.latitude = 70",
                        "stations.Middle = [1.6e4, 1.2e4]");
    }

    private Path alone(Path file, Platform platform) {
        Path out = folder.resolve("alone");
        Invocation.of("run", file, platform.options(), "--out", out).done();
        return out;
    }

    private Summary assertSameOn(String mpi, int ranks, Path file, Platform platform, Path expected)
            throws IOException {
        Path out = folder.resolve(mpi + ranks);
        assertDone(run(mpi, ranks, "run", file, platform.options(), "--out", out));
        Outputs.assertSameBits(expected, out);
        Summary summary = new OutputFolder(out).readSummary().orElseThrow();
        assertThat(summary.ranks()).isEqualTo(ranks);
        return summary;
    }

    /** Its floes have bonds and columns. */
    @Test
    void aRunOfFormatOneGoesOnToTheSameBitsOnThreeRanks() throws IOException {
        Path alone = FormatsTest.unpack(1, folder.resolve("alone")).resolve("dem");
        Path shared = FormatsTest.unpack(1, folder.resolve("shared")).resolve("dem");
        Object[] arguments = {
            Files.copy(alone.resolve("case.toml"), folder.resolve("stored.toml")),
            Platform.REFERENCE.options(),
            "--set",
            "time.duration=1200",
            "--resume"
        };
        Invocation.of("run", arguments, "--out", alone).done();
        assertDone(run("openmpi", 3, "run", arguments, "--out", shared));

        Outputs.assertSameBits(alone, shared);
        assertThat(Outputs.last(shared, "bonds")).isPositive();
        assertThat(Outputs.last(shared, "grown_mass")).isPositive();
    }

    @Test
    void upToFourRanksGiveTheSameBits() throws IOException {
        Needs.openCl();
        Path file = winter(folder).write();
        Path expected = alone(file, Platform.OPENCL);
        assertThat(Stream.of("ridges", "bonds", "leads", "outflow_mass"))
                .allMatch(column -> Outputs.last(expected, column) > 0);
        for (int ranks : Thorough.or(Stream.of(2, 3, 4), Stream.of(4)).toList()) {
            assertThat(assertSameOn("openmpi", ranks, file, Platform.OPENCL, expected)
                            .sharing()
                            .get("divisions"))
                    .isGreaterThan(3);
        }
    }

    /** Floes are born in the west and split in the east. */
    @Test
    void aSeasonGivesTheSameBitsOnAnyRanksAndAcrossARestart() throws IOException {
        Path file = winter(folder)
                .set(
                        "ice.concentration = 'x > 6e3'",
                        "ocean.depth = '0.5 + y / 1e4'",
                        "dem.splitting = true",
                        "dem.split_cohesion = '1 kPa'",
                        "thermodynamics.step = 50",
                        "thermodynamics.new_ice_thickness = '5 mm'",
                        "thermodynamics.water_temperature = '271.35 + 5 * (y > 2e4)'")
                .write();
        Path expected = alone(file, Platform.REFERENCE);
        try (FrameReader frames = new FrameReader(new OutputFolder(expected))) {
            int first = (int) Arrays.stream(frames.read(Variable.X, 0))
                    .filter(Double::isFinite)
                    .count();
            assertThat(Arrays.stream(frames.read(Variable.PARENT, 4)).skip(first))
                    .contains(-1.0)
                    .anyMatch(parent -> parent >= 0);
        }
        for (int ranks : Thorough.or(Stream.of(2, 4), Stream.<Integer>empty()).toList()) {
            assertSameOn("openmpi", ranks, file, Platform.REFERENCE, expected);
        }
        Path out = folder.resolve("resumed");
        Invocation.of("run", file, Platform.REFERENCE.options(), "--out", out, "--set", "time.duration=1600")
                .done();
        assertDone(run("openmpi", 3, "run", file, Platform.REFERENCE.options(), "--out", out, "--resume"));
        Outputs.assertSameBits(expected, out);
    }

    @Test
    void theReferenceRunsOnMpichAndResumesOnAnotherNumberOfRanks() throws IOException {
        Path file = winter(folder).write();
        Path expected = alone(file, Platform.REFERENCE);
        Path out = folder.resolve("shared");
        Invocation.of(
                        "run",
                        file,
                        Platform.REFERENCE.options(),
                        "--out",
                        out,
                        "--set",
                        "time.duration=800",
                        "--set",
                        "output.station_every=200")
                .done();
        assertDone(run(
                "mpich",
                2,
                "run",
                file,
                Platform.REFERENCE.options(),
                "--out",
                out,
                "--resume",
                "--set",
                "time.duration=2400"));
        Invocation.of("run", file, Platform.REFERENCE.options(), "--out", out, "--resume")
                .done();
        Outputs.assertSameBits(expected, out);
    }

    @Test
    void bodiesBearTheSameLoadsOnThreeRanksAndAcrossARestart() throws IOException {
        Needs.openCl();
        Path file = Path.of("src/main/resources/org/nilas/verify/suite/bodies.toml");
        Object[] options = {Platform.OPENCL_MIXED.options(), "--set", "output.loads_every=7"};
        Path expected = folder.resolve("alone");
        Path out = folder.resolve("shared");
        Invocation.of("run", file, options, "--out", expected).done();
        Invocation.of("run", file, options, "--out", out, "--set", "time.duration=50")
                .done();
        assertDone(run("openmpi", 3, "run", file, options, "--out", out, "--resume"));
        Outputs.assertSameBits(expected, out);
        assertThat(new OutputFolder(out).readLoads())
                .containsOnlyKeys("pile", "caisson", "ship")
                .allSatisfy((name, columns) ->
                        assertThat(Doubles.max(columns.get("peak_force"))).isGreaterThan(1e4));
    }

    @Test
    void periodicSidesGiveTheSameBits() throws IOException {
        Path file = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 2.4e4, 2e4]",
                        "domain.boundary = 'periodic'",
                        "domain.resolution = 2e3",
                        "time.duration = 3000",
                        "time.step = 2",
                        "ice.concentration = 0.9",
                        "ice.thickness = 0.3",
                        "wind.u = '40 + 30 * sin(2 * pi * y / 2e4)'",
                        "wind.v = '30 + 30 * cos(2 * pi * x / 2.4e4)'")
                .write();
        Path expected = alone(file, Platform.REFERENCE);
        assertThat(Outputs.last(expected, "contacts")).isGreaterThan(20);
        assertSameOn("openmpi", 3, file, Platform.REFERENCE, expected);
    }

    @Test
    void aRankMayHoldNoIce() throws IOException {
        Needs.openCl();
        Path file = new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(0, 0, 1e3, 1e3), 1, 0, 0)
                .floe(Shapes.box(1.1e3, 300, 2.1e3, 1.3e3), 0, 0, 0)
                .set("time.duration = 400")
                .write();
        Path expected = alone(file, Platform.OPENCL);
        assertThat(Outputs.last(expected, "kinetic_energy"))
                .isLessThan(0.9 * new OutputFolder(expected).readSeries().get("kinetic_energy")[0]);
        assertSameOn("openmpi", 3, file, Platform.OPENCL, expected);
    }

    @Test
    void aMethodForOneRankRefusesSeveralOnce() throws IOException {
        Processes.Result result =
                run("openmpi", 2, "run", "cases/vortex.toml", "--backend", "reference", "--out", folder.resolve("out"));
        assertThat(result.output())
                .containsOnlyOnce("nilas: ")
                .contains("only the methods dem, sph, pic and fd run on several ranks");
        assertThat(result.exitCode()).isEqualTo(2);
    }

    @Test
    void aFaultOnOneRankEndsTheJob() throws IOException {
        Path file = new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(0, 0, 1e3, 1e3), 1, 0, 0)
                .floe(Shapes.box(1.1e3, 0, 2.1e3, 1e3), 0, 0, 0)
                .floe(Shapes.box(5e4, 0, 5.1e4, 1e3), 0, 0, 0)
                .floe(Shapes.box(6e4, 0, 6.1e4, 1e3), 0, 0, 0)
                .set("time.duration = 4000", "time.step = 20", "dem.law = 'viscoelastic'", "dem.stiffness = 1e12")
                .write();
        Processes.Result result =
                run("openmpi", 2, "run", file, "--backend", "reference", "--out", folder.resolve("out"));
        assertThat(result.output()).contains("the run went unstable");
        assertThat(result.exitCode()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSignalToOneRankEndsTheJobAndSigtermCheckpointsIt(boolean forcibly) throws IOException {
        Path out = folder.resolve("out");
        Process job = start(
                "openmpi",
                2,
                "run",
                winter(folder)
                        .set("time.duration = '300 d'", "wind.u = 0", "wind.v = 0")
                        .write(),
                "--backend",
                "reference",
                "--out",
                out);
        Processes.awaitFile(job, out.resolve("series.csv"));
        ProcessHandle rank =
                job.children().max(Comparator.comparingLong(ProcessHandle::pid)).orElseThrow();
        assertThat(forcibly ? rank.destroyForcibly() : rank.destroy()).isTrue();
        assertThat(Processes.await(job).exitCode()).isNotZero();
        assertThat(Files.exists(out.resolve("checkpoint.h5"))).isEqualTo(!forcibly);
    }

    @ParameterizedTest
    @ValueSource(strings = {"openmpi", "mpich"})
    void theCheckOfANodeReportsOnEveryRankInOneFile(String mpi) throws IOException {
        Needs.openCl();
        Path file = new Trial(folder)
                .set("method = 'fd'", "domain.extent = [0, 0, 8e3, 8e3]", "domain.resolution = 2e3")
                .set("wind.u = 10", "time.duration = 600", "time.step = 30")
                .write();
        boolean usable = mpi.equals("openmpi");
        Processes.Result result = run(
                mpi,
                2,
                "check-node",
                file,
                "--backend",
                "opencl",
                "--device",
                usable ? 0 : 99,
                "--precision",
                "mixed",
                "--out",
                folder.resolve("out"));

        assertThat(result.exitCode()).as(result.output()).isEqualTo(usable ? 0 : 1);
        assertThat(Files.readString(folder.resolve("out/node.txt")))
                .contains("Rank 0 of 2, number 0 on", "Rank 1 of 2, number 1 on", "microseconds", "opencl     device 0")
                .contains(
                        usable
                                ? new String[] {"Every check passed", "Passed", "steps a second"}
                                : new String[] {"Results failed on rank 1", "nilas devices"});
    }

    @Test
    void aMissingLibraryIsNamed() {
        assertThatThrownBy(() -> Mpi.join(Map.of(
                        "PMI_SIZE",
                        "2",
                        "NILAS_MPI_LIBRARY",
                        folder.resolve("libmpi.so").toString())))
                .isInstanceOf(BackendException.class)
                .hasMessageContainingAll("libmpi.so", "NILAS_MPI_LIBRARY");
    }
}
