package org.nilas.casefile;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;

/** A case as a run writes it out, with every default filled in. */
public final class CaseText {
    private final Map<String, String> values = new TreeMap<>();

    public CaseText(String text) {
        Toml.parse(text).dottedEntrySet().forEach(entry -> values.put(entry.getKey(), plain(entry.getValue())));
    }

    /** A run may have been moved with its data, so a file goes by its name alone. */
    private static String plain(Object value) {
        if (value instanceof TomlArray array) {
            return array.toList().stream().map(CaseText::plain).toList().toString();
        }
        return value instanceof String text && text.matches("(/|[A-Z]:\\\\).*")
                ? text.replaceFirst(".*[/\\\\]", "")
                : value.toString();
    }

    /** Whether a key holds a word such as "auto" in place of a number. */
    public boolean isWord(String key) {
        return values.getOrDefault(key, "").matches("[a-z]+");
    }

    /** KEY=VALUE for those of some keys of numbers that it has. */
    public List<String> overrides(List<String> keys) {
        return keys.stream()
                .filter(values::containsKey)
                .map(key -> key + "=" + values.get(key))
                .toList();
    }

    /** In words, the first key that another case has differently, apart from some. */
    public Optional<String> firstChange(CaseText other, Set<String> apartFrom) {
        return Stream.of(Stream.of("method"), values.keySet().stream(), other.values.keySet().stream())
                .flatMap(keys -> keys)
                .filter(key -> !apartFrom.contains(key) && !Objects.equals(values.get(key), other.values.get(key)))
                .findFirst()
                .map(key -> "%s is %s, and was %s"
                        .formatted(key, other.values.getOrDefault(key, "absent"), values.getOrDefault(key, "absent")));
    }
}
