package org.nilas;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** The Python package as a user meets it: a wheel, in a new virtual environment outside the checkout. It runs after the jar is made. */
class PythonCheck {
    private static final Path PACKAGE = Path.of("python").toAbsolutePath();

    @TempDir
    static Path folder;

    private static void succeed(Map<String, String> environment, Object... command) {
        Processes.Result result = Processes.run(
                environment, Processes.words("env", "--chdir", folder, command).toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
    }

    /** Its dependencies are the system's, so nothing is downloaded. */
    @BeforeAll
    static void install() {
        String python = Needs.python("ensurepip, jpype, matplotlib, netCDF4, pytest, shapely, wheel, xarray");
        succeed(Map.of(), python, "-m", "venv", "--system-site-packages", "venv");
        succeed(
                Map.of("NILAS_JAR", System.getProperty("nilas.jar")),
                "venv/bin/pip",
                "wheel",
                "--no-build-isolation",
                "--no-deps",
                "--no-index",
                PACKAGE);
        succeed(Map.of(), "venv/bin/pip", "install", "--no-deps", "--no-index", "--find-links", ".", "nilas");
    }

    private static void pytest(Map<String, String> environment, String file) {
        succeed(
                environment,
                "venv/bin/python",
                "-m",
                "pytest",
                "--tb=short",
                PACKAGE.resolve("tests").resolve(file));
    }

    @Test
    void itDrivesARun() {
        pytest(Map.of(), "test_run.py");
    }

    @Test
    void theSlabOceanRuns() {
        Needs.openCl();
        pytest(Map.of(), "test_slab_ocean.py");
    }

    @Test
    void theHindcastRuns() {
        Needs.openCl();
        pytest(Map.of("NILAS_HINDCAST", Needs.data("arctic-2018-09").toString()), "test_hindcast.py");
    }
}
