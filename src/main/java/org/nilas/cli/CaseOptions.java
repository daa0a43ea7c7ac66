package org.nilas.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The case file argument and its {@code --set} overrides. */
final class CaseOptions {
    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file = Path.of("");

    @Mixin
    private Overrides overrides = new Overrides();

    Case read() {
        return read(List.of());
    }

    /** The arguments that give another command the same case, with extra overrides. */
    List<String> arguments(List<String> more) {
        return Stream.concat(
                        Stream.of(file.toAbsolutePath().toString()),
                        Stream.concat(overrides.list().stream(), more.stream()).map(setting -> "--set=" + setting))
                .toList();
    }

    /** Reads the case with extra overrides, which take precedence. */
    Case read(List<String> more) {
        return CaseFile.read(
                file, Stream.concat(overrides.list().stream(), more.stream()).toList());
    }
}
