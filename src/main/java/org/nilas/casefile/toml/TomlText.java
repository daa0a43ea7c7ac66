package org.nilas.casefile.toml;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/** Writes a tree of maps as TOML. */
public final class TomlText {
    private TomlText() {}

    public static String of(Map<String, Object> tree) {
        StringBuilder text = new StringBuilder(
                "# The case as it ran, with every default filled in. Bare numbers are SI, and angles degrees.\n");
        append(text, "", tree);
        return text.toString();
    }

    private static void append(StringBuilder text, String prefix, Map<?, ?> table) {
        table.forEach((key, value) -> {
            if (!(value instanceof Map<?, ?>)) {
                text.append(key(key)).append(" = ").append(value(value)).append('\n');
            }
        });
        table.forEach((key, value) -> {
            if (value instanceof Map<?, ?> inner && !inner.isEmpty()) {
                text.append("\n[").append(prefix).append(key).append("]\n");
                append(text, prefix + key + ".", inner);
            }
        });
    }

    private static String key(Object key) {
        return key.toString().matches("[\\w-]+") ? key.toString() : value(key);
    }

    /** Formats a number, boolean, string, list or map. */
    public static String value(Object value) {
        if (value instanceof Map<?, ?> table) {
            return table.entrySet().stream()
                    .map(entry -> key(entry.getKey()) + " = " + value(entry.getValue()))
                    .collect(Collectors.joining(", ", "{ ", " }"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(TomlText::value).collect(Collectors.joining(", ", "[", "]"));
        }
        return value instanceof String text ? "\"" + Toml.tomlEscape(text) + "\"" : value.toString();
    }
}
