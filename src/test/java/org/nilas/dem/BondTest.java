package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Polygon;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Floes 1 km square and 1 m thick, frozen to each other and to the coast, and loaded by the wind. */
class BondTest {
    private static final double SIDE = 1000;
    private static final double NORMAL_MODULUS = 1e9 * 0.7 / (1.3 * 0.4);
    private static final double SHEAR_MODULUS = 1e9 / 2.6;
    private static final double RAMP_SECONDS = 2000;

    @TempDir
    Path folder;

    private Trial trial() {
        return new Trial(folder)
                .set(
                        "domain.extent = [-5e3, -5e3, 1e4, 5e3]",
                        "dem.youngs_modulus = 1e9",
                        "dem.bonds.tensile_strength = 3e4",
                        "dem.bonds.cohesion = 5e4")
                .set("wind.density = 1", "wind.drag = 1", "time.duration = " + RAMP_SECONDS, "output.every = 10")
                .land(Shapes.box(-4e3, -4e3, 0, 4e3));
    }

    /** A wind whose stress rises steadily to a peak, Pa. */
    private static String ramp(double peak) {
        return "'sqrt(%s * t / %s)'".formatted(peak, RAMP_SECONDS);
    }

    private Trial strip() {
        Trial trial = trial();
        IntStream.range(0, 5).forEach(floe -> trial.floe(Shapes.box(floe * SIDE, 0, (floe + 1) * SIDE, SIDE), 0, 0, 0));
        return trial;
    }

    /** One floe between two coasts, which bear it in pure shear. */
    private Trial plug() {
        return trial().land(Shapes.box(SIDE, -4e3, 5e3, 4e3)).floe(Shapes.box(0, 0, SIDE, SIDE), 0, 0, 0);
    }

    private static double shareOfRampAtFirstLead(List<Snapshot> frames) {
        return frames.stream()
                        .filter(frame -> frame.get(Total.LEADS) > 0)
                        .findFirst()
                        .orElseThrow()
                        .time()
                / RAMP_SECONDS;
    }

    @OnPlatforms
    void aStripStretchesByItsModulusAndBreaksAtItsTensileStrength(Platform platform) {
        // At the peak the joint at the coast carries 5 × 8 Pa × 1 km / 1 m = 40 kPa.
        List<Snapshot> frames = strip().set("wind.u = " + ramp(8)).run(platform);
        Snapshot halfway = frames.get(100);
        assertThat(halfway.get(Total.BONDS)).isEqualTo(5);
        // The joints bear 5, 4, 3, 2 and 1 floes; the one at the coast spans half a side.
        double stretch = 4 * SIDE * (5 * SIDE / 2 + (4 + 3 + 2 + 1) * SIDE) / NORMAL_MODULUS;
        assertThat(Measures.noted(
                        "strip stretch over theory, " + platform,
                        (halfway.position(4).x() - 4500) / stretch))
                .isCloseTo(1, within(0.02));
        assertThat(Measures.noted("tensile strength, " + platform, 4e4 * shareOfRampAtFirstLead(frames)))
                .isCloseTo(3e4, withinPercentage(2));

        Snapshot last = frames.get(frames.size() - 1);
        assertThat(List.of(last.get(Total.BONDS), last.get(Total.LEADS))).containsExactly(4.0, 1.0);
        assertThat(last.get(Variable.LEAD_SECOND)).containsExactly(-1);
        assertThat(last.get(Variable.LEAD_LENGTH)[0]).isCloseTo(SIDE, withinPercentage(0.5));
        assertThat(last.get(Variable.LEAD_WIDTH)[0]).isCloseTo(last.position(0).x() - 500, withinPercentage(0.5));
    }

    @OnPlatforms
    void aPlugShearsByItsModulusAndBreaksAtItsCohesion(Platform platform) {
        // At the peak each joint carries 120 Pa × 1 km / 2 m = 60 kPa.
        List<Snapshot> frames =
                plug().set("wind.v = " + ramp(120), "ocean.drag = 1").run(platform);
        double slide = 3e4 * (SIDE / 2) / SHEAR_MODULUS;
        assertThat(Measures.noted(
                        "shear slide over theory, " + platform,
                        (frames.get(100).position(0).y() - 500) / slide))
                .isCloseTo(1, within(0.02));
        assertThat(Measures.noted("shear strength, " + platform, 6e4 * shareOfRampAtFirstLead(frames)))
                .isCloseTo(5e4, withinPercentage(2));
    }

    @Test
    void compressionStrengthensAJointInShearAndTensionWeakensIt() {
        // Blown at 45 degrees, the plug has ± σ across its joints and σ along them. The stretched one goes first.
        List<Snapshot> frames = plug().set(
                        "wind.u = " + ramp(60 / Math.sqrt(2)), "wind.v = " + ramp(60 / Math.sqrt(2)), "ocean.drag = 1")
                .run(Platform.REFERENCE);
        double stress = 3e4 * shareOfRampAtFirstLead(frames);
        assertThat(Math.pow(stress / 3e4, 2) + Math.pow(stress / (5e4 - 0.3 * stress), 2))
                .isCloseTo(1, within(0.03));
    }

    @Test
    void aJointInCompressionCarriesItAlone() {
        Snapshot last = strip().set("wind.u = '-sqrt(8 * t / 2000)'").last(Platform.REFERENCE);
        assertThat(List.of(last.get(Total.BONDS), last.get(Total.CONTACTS))).containsExactly(5.0, 0.0);
        assertThat(last.position(0).x() - 500).isCloseTo(-4e4 * (SIDE / 2) / NORMAL_MODULUS, withinPercentage(2));
    }

    @Test
    void onlyFacesFreezeAndTheCoastOnlyIfAsked() {
        Trial trial = trial().set("time.duration = 0");
        IntStream.range(0, 4)
                .forEach(floe -> trial.floe(
                        Shapes.moved(Shapes.box(0, 0, SIDE, SIDE), floe % 2 * SIDE, floe / 2 * SIDE), 0, 0, 0));
        assertThat(trial.last(Platform.REFERENCE).get(Total.BONDS)).isEqualTo(6);
        assertThat(trial.set("dem.bonds.landfast = false")
                        .last(Platform.REFERENCE)
                        .get(Total.BONDS))
                .isEqualTo(4);
    }

    @OnPlatforms
    void aFloeLeftStillAgainstTheCoastFreezesToIt(Platform platform) {
        List<Snapshot> frames = new Trial(folder)
                .set(
                        "domain.extent = [-5e3, -5e3, 1e4, 5e3]",
                        "wind.u = '-10 * cos(pi * t / 21600)'",
                        "time.duration = '6 h'",
                        "output.every = '30 min'")
                .set("dem.bonds.freeze_time = '1 h'")
                .land(Shapes.box(-4e3, -4e3, 0, 4e3))
                .floe(Shapes.box(20, 0, 20 + SIDE, SIDE), 0, 0, 0)
                .run(platform);
        assertThat(frames.stream().map(frame -> frame.get(Total.BONDS)).limit(5))
                .containsExactly(0.0, 0.0, 0.0, 1.0, 1.0);
        assertThat(frames.get(12).position(0).x())
                .as("held against the offshore wind")
                .isCloseTo(500, within(1.0));
    }

    @OnPlatforms
    void aFloeCannotSwingIntoTheLandAboutAShortJoint(Platform platform) {
        List<Snapshot> frames = trial().set(
                        "dem.youngs_modulus = 1e8", "dem.bonds.tensile_strength = 1e6", "dem.bonds.cohesion = 1e9")
                .set("wind.u = -3", "wind.v = 5", "ocean.drag = 1", "time.duration = '80 min'", "output.every = 300")
                .floe(Shapes.polygon(0, 0, 1000, -500, 200, 1000, 0, 60), 0, 0, 0)
                .run(platform);
        assertThat(frames.get(0).get(Total.BONDS)).isEqualTo(1);
        assertThat(frames.stream().map(frame -> frame.get(Variable.ANGLE)[0]))
                .as("it swings until its side meets the coast")
                .anyMatch(angle -> angle > 0.21);
        assertThat(frames).allSatisfy(frame -> {
            Polygon floe = Shapes.of(frame.outline(0));
            assertThat(Shapes.overlap(floe, Shapes.box(-4e3, -4e3, 0, 4e3)) / floe.getArea())
                    .isLessThan(0.06);
        });
    }
}
