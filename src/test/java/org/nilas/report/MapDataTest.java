package org.nilas.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.model.Frames;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.NetcdfFixture;

class MapDataTest {
    /** Noise does not compress, so no real run is larger. */
    @Test
    void aMillionCellsOfNoiseInManyFramesStayUnderTwentyMegabytes() {
        Domain domain = new Domain(
                new Extent(0, 0, 1e6, 1e6),
                Domain.Boundary.OPEN,
                Optional.empty(),
                Land.NONE,
                1e3,
                OptionalDouble.empty());
        double[] noise = new SplittableRandom(1).doubles(1_000_000).toArray();
        Map<Variable, double[]> values =
                Map.of(Variable.CELL_U, noise, Variable.CELL_V, noise, Variable.CELL_THICKNESS, noise);
        Frames frames = new Frames() {
            @Override
            public List<Variable> variables() {
                return List.copyOf(values.keySet());
            }

            @Override
            public Instant start() {
                return Instant.EPOCH;
            }

            @Override
            public double[] times() {
                return NetcdfFixture.range(0, 3600, 1000);
            }

            @Override
            public int particles() {
                return noise.length;
            }

            @Override
            public boolean has(Variable variable) {
                return values.containsKey(variable);
            }

            @Override
            public Snapshot snapshot(int frame, Collection<Variable> variables) {
                return new Snapshot(times()[frame], values, Map.of());
            }
        };
        MapData map = MapData.of(
                new MapRenderer(domain, new Grid(domain.extent(), 1000, 1000), frames), List.of(), List.of());
        assertThat(map.frames())
                .hasSizeGreaterThanOrEqualTo(9)
                .last()
                .extracting(MapData.Frame::label)
                .isEqualTo("1970-02-11 15:00 UTC");
        assertThat(ReportPage.of("noise", Optional.of(map), List.of(), Map.of(), "")
                        .length())
                .isBetween(5_000_000, 20_000_000);
    }
}
