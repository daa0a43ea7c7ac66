package org.nilas.casefile.toml;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.io.input.FilePattern;
import org.nilas.io.input.TextFile;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** One table of a case file. Its getters validate each value and record it for the run's copy of the case. */
public final class Section {
    /** Far above any physical value, yet small enough that a product of two does not overflow a float. */
    private static final double MAX_MAGNITUDE = 1e18;

    private final Path file;
    private final String prefix;
    private final String location;
    private final TomlDocument.Table table;
    private final InputLog inputs;
    private final Map<String, Object> used = new LinkedHashMap<>();
    private final Map<String, Section> sections = new HashMap<>();

    private Section(Path file, String prefix, String location, TomlDocument.Table table, InputLog inputs) {
        this.inputs = inputs;
        this.file = file;
        this.prefix = prefix;
        this.location = location;
        this.table = table;
        table.entries().keySet().forEach(this::checkKnown);
    }

    /** Reads the top-level table. All keys are checked first, so that a misspelt key is not reported as a missing one. */
    public static Section root(Path file, List<String> overrides) {
        TextFile.Decoded decoded = TextFile.decode(file, Limit.CASE_BYTES);
        Section root = root(file, decoded.text(), overrides);
        decoded.note().ifPresent(root.inputs::note);
        return root;
    }

    /** Reads the top-level table from text; {@code file} is for messages and relative paths. */
    public static Section root(Path file, String text, List<String> overrides) {
        Section root = new Section(file, "", file.toString(), TomlDocument.read(file, text, overrides), new InputLog());
        root.checkTables();
        return root;
    }

    private void checkTables() {
        table.entries()
                .forEach((key, entry) -> TomlDocument.tablesIn(entry.value())
                        .forEach(inner ->
                                new Section(file, prefix + key + ".", entry.location(), inner, inputs).checkTables()));
    }

    private void checkKnown(String key) {
        Optional<List<String>> keys = Keys.under(prefix);
        if (keys.isEmpty() || keys.get().contains(key)) {
            return;
        }
        ToIntFunction<String> distance = known -> LevenshteinDistance.getDefaultInstance()
                .apply(known.toLowerCase(Locale.ROOT), key.toLowerCase(Locale.ROOT));
        String remedy = keys.get().stream()
                .min(Comparator.comparingInt(distance))
                .filter(nearest -> distance.applyAsInt(nearest) <= Math.max(2, key.length() / 3))
                .map(nearest -> "Did you mean " + prefix + nearest + "?")
                .orElse("The keys here are " + String.join(", ", keys.get()) + ".");
        throw problem(key, "is not a known key. " + remedy);
    }

    /** The log of input files, shared by all tables of the case. */
    public InputLog inputs() {
        return inputs;
    }

    public String fullName(String key) {
        return prefix + key;
    }

    /** The values recorded so far, as a tree of maps. */
    public Map<String, Object> used() {
        return used;
    }

    public <T> T note(String key, T value) {
        used.put(key, value);
        return value;
    }

    public Set<String> keys() {
        return table.entries().keySet();
    }

    public boolean has(String key) {
        return keys().contains(key);
    }

    public Optional<Object> raw(String key) {
        return Optional.ofNullable(table.entries().get(key)).map(TomlDocument.Entry::value);
    }

    /** The file and line of a key, followed by its full name. */
    public String origin(String key) {
        return locationOf(key) + ": " + prefix + key;
    }

    private String locationOf(String key) {
        return Optional.ofNullable(table.entries().get(key))
                .map(TomlDocument.Entry::location)
                .orElse(location);
    }

    public InputException problem(String key, String message) {
        return new InputException(origin(key) + " " + message);
    }

    /** A nested table, which is empty if the case omits it. */
    public Section section(String key) {
        return sections.computeIfAbsent(key, this::open);
    }

    /** An array of tables, which is empty if the case omits it. */
    public List<Section> sections(String key) {
        String expected = "tables that each begin with [[" + prefix + key + "]]";
        List<?> given = list(key, expected);
        List<Section> all = TomlDocument.tablesIn(given).stream()
                .map(inner -> new Section(
                        file,
                        prefix + key + ".",
                        inner.entries().values().stream()
                                .map(TomlDocument.Entry::location)
                                .findFirst()
                                .orElse(locationOf(key)),
                        inner,
                        inputs))
                .toList();
        if (all.size() < given.size()) {
            throw problem(key, "must be " + expected + ".");
        }
        if (has(key)) {
            note(key, all.stream().map(Section::used).toList());
        }
        return all;
    }

    /** The full names of the keys that were given and never read. */
    public List<String> unused() {
        return keys().stream()
                .flatMap(key -> sections.containsKey(key)
                        ? section(key).unused().stream()
                        : Stream.of(prefix + key).filter(name -> !used.containsKey(key)))
                .toList();
    }

    /** A list, which is empty if the key is absent. */
    public List<?> list(String key, String expected) {
        return typed(key, List.class, expected)
                .<List<?>>map(given -> note(key, (List<?>) given))
                .orElse(List.of());
    }

    /** A number, or empty if the key is absent or holds {@code word}. */
    public OptionalDouble numberOr(String word, String key, Dimension dimension, Range range) {
        return isWord(key, word, true) ? OptionalDouble.empty() : number(key, dimension, range);
    }

    private Section open(String key) {
        TomlDocument.Table inner = typed(key, TomlDocument.Table.class, "a table, [" + prefix + key + "]")
                .orElseGet(TomlDocument.Table::new);
        Section section = new Section(file, prefix + key + ".", locationOf(key), inner, inputs);
        note(key, section.used);
        return section;
    }

    public <T> Optional<T> typed(String key, Class<T> type, String expected) {
        return raw(key).map(value -> {
            if (!type.isInstance(value)) {
                throw problem(key, "must be " + expected + ".");
            }
            return type.cast(value);
        });
    }

    public Optional<String> text(String key) {
        return typed(key, String.class, "text in quotes").map(text -> note(key, text));
    }

    public boolean flag(String key, boolean fallback) {
        return note(
                key, typed(key, Boolean.class, "true or false, without quotes").orElse(fallback));
    }

    /** Whether the key holds this word in place of a number, or is absent and the word is the default. */
    public boolean isWord(String key, String word, boolean byDefault) {
        boolean is = raw(key).map(word::equals).orElse(byDefault);
        if (is) {
            note(key, word);
        }
        return is;
    }

    public <E extends Enum<E>> E choice(String key, E fallback) {
        E chosen = choice(key, fallback.getDeclaringClass()).orElse(fallback);
        note(key, word(chosen));
        return chosen;
    }

    public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        return text(key)
                .map(text -> choices.stream()
                        .filter(choice -> word(choice).equalsIgnoreCase(text.strip()))
                        .findFirst()
                        .orElseThrow(() -> problem(
                                key,
                                "is \"" + text + "\". This version offers "
                                        + choices.stream().map(Section::word).collect(Collectors.joining(", "))
                                        + ".")));
    }

    public static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public OptionalDouble number(String key, Dimension dimension, Range range) {
        return raw(key).stream()
                .mapToDouble(value -> note(key, convert(key, value, dimension, range)))
                .findFirst();
    }

    public double number(String key, Dimension dimension, Range range, double fallback) {
        return note(key, number(key, dimension, range).orElse(fallback));
    }

    public double convert(String key, Object value, Dimension dimension, Range range) {
        if (!(value instanceof Number || value instanceof String)) {
            throw problem(key, "must be a number, or a number and its unit in quotes.");
        }
        double number = value instanceof Number given
                ? given.doubleValue()
                : InputException.at(origin(key), () -> dimension.parse((String) value));
        if (!(Math.abs(number) <= MAX_MAGNITUDE) || !range.test().test(number)) {
            throw problem(
                    key,
                    "is " + Words.number(number, 6) + ". It must be "
                            + (Math.abs(number) <= MAX_MAGNITUDE ? range.description() : "finite, and under 1e18")
                            + ".");
        }
        return number;
    }

    /** A file, relative to the case. */
    public Optional<Path> path(String key) {
        List<Path> paths = paths(key);
        if (paths.size() > 1) {
            throw problem(key, "names " + paths.size() + " files. Name one.");
        }
        return paths.stream().findFirst();
    }

    /** Expands a path, a glob pattern or a list of them. The case's copy gets absolute paths, so that it runs from any folder. */
    public List<Path> paths(String key) {
        Object given = raw(key).orElse(List.of());
        List<?> patterns = given instanceof List<?> list ? list : List.of(given);
        if (has(key) && (patterns.isEmpty() || !patterns.stream().allMatch(String.class::isInstance))) {
            throw problem(key, "must be a path in quotes, or a list of them.");
        }
        List<String> absolute = new ArrayList<>();
        List<Path> paths = patterns.stream()
                .flatMap(text -> InputException.at(origin(key), () -> {
                    try {
                        Path pattern = file.resolveSibling(text.toString());
                        List<Path> found = FilePattern.expand(pattern);
                        absolute.add(FilePattern.absolute(pattern).toString());
                        return found.stream();
                    } catch (InvalidPathException | IOException exception) {
                        throw new InputException(
                                "\"" + text + "\" is not a path that can be opened here. Check its spelling.",
                                exception);
                    }
                }))
                .distinct()
                .toList();
        if (has(key)) {
            note(key, given instanceof List<?> ? absolute : absolute.get(0));
        }
        return paths;
    }
}
