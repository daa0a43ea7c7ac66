package org.nilas.io.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.units.Dimension;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** GDAL, pyproj and CDO place fields.nc where its own lon and lat say. */
class PlacedOutputTest {
    @TempDir
    Path folder;

    private final List<String> files = new ArrayList<>();

    private void write(Projection map, Extent extent) {
        Path path = folder.resolve(files.size() + ".nc");
        Grid grid = new Grid(extent, 30, 20);
        try (FrameFile file = new FrameFile(path, "test", Instant.EPOCH, Optional.of(map), Optional.of(grid))) {
            file.finish(new Snapshot(0, Map.of(Variable.CELL_CONCENTRATION, new double[grid.cells()]), Map.of()));
        }
        files.add(path.toString());
    }

    private void assertPlaced() {
        Needs.tool("cdo");
        Processes.Result result = Processes.run(
                Map.of(),
                Processes.words(
                                Needs.python("osgeo.gdal, netCDF4, pyproj"),
                                "-W",
                                "ignore",
                                "src/test/resources/maps/placed.py",
                                files.toArray())
                        .toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
        assertThat(result.output().lines())
                .isNotEmpty()
                .hasSameSizeAs(files)
                .allMatch(line -> Stream.of(line.split(" ")).allMatch(metres -> Double.parseDouble(metres) < 1));
    }

    @Test
    void onTheMapOfEveryBundledCase() throws IOException {
        try (Stream<Path> cases = Files.list(Path.of("cases"))) {
            for (Path path : cases.filter(file -> file.toString().endsWith(".toml"))
                    .sorted()
                    .toList()) {
                TomlParseResult toml = Toml.parse(path);
                if (toml.contains("domain.crs") && toml.contains("domain.extent")) {
                    double[] sides = toml.getArray("domain.extent").toList().stream()
                            .mapToDouble(side -> side instanceof Number number
                                    ? number.doubleValue()
                                    : Dimension.LENGTH.parse(side.toString()))
                            .toArray();
                    write(
                            Projection.of(toml.getString("domain.crs")),
                            new Extent(sides[0], sides[1], sides[2], sides[3]));
                }
            }
        }
        assertPlaced();
    }

    @Test
    void onOtherMapsAndAcrossTheDateLine() {
        for (String crs : List.of(
                "EPSG:5042",
                "EPSG:32760",
                "EPSG:3409",
                "+proj=lcc +lat_0=-70 +lat_1=-60 +lat_2=-75 +lon_0=170 +ellps=intl",
                "+proj=aea +lat_0=-70 +lat_1=-60 +lat_2=-75 +lon_0=170",
                "+proj=sterea +lat_0=-70 +lon_0=170 +k=0.99",
                "+proj=stere +lat_0=-70 +lon_0=170 +k=0.99",
                "+proj=merc +lat_ts=-70 +lon_0=170")) {
            Projection map = Projection.of(crs);
            Projection.Point centre = map.toMap(new LonLat(179.5, -72));
            write(map, new Extent(centre.x() - 2e5, centre.y() - 2e5, centre.x() + 2e5, centre.y() + 2e5));
        }
        assertPlaced();
    }
}
