package org.nilas.io.ensemble;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.nilas.fault.InputException;

/**
 * The keys that an ensemble varies, with the values of each. It has a member for each combination, and the last key changes fastest.
 *
 * @param values by key, as --set takes them
 */
public record Sweep(Map<String, List<String>> values) {
    /** This is a guard against a slip of the hand; few clusters take a larger array. */
    private static final int MOST_MEMBERS = 10_000;

    private static final Pattern RANGE = Pattern.compile("(\\d{1,15})\\.\\.(\\d{1,15})");

    /** From arguments of the form KEY=A,B,C. A value such as 1..8 stands for those whole numbers. */
    public static Sweep parse(List<String> arguments) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        double members = 1;
        for (String argument : arguments) {
            String[] halves = argument.split("=", 2);
            List<String> given = halves.length == 2
                    ? split(halves[1]).stream()
                            .flatMap(value -> expand(value).stream())
                            .toList()
                    : List.of();
            if (given.isEmpty() || given.contains("") || halves[0].isBlank()) {
                throw new InputException("--vary " + argument
                        + " lacks a key or a value. Write it as dem.friction=0.1,0.3 or seed=1..8.");
            }
            if (values.put(halves[0].strip(), given) != null
                    || given.stream().distinct().count() < given.size()) {
                throw new InputException("--vary " + argument + " repeats a key or a value. Give each once.");
            }
            members *= given.size();
        }
        if (members > MOST_MEMBERS) {
            throw new InputException("--vary makes more than " + MOST_MEMBERS + " members. Give fewer values.");
        }
        return new Sweep(values);
    }

    /** Splits at the commas that are outside brackets and quotes, so that a value may be a list or a formula. */
    private static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter == '"' || letter == '\'') {
                at = Math.max(at, text.indexOf(letter, at + 1));
            } else if (letter == ',' && depth == 0) {
                parts.add(text.substring(start, at).strip());
                start = at + 1;
            }
            depth += ("([{".indexOf(letter) >= 0 ? 1 : 0) - (")]}".indexOf(letter) >= 0 ? 1 : 0);
        }
        parts.add(text.substring(start).strip());
        return parts;
    }

    private static List<String> expand(String value) {
        Matcher range = RANGE.matcher(value);
        if (!range.matches()) {
            return List.of(value);
        }
        long first = Long.parseLong(range.group(1));
        long last = Long.parseLong(range.group(2));
        if (last < first) {
            throw new InputException(
                    "--vary has the range " + value + ", which is empty. Put the smaller number first.");
        }
        return LongStream.rangeClosed(first, last)
                .limit(MOST_MEMBERS + 1L)
                .mapToObj(Long::toString)
                .toList();
    }

    /** Their numbers, from 1. */
    public List<Integer> members() {
        return IntStream.rangeClosed(1, combinations().size()).boxed().toList();
    }

    private List<List<String>> combinations() {
        return Lists.cartesianProduct(List.copyOf(values.values()));
    }

    /** A member's value of each key. */
    public List<String> valuesOf(int member) {
        return combinations().get(member - 1);
    }

    /** The same as KEY=VALUE. */
    public List<String> settings(int member) {
        List<String> keys = List.copyOf(values.keySet());
        return IntStream.range(0, keys.size())
                .mapToObj(index -> keys.get(index) + "=" + valuesOf(member).get(index))
                .toList();
    }
}
