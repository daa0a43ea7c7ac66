package org.nilas.io.input.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.cli.Invocation;
import org.nilas.geo.Projection;
import org.nilas.geo.WellKnownText;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** Floes from images and from GeoJSON as it is exported. */
class FloeShapesTest {
    @TempDir
    Path folder;

    private Trial image(int type, Color water) throws IOException {
        BufferedImage image = new BufferedImage(200, 100, type);
        Graphics2D pen = image.createGraphics();
        pen.setBackground(water);
        pen.clearRect(0, 0, 200, 100);
        pen.setColor(new Color(60, 60, 60));
        pen.fillRect(10, 10, 40, 20);
        pen.fillRect(190, 90, 2, 2);
        pen.setColor(new Color(120, 120, 120));
        pen.fillOval(80, 20, 60, 60);
        pen.setColor(new Color(180, 180, 180));
        pen.fillPolygon(new int[] {120, 180, 180}, new int[] {50, 10, 90}, 3);
        ImageIO.write(image, "png", folder.resolve("floes.png").toFile());
        return new Trial(folder).set("ice.floes = 'floes.png'", "time.duration = 0", "ice.outline_tolerance = 0");
    }

    @ParameterizedTest
    @ValueSource(ints = {BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_BYTE_GRAY, BufferedImage.TYPE_USHORT_GRAY})
    void eachPatchOfAnImageIsAFloeThatOverlapsNoOther(int type) throws IOException {
        Trial trial = image(type, Color.BLACK);
        Invocation.of("check", trial.write()).refused(2, "ice.image_extent");
        Snapshot start = trial.set("ice.image_extent = [1000, 0, 3000, 1000]").last(Platform.REFERENCE);
        assertThat(start.get(Variable.AREA)).hasSize(3);
        assertThat(start.position(0).minus(new Vector(1300, 800)).length()).isLessThan(1e-9);
        assertThat(start.get(Variable.AREA)[0]).isCloseTo(400 * 200, within(1e-6));
        assertThat(start.get(Variable.AREA)[2]).isCloseTo(600 * 800 / 2, withinPercentage(2));
        assertThat(start.get(Total.DEEPEST_OVERLAP)).isLessThan(1e-9);
        assertThat(Invocation.of("check", trial.write()).done()).contains("1 of its 4 patches are smaller");
    }

    /** Small discs in open water, or cells that tile the whole image. */
    @ParameterizedTest
    @ValueSource(ints = {5, 8, 1000})
    void eachFloeKeepsTheAreaOfItsPixels(int radius) throws IOException {
        Random random = new Random(radius);
        List<Vector> centres = IntStream.range(0, 80)
                .mapToObj(cell -> new Vector(
                        12 * (cell % 10 + 0.2 + 0.6 * random.nextDouble()),
                        12 * (Math.floorDiv(cell, 10) + 0.2 + 0.6 * random.nextDouble())))
                .toList();
        BufferedImage image = new BufferedImage(120, 96, BufferedImage.TYPE_BYTE_GRAY);
        int[] pixels = new int[centres.size()];
        for (int pixel = 0; pixel < 120 * 96; pixel++) {
            Vector point = new Vector(pixel % 120, Math.floorDiv(pixel, 120));
            Vector nearest = Collections.min(
                    centres,
                    Comparator.comparingDouble(centre -> centre.minus(point).length()));
            if (nearest.minus(point).length() < radius) {
                image.getRaster().setSample(pixel % 120, pixel / 120, 0, centres.indexOf(nearest) + 1);
                pixels[centres.indexOf(nearest)]++;
            }
        }
        ImageIO.write(image, "png", folder.resolve("floes.png").toFile());
        Snapshot start = new Trial(folder)
                .set(
                        "ice.floes = 'floes.png'",
                        "time.duration = 0",
                        "ice.image_extent = [0, 0, 1200, 960]",
                        "ice.outline_tolerance = 0")
                .last(Platform.REFERENCE);
        assertThat(start.get(Variable.AREA)).hasSameSizeAs(pixels);
        IntStream.range(0, pixels.length)
                .forEach(floe -> assertThat(start.get(Variable.AREA)[floe])
                        .isCloseTo(100.0 * pixels[floe], withinPercentage(0.1)));
        assertThat(start.get(Total.DEEPEST_OVERLAP)).isLessThan(1e-9);
        assertThat(start.get(Variable.OUTLINE_X).length).isLessThan(14 * pixels.length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "gif", "bmp"})
    void anImageThatIsCutShortIsRefused(String format) throws IOException {
        Trial trial = image(BufferedImage.TYPE_BYTE_GRAY, Color.BLACK).set("ice.image_extent = [0, 0, 2000, 1000]");
        Path file = folder.resolve("floes.png");
        ImageIO.write(ImageIO.read(file.toFile()), format, file.toFile());
        Invocation.of("check", trial.write()).done();
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {whole.length - 1, whole.length - 13, whole.length * 9 / 10, whole.length / 2}) {
            Files.write(file, Arrays.copyOf(whole, length));
            Invocation.of("check", trial.write()).refused(2, "cut short");
        }
    }

    private Snapshot antarcticFloes(String properties, String parts) {
        Trial trial = new Trial(folder)
                .set(
                        "ice.floes = 'floes.json'",
                        "time.duration = 0",
                        "domain.crs = 'EPSG:3031'",
                        "domain.extent = [-1e5, -2.3e6, 1e5, -2e6]");
        trial.save(
                "floes.json",
                "{'type': 'Feature', 'properties': {%s}, 'geometry': {'type': 'MultiPolygon', 'coordinates': [%s]}}"
                        .formatted(properties, parts)
                        .replace('\'', '"'));
        return trial.last(Platform.REFERENCE);
    }

    @Test
    void aFloeCutAtTheDateLineIsOneAndAPropertyIsNoProjection() {
        double[] whole = antarcticFloes(
                        "", "[[[179.7, -70], [180, -70], [180.1, -70], [180.1, -70.2], [180, -70.2], [179.7, -70.2]]]")
                .get(Variable.AREA);
        assertThat(antarcticFloes(
                                "'source': {'crs': {'type': 'name', 'properties': {'name': 'EPSG:3031'}}}",
                                "[[[-180, -70], [-179.9, -70], [-179.9, -70.2], [-180, -70.2]]], [[[179.7, -70], [180, -70], [180, -70.2], [179.7, -70.2]]]")
                        .get(Variable.AREA))
                .hasSize(1)
                .containsExactly(whole, within(1.0));
    }

    @Test
    void waterThatIsNotBlackMustBeNamed() throws IOException {
        Trial trial = image(BufferedImage.TYPE_INT_RGB, Color.WHITE).set("ice.image_extent = [0, 0, 2000, 1000]");
        Invocation.of("check", trial.write()).refused(2, "the label 16777215", "ice.water_label");
        assertThat(trial.set("ice.water_label = 0xffffff").plan().setup().count())
                .isEqualTo(3);
    }

    @Test
    void aMultiPolygonOnItsOwnMapGivesAFloeForEachPartWithItsHoles() {
        Trial trial = new Trial(folder)
                .set(
                        "ice.floes = 'floes.json'",
                        "time.duration = 0",
                        "domain.crs = 'EPSG:3995'",
                        "domain.extent = [-2e5, -2e5, 2e5, 2e5]");
        trial.save("floes.json", """
                {"type": "FeatureCollection", "features": [
                  {"type": "Feature", "properties": {"THICKNESS": "250 cm", "u": null}, "geometry": {"type": "MultiPolygon", "coordinates": [
                    [[[1e5, 0, 7], [1e5, 3e3, 7], [103e3, 3e3, 7], [103e3, 0, 7]], [[101e3, 1e3], [101e3, 2e3], [102e3, 2e3], [102e3, 1e3], [101e3, 1e3]]],
                    [[[0, 1e5], [2e3, 1e5], [2e3, 102e3], [0, 102e3], [0, 1e5]]]]}},
                  {"type": "Feature", "properties": null, "geometry": null}],
                 "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3413"}}}
                """);
        Snapshot start = trial.last(Platform.REFERENCE);
        assertThat(start.get(Variable.THICKNESS)).containsExactly(2.5, 2.5);
        assertThat(start.get(Variable.AREA)[0] / start.get(Variable.AREA)[1]).isCloseTo(8.0 / 4, within(1e-4));
        // The x of EPSG:3413 points along 45E.
        assertThat(start.get(Variable.LON)[0]).isCloseTo(45 + Math.toDegrees(Math.atan2(1.5, 101.5)), within(1e-3));
    }

    /** As ArcGIS and GDAL write EPSG:3413 and EPSG:32651, without their codes. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3413  | Stereographic_North_Pole | Central_Meridian",-45.0],PARAMETER["Standard_Parallel_1",70.0
            3413  | Polar_Stereographic      | latitude_of_origin",70],PARAMETER["central_meridian",-45
            32651 | Transverse_Mercator      | False_Easting",500000.0],PARAMETER["Central_Meridian",123.0],PARAMETER["Scale_Factor",0.9996
            """)
    void wellKnownTextGivesTheProjectionOfItsCode(int code, String method, String parameters) {
        Projection read = WellKnownText.projection(
                        "PROJCS[\"a\",GEOGCS[\"b\",DATUM[\"c\",SPHEROID[\"d\",6378137.0,298.257223563]],UNIT[\"Degree\",0.017]],PROJECTION[\""
                                + method + "\"],PARAMETER[\"" + parameters + "],UNIT[\"Meter\",1.0]]")
                .orElseThrow();
        assertThat(read.toEarth(3e5, 2e6)
                        .distanceTo(Projection.of("EPSG:" + code).toEarth(3e5, 2e6)))
                .isLessThan(1e-3);
    }
}
