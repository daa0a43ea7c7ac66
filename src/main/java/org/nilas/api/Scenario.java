package org.nilas.api;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.nilas.casefile.CaseFile;
import org.nilas.casefile.toml.TomlText;
import org.nilas.fault.Limit;
import org.nilas.io.input.TextFile;
import org.nilas.run.Plan;

/**
 * An immutable case: the keys of a case file, with overrides. Each change returns a new scenario. Keys and values are validated when
 * it is started.
 */
public final class Scenario {
    private final Path file;
    private final String text;
    private final List<String> overrides;

    private Scenario(Path file, String text, List<String> overrides) {
        this.file = file;
        this.text = text;
        this.overrides = overrides;
    }

    /** A scenario with every key at its default. Paths are relative to the working folder. */
    public static Scenario empty() {
        return new Scenario(Path.of("scenario"), "", List.of());
    }

    /**
     * Reads a case file. Paths are relative to that file.
     *
     * @throws org.nilas.fault.InputException if the file cannot be read
     */
    public static Scenario of(Path file) {
        return new Scenario(file, TextFile.decode(file, Limit.CASE_BYTES).text(), List.of());
    }

    /** Sets a key, such as {@code "ice.thickness"}, to a number in SI units. */
    public Scenario with(String key, double value) {
        return withValue(key, value);
    }

    /** Sets a key to a whole number. */
    public Scenario with(String key, long value) {
        return withValue(key, value);
    }

    /** Sets a key to true or false. */
    public Scenario with(String key, boolean value) {
        return withValue(key, value);
    }

    /** Sets a key to text: a choice, a quantity such as {@code "25 km"}, a formula, a time or a path. */
    public Scenario with(String key, String value) {
        return withValue(key, value);
    }

    /** Sets a key to a list of numbers, strings or nested lists. */
    public Scenario with(String key, List<?> values) {
        return withValue(key, values);
    }

    private Scenario withValue(String key, Object value) {
        return new Scenario(
                file,
                text,
                Stream.concat(overrides.stream(), Stream.of(key + "=" + TomlText.value(value)))
                        .toList());
    }

    /** Starts a run on the best available back end, in double precision. */
    public Run start() {
        return start(Run.Backend.AUTO, Run.Precision.DOUBLE);
    }

    /**
     * Reads the data, generates the ice and opens a back end.
     *
     * @throws org.nilas.fault.InputException if a key or a file is wrong
     * @throws org.nilas.fault.BackendException if the back end is not available
     */
    public Run start(Run.Backend backend, Run.Precision precision) {
        return new Run(Plan.of(CaseFile.read(file, text, overrides)), backend, precision);
    }
}
