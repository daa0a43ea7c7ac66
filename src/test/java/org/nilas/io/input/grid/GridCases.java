package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.nilas.cli.Invocation;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** A small case near 78N 135E, and files that cover it. */
final class GridCases {
    static final String HOURS = "hours since 2021-02-01";

    private GridCases() {}

    static Trial trial(Path folder) {
        return new Trial(folder)
                .set(
                        "method = 'fd'",
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [-1e5, 1.2e6, 1e5, 1.4e6]",
                        "domain.resolution = '50 km'",
                        "time.start = 2021-02-01T00:00:00Z",
                        "time.duration = 0");
    }

    /** The same points as GribFixture.ARCTIC. */
    static NetcdfFixture arctic() {
        return new NetcdfFixture()
                .axis("lon", "degrees_east", NetcdfFixture.range(0, 10, 36))
                .axis("lat", "degrees_north", NetcdfFixture.range(90, -5, 7));
    }

    static Invocation check(Trial trial, String... keys) {
        return Invocation.of("check", trial.set(keys).write());
    }

    static FileVariable open(Path file, InputQuantity quantity) {
        return FileVariable.open(List.of(file), quantity, ReadOptions.NONE);
    }

    /** Runs a program that must succeed, and returns what it printed. */
    static String tool(String name, Object... arguments) {
        Processes.Result result = Processes.run(
                Map.of(), Processes.words(Needs.tool(name), arguments).toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
        return result.output();
    }
}
