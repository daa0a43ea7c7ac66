package org.nilas.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.nilas.fault.RunException;

/** Starts another Nilas, with the same Java and options as this one. */
final class Launcher {
    private Launcher() {}

    /** The words of a command for it, before its own arguments. Those that run at once on this node share this one's memory. */
    static List<String> self(int atOnce) {
        List<String> words = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        words.add("-Xmx" + Runtime.getRuntime().maxMemory() / atOnce / 1024 + "k");
        words.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        return words;
    }

    /** Starts a command, with all that it prints going to a file. */
    static Process start(List<String> command, Path log) {
        try {
            Files.createDirectories(log.toAbsolutePath().getParent());
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                    .start();
            process.getOutputStream().close();
            return process;
        } catch (IOException exception) {
            throw new RunException(
                    "%s could not be started: %s. Check that it is installed, and that %s can be written."
                            .formatted(command.get(0), exception.getMessage(), log),
                    exception);
        }
    }
}
