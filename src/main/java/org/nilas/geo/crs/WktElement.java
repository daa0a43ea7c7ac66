package org.nilas.geo.crs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;

/** One KEYWORD[...] of well-known text, with its plain values and the elements inside it. */
record WktElement(String keyword, List<String> values, List<WktElement> children) {
    private static final Pattern TOKEN =
            Pattern.compile("(\\w++)\\s*+[\\[(]|\"((?:[^\"]++|\"\")*+)\"|([^\\s,\\[\\]()\"]++)|[\\])]");

    private static final int MAX_DEPTH = 32;

    /** The first whole element of a text. */
    static WktElement parse(String text) {
        Deque<WktElement> open = new ArrayDeque<>();
        Matcher token = TOKEN.matcher(text.replace("\uFEFF", ""));
        while (token.find() && open.size() < MAX_DEPTH) {
            if (token.group(1) != null) {
                open.push(
                        new WktElement(token.group(1).toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>()));
            } else if (open.isEmpty()) {
                break;
            } else if (token.group(2) != null || token.group(3) != null) {
                open.element().values.add(token.group(2) != null ? token.group(2) : token.group(3));
            } else {
                WktElement closed = open.pop();
                if (open.isEmpty()) {
                    return closed;
                }
                open.element().children.add(closed);
            }
        }
        throw new InputException("its projection is not well-known text, or is cut short. Export the file again.");
    }

    /** The elements directly inside whose keyword matches a pattern. */
    List<WktElement> all(String keywords) {
        return children.stream()
                .filter(child -> child.keyword.matches(keywords))
                .toList();
    }

    Optional<WktElement> child(String keywords) {
        return all(keywords).stream().findFirst();
    }

    /** The first element at any depth, this one included, whose keyword matches a pattern. */
    Optional<WktElement> find(String keywords) {
        return keyword.matches(keywords)
                ? Optional.of(this)
                : children.stream()
                        .flatMap(child -> child.find(keywords).stream())
                        .findFirst();
    }

    /** Empty if there is no such value. */
    String text(int index) {
        return index < values.size() ? values.get(index) : "";
    }

    double number(int index) {
        return DefinitionBuilder.number(keyword + " " + text(0), text(index));
    }
}
