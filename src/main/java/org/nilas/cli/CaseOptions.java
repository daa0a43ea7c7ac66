package org.nilas.cli;

import java.nio.file.Path;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A case file and changes to it. */
final class CaseOptions {
    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file = Path.of("");

    @Mixin
    private Overrides overrides = new Overrides();

    Case read() {
        return CaseFile.read(file, overrides.list());
    }
}
