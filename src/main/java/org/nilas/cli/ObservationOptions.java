package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The files that a run is scored against. */
final class ObservationOptions {
    @Option(
            names = "--drift",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Observed displacements, as in OSI SAF's OSI-405.")
    List<Path> drift = new ArrayList<>();

    @Option(
            names = "--buoys",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Tables of time, longitude and latitude.")
    List<Path> buoys = new ArrayList<>();

    @Option(
            names = "--concentration",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Observed maps of concentration, or ice charts.")
    List<Path> concentration = new ArrayList<>();

    @Option(
            names = "--thickness",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Observed maps of the thickness of the ice itself.")
    List<Path> thickness = new ArrayList<>();

    /** The arguments that give another command the same files; none if there are no files. */
    List<String> arguments() {
        return Stream.of(
                        given("--drift", drift),
                        given("--buoys", buoys),
                        given("--concentration", concentration),
                        given("--thickness", thickness))
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> given(String option, List<Path> files) {
        return files.stream().map(file -> option + "=" + file.toAbsolutePath()).toList();
    }
}
