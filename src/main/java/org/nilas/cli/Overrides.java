package org.nilas.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option, which overrides keys of a case. */
final class Overrides {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Changes a key of the case, such as time.duration=\"6 h\". May be repeated.")
    private List<String> list = new ArrayList<>();

    List<String> list() {
        return list;
    }
}
