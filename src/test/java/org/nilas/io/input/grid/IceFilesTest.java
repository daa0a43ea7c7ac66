package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nilas.io.input.grid.GridCases.arctic;
import static org.nilas.io.input.grid.GridCases.check;
import static org.nilas.io.input.grid.GridCases.open;
import static org.nilas.io.input.grid.GridCases.trial;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.forcing.Environment;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.io.input.InputQuantity;
import org.nilas.testing.Measures;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Trial;

/** What the values in a file of ice mean, and what stands where it has none. */
class IceFilesTest {
    private static final String CONCENTRATION = "ice.concentration.file = 'ice.nc'";
    private static final String THICKNESS = "ice.thickness.file = 'ice.nc'";

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("ice.nc");
    }

    @ParameterizedTest
    @CsvSource({
        "hi, grid cell mean ice thickness, '', 3",
        "heff, '', '', 3",
        "sit, '', area: mean where sea, 3",
        "hi, '', area: time: mean where sea_ice, 1.2",
        "sit, '', '', 1.2"
    })
    void aMeanOverTheCellIsDividedByTheFilesConcentration(
            String name, String longName, String methods, String expected) {
        arctic().variable("aice", "lat lon", at -> 40, "units", "%")
                .variable(name, "lat lon", at -> 1.2, "units", "m", "long_name", longName, "cell_methods", methods)
                .write(file());
        assertThat(check(trial(folder), CONCENTRATION, THICKNESS).done())
                .contains("from %s m to %s m thick".formatted(expected, expected));
    }

    @Test
    void overSaysWhatTheFileDoesNot() {
        arctic().variable("h", "lat lon", at -> 1.2, "units", "m").write(file());
        Trial trial = trial(folder).set(THICKNESS, "ice.concentration = 0.3");
        assertThat(check(trial).done()).contains("assumed to be over the ice", "from 1.2 m to 1.2 m thick");
        assertThat(check(trial, "ice.thickness.over = 'cell'").done())
                .contains("divided by ice.concentration", "from 4 m to 4 m thick");
    }

    /** Full ice north of 80N, with a gap at a distance from the pole along y. */
    private double coverInGap(double gapY, double gapRadius) {
        new NetcdfFixture()
                .axis("x", "km", NetcdfFixture.range(-1000, 50, 41))
                .axis("y", "km", NetcdfFixture.range(-1000, 50, 41))
                .polarMapping()
                .variable(
                        "siconc",
                        "y x",
                        at -> Math.hypot(at.get("x"), at.get("y") - gapY) < gapRadius ? Double.NaN : 0.9,
                        "grid_mapping",
                        "crs")
                .write(file());
        Trial trial = trial(folder).set(CONCENTRATION, "domain.extent = [-6e5, -6e5, 6e5, 6e5]");
        return new InitialField(
                        new ScalarField.Gridded("ice", open(file(), InputQuantity.CONCENTRATION)),
                        trial.plan().source().domain(),
                        Instant.EPOCH,
                        InitialField.Gaps.ZERO)
                .concentrationAt(new Vector(0, 1e3 * gapY));
    }

    @Test
    void onlyAGapThatHoldsThePoleIsAPoleHole() {
        assertThat(coverInGap(50, 200)).isCloseTo(0.9, within(1e-12));
        assertThat(coverInGap(350, 200)).isZero();
        assertThat(coverInGap(400, 450))
                .as("open water from the south to the pole")
                .isZero();
    }

    @Test
    void beyondARimWithNoIceIsOpenWater() {
        Trial trial = trial(folder)
                .set(
                        CONCENTRATION,
                        THICKNESS,
                        "domain.extent = [-4e6, -4e6, 4e6, 4e6]",
                        "domain.resolution = '500 km'");
        arctic().variable("siconc", "lat lon", at -> at.get("lat") > 72 ? 1 : 0)
                .variable("sithick", "lat lon", at -> 2, "units", "m")
                .write(file());
        assertThat(check(trial).done()).contains("beyond it is open water", "from 2 m to 2 m thick");
        arctic().variable("siconc", "lat lon", at -> 1)
                .variable("sithick", "lat lon", at -> 2, "units", "m")
                .write(file());
        check(trial).refused(2, "does not reach the sea");
    }

    @Test
    void aFractionLabelledAsPerCentIsRefusedUntilUnitsSettlesIt() {
        arctic().variable("sic", "lat lon", at -> 0.85, "units", "percent").write(file());
        check(trial(folder), CONCENTRATION).refused(2, "units = \"1\"");
        assertThat(check(trial(folder), CONCENTRATION, "ice.concentration.units = '1'")
                        .done())
                .contains("0.85 to 0.85");
    }

    @Test
    void validReplacesTheFilesRange() {
        arctic().variable("sic", "lat lon", at -> 70, "units", "%", "valid_max", 1.0)
                .write(file());
        check(trial(folder), CONCENTRATION).refused(2, "valid range");
        assertThat(check(trial(folder), CONCENTRATION, "ice.concentration.valid = [0, 100]")
                        .done())
                .contains("0.7 to 0.7");
    }

    @Test
    void roundingPastABoundIsClippedWithANote() {
        FileVariable cloud =
                open(arctic().variable("tcc", "lat lon", at -> 1.003).write(file()), InputQuantity.CLOUD);
        assertThat(cloud.read(0)).containsOnly(1);
        assertThat(cloud.notes()).singleElement().asString().contains("clipped");
    }

    @Test
    void theFlagsOfAClassAreItsData() {
        arctic().shorts("kind", "lat lon", at -> 3, "flag_values", (short) 3, "standard_name", "sea_ice_classification")
                .write(file());
        assertThat(open(file(), InputQuantity.TRACER).read(0)).containsOnly(3);
    }

    @Test
    void aCurrentWithNoValueIsStillWaterWithANote() {
        arctic().variable("uo", "lat lon", at -> Double.NaN, "units", "m/s")
                .variable("vo", "lat lon", at -> Double.NaN, "units", "m/s")
                .write(file());
        assertThat(check(trial(folder), "ocean.file = 'ice.nc'").done()).contains("no current anywhere");
    }

    /** The expected place of the top left cell's centre is from PROJ. */
    @Test
    void nsidcsSouthernBinaryBeginsAtTheTopLeft() throws IOException {
        byte[] bytes = Arrays.copyOf(
                "00255|  316|  332|1.799|-51.3|270.0|558.4|158.0|174.0|SSMIS|17 cn|  032|-9999|-9999|  032|-9999|-9999| 2021|  032|  000|00250|"
                        .replace('|', '\0')
                        .getBytes(StandardCharsets.US_ASCII),
                300 + 316 * 332);
        bytes[300] = (byte) 200;
        bytes[301] = (byte) 254;
        FileVariable ice = open(Files.write(folder.resolve("south.bin"), bytes), InputQuantity.CONCENTRATION);
        int topLeft = 316 * 331;
        Assertions.assertArrayEquals(
                new double[] {0.8, Double.NaN, 0}, Arrays.copyOfRange(ice.read(0), topLeft, topLeft + 3));
        assertThat(ice.grid().place(topLeft).distanceTo(new LonLat(-42.2325696, -39.3648691)))
                .isLessThan(1);
        assertThat(ice.times()).containsExactly(Instant.parse("2021-02-01T12:00:00Z"));
        Path cut = Files.write(folder.resolve("cut.bin"), Arrays.copyOf(bytes, bytes.length - 1));
        assertThatThrownBy(() -> open(cut, InputQuantity.CONCENTRATION)).hasMessageContaining("cut short");
    }

    /** A solid rotation on a C grid that is turned against the map, which bilinear interpolation gives exactly. */
    @Test
    void staggeredComponentsAreReadOnTheirOwnPointsAndTurned() {
        Projection map = Projection.of("EPSG:3413");
        Vector centre = new Vector(0, 1.3e6);
        Vector heading = Vector.heading(0.6);
        for (String name : List.of("uoce", "voce")) {
            Vector axis = name.equals("uoce") ? new Vector(1, 0) : new Vector(0, 1);
            Function<Map<String, Double>, Vector> arm = at -> new Vector(at.get("i"), at.get("j"))
                    .plus(axis.times(0.5))
                    .times(2e4)
                    .rotate(heading);
            Function<Map<String, Double>, LonLat> place =
                    arm.andThen(centre::plus).andThen(point -> map.toEarth(point.x(), point.y()));
            new NetcdfFixture()
                    .axis("i", "1", NetcdfFixture.range(-10, 1, 21 - (int) axis.x()))
                    .axis("j", "1", NetcdfFixture.range(-10, 1, 21 - (int) axis.y()))
                    .variable("nav_lon", "j i", at -> place.apply(at).longitude())
                    .variable("nav_lat", "j i", at -> place.apply(at).latitude())
                    .variable(
                            name,
                            "j i",
                            at -> 1e-6 * (arm.apply(at).perpendicular().plus(arm.apply(at))).dot(axis.rotate(heading)),
                            "units",
                            "m/s")
                    .write(folder.resolve(name + ".nc"));
        }
        Environment environment =
                trial(folder).set("ocean.file = '?oce.nc'").plan().source().environment();
        double[] current = environment.current().slice(0);
        assertThat(Measures.largest(IntStream.range(0, environment.grid().nodes())
                        .mapToDouble(node -> {
                            Vector arm = environment.grid().node(node).minus(centre);
                            return Vector.at(current, node)
                                    .minus(arm.perpendicular().plus(arm).times(1e-6))
                                    .length();
                        })))
                .as("half a cell's shift would give 0.01")
                .isLessThan(1e-4);
    }
}
