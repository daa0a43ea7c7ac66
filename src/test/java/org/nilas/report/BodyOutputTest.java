package org.nilas.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.cli.Invocation;
import org.nilas.io.output.OutputFolder;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** A body in loads.csv, the report and ParaView. */
class BodyOutputTest {
    /** With a combining accent, as some editors save it. */
    private static final String NAME = "Ame\u0301lie";

    @TempDir
    static Path folder;

    private static Path out;

    /** A raft of 100 by 40 m moves east at 1 m/s, and is pushing a floe at the end. */
    @BeforeAll
    static void run() {
        out = folder.resolve("out");
        Path file = new Trial(folder)
                .floe(Shapes.box(55, -50, 155, 50), 0, 0, 0)
                .set(
                        "domain.extent = [-500, -500, 500, 500]",
                        "time.duration = 60",
                        "output.every = 60",
                        "ice.density = 100")
                .set("bodies = [{name = '" + NAME
                        + "', outline = [[0, 0], [100, 0], [100, 40], [0, 40]], position = [0, 0], velocity = [1, 0]}]")
                .write();
        Invocation.of("run", file, Platform.REFERENCE.options(), "--out", out).done();
    }

    @Test
    void theTableAndTheReportHaveItsLoads() {
        assertThat(new OutputFolder(out).readLoads().get(NAME).get("x"))
                .startsWith(0)
                .endsWith(new double[] {60}, within(1e-9));
        assertThat(out.resolve("report.html")).content().contains("Loads on " + NAME);
    }

    /** The floe then moves at 1 m/s, and the force is the water's drag on it. */
    @Test
    void paraViewGetsItsOutlineAndForce() {
        String python = Needs.python("meshio");
        Invocation.of("report", out, "--paraview").done();
        assertThat(out.resolve("paraview/bodies.pvd")).content().contains("bodies-0001.vtu");
        String printed = Processes.run(
                        Map.of(),
                        python,
                        "-c",
                        """
            import meshio, sys
            mesh = meshio.read(sys.argv[1])
            print(*mesh.points.min(0)[:2], *mesh.points.max(0)[:2], mesh.cell_data["force"][0][0, 0])
            """,
                        out.resolve("paraview/bodies-0001.vtu").toString())
                .output();
        double[] numbers = Stream.of(printed.strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(numbers).startsWith(new double[] {10, -20, 110, 20}, within(1e-3));
        assertThat(numbers[4]).isCloseTo(-1026 * 5.5e-3 * 1e4, withinPercentage(5));
    }
}
