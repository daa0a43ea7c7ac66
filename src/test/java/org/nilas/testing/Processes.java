package org.nilas.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs other programs, and Nilas as one. */
public final class Processes {
    private Processes() {}

    /** What a program printed, on both streams, and how it ended. */
    public record Result(int exitCode, String output) {}

    public static Result run(Map<String, String> environment, String... command) {
        try {
            Process process = start(environment, List.of(command));
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Result(process.waitFor(), output);
        } catch (IOException | InterruptedException exception) {
            throw new IllegalStateException(exception);
        }
    }

    public static Process start(Map<String, String> environment, List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        return builder.start();
    }

    /** The command that runs a class in a JVM of its own. */
    public static String[] java(Class<?> main, Object... arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Stream.concat(
                        Stream.of(java, "-cp", System.getProperty("java.class.path"), main.getName()),
                        Stream.of(arguments).map(String::valueOf))
                .toArray(String[]::new);
    }
}
