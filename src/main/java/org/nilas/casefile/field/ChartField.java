package org.nilas.casefile.field;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Section;
import org.nilas.casefile.toml.TomlDocument;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.ScalarField;
import org.nilas.io.input.shape.ChartVariable;

/** Reads a concentration from ice charts. */
public final class ChartField {
    private ChartField() {}

    /** Empty unless the key holds { file = "…" }, and that is a file of polygons. */
    public static Optional<ScalarField> read(Section section, String key, Domain domain) {
        if (!(section.raw(key).orElse("") instanceof TomlDocument.Table)) {
            return Optional.empty();
        }
        Section table = section.section(key);
        List<Path> paths = table.paths("file");
        if (paths.isEmpty() || !InputException.at(table.origin("file"), () -> ChartVariable.isChart(paths.get(0)))) {
            return Optional.empty();
        }
        Optional<String> property = table.text("variable");
        Optional<String> units = table.text("units");
        ChartVariable chart = InputException.at(
                table.origin("file"),
                () -> new ChartVariable(
                        paths, property, units, domain, ChartVariable.Uncharted.OPEN_WATER, table.inputs()::note));
        table.inputs().add(new InputLog.Gridded(section.fullName(key), chart.description(), chart, "1", "is land"));
        return Optional.of(new ScalarField.Gridded(section.origin(key), chart, table.inputs()::note));
    }
}
