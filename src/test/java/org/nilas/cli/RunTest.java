package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.casefile.CaseFile;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Schedule;
import org.nilas.score.DriftScore;
import org.nilas.score.DriftScorer;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

class RunTest {
    @TempDir
    Path folder;

    private Path polarCase() {
        return new Trial(folder)
                .set(
                        "time.start = 2018-09-15T12:00:00Z",
                        "time.duration = '6 h'",
                        "output.every = '2 h'",
                        "domain.crs = 'EPSG:3413'")
                .set(
                        "domain.extent = [-3e5, -2e5, 3e5, 2e5]",
                        "domain.resolution = '40 km'",
                        "ice.concentration = 0.6",
                        "define.gust = '45 + t / 2e4'",
                        "wind.u = 'gust'")
                .write();
    }

    private Path run(Path file, String name) {
        Path out = folder.resolve(name);
        assertThat(Invocation.of("run", file, "--backend", "reference", "--out", out)
                        .done())
                .contains("Back end   reference", "100%  6 h simulated", "contacts", "total");
        return out;
    }

    @Test
    void theCopyOfTheCaseRunsAgainToTheSameBytes() throws IOException {
        Path first = run(polarCase(), "first");
        Path second = run(first.resolve("case.toml"), "second");
        for (String name : List.of("case.toml", "series.csv", "particles.nc", "fields.nc")) {
            assertThat(second.resolve(name)).hasSameBinaryContentAs(first.resolve(name));
        }
        assertThat(first.resolve("case.toml"))
                .content()
                .contains("law = \"ratchet\"", "drag = 0.0055", "turning_angle = 25.0", "stiffness = 750.0");
        assertThat(new ObjectMapper()
                        .readTree(first.resolve("summary.json").toFile())
                        .fieldNames())
                .toIterable()
                .contains(
                        "backend",
                        "device",
                        "precision",
                        "ranks",
                        "particles",
                        "steps",
                        "time_step",
                        "step_seconds",
                        "phase_seconds",
                        "version");
        assertThat(new OutputFolder(first).readSeries())
                .containsKeys(
                        "time", "ice_mass", "kinetic_energy", "outflow_mass", "contacts", "ridges", "bonds", "leads");
        assertThat(first.resolve("report.html"))
                .content()
                .contains("id=\"map-data\"")
                .doesNotContainPattern("(src|href)=\"http");
    }

    @Test
    void ncdumpReadsTheOutputAsNetcdf4() {
        String ncdump = Needs.tool("ncdump");
        Path out = run(polarCase(), "out");
        assertThat(Processes.run(
                                Map.of(),
                                ncdump,
                                "-t",
                                "-v",
                                "time",
                                out.resolve("particles.nc").toString())
                        .output())
                .contains(
                        "time = UNLIMITED ; // (4 currently)",
                        "double x(time, particle)",
                        "double outline_x(time, corner)",
                        "\"2018-09-15 18\"");
        assertThat(Processes.run(Map.of(), ncdump, out.resolve("fields.nc").toString()))
                .satisfies(result -> {
                    assertThat(result.exitCode()).isZero();
                    assertThat(result.output()).contains("double concentration(time, y, x)", "polar_stereographic");
                });
    }

    @Test
    void xarrayDecodesTimesAndCoordinatesThatPyprojConfirms() {
        String python = Needs.python("xarray, netCDF4, pyproj");
        String script = """
                import sys, numpy, pyproj, xarray
                floes = xarray.open_dataset(sys.argv[1] + "/particles.nc").load()
                fields = xarray.open_dataset(sys.argv[1] + "/fields.nc").load()
                assert floes.time[-1] == fields.time[-1] == numpy.datetime64("2018-09-15T18:00")
                assert {"lon", "lat"} <= set(floes.u.coords) and {"x", "y", "lon", "lat"} <= set(fields.u.coords)
                last = floes.isel(time=-1)
                here = numpy.isfinite(last.x.values)
                assert 0 < (~here).sum() < 20
                for crs in "EPSG:3413", pyproj.CRS.from_cf(floes.crs.attrs):
                    x, y = pyproj.Proj(crs)(last.lon.values[here], last.lat.values[here])
                    assert numpy.hypot(x - last.x.values[here], y - last.y.values[here]).max() < 0.01
                assert abs(fields.concentration[0].mean() - 0.6) < 1e-9
                print("agreed")
                """;
        assertThat(Processes.run(
                                Map.of(),
                                python,
                                "-c",
                                script,
                                run(polarCase(), "out").toString())
                        .output())
                .isEqualToIgnoringNewLines("agreed");
    }

    @Test
    void theScoreIsTheKnownErrorOfMadeUpObservations() {
        double ratio = Math.sqrt(1.3 * 2e-3 / (1026 * 5.5e-3));
        double drift = 10 * ratio / (1 + ratio);
        Path file = new Trial(folder)
                .set(
                        "time.duration = '6 h'",
                        "output.every = '90 min'",
                        "domain.extent = [0, 0, 4e5, 4e5]",
                        "domain.resolution = '20 km'")
                .set("ice.concentration = '0.8 * (x < 3e5)'", "ice.thickness = 0.1", "wind.u = 10")
                .write();
        Path observed = new NetcdfFixture()
                .axis("time", "hours since 2000-01-01", new double[] {6, 9}, "bounds", "windows")
                .axis("end", "1", new double[] {0, 1})
                .axis("y", "km", NetcdfFixture.range(300, -30, 5))
                .axis("x", "km", NetcdfFixture.range(90, 30, 10))
                .variable("windows", "time end", at -> at.get("time") - 4 * (1 - at.get("end")))
                .variable(
                        "dX",
                        "time y x",
                        at -> at.get("x") > 250 && at.get("x") < 350 ? Double.NaN : (drift + 0.03) * 14.4,
                        "units",
                        "km")
                .variable("dY", "time y x", at -> -0.04 * 14.4, "units", "km")
                .write(folder.resolve("drift.nc"));
        assertThat(Invocation.of("score", run(file, "out"), "--drift", observed).done())
                .containsPattern("02:00 to 2000-01-01 06:00 +30 +5 +0.0500 +0.0000")
                .contains(
                        "09:00  outside the run",
                        "vector RMSE 0.0500 m/s over 30 vectors",
                        "2.43% of the wind turned 9 degrees to the right");
    }

    @Test
    void theSeptemberHindcastComesWithinFiveCentimetresASecond() {
        Needs.openCl();
        Path drift = Needs.data("arctic-2018-09/drift.nc");
        Path out = folder.resolve("out");
        Invocation.of("run", "cases/hindcast-2018-09.toml", "--backend", "opencl", "--out", out)
                .done();
        OutputFolder run = new OutputFolder(out);
        DriftScore score =
                DriftScorer.score(run, List.of(drift), Optional.of(CaseFile.read(run.caseFile(), List.of())));
        assertThat(score.windows()).hasSize(3).allMatch(window -> window.unmatched() == 0);
        assertThat(Measures.noted("September RMSE", DriftScore.vectorRmse(score.matches(), DriftScore.Match::modelled)))
                .isLessThanOrEqualTo(0.050);
        assertThat(DriftScore.vectorRmse(score.matches(), score.windRule().orElseThrow()::predict))
                .isCloseTo(0.045, within(0.0005));
    }

    @Test
    void withNoOpenClDriverAutoFallsBackAndSaysHowToInstallOne() throws IOException {
        Map<String, String> noDrivers = Map.of(
                "OCL_ICD_VENDORS",
                Files.createDirectory(folder.resolve("vendors")).toString());
        Processes.Result automatic = Processes.run(
                noDrivers, Processes.java(Main.class, "run", polarCase(), "--out", folder.resolve("out")));
        assertThat(automatic.output()).contains("Back end   reference", "sudo apt-get install pocl-opencl-icd");
        assertThat(automatic.exitCode()).isZero();
        Processes.Result named = Processes.run(
                noDrivers,
                Processes.java(
                        Main.class, "run", polarCase(), "--backend", "opencl", "--out", folder.resolve("other")));
        assertThat(named.output()).hasLineCount(1).contains("no OpenCL driver");
        assertThat(named.exitCode()).isEqualTo(3);
    }

    @Test
    void aTerminationSignalEndsAnOpenClRunWithItsFramesWhole() throws Exception {
        Needs.openCl();
        Path out = folder.resolve("out");
        Process process = Processes.start(
                Map.of(),
                List.of(Processes.java(
                        Main.class,
                        "run",
                        polarCase(),
                        "--backend",
                        "opencl",
                        "--out",
                        out,
                        "--set",
                        "time.duration=3000 d",
                        "--set",
                        "output.every=1 d",
                        "--set",
                        "wind.u=0")));
        try {
            while (process.isAlive()
                    && !(Files.exists(out.resolve("series.csv"))
                            && Files.readAllLines(out.resolve("series.csv")).size() > 2)) {
                Thread.sleep(20);
            }
            process.toHandle().destroy();
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        OutputFolder run = new OutputFolder(out);
        assertThat(run.readSummary().orElseThrow().outcome()).isEqualTo(Summary.Outcome.INTERRUPTED);
        try (FrameReader reader = new FrameReader(run)) {
            assertThat(reader.times()).isEqualTo(run.readSeries().get("time"));
        }
    }

    @Test
    void progressIsABarOnATerminalAndPlainLinesElsewhere() {
        for (boolean terminal : List.of(true, false)) {
            StringWriter text = new StringWriter();
            long[] clock = {0};
            try (ProgressBar bar =
                    new ProgressBar(new PrintWriter(text), new Schedule(100, 100, 1), terminal, () -> clock[0])) {
                for (int step = 0; step <= 100; step++) {
                    clock[0] = step * 1_000_000_000L;
                    bar.show(step);
                }
            }
            assertThat(text.toString()).contains(" 50%  50 s simulated, 50 s left");
            assertThat(text.toString()
                            .chars()
                            .filter(character -> character == '\n')
                            .count())
                    .isEqualTo(terminal ? 1 : 10);
            assertThat(text.toString().contains("\r[" + "#".repeat(15) + "-".repeat(15) + "]"))
                    .isEqualTo(terminal);
        }
    }
}
