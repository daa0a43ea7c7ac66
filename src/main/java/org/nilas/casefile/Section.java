package org.nilas.casefile;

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

/** One table of a case. Its readers check each value, and note the one that will be used for the case's copy. */
final class Section {
    /** Far beyond any physical value, and far enough from a float's limits that products stay inside them. */
    private static final double LARGEST = 1e18;

    private final Path file;
    private final String prefix;
    private final String place;
    private final Document.Table table;
    private final Inputs inputs;
    private final Map<String, Object> used = new LinkedHashMap<>();
    private final Map<String, Section> sections = new HashMap<>();

    private Section(Path file, String prefix, String place, Document.Table table, Inputs inputs) {
        this.inputs = inputs;
        this.file = file;
        this.prefix = prefix;
        this.place = place;
        this.table = table;
        table.entries().keySet().forEach(this::checkKnown);
    }

    /** The top of a case. Every table's keys are checked first, so that a misspelt key is not reported as a missing one. */
    static Section root(Path file, List<String> overrides) {
        TextFile.Decoded decoded = TextFile.decode(file, Limit.CASE_BYTES);
        Section root = root(file, decoded.text(), overrides);
        decoded.note().ifPresent(root.inputs::note);
        return root;
    }

    /** The same from text, which stands for a file. */
    static Section root(Path file, String text, List<String> overrides) {
        Section root = new Section(file, "", file.toString(), Document.read(file, text, overrides), new Inputs());
        root.checkTables();
        return root;
    }

    private void checkTables() {
        table.entries().forEach((key, entry) -> {
            if (entry.value() instanceof Document.Table inner) {
                new Section(file, prefix + key + ".", entry.place(), inner, inputs).checkTables();
            }
        });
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

    /** What has been understood of the case's files, in all its tables. */
    Inputs inputs() {
        return inputs;
    }

    String fullName(String key) {
        return prefix + key;
    }

    /** The values noted so far, as a tree of maps. */
    Map<String, Object> used() {
        return used;
    }

    <T> T note(String key, T value) {
        used.put(key, value);
        return value;
    }

    Set<String> keys() {
        return table.entries().keySet();
    }

    boolean has(String key) {
        return keys().contains(key);
    }

    Optional<Object> raw(String key) {
        return Optional.ofNullable(table.entries().get(key)).map(Document.Entry::value);
    }

    /** The file and line of a key, followed by its full name. */
    String origin(String key) {
        return Optional.ofNullable(table.entries().get(key))
                        .map(Document.Entry::place)
                        .orElse(place) + ": " + prefix + key;
    }

    InputException problem(String key, String complaint) {
        return new InputException(origin(key) + " " + complaint);
    }

    /** A table inside this one, which is empty if the case has none. */
    Section section(String key) {
        return sections.computeIfAbsent(key, this::open);
    }

    /** The full names of the keys that were given and never read. */
    List<String> unused() {
        return keys().stream()
                .flatMap(key -> sections.containsKey(key)
                        ? section(key).unused().stream()
                        : Stream.of(prefix + key).filter(name -> !used.containsKey(key)))
                .toList();
    }

    /** A list, which is empty if the key is absent. */
    List<?> list(String key, String wanted) {
        return typed(key, List.class, wanted)
                .<List<?>>map(given -> note(key, (List<?>) given))
                .orElse(List.of());
    }

    /** A number, or nothing where the key holds a word instead, as it does by default. */
    OptionalDouble numberOr(String word, String key, Dimension dimension, Range range) {
        return isWord(key, word, true) ? OptionalDouble.empty() : number(key, dimension, range);
    }

    private Section open(String key) {
        Document.Table inner = typed(key, Document.Table.class, "a table, [" + prefix + key + "]")
                .orElseGet(Document.Table::new);
        Section section = new Section(
                file,
                prefix + key + ".",
                Optional.ofNullable(table.entries().get(key))
                        .map(Document.Entry::place)
                        .orElse(place),
                inner,
                inputs);
        note(key, section.used);
        return section;
    }

    <T> Optional<T> typed(String key, Class<T> type, String wanted) {
        return raw(key).map(value -> {
            if (!type.isInstance(value)) {
                throw problem(key, "must be " + wanted + ".");
            }
            return type.cast(value);
        });
    }

    Optional<String> text(String key) {
        return typed(key, String.class, "text in quotes").map(text -> note(key, text));
    }

    boolean flag(String key, boolean otherwise) {
        return note(
                key, typed(key, Boolean.class, "true or false, without quotes").orElse(otherwise));
    }

    /** Whether the key holds this word in place of a number, or is absent and the word is the default. */
    boolean isWord(String key, String word, boolean byDefault) {
        boolean is = raw(key).map(word::equals).orElse(byDefault);
        if (is) {
            note(key, word);
        }
        return is;
    }

    <E extends Enum<E>> E choice(String key, E otherwise) {
        E chosen = choice(key, otherwise.getDeclaringClass()).orElse(otherwise);
        note(key, word(chosen));
        return chosen;
    }

    <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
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

    static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    OptionalDouble number(String key, Dimension dimension, Range range) {
        return raw(key).stream()
                .mapToDouble(value -> note(key, convert(key, value, dimension, range)))
                .findFirst();
    }

    double number(String key, Dimension dimension, Range range, double otherwise) {
        return note(key, number(key, dimension, range).orElse(otherwise));
    }

    double convert(String key, Object value, Dimension dimension, Range range) {
        if (!(value instanceof Number || value instanceof String)) {
            throw problem(key, "must be a number, or a number and its unit in quotes.");
        }
        double number = value instanceof Number given
                ? given.doubleValue()
                : InputException.at(origin(key), () -> dimension.parse((String) value));
        if (!(Math.abs(number) <= LARGEST) || !range.test().test(number)) {
            throw problem(
                    key,
                    "is " + Words.number(number, 6) + ". It must be "
                            + (Math.abs(number) <= LARGEST ? range.words() : "finite, and under 1e18") + ".");
        }
        return number;
    }

    /** A file, relative to the case. */
    Optional<Path> path(String key) {
        List<Path> paths = paths(key);
        if (paths.size() > 1) {
            throw problem(key, "names " + paths.size() + " files. Name one.");
        }
        return paths.stream().findFirst();
    }

    /** The files of a path, a pattern or a list of such. The copy gets them from the root, so that it runs from the output folder. */
    List<Path> paths(String key) {
        Object given = raw(key).orElse(List.of());
        List<?> patterns = given instanceof List<?> list ? list : List.of(given);
        if (has(key) && (patterns.isEmpty() || !patterns.stream().allMatch(String.class::isInstance))) {
            throw problem(key, "must be a path in quotes, or a list of them.");
        }
        List<String> anchored = new ArrayList<>();
        List<Path> paths = patterns.stream()
                .flatMap(text -> InputException.at(origin(key), () -> {
                    try {
                        Path pattern = file.resolveSibling(text.toString());
                        List<Path> found = FilePattern.expand(pattern);
                        anchored.add(FilePattern.anchored(pattern).toString());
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
            note(key, given instanceof List<?> ? anchored : anchored.get(0));
        }
        return paths;
    }
}
