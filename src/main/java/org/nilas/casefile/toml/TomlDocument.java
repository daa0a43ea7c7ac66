package org.nilas.casefile.toml;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.fault.InputException;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A parsed case file with its overrides applied, as a tree that records each value's source location. */
public final class TomlDocument {
    /** A value (string, number, boolean, time, list or {@link Table}) and the location where it was written. */
    record Entry(Object value, String location) {}

    /** Entries by key, in the order written. */
    public record Table(Map<String, Entry> entries) {
        Table() {
            this(new LinkedHashMap<>());
        }
    }

    private TomlDocument() {}

    /** Each override is KEY=VALUE, where the value is TOML or else plain text. */
    static Table read(Path path, String text, List<String> overrides) {
        TomlParseResult parsed = InputException.at(path.toString(), () -> parse(text));
        parsed.errors().stream().findFirst().ifPresent(error -> {
            throw new InputException(
                    "%s:%d: this is not valid TOML: %s. Text and quantities need straight quotes, and decimals a point."
                            .formatted(path, error.position().line(), error.getMessage()));
        });
        Table root = table(parsed, position -> position == null ? path.toString() : path + ":" + position.line());
        overrides.forEach(override -> apply(root, override));
        return root;
    }

    private static TomlParseResult parse(String text) {
        try {
            return Toml.parse(text);
        } catch (RuntimeException | StackOverflowError exception) {
            throw new InputException("this is not valid TOML, or its brackets nest too deeply. Mend it.", exception);
        }
    }

    private static Table table(TomlTable source, Function<@Nullable TomlPosition, String> locationOf) {
        Table table = new Table();
        source.entrySet()
                .forEach(entry -> table.entries()
                        .put(
                                entry.getKey(),
                                new Entry(
                                        value(entry.getValue(), locationOf),
                                        locationOf.apply(source.inputPositionOf(List.of(entry.getKey()))))));
        return table;
    }

    private static Object value(Object source, Function<@Nullable TomlPosition, String> locationOf) {
        if (source instanceof TomlTable table) {
            return table(table, locationOf);
        }
        return source instanceof TomlArray array
                ? array.toList().stream()
                        .map(element -> value(element, locationOf))
                        .toList()
                : source;
    }

    static List<Table> tablesIn(Object value) {
        Stream<?> candidates = value instanceof List<?> list ? list.stream() : Stream.of(value);
        return candidates.filter(Table.class::isInstance).map(Table.class::cast).toList();
    }

    /** An override picks one of an array of tables by its name. */
    private static Table named(List<?> list, String name, String origin) {
        return tablesIn(list).stream()
                .filter(table -> table.entries().containsKey("name")
                        && Objects.requireNonNull(table.entries().get("name"))
                                .value()
                                .equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(origin
                        + " has no table of that name. Put the name before the key, as in bodies.ship.velocity."));
    }

    private static void apply(Table root, String override) {
        String location = "--set " + override;
        String[] halves = override.split("=", 2);
        if (halves.length < 2 || halves[0].isBlank()) {
            throw new InputException(
                    location + ": this is not KEY=VALUE. Write, for example, --set time.duration=\"6 h\".");
        }
        List<String> keys = List.of(halves[0].strip().split("\\.", -1));
        Table table = root;
        for (int depth = 0; depth < keys.size() - 1; depth++) {
            String key = keys.get(depth);
            Entry entry = table.entries().get(key);
            if (entry != null
                    && entry.value() instanceof List<?> list
                    && !tablesIn(list).isEmpty()) {
                table = named(list, depth + 2 < keys.size() ? keys.get(++depth) : "", location + ": " + key);
                continue;
            }
            Table inner = entry != null && entry.value() instanceof Table existing ? existing : new Table();
            table.entries()
                    .put(key, entry != null && entry.value() instanceof Table ? entry : new Entry(inner, location));
            table = inner;
        }
        TomlParseResult parsed = InputException.at(location, () -> parse("value = " + halves[1]));
        Object given = parsed.hasErrors() ? halves[1].strip() : Objects.requireNonNull(parsed.get("value"));
        table.entries().put(keys.get(keys.size() - 1), new Entry(value(given, position -> location), location));
    }
}
