package org.nilas.casefile.field;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.fault.InputException;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.Period;
import org.nilas.geo.Projection;
import org.nilas.geo.Region;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.AreaBasis;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.SumPeriod;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.io.input.table.StationTable;
import org.nilas.units.Dimension;
import org.nilas.units.Times;

/** Opens the data files from which a case's fields are read. */
final class FieldFiles {
    private final Region region;
    private final boolean georeferenced;
    private final Instant start;
    private final double duration;

    /** A field and, for a vector component, its axes if they are known. */
    record Opened(ScalarField field, Optional<VectorAxes> axes) {}

    FieldFiles(Region region, Instant start, double duration) {
        this.region = region;
        georeferenced = region.projection().isPresent();
        this.start = start;
        this.duration = duration;
    }

    /** Opens the file of a key that holds { file = "…" }, and records the variable's name in the case's copy. */
    Opened fromKey(Section section, String key, InputQuantity quantity) {
        Section table = section.section(key);
        return open(table, section.fullName(key), section.origin(key), quantity, name -> table.note("variable", name));
    }

    /** Opens the section's own {@code file}, for a key that the section omits. */
    Opened fromSectionFile(Section section, String key, InputQuantity quantity) {
        return open(
                section,
                section.fullName(key),
                section.origin("file") + (key.length() > 1 ? ", " + key : ""),
                quantity,
                name -> {});
    }

    /** Whether the section's {@code file} has the quantity under a recognised name. */
    boolean contains(Section section, InputQuantity quantity) {
        List<Path> paths = section.paths("file");
        return !paths.isEmpty()
                && InputException.at(
                        section.origin("file"),
                        () -> isTable(paths.get(0))
                                ? new StationTable(paths).contains(quantity)
                                : paths.stream().anyMatch(path -> FileVariable.contains(path, quantity)));
    }

    private static boolean isTable(Path path) {
        return StationTable.isTable(path) && FileFormat.of(path) == FileFormat.TEXT;
    }

    private Opened open(Section table, String key, String origin, InputQuantity quantity, Consumer<String> found) {
        List<Path> paths = table.paths("file");
        if (paths.isEmpty()) {
            throw table.problem("file", "is missing. Name the NetCDF, GRIB, GeoTIFF or CSV file.");
        }
        ReadOptions options = options(table, quantity);
        if (InputException.at(table.origin("file"), () -> isTable(paths.get(0)))) {
            ScalarField field = new ScalarField.Computed(
                    origin, new StationField(start, duration).read(table, key, quantity, options, found));
            return new Opened(field, Optional.of(georeferenced ? VectorAxes.EAST_NORTH : VectorAxes.GRID));
        }
        FileVariable variable =
                InputException.at(table.origin("file"), () -> FileVariable.open(paths, quantity, options));
        if (variable.grid().surface() instanceof SourceGrid.Flat == georeferenced) {
            throw table.problem(
                    "file",
                    georeferenced
                            ? "has x and y, but no projection that is understood. Name it with crs = \"EPSG:...\" beside file."
                            : "lies on the Earth, but the domain is a flat plane. Set domain.crs.");
        }
        found.accept(variable.name());
        variable.reportTo(table.inputs()::note);
        OptionalDouble maxGap = table.number("max_gap", Dimension.TIME, Range.POSITIVE);
        Period run = new Period(start, start.plusMillis(quantity.isInitial() ? 0 : Math.round(1e3 * duration)));
        InputException.at(origin, () -> {
            SeriesGaps.check(variable, run, maxGap, table.inputs()::note);
            return variable;
        });
        table.inputs()
                .add(new InputLog.Gridded(
                        key,
                        variable.description(),
                        variable,
                        quantity.dimension().unit(),
                        meaningOfMissing(quantity)));
        return new Opened(new ScalarField.Gridded(origin, variable, table.inputs()::note), variable.axes());
    }

    private static String meaningOfMissing(InputQuantity quantity) {
        return switch (quantity) {
            case CONCENTRATION -> "is open water, except in a pole hole";
            case TRACER -> "is 0";
            case CURRENT_U, CURRENT_V -> "is still water";
            case WIND_U, WIND_V -> "";
            default -> "takes the nearest value";
        };
    }

    private ReadOptions options(Section table, InputQuantity quantity) {
        double[] valid = table.list("valid", "[least, most]").stream()
                .mapToDouble(end -> table.convert("valid", end, Dimension.NUMBER, Range.ANY))
                .toArray();
        if (table.has("valid") && (valid.length != 2 || valid[0] > valid[1])) {
            throw table.problem("valid", "must be [least, most], in the file's own units.");
        }
        return new ReadOptions(
                table.text("variable"),
                table.text("units"),
                table.text("crs").map(code -> InputException.at(table.origin("crs"), () -> Projection.of(code))),
                table.number("level", Dimension.NUMBER, Range.ANY),
                valid.length == 0 ? Optional.empty() : Optional.of(value -> value >= valid[0] && value <= valid[1]),
                table.choice("dates", Times.Order.class),
                quantity.liesOnIce() ? table.choice("over", AreaBasis.class) : Optional.empty(),
                quantity.isFlux() ? sumPeriod(table) : Optional.empty(),
                Optional.of(region));
    }

    private static Optional<SumPeriod> sumPeriod(Section table) {
        return table.isWord("sum_period", "running", false)
                ? Optional.of(new SumPeriod.Running())
                : table.number("sum_period", Dimension.TIME, Range.between(1, 4e7)).stream()
                        .<SumPeriod>mapToObj(SumPeriod.Fixed::new)
                        .findFirst();
    }
}
