package org.nilas.io.input.grid.cf;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.nilas.geo.GridMapping;
import org.nilas.io.input.grid.NetcdfReader;

/** Finds the grid mapping of a NetCDF variable. */
final class CfMapping {
    /** One mapping and its coordinates in the extended form, "crs: x y wgs84: lat lon". */
    private static final Pattern EXTENDED = Pattern.compile("([^\\s:]+)\\s*:((?:\\s*+[^\\s:]++(?!\\s*:))*)");

    private CfMapping() {}

    /** The mapping for the axis of a given name: the variable's own, or else the file's. */
    static GridMapping of(NetcdfReader file, NetcdfReader.Entry variable, String axis, Consumer<String> notes) {
        String given = variable.text("grid_mapping").orElse("");
        List<MatchResult> listed = EXTENDED.matcher(given).results().toList();
        Optional<GridMapping> own = listed.isEmpty()
                ? named(file, given)
                : listed.stream()
                        .filter(match ->
                                List.of(match.group(2).split("\\s+", -1)).contains(axis))
                        .flatMap(match -> named(file, match.group(1)).stream())
                        .findFirst()
                        .or(() -> listed.stream()
                                .flatMap(match -> named(file, match.group(1)).stream())
                                .filter(mapping -> !mapping.isGeographic())
                                .findFirst());
        return own.or(() ->
                        Optional.of(GridMapping.ofGlobal(file.attributeTexts())).filter(GridMapping::isDefined))
                .or(() -> onlyOne(file, notes))
                .orElse(GridMapping.NONE);
    }

    private static Optional<GridMapping> named(NetcdfReader file, String name) {
        return file.find(name).map(entry -> new GridMapping(entry.attributeTexts()));
    }

    private static Optional<GridMapping> onlyOne(NetcdfReader file, Consumer<String> notes) {
        List<NetcdfReader.Entry> mappings = file.variables().stream()
                .filter(entry -> entry.shape().length < 2 && new GridMapping(entry.attributeTexts()).isDefined())
                .toList();
        if (mappings.size() != 1) {
            return Optional.empty();
        }
        notes.accept("it names no grid mapping of the file, so the only one, "
                + mappings.get(0).name() + ", is used");
        return Optional.of(new GridMapping(mappings.get(0).attributeTexts()));
    }
}
