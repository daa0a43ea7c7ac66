package org.nilas.casefile.toml;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** A run's copy of its case, with every default filled in, for comparison on restart. */
public final class CaseText {
    private final Map<String, String> values = new TreeMap<>();

    public CaseText(String text) {
        Toml.parse(text).dottedEntrySet().forEach(entry -> values.put(entry.getKey(), normalized(entry.getValue())));
    }

    /** Paths are reduced to file names, because a run may have been moved together with its data. */
    private static String normalized(Object value) {
        if (value instanceof TomlTable table) {
            return new TreeMap<>(Maps.transformValues(table.toMap(), CaseText::normalized)).toString();
        }
        if (value instanceof TomlArray array) {
            return array.toList().stream().map(CaseText::normalized).toList().toString();
        }
        return value instanceof String text && text.matches("(/|[A-Z]:\\\\).*")
                ? text.replaceFirst(".*[/\\\\]", "")
                : value.toString();
    }

    /** Whether a key holds a word such as "auto" in place of a number. */
    public boolean isWord(String key) {
        return values.getOrDefault(key, "").matches("[a-z]+");
    }

    /** KEY=VALUE overrides for those of the given numeric keys that this case has. */
    public List<String> overrides(List<String> keys) {
        return keys.stream()
                .filter(values::containsKey)
                .map(key -> key + "=" + values.get(key))
                .toList();
    }

    /** The KEY=VALUE overrides that give another case the physics of release 0.1.0, wherever this stored case had them. */
    public List<String> earlierPhysics(CaseText other) {
        return new TreeMap<>(Keys.EARLIER_PHYSICS)
                .entrySet().stream()
                        .filter(earlier -> values.getOrDefault(earlier.getKey(), earlier.getValue())
                                        .equals(earlier.getValue())
                                && !other.values
                                        .getOrDefault(earlier.getKey(), earlier.getValue())
                                        .equals(earlier.getValue()))
                        .map(earlier -> earlier.getKey() + "=" + earlier.getValue())
                        .toList();
    }

    /**
     * Describes the first key whose value differs in another case, skipping the {@code ignored} keys and those that this case's release
     * lacked.
     */
    public Optional<String> firstChange(CaseText other, Set<String> ignored) {
        return Stream.of(Stream.of("method"), values.keySet().stream(), other.values.keySet().stream())
                .flatMap(keys -> keys)
                .filter(key -> !ignored.contains(key)
                        && (values.containsKey(key) || !Keys.EARLIER_PHYSICS.containsKey(key))
                        && !Objects.equals(values.get(key), other.values.get(key)))
                .findFirst()
                .map(key -> "%s is %s, and was %s"
                        .formatted(key, other.values.getOrDefault(key, "absent"), values.getOrDefault(key, "absent")));
    }
}
