package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.casefile.CaseFile;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Trace;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.output.FrameWriter;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Recorder;
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.run.Simulation;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** Frames of several blocks of ids, which the ranks sort and compress between them. */
class FrameAssemblyTest {
    private static final int IDS = 7 * IdBlocks.SIZE + 5;
    private static final IntPredicate EXISTS = id -> id % 11 != 3;

    @TempDir
    Path folder;

    private final AtomicInteger compressedChunks = new AtomicInteger();

    /** The particles lie at x = √id, and are dealt to the ranks in turn and in falling order. */
    private static Map<Total, Double> writeFrame(Communicator world, int ids, FrameSink sink) {
        ParticleStore store = new ParticleStore(new Workspace(Optional.empty(), Optional.empty()), "particles");
        store.takeIds(ids);
        store.create(IntStream.iterate(ids - 1 - world.rank(), id -> id >= 0, id -> id - world.size())
                .filter(EXISTS)
                .toArray());
        store.output()
                .variable(Variable.X, chosen -> {
                    double[] own = chosen.get(store.id);
                    return chosen.map(row -> Math.sqrt(own[row]));
                })
                .total(Total.ICE_MASS, chosen -> chosen.get(store.id));
        Map<Total, Double> totals = new DistributedStore(store, world)
                .writeFrame(
                        sink,
                        (block, part) -> part.put(
                                Variable.OUTLINE_COUNT, block.byId(block.rows().get(store.id), -7)));
        sink.finish(new Snapshot(ids, Map.of(), Map.of()));
        return totals;
    }

    private FrameSink counting(FrameSink sink) {
        return new FrameSink() {
            @Override
            public void add(Map<Variable, double[]> part) {
                sink.add(part);
            }

            @Override
            public boolean compresses() {
                return sink.compresses();
            }

            @Override
            public void addCompressed(Map<Variable, List<byte[]>> part) {
                compressedChunks.addAndGet(
                        part.getOrDefault(Variable.X, List.of()).size());
                sink.addCompressed(part);
            }

            @Override
            public void finish(Snapshot rest) {
                sink.finish(rest);
            }
        };
    }

    /** The root keeps the first block of each round, and the last block fills no chunk. A small first frame gives the file short chunks. */
    @ParameterizedTest
    @CsvSource({"1, 20000, 0", "3, 20000, 4", "3, 100, 4", "20, 20000, 6"})
    void otherRanksCompressTheirBlocks(int ranks, int firstIds, int chunks) throws IOException {
        OutputFolder output = new OutputFolder(Files.createDirectory(folder.resolve("out")));
        Map<Total, Double> totals;
        try (FrameWriter writer = new FrameWriter(
                output, "test", Instant.EPOCH, Optional.empty(), new Grid(new Extent(0, 0, 1, 1), 1, 1))) {
            totals = ThreadRanks.run(ranks, world -> {
                FrameSink sink = world.isRoot() ? counting(writer) : Recorder.NONE;
                writeFrame(world, firstIds, sink);
                return writeFrame(world, IDS, sink);
            });
        }
        assertThat(compressedChunks).hasValue(chunks);
        assertThat(totals.get(Total.ICE_MASS))
                .isEqualTo(IntStream.range(0, IDS).filter(EXISTS).asLongStream().sum());
        try (NetcdfReader file = new NetcdfReader(output.path().resolve("particles.nc"))) {
            int[] origin = {1, 0};
            int[] shape = {1, IDS};
            assertThat(file.get("x").read(origin, shape))
                    .isEqualTo(IntStream.range(0, IDS)
                            .mapToDouble(id -> EXISTS.test(id) ? Math.sqrt(id) : Double.NaN)
                            .toArray());
            assertThat(file.get(Variable.OUTLINE_COUNT.fileName()).read(origin, shape))
                    .isEqualTo(IntStream.range(0, IDS)
                            .mapToDouble(id -> EXISTS.test(id) ? id : -7)
                            .toArray());
            assertThat(file.get("particle").read())
                    .isEqualTo(IntStream.range(0, IDS).asDoubleStream().toArray());
        }
    }

    @Test
    void floesGiveTheFilesOfOneRank() {
        Path file = new Trial(folder)
                .set("domain.extent = [0, 0, 2.3e5, 2.3e5]", "domain.resolution = 1e3", "domain.boundary = 'wall'")
                .set("wind.u = 5", "time.duration = 3", "time.step = 1", "output.checkpoint_every = 'never'")
                .write();
        for (int ranks : List.of(1, 3)) {
            Optional<OutputFolder> output = Optional.of(new OutputFolder(folder.resolve("on" + ranks)));
            int floes = ThreadRanks.run(ranks, world -> {
                Plan plan = Plan.of(CaseFile.read(file, List.of()), world);
                try (Engine engine = Platform.OPENCL_MIXED.open();
                        Simulation run = new Simulation(plan, engine, world, output, new Stopwatch(Trace.NONE))) {
                    return run.run(Optional.empty(), steps -> true).particles();
                }
            });
            assertThat(floes).isGreaterThan(3 * IdBlocks.SIZE);
        }
        Outputs.assertSameBits(folder.resolve("on1"), folder.resolve("on3"));
    }
}
