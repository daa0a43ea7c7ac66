package org.nilas.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.dem.body.Track;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geometry.Vector;
import org.nilas.testing.Trial;

/** Tracks as ships log them, and the other keys of a body. */
class TrackTest {
    private static final String NAMES = "time,lat,lon,heading\n";

    @TempDir
    Path folder;

    /** The Chukchi Sea, about 70°N on the date line. On this map north there is along −y, and east along −x. */
    private Case chukchi(String log, String... overrides) {
        Trial trial = new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3995'",
                        "domain.extent = [-2e4, 2.17e6, 2e4, 2.22e6]",
                        "domain.resolution = 5e3")
                .set("time.start = 2020-03-01T00:00:00Z", "time.duration = '1 h'")
                .set("bodies = [{name = 'ship', diameter = 30, track = 'log.csv'}]");
        trial.save("log.csv", log.replace("@", "2020-03-01 "));
        return CaseFile.read(trial.write(), List.of(overrides));
    }

    private static Track track(Case source) {
        return ((DemFactory) source.setupFactory()).structures().get(0).track();
    }

    private static LonLat placeAt(Case source, double time) {
        return source.domain().site(track(source).at(time).position()).place();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-179.9", "180.1", "179.9W"})
    void aTrackCrossesTheDateLineTheShortWay(String east) {
        Case source = chukchi(NAMES + "@00:00,70,179.9,90\n@01:00,70," + east + ",90\n");
        assertThat(placeAt(source, 1800).distanceTo(new LonLat(180, 70))).isLessThan(5);
        assertThat(Vector.heading(track(source).at(1800).angle())
                        .perpendicular()
                        .x())
                .as("the bow")
                .isCloseTo(-1, within(1e-6));
    }

    @Test
    void withNoHeadingTheBowPointsAlongTheCourse() {
        Case source = chukchi("time,lat,lon\n@00:00,70,180\n@01:00,70.05,180\n");
        assertThat(Vector.heading(track(source).at(0).angle()).perpendicular().y())
                .isCloseTo(-1, within(1e-6));
        assertThat(source.inputs().notes()).anyMatch(note -> note.contains("along its course"));
    }

    @Test
    void aHeadingTurnsTheShortWayAndAMissingOneIsInterpolated() {
        Case source = chukchi(NAMES + "@00:00,70,180,350\n@00:30,70.01,180,511\n@01:00,70.02,180,10\n");
        assertThat(Math.toDegrees(
                        track(source).at(1800).angle() - track(source).at(0).angle()))
                .isCloseTo(-10, within(1e-6));
        assertThat(source.inputs().notes()).anyMatch(note -> note.contains("log.csv:3") && note.contains("heading"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "@00:10,70.3,180,0 | repeats a time",
                "@00:15,71,180,0 | would need a speed",
                "@00:15,0,0,0 | has no fix",
                "@00:15,91,181,0 | not on the Earth",
                "@00:15,,,0 | has no fix",
                "@00:05,70.005,180,0 | out of order",
                "@00:10,70.01,180,0 | a gap of"
            })
    void aSpoiledRowGetsANoteAndLeavesThePathRight(String row, String note) {
        Case source = chukchi(NAMES + "@00:00,70,180,0\n@00:10,70.01,180,0\n" + row
                + "\n@00:20,70.02,180,0\n@00:25,70.025,180,0\n@01:00,70.06,180,0\n");
        assertThat(source.inputs().notes()).anyMatch(text -> text.contains(note));
        for (int minute = 0; minute <= 60; minute += 5) {
            assertThat(placeAt(source, 60 * minute).distanceTo(new LonLat(180, 70 + minute / 1e3)))
                    .isLessThan(1);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "@00:00,70,180,0;@00:30,70.01,180,0 | ends 2020-03-01 00:30",
                        "@00:10,70,180,0;@01:30,70.01,180,0 | the run starts",
                "@00:00,70,180,0;@01:00,75,180,0 | only 1 of its 2 rows", "@00:00,180,70,0;@01:00,180,70.1,0 | swapped",
                "@00:00,60,180,0;@01:00,60.1,180,0 | outside the domain"
            })
    void aTrackThatCannotServeIsRefused(String rows, String cause) {
        assertThatThrownBy(() -> chukchi(NAMES + rows.replace(';', '\n') + "\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("bodies.track", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bodies.ship.velocity=[1, 0] | has no effect with bodies.track",
                "bodies.boat.diameter=3 | no table of that name",
                "bodies.ship.diamter=3 | Did you mean bodies.diameter",
                "bodies.ship.crushing_strength=iso | must be a pressure",
                "method=sph | only floes",
                "bodies=[{diameter = 3}] | bodies.name is missing",
                "bodies=3 | [[bodies]]"
            })
    void aWrongKeyIsNamed(String override, String cause) {
        assertThatThrownBy(() -> chukchi(NAMES + "@00:00,70,180,0\n@01:00,70.01,180,0\n", override))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
