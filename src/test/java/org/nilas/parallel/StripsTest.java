package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.casefile.CaseFile;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The continuum methods on several ranks. The domain is long, so that no rank holds all its parcels. */
class StripsTest {
    private static final int STEPS = 40;

    @TempDir
    Path folder;

    /** A gale drives the ice several rows, past a cape; it freezes in the south and melts in the north. */
    private Path gale(String method, String boundary) {
        Trial trial = new Trial(folder)
                .land(Shapes.polygon(8e3, 5e4, 1.2e4, 5e4, 1.2e4, 6.6e4))
                .set("method = '" + method + "'", "domain.boundary = '" + boundary + "'")
                .set("domain.extent = [0, 0, 1.2e4, 1.6e5]", "domain.resolution = 2e3", "domain.coriolis = 1e-4")
                .set("time.step = 200", "time.duration = " + 200 * STEPS)
                .set("ice.concentration = 'sin(y / 9e3) < 0.7'", "ice.thickness = '0.2 + y / 1e6'")
                .set("wind.u = '10 * sin(y / 2e4)'", "wind.v = '70 + 10 * sin(x / 2e3)'")
                .set("continuum.strength = '2 kPa'", "continuum.substeps = 3")
                .set(
                        "thermodynamics.step = 600",
                        "thermodynamics.layers = 3",
                        "thermodynamics.new_ice_thickness = '5 mm'")
                .set(
                        "thermodynamics.water_temperature = '271.35 + 3 * (y > 1.2e5)'",
                        "air.temperature = 240",
                        "air.latitude = 70")
                .set("stations.Border = [4e3, 5.3e4]");
        if (method.equals("pic")) {
            trial.set("pic.particles_per_side = 3", "pic.layout = 'random'", "tracer.initial = 'sin(y / 9e3)'");
        }
        return trial.write();
    }

    /** Takes the steps from one number to another, resuming from an archive and saving to one. */
    private static Snapshot run(
            Path file, Platform platform, int ranks, int from, int to, MemoryArchive saved, MemoryArchive kept) {
        return ThreadRanks.run(ranks, world -> {
            try (Engine engine = platform.open()) {
                Plan plan = Plan.of(CaseFile.read(file, List.of()), world);
                Model model = plan.start(engine);
                if (from > 0) {
                    model.restore(saved, from);
                }
                model.advanceTo(to);
                model.save(world.isRoot() ? kept : new MemoryArchive());
                Reading reading = model.read(plan.source().output().stations()).get(0);
                Snapshot frame = model.snapshot(plan.source().output().grid());
                if (world.isRoot()) {
                    kept.append("station", Doubles.toArray(reading.values().values()));
                }
                return frame;
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "sph, open, REFERENCE", "sph, periodic, REFERENCE", "sph, wall, OPENCL_MIXED",
        "pic, wall, REFERENCE", "pic, periodic, REFERENCE", "pic, open, OPENCL_MIXED",
        "fd, open, REFERENCE", "fd, periodic, REFERENCE"
    })
    void threeRanksAndThenFourGiveTheBitsOfOne(String method, String boundary, Platform platform) {
        Path file = gale(method, boundary);
        MemoryArchive alone = new MemoryArchive();
        Snapshot expected = run(file, platform, 1, 0, STEPS, alone, alone);
        assertThat(Arrays.stream(expected.get(Variable.V))
                                .filter(Double::isFinite)
                                .max()
                                .orElseThrow()
                        * 200
                        * 16)
                .as("the metres that a parcel moves between sorts")
                .isGreaterThan(4e3);
        assertThat(expected.get(Total.NEW_ICE_MASS)).isPositive();
        MemoryArchive middle = new MemoryArchive();
        MemoryArchive end = new MemoryArchive();
        run(file, platform, 3, 0, 21, middle, middle);
        Snapshot found = run(file, platform, 4, 21, STEPS, middle, end);
        assertThat(found.values().keySet()).isEqualTo(expected.values().keySet());
        assertThat(expected.values().keySet().stream()
                        .filter(variable -> !Arrays.equals(expected.get(variable), found.get(variable))))
                .isEmpty();
        assertThat(found.totals()).isEqualTo(expected.totals());
        assertThat(end.read("station")).isEqualTo(alone.read("station"));
    }
}
