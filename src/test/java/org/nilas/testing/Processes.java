package org.nilas.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Runs other programs, and Nilas as one. */
public final class Processes {
    private static final int PATIENCE_MINUTES = 10;

    private Processes() {}

    /** What a program printed, on both streams, and how it ended. */
    public record Result(int exitCode, String output) {}

    public static Result run(Map<String, String> environment, String... command) {
        try {
            return await(start(environment, List.of(command)));
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    /** A program that hangs is killed, and fails the test. */
    public static Result await(Process process) throws IOException {
        CompletableFuture<Process> ended = process.onExit()
                .orTimeout(PATIENCE_MINUTES, TimeUnit.MINUTES)
                .whenComplete((same, late) -> {
                    if (late != null) {
                        process.descendants().forEach(ProcessHandle::destroyForcibly);
                        process.destroyForcibly();
                    }
                });
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Result(ended.join().exitValue(), output);
    }

    /** Waits until a program has made a file, or has ended. */
    public static void awaitFile(Process process, Path file) {
        while (process.isAlive() && !Files.exists(file)) {
            LockSupport.parkNanos(2_000_000);
        }
    }

    /** The words of a command, from arguments that may be arrays of more. */
    public static Stream<String> words(Object... arguments) {
        return Stream.of(arguments)
                .flatMap(argument ->
                        argument instanceof Object[] group ? words(group) : Stream.of(String.valueOf(argument)));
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
                        Stream.of(
                                java,
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                System.getProperty("java.class.path"),
                                main.getName()),
                        words(arguments))
                .toArray(String[]::new);
    }
}
