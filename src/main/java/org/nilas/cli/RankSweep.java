package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.nilas.bench.Scaling;
import org.nilas.bench.Study;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import picocli.CommandLine.Option;

/** The options of {@code nilas bench} that repeat it on several numbers of ranks, each in a job of its own. */
final class RankSweep {
    @Option(
            names = "--ranks",
            split = ",",
            paramLabel = "N",
            description = "Measures on each of these numbers of MPI ranks.")
    private List<Integer> ranks = new ArrayList<>();

    @Option(
            names = "--scaling",
            paramLabel = "NAME",
            description = "strong, the default, keeps each --size. weak gives it to every rank.")
    private Scaling scaling = Scaling.STRONG;

    @Option(
            names = "--launcher",
            paramLabel = "COMMAND",
            description = "What goes before the number of ranks. The default is \"mpirun -np\".")
    private String launcher = "mpirun -np";

    boolean isWanted() {
        return !ranks.isEmpty();
    }

    Scaling scaling() {
        return scaling;
    }

    List<Integer> ranks() {
        if (ranks.stream().anyMatch(count -> count < 1)) {
            throw new InputException("--ranks must be at least 1.");
        }
        return ranks.stream().distinct().sorted().toList();
    }

    /** Runs a bench with some arguments on some ranks, in a folder of its own under another. */
    Study measure(int count, List<String> arguments, Path parent) {
        Path folder = parent.resolve("ranks-" + count);
        Path log = folder.resolve("bench.log");
        List<String> command = new ArrayList<>();
        if (count > 1) {
            command.addAll(List.of(launcher.strip().split("\\s+", -1)));
            command.add(String.valueOf(count));
        }
        command.addAll(Launcher.self(1));
        command.addAll(List.of("bench", "--out", folder.toString(), "--overwrite"));
        command.addAll(arguments);
        if (Launcher.start(command, log).onExit().join().exitValue() != 0) {
            throw new RunException("the bench on %d ranks failed. %s says why; --launcher changes how it is started."
                    .formatted(count, log));
        }
        return Study.read(folder);
    }
}
