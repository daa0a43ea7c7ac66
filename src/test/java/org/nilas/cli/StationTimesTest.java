package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class StationTimesTest {
    private static final double CORIOLIS = 1e-4;

    @TempDir
    Path folder;

    /** A floe with no drag circles, with u = 0.1 cos(f t). Its steps of 35.7 s divide no interval. */
    private Path inertialCircle(double interval) {
        return new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(-1e4, -1e4, 1e4, 1e4), 0.1, 0, 0)
                .set(
                        "domain.extent = [-5e4, -5e4, 5e4, 5e4]",
                        "domain.coriolis = " + CORIOLIS,
                        "time.duration = 5000",
                        "time.step = 36",
                        "output.every = 2500",
                        "output.station_every = " + interval,
                        "stations.A = [0, 0]")
                .write();
    }

    @ParameterizedTest
    @ValueSource(doubles = {600, 250, 20})
    void stationsAreReadAtEachMultipleOfTheirIntervalAndAtEachFrame(double interval) throws IOException {
        Invocation.of("run", inertialCircle(interval), Platform.REFERENCE.options(), "--out", folder.resolve("out"))
                .done();
        List<List<String>> rows = Files.readAllLines(folder.resolve("out/stations.csv")).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();

        assertThat(rows.stream()
                        .skip(1)
                        .mapToDouble(row -> Double.parseDouble(row.get(0)))
                        .toArray())
                .isEqualTo(DoubleStream.concat(
                                DoubleStream.iterate(0, time -> time <= 5000, time -> time + interval),
                                DoubleStream.of(2500, 5000))
                        .sorted()
                        .distinct()
                        .toArray());
        // The velocity is that of half a step before.
        assertThat(rows.stream().skip(1))
                .allSatisfy(row -> assertThat(
                                Double.parseDouble(row.get(rows.get(0).indexOf("u"))))
                        .isCloseTo(
                                0.1 * Math.cos(CORIOLIS * (Double.parseDouble(row.get(0)) - 2500.0 / 70 / 2)),
                                within(1e-6)));
    }

    @Test
    void aRunThatStopsInsideAnIntervalResumesToTheSameRows() {
        Object[] arguments = {inertialCircle(30), Platform.REFERENCE.options()};
        Invocation.of("run", arguments, "--out", folder.resolve("whole")).done();
        Invocation.of("run", arguments, "--out", folder.resolve("resumed"), "--set", "time.duration=2500")
                .done();
        Invocation.of("run", arguments, "--out", folder.resolve("resumed"), "--resume")
                .done();

        Outputs.assertSameBits(folder.resolve("whole"), folder.resolve("resumed"));
    }
}
