package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.nilas.fault.InputException;
import org.nilas.forcing.Formula;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SliceTimes;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.FileKind;
import org.nilas.io.input.FileVariable;
import org.nilas.io.input.Hints;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.StationTable;
import org.nilas.units.Dimension;
import org.nilas.units.Times;
import org.nilas.units.Words;

/** Opens the files that the fields of a case name. */
final class FieldFiles {
    private final boolean onMap;
    private final Instant start;
    private final double duration;

    /** A field, and if it is the component of a vector, what it runs along, where that is known. */
    record Found(ScalarField field, Optional<VectorAxes> axes) {}

    FieldFiles(boolean onMap, Instant start, double duration) {
        this.onMap = onMap;
        this.start = start;
        this.duration = duration;
    }

    /** From a key that holds { file = "…" }. The case's copy gets the name of the variable that was found. */
    Found named(Section section, String key, InputQuantity sought) {
        Section table = section.section(key);
        return open(table, section.fullName(key), section.origin(key), sought, name -> table.note("variable", name));
    }

    /** In place of a key, from the file that its table names. */
    Found beside(Section section, String key, InputQuantity sought) {
        return open(
                section,
                section.fullName(key),
                section.origin("file") + (key.length() > 1 ? ", " + key : ""),
                sought,
                name -> {});
    }

    /** Whether a table names a file that has what is sought under a usual name. */
    boolean offers(Section section, InputQuantity sought) {
        List<Path> paths = section.paths("file");
        return !paths.isEmpty()
                && InputException.at(
                        section.origin("file"),
                        () -> isTable(paths.get(0))
                                ? new StationTable(paths).offers(sought)
                                : paths.stream().anyMatch(path -> FileVariable.offers(path, sought)));
    }

    private static boolean isTable(Path path) {
        return StationTable.isTable(path) && FileKind.of(path) == FileKind.TEXT;
    }

    private Found open(Section table, String key, String origin, InputQuantity sought, Consumer<String> found) {
        List<Path> paths = table.paths("file");
        if (paths.isEmpty()) {
            throw table.problem("file", "is missing. Name the NetCDF, GRIB, GeoTIFF or CSV file.");
        }
        Hints hints = hints(table);
        if (InputException.at(table.origin("file"), () -> isTable(paths.get(0)))) {
            ScalarField field = new ScalarField.Computed(
                    origin,
                    InputException.at(
                            table.origin("file"),
                            () -> record(new StationTable(paths), table.inputs(), key, sought, hints, found)));
            return new Found(field, Optional.of(onMap ? VectorAxes.EAST_NORTH : VectorAxes.GRID));
        }
        FileVariable variable = InputException.at(table.origin("file"), () -> FileVariable.open(paths, sought, hints));
        if (variable.grid().surface() instanceof SourceGrid.Flat == onMap) {
            throw table.problem(
                    "file",
                    onMap
                            ? "has x and y, but no projection that is understood. Name it with crs = \"EPSG:...\" beside file."
                            : "lies on the Earth, but the domain is a flat plane. Set domain.crs.");
        }
        found.accept(variable.name());
        variable.notes().forEach(table.inputs()::note);
        table.inputs()
                .add(new Inputs.Gridded(
                        key,
                        variable.description(),
                        variable,
                        sought.dimension().unit()));
        return new Found(new ScalarField.Gridded(origin, variable), variable.axes());
    }

    /** A station's table gives the same value everywhere. */
    private Formula record(
            StationTable table, Inputs inputs, String key, InputQuantity sought, Hints hints, Consumer<String> found) {
        StationTable.Series series = table.series(sought, hints);
        series.column().ifPresent(found);
        table.notes().forEach(inputs::note);
        inputs.add(new Inputs.Plain(
                key,
                "%s; %s; %s"
                        .formatted(
                                series.description(),
                                Words.times(series.times()),
                                Words.range(
                                        Arrays.stream(series.values()).summaryStatistics(),
                                        sought.dimension().unit()))));
        return Formula.series(
                SliceTimes.covering(table.label() + ", " + sought.words() + ",", series.times(), start, duration),
                series.values());
    }

    private static Hints hints(Section table) {
        double[] valid = table.list("valid", "[least, most]").stream()
                .mapToDouble(end -> table.convert("valid", end, Dimension.NUMBER, Range.ANY))
                .toArray();
        if (table.has("valid") && (valid.length != 2 || valid[0] > valid[1])) {
            throw table.problem("valid", "must be [least, most], in the file's own units.");
        }
        return new Hints(
                table.text("variable"),
                table.text("units"),
                table.text("crs").map(code -> InputException.at(table.origin("crs"), () -> Projection.of(code))),
                table.number("level", Dimension.NUMBER, Range.ANY),
                valid.length == 0 ? Optional.empty() : Optional.of(value -> value >= valid[0] && value <= valid[1]),
                table.choice("dates", Times.Order.class));
    }
}
