package org.nilas.io.input.grid.netcdf;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The attributes of a variable or a file, by name. Each value is a String, a Float, a Double or a whole Number. */
public record Attributes(Map<String, List<Object>> byName) {
    public List<Object> values(String name) {
        return byName.getOrDefault(name, List.of());
    }

    /** An attribute as text; the first value if it has several. */
    public Optional<String> text(String name) {
        return values(name).stream()
                .findFirst()
                .map(value -> value.toString().strip())
                .filter(text -> !text.isEmpty());
    }

    /** All that are not empty, with spaces between the values of a list. */
    public Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        byName.forEach((name, values) -> texts.put(
                name,
                values.stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(" "))
                        .strip()));
        texts.values().removeIf(String::isEmpty);
        return texts;
    }

    boolean isFloatingPoint(String name) {
        return values(name).stream().anyMatch(value -> value instanceof Float || value instanceof Double);
    }
}
