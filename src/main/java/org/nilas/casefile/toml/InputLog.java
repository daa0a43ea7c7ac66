package org.nilas.casefile.toml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.nilas.geo.GriddedVariable;

/** Records how a case's input files were interpreted, for display to the user. */
public final class InputLog {
    private final Map<String, Input> byKey = new LinkedHashMap<>();

    /** Fields are sampled in parallel, and may add notes. */
    private final Set<String> notes = new CopyOnWriteArraySet<>();

    /** The input of one case key. */
    public sealed interface Input {
        String key();

        String description();
    }

    /** An input that its description covers fully. */
    public record Plain(String key, String description) implements Input {}

    /**
     * A gridded variable in {@code unit}, whose range and coverage are known only once it is read.
     *
     * @param missing what stands in for a missing value over the sea; empty if there is nothing to say
     */
    public record Gridded(String key, String description, GriddedVariable variable, String unit, String missing)
            implements Input {
        public Gridded(String key, String description, GriddedVariable variable, String unit) {
            this(key, description, variable, unit, "");
        }
    }

    InputLog() {}

    /** Keeps the first entry for a key, because the tide may read the coast again for its own grid. */
    public void add(Input input) {
        byKey.putIfAbsent(input.key(), input);
    }

    public void note(String note) {
        notes.add(note);
    }

    public List<Input> all() {
        return List.copyOf(byKey.values());
    }

    /** The assumptions made where a file was incomplete or contradictory. */
    public List<String> notes() {
        return List.copyOf(notes);
    }
}
