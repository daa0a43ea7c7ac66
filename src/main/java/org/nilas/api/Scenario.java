package org.nilas.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.casefile.CaseFile;
import org.nilas.casefile.toml.TomlText;
import org.nilas.fault.Limit;
import org.nilas.io.input.TextFile;

/**
 * An immutable case: the keys of a case file, with overrides. Each change returns a new scenario. Keys and values are validated when
 * it is started.
 */
public final class Scenario {
    private final Path file;
    private final String text;
    private final List<String> overrides;

    private final Optional<Output> output;

    /** What a run does with an output folder that already holds one. */
    public enum Existing {
        /** It is an error. */
        REFUSE,
        OVERWRITE,
        /** It goes on from the last checkpoint, or without one from the beginning. */
        RESUME
    }

    record Output(Path folder, Existing existing) {}

    private Scenario(Path file, String text, List<String> overrides, Optional<Output> output) {
        this.output = output;
        this.file = file;
        this.text = text;
        this.overrides = overrides;
    }

    /** A scenario with every key at its default. Paths are relative to the working folder. */
    public static Scenario empty() {
        return empty(Path.of(""));
    }

    /** The same with paths relative to a folder. */
    public static Scenario empty(Path folder) {
        return new Scenario(folder.resolve("scenario"), "", List.of(), Optional.empty());
    }

    /**
     * Reads a case file. Paths are relative to that file.
     *
     * @throws org.nilas.fault.InputException if the file cannot be read
     */
    public static Scenario of(Path file) {
        return new Scenario(file, TextFile.decode(file, Limit.CASE_BYTES).text(), List.of(), Optional.empty());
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

    /** Sets a key to a list of numbers, strings, nested lists, or maps such as those of {@code bodies}. */
    public Scenario with(String key, List<?> values) {
        return withValue(key, values);
    }

    /** Sets a key to a table, such as a field's {@code file} and {@code variable}. */
    public Scenario with(String key, Map<String, ?> table) {
        return withValue(key, table);
    }

    private Scenario withValue(String key, Object value) {
        return new Scenario(
                file,
                text,
                Stream.concat(overrides.stream(), Stream.of(key + "=" + TomlText.value(value)))
                        .toList(),
                output);
    }

    /** Has the run write the usual output folder and checkpoints. Closing it writes the summary and the report. */
    public Scenario withOutput(Path folder, Existing existing) {
        return new Scenario(file, text, overrides, Optional.of(new Output(folder, existing)));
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
        return new Run(
                more -> CaseFile.readCoupled(
                        file,
                        text,
                        Stream.concat(overrides.stream(), more.stream()).toList()),
                output,
                backend,
                precision);
    }
}
