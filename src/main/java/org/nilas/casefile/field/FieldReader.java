package org.nilas.casefile.field;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.nilas.casefile.toml.Keys;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.casefile.toml.TomlDocument;
import org.nilas.fault.InputException;
import org.nilas.forcing.Formula;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.VectorField;
import org.nilas.geo.Region;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.units.Dimension;

/** Reads the fields of a case: numbers, formulas and files. */
public final class FieldReader {
    private final boolean georeferenced;
    private final Map<String, Formula> names;
    private final FieldFiles files;

    /** Each name under [define] may use those before it. */
    public FieldReader(Section definitions, Region region, Instant start, double duration) {
        files = new FieldFiles(region, start, duration);
        georeferenced = region.projection().isPresent();
        names = Formula.builtIn(georeferenced);
        for (String name : definitions.keys()) {
            if (names.containsKey(name) || !name.matches("[A-Za-z_]\\w*")) {
                throw definitions.problem(
                        name, "is taken, or is not made of letters, digits and _. Choose another name.");
            }
            names.put(name, formula(definitions, name, Dimension.NUMBER, 0));
        }
    }

    public ScalarField scalar(Section section, String key, InputQuantity quantity, double fallback) {
        ScalarField field = component(section, key, quantity, fallback).field();
        return field instanceof ScalarField.Gridded gridded
                        && gridded.variable() instanceof FileVariable file
                        && file.needsConcentration()
                ? overIce(section, key, field)
                : field;
    }

    /** Divides a thickness over the whole cell by the case's concentration, which is 1 if it is not given. */
    private ScalarField overIce(Section ice, String key, ScalarField overCell) {
        if (!ice.has("concentration")) {
            ice.inputs()
                    .note(ice.fullName(key)
                            + " is used as it is, because there is no ice.concentration to divide it by");
            return overCell;
        }
        ice.inputs().note(ice.fullName(key) + " is divided by ice.concentration, to give that over the ice");
        return new ScalarField.OverIce(
                overCell.origin(),
                overCell,
                scalar(ice, "concentration", InputQuantity.CONCENTRATION, 1),
                FileVariable.THICKEST_ICE);
    }

    private FieldFiles.Opened component(Section section, String key, InputQuantity quantity, double fallback) {
        if (section.raw(key).orElse("") instanceof TomlDocument.Table) {
            return files.fromKey(section, key, quantity);
        }
        return new FieldFiles.Opened(
                new ScalarField.Computed(section.origin(key), formula(section, key, quantity.dimension(), fallback)),
                Optional.of(VectorAxes.GRID));
    }

    /** The field that a key gives, or else the one in the section's {@code file} under a recognised name. */
    public Optional<ScalarField> keyOrFile(Section section, String key, InputQuantity quantity) {
        if (section.has(key)) {
            return Optional.of(scalar(section, key, quantity, 0));
        }
        return files.contains(section, quantity)
                ? Optional.of(files.fromSectionFile(section, key, quantity).field())
                : Optional.empty();
    }

    public VectorField vector(Section section, InputQuantity quantityU, InputQuantity quantityV) {
        if (section.has("file") && (section.has("u") || section.has("v"))) {
            throw section.problem("file", "is given as well as u or v. Keep one or the other.");
        }
        Keys.FIELD.stream()
                .filter(key -> section.has(key) && !section.has("file"))
                .findFirst()
                .ifPresent(key -> {
                    throw section.problem(
                            key,
                            "describes a file, and there is none beside it. Remove it, or move it next to the file.");
                });
        FieldFiles.Opened first = section.has("file")
                ? files.fromSectionFile(section, "u", quantityU)
                : component(section, "u", quantityU, 0);
        FieldFiles.Opened second = section.has("file")
                ? files.fromSectionFile(section, "v", quantityV)
                : component(section, "v", quantityV, 0);
        if (!first.field().isCompatibleWith(second.field())) {
            throw section.problem(
                    "v", "differs from u in kind, grid or times. Give both as formulas, or both from one model.");
        }
        VectorAxes axes = section.choice("axes", VectorAxes.class)
                .or(first::axes)
                .or(() -> Optional.of(VectorAxes.GRID).filter(grid -> areStaggered(first.field(), second.field())))
                .orElseThrow(
                        () -> section.problem(
                                "axes",
                                "is needed, as the file does not say what u and v run along. Set it to \"grid\" or \"east-north\"."));
        if (axes == VectorAxes.EAST_NORTH && !georeferenced) {
            throw section.problem("axes", "is east-north, but a flat plane has no north. Set domain.crs.");
        }
        section.note("axes", Section.word(axes));
        return new VectorField(first.field(), second.field(), axes);
    }

    /** A model that staggers its components gives them along its grid. */
    private static boolean areStaggered(ScalarField first, ScalarField second) {
        return first instanceof ScalarField.Gridded one
                && second instanceof ScalarField.Gridded other
                && !one.variable().grid().matches(other.variable().grid());
    }

    private Formula formula(Section section, String key, Dimension dimension, double fallback) {
        if (section.raw(key).orElse(0) instanceof String text && !Dimension.isQuantity(text)) {
            if (text.strip().matches("(?i).*\\.(nc4?|csv|gri?b2?|tiff?)")) {
                throw section.problem(key, "looks like a file. Write it as { file = \"" + text + "\" }.");
            }
            return InputException.at(section.origin(key), () -> Formula.parse(section.note(key, text), names));
        }
        return Formula.constant(section.number(key, dimension, Range.ANY, fallback));
    }
}
