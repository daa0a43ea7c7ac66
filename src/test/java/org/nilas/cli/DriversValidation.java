package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** The built-in suite on OpenCL drivers other than the system's. */
class DriversValidation {
    @ParameterizedTest
    @CsvSource({"intel, double", "intel, mixed", "pocl, double", "pocl, mixed"})
    void theSuitePasses(String driver, String precision, @TempDir Path folder) {
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS",
                        Needs.installed(driver + "/etc/OpenCL/vendors").toString(),
                "LD_PRELOAD", Needs.installed(driver + "/lib/libstdc++.so.6").toString());
        Processes.Result result = Processes.run(
                environment,
                Processes.java(
                        Main.class, "compare", "--backend", "opencl", "--precision", precision, "--out", folder));

        assertThat(result.exitCode())
                .as(result.output().lines().reduce("", (earlier, later) -> later))
                .isZero();
    }
}
