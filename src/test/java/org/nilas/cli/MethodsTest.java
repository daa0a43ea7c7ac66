package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.io.input.TextFile;
import org.nilas.io.output.OutputFolder;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** The continuum methods, the column, the tide and the tracer, as a user meets them. */
class MethodsTest {
    private static final String[] REFERENCE = {"--backend", "reference"};

    @TempDir
    Path folder;

    private Trial square(String method) {
        return new Trial(folder)
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 4e4, 4e4]",
                        "domain.resolution = 2e3",
                        "time.duration = '2 h'",
                        "pic.particles_per_side = 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void aStationReadsTheIceAboveItUnderWeatherFromATable(String method) {
        Trial trial = square(method)
                .set(
                        "domain.boundary = 'periodic'",
                        "ice.concentration = 0.8",
                        "ice.thickness = 0.4",
                        "ice.u = 0.2",
                        "ocean.u = 0.2",
                        "wind.drag = 0",
                        "wind.v = 5",
                        "air.file = 'weather.csv'",
                        "thermodynamics.new_ice = false",
                        "thermodynamics.layers = 4",
                        "stations.'Rig 1' = ['21 km', 2e4]",
                        "output.every = '1 h'");
        trial.save(
                "weather.csv",
                "time,temperature (degC),humidity (%),shortwave (W/m2),longwave (W/m2)\n2000-01-01,-20,70,0,180\n2000-01-01 02:00,-20,70,200,180\n");
        OutputFolder out = new OutputFolder(folder.resolve("out"));
        Invocation.of("run", trial.write(), REFERENCE, "--out", out.path()).done();
        Map<String, double[]> station = out.readStations().get("Rig 1");
        assertThat(station.get("time")).containsExactly(0, 3600, 7200);
        assertThat(station.get("concentration"))
                .containsOnly(new double[] {0.8}, within(method.equals("dem") ? 0.06 : 0.005));
        assertThat(station.get("u")[2]).isCloseTo(0.2, within(1e-6));
        assertThat(station.get("thickness")[2]).isBetween(0.4, 0.403);
        // The last step had the sunlight of its middle, of which bare ice takes 45%.
        assertThat(station.get("shortwave_flux")[2]).isCloseTo(150 * 0.45, within(1e-9));
        assertThat(Stream.of("surface_temperature", "temperature_2", "temperature_3", "temperature_4")
                        .map(name -> station.get(name)[2])
                        .toList())
                .isSorted()
                .allMatch(kelvin -> kelvin > 250 && kelvin < 271.35);
        assertThat(TextFile.read(out.reportFile())).contains("Station Rig 1", "heat from the air");
    }

    @Test
    void particlesBornLaterAreMissingFromEarlierFramesInXarray() {
        Path out = folder.resolve("out");
        Invocation.of(
                        "run",
                        square("sph")
                                .set("ice.concentration = 'x < 2e4'", "thermodynamics.surface_temperature = 240")
                                .write(),
                        REFERENCE,
                        "--out",
                        out)
                .done();
        Processes.Result read = Processes.run(
                Map.of(),
                Needs.python("xarray"),
                "-c",
                """
                import sys, xarray
                data = xarray.open_dataset(sys.argv[1])
                print(int(data.x[0].count()), int(data.x[-1].count()) > 300, list(data.particle.values) == list(range(data.particle.size)))
                """,
                out.resolve("particles.nc").toString());
        assertThat(read).isEqualTo(new Processes.Result(0, "200 True True\n"));
    }

    @Test
    void mapsAreScoredBesidePersistence() {
        // The ice's edge moves from 10 to 18 km, as the observed one does; but the observed ice is 0.9, and 1.5 m
        // thick.
        Path out = folder.resolve("out");
        Invocation.of(
                        "run",
                        square("pic")
                                .set(
                                        "pic.deposit = 'cell-count'",
                                        "ice.concentration = 'x < 1e4'",
                                        "ice.u = 1",
                                        "ocean.u = 1",
                                        "wind.drag = 0",
                                        "time.duration = 8000")
                                .write(),
                        REFERENCE,
                        "--out",
                        out)
                .done();
        Predicate<Map<String, Double>> frozen = at -> at.get("x") < 1e4 + at.get("time");
        Path file = new NetcdfFixture()
                .axis("time", "seconds since 2000-01-01", new double[] {0, 8000, 9000})
                .axis("y", "m", NetcdfFixture.range(1e3, 2e3, 20), "standard_name", "projection_y_coordinate")
                .axis("x", "m", NetcdfFixture.range(1e3, 2e3, 20), "standard_name", "projection_x_coordinate")
                .variable("siconc", "time y x", at -> frozen.test(at) ? 90 : 0, "units", "%")
                .variable("sithick", "time y x", at -> frozen.test(at) ? 1.5 : 0, "units", "m")
                .write(folder.resolve("observed.nc"));
        assertThat(Invocation.of("score", out, "--concentration", file, "--thickness", file)
                        .done()
                        .replaceAll(" +", " "))
                .contains(
                        "02:13:20 model 180 +0.1000 0.1000 0\n",
                        "02:13:20 persistence 180 -0.4000 0.4000 320\n",
                        "02:13:20 model 180 -0.5000 0.5000",
                        "02:13:20 persistence 180 -0.6667 0.6667",
                        // The ice covers 18 by 40 km, and covered 10 by 40 at the start.
                        "02:13:20 720 400 720\n",
                        "02:13:20 0.72 0.6 1.08\n")
                .doesNotContain("02:30");
        assertThat(new OutputFolder(out).reportFile()).content().contains("ice-edge error", "extent, km", "volume, km");
        Invocation.of("score", out).refused(2, "nothing to score");
    }

    @Test
    void keysThatTheMethodDoesNotReadAreNamed() {
        assertThat(Invocation.of(
                                "check",
                                square("sph")
                                        .set("dem.friction = 0.1", "continuum.friction_angle = 30")
                                        .write())
                        .done())
                .containsPattern("Not used +pic, dem, continuum.friction_angle");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            column | air.latitude=70 | air.temperature is missing
            column | air.temperature=250 | air.latitude is needed
            column | thermodynamics.surface_temperature=-20 | in kelvin
            column | air.temperature=250; air.latitude=70; air.cloud=3 | air.cloud is 3
            column | air.temperature=250; air.latitude=70; air.humidity=0.0006 | air.specific_humidity
            column | air.temperature=250; air.latitude=70; thermodynamics.freezing_point=0 degC | Lower thermodynamics.salinity
            column | air.temperature=250; air.latitude=70; thermodynamics.layers=2.5 | a whole number
            tide | tide.depth=20; tide.M2=[1, 0] | tide.open is missing
            tide | tide.depth=20; tide.m2=[1, 0] | Did you mean tide.M2?
            tide | tide.depth=20; tide.open=["east"]; tide.M2=[[1, 0], [1, 0]] | one for each of tide.points
            sph | tide.depth=20; tide.extent=[0, 0, 1e4, 1e4] | does not hold all of domain.extent
            sph | stations.A=[5e4, 0] | outside the domain
            sph | ice.concentration=0 | leaves no ice
            sph | domain.resolution=1 | Use a coarser one
            pic | pic.particles_per_side=0 | from 1 to 64
            dip | ocean.u=1 | tracer.initial is missing
            dip | tracer.initial=x; tracer.west=periodic | both are periodic or neither
            """)
    void aBadCaseGetsOneMessage(String method, String overrides, String cause) {
        Invocation.of(
                        "check",
                        square(method).write(),
                        Stream.of(overrides.split("; "))
                                .flatMap(override -> Stream.of("--set", override))
                                .toArray())
                .refused(2, cause);
    }
}
