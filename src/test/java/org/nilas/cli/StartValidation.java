package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.cuda.CudaAdapter;
import org.nilas.compute.device.Precision;
import org.nilas.io.Hdf5;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Mpi;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.StandIn;

/** Eight ranks start together on a node with empty caches, where an earlier job has left torn libraries. */
class StartValidation {
    /** Does what the start of a run does with the bundled libraries and the caches. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) {
            Communicator world = Mpi.join(System.getenv());
            Hdf5.call("loading", () -> 0);
            CudaAdapter.find();
            try (Engine engine = Engine.open(Backend.OPENCL, OptionalInt.empty(), Precision.DOUBLE, world)) {
                Workspace workspace = new Workspace(engine.device(), Optional.empty());
                IntArray counts =
                        workspace.integers(Field.integer("counts"), 3).write(new int[] {0, world.localRank()});
                System.out.println("sum " + world.sum(workspace.countsToStarts(counts, 2))[0]);
            }
            world.end(0);
        }
    }

    @RepeatedTest(20)
    void everyRankGetsItsDevice(@TempDir Path folder) throws IOException {
        Needs.openCl();
        for (String name : List.of("libJOCL_2_0_6-linux-x86_64.so", "libJCudaDriver-12.6.0-linux-x86_64.so")) {
            Files.write(folder.resolve(name), new byte[] {0x7f, 'E', 'L', 'F'});
        }
        Map<String, String> environment = Map.of(
                "JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + folder + " -Duser.home=" + folder,
                "XDG_CACHE_HOME", folder.resolve("cache").toString(),
                "LD_LIBRARY_PATH", StandIn.driverFolder().toString());
        Processes.Result result = Processes.run(
                environment,
                Processes.words(ClusterTest.launcher("openmpi", 8).toArray(), Processes.java(Probe.class))
                        .toArray(String[]::new));

        assertThat(result.output().lines().filter("sum 28.0"::equals))
                .as(result.output())
                .hasSize(8);
    }
}
