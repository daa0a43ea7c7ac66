package org.nilas.casefile;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nilas.geo.GriddedVariable;

/** What was understood of the files that a case names. */
public final class Inputs {
    private final Map<String, Input> byKey = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();

    /** What one key of the case was given. */
    public sealed interface Input {
        String key();

        String description();
    }

    /** One that its description says all about. */
    public record Plain(String key, String description) implements Input {}

    /** A variable on a grid, whose range and cover are known only once it is read. Its values are in {@code unit}. */
    public record Gridded(String key, String description, GriddedVariable variable, String unit) implements Input {}

    Inputs() {}

    /** The first stands, as the tide may read the coast again for a grid of its own. */
    void add(Input input) {
        byKey.putIfAbsent(input.key(), input);
    }

    void note(String note) {
        notes.add(note);
    }

    public List<Input> all() {
        return List.copyOf(byKey.values());
    }

    /** What was decided, where a file left something unsaid or said it twice. */
    public List<String> notes() {
        return List.copyOf(notes);
    }
}
