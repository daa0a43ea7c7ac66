package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Field;
import org.nilas.forcing.Formula;
import org.nilas.forcing.SliceTimes;
import org.nilas.forcing.VectorField;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.input.CfVariable;
import org.nilas.input.Sought;
import org.nilas.input.StationTable;
import org.nilas.units.Dimension;

/** Reads the fields of a case: numbers, formulas and files. */
final class Fields {
    private final boolean onMap;
    private final Map<String, Formula> names;
    private final Instant start;
    private final double duration;

    /** Each name under [define] may use those before it. */
    Fields(Section definitions, boolean onMap, Instant start, double duration) {
        this.start = start;
        this.duration = duration;
        this.onMap = onMap;
        names = Formula.builtIn(onMap);
        for (String name : definitions.keys()) {
            if (names.containsKey(name) || !name.matches("[A-Za-z_]\\w*")) {
                throw definitions.problem(
                        name, "is taken, or is not made of letters, digits and _. Choose another name.");
            }
            names.put(name, formula(definitions, name, Dimension.NUMBER, 0));
        }
    }

    Field scalar(Section section, String key, Sought sought, double otherwise) {
        if (section.raw(key).orElse("") instanceof Document.Table) {
            Section table = section.section(key);
            return fromFile(
                    table, section.origin(key), sought, table.text("variable"), name -> table.note("variable", name));
        }
        return new Field.Computed(section.origin(key), formula(section, key, sought.dimension(), otherwise));
    }

    /** The field that a key gives, or else the one that the file beside it holds under a usual name. */
    Optional<Field> keyOrFile(Section section, String key, Sought sought) {
        if (section.has(key)) {
            return Optional.of(scalar(section, key, sought, 0));
        }
        return section.path("file")
                .filter(path -> InputException.at(
                        section.origin("file"),
                        () -> StationTable.isTable(path)
                                ? StationTable.read(path).offers(sought)
                                : CfVariable.offers(path, sought)))
                .map(path ->
                        fromFile(section, section.origin("file") + ", " + key, sought, Optional.empty(), name -> {}));
    }

    /** A station's table gives the same value everywhere. {@code found} is told the variable's name. */
    private Field fromFile(Section table, String origin, Sought sought, Optional<String> name, Consumer<String> found) {
        Path path =
                table.path("file").orElseThrow(() -> table.problem("file", "is missing. Name the NetCDF or CSV file."));
        if (!StationTable.isTable(path)) {
            CfVariable variable = variable(table, path, sought, name);
            found.accept(variable.name());
            return new Field.Gridded(origin, variable);
        }
        Optional<String> units = table.text("units");
        return InputException.at(table.origin("file"), () -> {
            StationTable.Series series = StationTable.read(path).series(sought, name, units);
            found.accept(series.name());
            return new Field.Computed(
                    origin,
                    Formula.series(
                            SliceTimes.covering(
                                    path.getFileName() + ", column " + series.name() + ",",
                                    series.times(),
                                    start,
                                    duration),
                            series.values()));
        });
    }

    VectorField vector(Section section, Sought soughtU, Sought soughtV) {
        Field first;
        Field second;
        if (section.has("file")) {
            if (section.has("u") || section.has("v")) {
                throw section.problem("file", "is given as well as u or v. Keep one or the other.");
            }
            first = fromFile(section, section.origin("file"), soughtU, Optional.empty(), name -> {});
            second = fromFile(section, section.origin("file"), soughtV, Optional.empty(), name -> {});
        } else {
            Stream.of("units", "crs").filter(section::has).findFirst().ifPresent(key -> {
                throw section.problem(
                        key, "describes a file, and there is none beside it. Remove it, or move it next to the file.");
            });
            first = scalar(section, "u", soughtU, 0);
            second = scalar(section, "v", soughtV, 0);
        }
        if (!alike(first, second)) {
            throw section.problem(
                    "v", "differs from u in kind, grid or times. Give both as formulas, or both on one grid.");
        }
        Optional<VectorAxes> known = first instanceof Field.Gridded gridded
                ? ((CfVariable) gridded.variable()).axes()
                : Optional.of(
                        onMap && (section.has("file") || section.raw("u").orElse(0) instanceof Document.Table)
                                ? VectorAxes.EAST_NORTH
                                : VectorAxes.GRID);
        VectorAxes axes = section.choice("axes", VectorAxes.class)
                .or(() -> known)
                .orElseThrow(
                        () -> section.problem(
                                "axes",
                                "is needed, as the file does not say what u and v run along. Set it to \"grid\" or \"east-north\"."));
        if (axes == VectorAxes.EAST_NORTH && !onMap) {
            throw section.problem("axes", "is east-north, but a flat plane has no north. Set domain.crs.");
        }
        section.note("axes", Section.word(axes));
        return new VectorField(first, second, axes);
    }

    private static boolean alike(Field first, Field second) {
        if (first instanceof Field.Gridded one && second instanceof Field.Gridded other) {
            return Arrays.equals(
                            one.variable().grid().x(), other.variable().grid().x())
                    && Arrays.equals(
                            one.variable().grid().y(), other.variable().grid().y())
                    && one.variable().times().equals(other.variable().times());
        }
        return first instanceof Field.Computed && second instanceof Field.Computed;
    }

    private Formula formula(Section section, String key, Dimension dimension, double otherwise) {
        if (section.raw(key).orElse(0) instanceof String text && !Dimension.isQuantity(text)) {
            if (text.strip().matches("(?i).*\\.(nc4?|csv)")) {
                throw section.problem(key, "looks like a file. Write it as { file = \"" + text + "\" }.");
            }
            return InputException.at(section.origin(key), () -> Formula.parse(section.note(key, text), names));
        }
        return Formula.constant(section.number(key, dimension, Range.ANY, otherwise));
    }

    private CfVariable variable(Section table, Path path, Sought sought, Optional<String> name) {
        Optional<Projection> projection =
                table.text("crs").map(code -> InputException.at(table.origin("crs"), () -> Projection.of(code)));
        CfVariable.Hints hints = new CfVariable.Hints(name, table.text("units"), projection);
        CfVariable variable = InputException.at(table.origin("file"), () -> CfVariable.open(path, sought, hints));
        if (variable.grid().surface() instanceof SourceGrid.Flat == onMap) {
            throw table.problem(
                    "file",
                    onMap
                            ? "has x and y but no grid mapping. Name its projection with crs = \"EPSG:...\" beside file."
                            : "lies on the Earth, but the domain is a flat plane. Set domain.crs.");
        }
        return variable;
    }
}
