package org.nilas.io.input.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.testing.Trial;

/** Land lies where its longitudes and latitudes say, however they are written and wherever the map has its seam. */
class CoastTest {
    @TempDir
    Path folder;

    private Case read(String crs, LonLat centre, double halfWidth, String rings) {
        Projection.Point middle = Projection.of(crs).toMap(centre);
        Trial trial = new Trial(folder)
                .set(
                        "domain.crs = '" + crs + "'",
                        "domain.coast = 'land.json'",
                        "domain.extent = "
                                + List.of(
                                        middle.x() - halfWidth,
                                        middle.y() - halfWidth,
                                        middle.x() + halfWidth,
                                        middle.y() + halfWidth));
        trial.save("land.json", "{\"type\": \"Polygon\", \"coordinates\": [" + rings + "]}");
        return CaseFile.read(trial.write(), List.of());
    }

    private static String box(double west, double south, double east, double north) {
        return List.of(List.of(west, south), List.of(east, south), List.of(east, north), List.of(west, north))
                .toString();
    }

    /** Checks points all over the domain, but for those within 0.02° of the shore. */
    private static void assertLand(Case source, ToDoubleFunction<LonLat> degreesInland) {
        Domain domain = source.domain();
        Grid grid = Grid.of(domain.extent(), 0, 2500);
        assertThat(IntStream.range(0, grid.cells()).mapToObj(grid::cellCentre).map(domain::site))
                .filteredOn(site -> Math.abs(degreesInland.applyAsDouble(site.place())) > 0.02)
                .isNotEmpty()
                .allMatch(
                        site -> domain.land().covers(site.point()) == (degreesInland.applyAsDouble(site.place()) > 0));
    }

    private static double inBox(LonLat place, LonLat centre, double halfWidth, double halfHeight) {
        return Math.min(
                halfWidth - Math.abs(Math.IEEEremainder(place.longitude() - centre.longitude(), 360)),
                halfHeight - Math.abs(place.latitude() - centre.latitude()));
    }

    /** The island spans 6° of longitude, and has a lake that spans 2°. */
    @ParameterizedTest
    @CsvSource({
        "EPSG:3031, -179.5, 177.5, -176.5, 179.5, -178.5",
        "EPSG:3031, -179.5, -182.5, -176.5, -180.5, -178.5",
        "EPSG:32760, -179.5, 177.5, 183.5, 179.5, 181.5",
        "EPSG:32701, -179.5, 177.5, -176.5, 179.5, -178.5",
        "+proj=merc +lon_0=170 +ellps=WGS84, -179.5, 177.5, -176.5, 179.5, -178.5",
        "EPSG:3031, 0.5, 357.5, 3.5, 359.5, 1.5",
        "EPSG:3031, 160, -203, -197, -201, -199"
    })
    void anIslandIsTheSameInAnyRangeOfLongitude(
            String crs, double longitude, double west, double east, double lakeWest, double lakeEast) {
        LonLat centre = new LonLat(longitude, -66);
        Case source = read(crs, centre, 4e5, box(west, -67, east, -65) + "," + box(lakeWest, -66.3, lakeEast, -65.7));
        assertLand(source, place -> Math.min(inBox(place, centre, 3, 1), -inBox(place, centre, 1, 0.3)));
        assertThat(source.domain().land().masses()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"3e5, 180", "1.9e7, 180", "1.9e7, -150"})
    void landOnTheSeamOfAMapDoesNotStretchAcrossIt(double halfWidth, double meridian) {
        LonLat far = new LonLat(meridian - 180, 10);
        Case source = read(
                "+proj=merc +ellps=WGS84 +lon_0=" + meridian,
                new LonLat(meridian, 10),
                halfWidth,
                box(far.longitude() - 30, -20, far.longitude() + 25, 40));
        assertLand(source, place -> inBox(place, new LonLat(far.longitude() - 2.5, 10), 27.5, 30));
    }

    /** The coast is closed through the pole, or left as a ring that goes round it. */
    @ParameterizedTest
    @CsvSource({"-180, true", "-180, false", "0, true", "20, false"})
    void antarcticaIsOneMassWithNoCutAndIsNotTakenForTheSea(int first, boolean throughPole) {
        String coast = IntStream.rangeClosed(0, 36)
                .mapToObj(step -> "[" + (first + 10 * step) + ", -72]")
                .collect(Collectors.joining(","));
        Case source = read(
                "EPSG:3031",
                new LonLat(0, -90),
                3e6,
                "[" + coast + (throughPole ? ",[" + (first + 360) + ", -90], [" + first + ", -90]]" : "]"));
        assertLand(source, place -> -72 - place.latitude());
        double radius = Projection.of("EPSG:3031").toMap(new LonLat(0, -72)).y();
        assertThat(source.domain().land().masses())
                .singleElement()
                .satisfies(
                        mass -> assertThat(mass.getLength()).isCloseTo(2 * Math.PI * radius, withinPercentage(0.01)));
        assertThat(source.inputs().notes()).noneMatch(note -> note.contains("domain.sea"));
    }

    @Test
    void onlyPolygonsThatMightBeTheSeaAreQueried() {
        LonLat centre = new LonLat(20, 78);
        assertThat(read("EPSG:3413", centre, 3e5, box(17, 77, 23, 79)).inputs().notes())
                .isEmpty();
        assertThat(read("EPSG:3413", centre, 3e5, box(0, 77, 40, 85)).inputs().notes())
                .singleElement()
                .asString()
                .contains("domain.sea");
    }
}
