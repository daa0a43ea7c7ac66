package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A case file and changes to it. */
final class CaseOptions {
    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Changes a key of the case, such as time.duration=\"6 h\". May be repeated.")
    private List<String> overrides = new ArrayList<>();

    Case read() {
        return CaseFile.read(file, overrides);
    }
}
