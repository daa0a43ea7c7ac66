package org.nilas.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geometry.Vector;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Trial;

/** Fields from NetCDF files, against the formulas that the files were made from. */
class ForcingFileTest {
    @TempDir
    Path folder;

    private Trial polar() {
        return new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [-8e5, -8e5, 8e5, 8e5]",
                        "domain.resolution = '50 km'",
                        "time.start = 2020-01-01T03:00:00Z",
                        "time.duration = '6 h'");
    }

    /** Solid-body rotation about the axis through 45W on the equator, so the wind crosses the pole along x. */
    private static Vector solidRotation(double longitude, double latitude, double hours) {
        double turned = Math.toRadians(longitude + 45);
        return new Vector(Math.cos(turned) * Math.sin(Math.toRadians(latitude)), -Math.sin(turned)).times(10 + hours);
    }

    private static NetcdfFixture lonLatWind(double[] longitudes, double[] latitudes, String order) {
        return new NetcdfFixture()
                .axis("time", "hours since 2020-01-01", new double[] {0, 6, 12})
                .axis("lon", "degrees_east", longitudes)
                .axis("lat", "degrees_north", latitudes)
                .variable(
                        "u10",
                        order,
                        at -> solidRotation(at.get("lon"), at.get("lat"), at.get("time"))
                                .x(),
                        "units",
                        "m s**-1")
                .shorts(
                        "north",
                        order,
                        at -> 1000
                                * solidRotation(at.get("lon"), at.get("lat"), at.get("time"))
                                        .y()
                                / 0.514444,
                        "units",
                        "knots",
                        "scale_factor",
                        0.001,
                        "standard_name",
                        "northward_wind");
    }

    private static double errorAtStart(Plan plan) {
        Environment environment = Trial.setup(plan).environment();
        FlowWindow window = new FlowWindow(environment.wind());
        window.moveTo(0);
        return Measures.largest(IntStream.range(0, environment.grid().nodes()).mapToDouble(node -> {
            Vector point = environment.grid().node(node);
            LonLat place = environment.domain().site(point).place();
            // On this map, east is at an angle of longitude + 45° from x.
            Vector expected = point.length() == 0
                    ? new Vector(13, 0)
                    : solidRotation(place.longitude(), place.latitude(), 3)
                            .rotate(Vector.heading(Math.toRadians(place.longitude() + 45)));
            Vector before = new Vector(window.before()[2 * node], window.before()[2 * node + 1]);
            return before.toward(new Vector(window.after()[2 * node], window.after()[2 * node + 1]), window.fraction(0))
                    .minus(expected)
                    .length();
        }));
    }

    @ParameterizedTest
    @CsvSource({"0, 90, -2, time lat lon", "-180, 70, 2, time lat lon", "1, 69, 2, lon time lat"})
    void windIsRightAcrossThePoleAndTheDateLine(double west, double firstLatitude, double latitudeStep, String order) {
        lonLatWind(NetcdfFixture.range(west, 2, 180), NetcdfFixture.range(firstLatitude, latitudeStep, 11), order)
                .write(folder.resolve("wind.nc"));
        assertThat(errorAtStart(polar().set("wind.file = 'wind.nc'").plan())).isLessThan(0.01);
    }

    @Test
    void aFormulaEastAndNorthIsTurnedToTheGrid() {
        assertThat(errorAtStart(polar().set(
                                "wind.u = '13 * cos(radians(lon + 45)) * sin(radians(lat))'",
                                "wind.v = '-13 * sin(radians(lon + 45))'",
                                "wind.axes = 'east-north'")
                        .plan()))
                .isLessThan(1e-4);
    }

    @Test
    void componentsAlongAnotherMapsAxesAreTurnedToOurs() {
        // This map is the domain's rotated by 90°, so its y is the domain's −x.
        new NetcdfFixture()
                .axis("x", "km", NetcdfFixture.range(-1000, 100, 21))
                .axis("y", "km", NetcdfFixture.range(1000, -100, 21))
                .variable(
                        "map",
                        "",
                        at -> 0,
                        "grid_mapping_name",
                        "polar_stereographic",
                        "straight_vertical_longitude_from_pole",
                        45.0,
                        "latitude_of_projection_origin",
                        90.0,
                        "standard_parallel",
                        60.0,
                        "earth_radius",
                        6_371_000.0)
                .variable(
                        "a",
                        "y x",
                        at -> 0,
                        "units",
                        "cm/s",
                        "standard_name",
                        "sea_water_x_velocity",
                        "grid_mapping",
                        "map")
                .variable(
                        "b",
                        "y x",
                        at -> 20,
                        "units",
                        "cm/s",
                        "standard_name",
                        "sea_water_y_velocity",
                        "grid_mapping",
                        "map")
                .write(folder.resolve("ocean.nc"));
        double[] slice = polar().set("ocean.file = 'ocean.nc'")
                .setup()
                .environment()
                .current()
                .slice(0);
        assertThat(Measures.largest(IntStream.range(0, slice.length)
                        .mapToDouble(index -> slice[index] - (index % 2 == 0 ? -0.2 : 0))))
                .isLessThan(1e-4);
    }

    @Test
    void windThatStopsShortInTimeOrSpaceIsRefused() {
        lonLatWind(NetcdfFixture.range(0, 2, 180), NetcdfFixture.range(70, 2, 11), "time lat lon")
                .write(folder.resolve("wind.nc"));
        assertThatThrownBy(polar().set("wind.file = 'wind.nc'", "time.duration = '10 h'")::plan)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "trial.toml:6",
                        "wind.nc ends 2020-01-01 12:00, but the run ends 2020-01-01 13:00",
                        "Shorten time.duration");
        assertThatThrownBy(polar().set("wind.file = 'wind.nc'", "time.start = 2019-12-31T23:00:00Z")::plan)
                .hasMessageContaining("the run starts 2019-12-31 23:00");
        assertThatThrownBy(polar().set("wind.file = 'wind.nc'", "domain.extent = [-2e6, -2e6, 2e6, 2e6]")::plan)
                .hasMessageContaining("does not reach the sea at");
    }

    @Test
    void thePoleHoleIsFilledAndOtherGapsAreWater() {
        ToDoubleFunction<Map<String, Double>> percent = at ->
                Math.hypot(at.get("x"), at.get("y")) < 200 ? 251 : at.get("x") > 710 && at.get("y") > 410 ? 254 : 80;
        new NetcdfFixture()
                .axis("x", "km", NetcdfFixture.range(-1000, 25, 81))
                .axis("y", "km", NetcdfFixture.range(1000, -25, 81))
                .polarMapping()
                .shorts("siconc", "y x", percent, "units", "%", "valid_max", (short) 100, "grid_mapping", "crs")
                .write(folder.resolve("ice.nc"));
        Case source = CaseFile.read(polar().write(), List.of());
        InitialField field = new InitialField(
                new ScalarField.Gridded(
                        "ice",
                        FileVariable.open(
                                List.of(folder.resolve("ice.nc")), InputQuantity.CONCENTRATION, ReadOptions.NONE)),
                source.domain(),
                source.start(),
                InitialField.Gaps.ZERO);
        assertThat(field.at(Vector.ZERO, value -> true, "")).isCloseTo(0.8, within(1e-12));
        assertThat(field.at(new Vector(7.8e5, 6e5), value -> true, "")).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {600, 3600, 44_712})
    void aFormulaInTimeIsSlicedFinelyEnoughToFollow(double period) {
        FlowWindow window = new FlowWindow(polar().set("wind.u = '10 * sin(2 * pi * t / " + period + ")'")
                .setup()
                .environment()
                .wind());
        for (double time = 0; time < Math.min(period, 21_600); time += period / 37) {
            window.moveTo(time);
            double found = window.before()[0] + (window.after()[0] - window.before()[0]) * window.fraction(time);
            assertThat(found).isCloseTo(10 * Math.sin(2 * Math.PI * time / period), within(0.06));
        }
    }

    /** The expected variable counts are from ncdump. */
    @ParameterizedTest
    @CsvSource({"init_25km_NH.nc, 15", "era5_new_cds.nc, 7"})
    void netcdf4FilesWithGroupsOrStringsOpen(String name, int variables) {
        try (NetcdfReader file = new NetcdfReader(Needs.data("formats/" + name))) {
            assertThat(file.variables()).hasSize(variables);
        }
    }
}
