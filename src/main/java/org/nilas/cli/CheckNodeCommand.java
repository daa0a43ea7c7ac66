package org.nilas.cli;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.fault.BackendException;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.FolderLock;
import org.nilas.parallel.LinkCheck;
import org.nilas.run.Engine;
import org.nilas.run.Simulation;
import org.nilas.units.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas check-node}. */
@Command(
        name = "check-node",
        description =
                "Checks a new node's devices, their results and speed, and MPI, and writes one file to send back.")
final class CheckNodeCommand extends ParallelCommand {
    private static final String FILE = "node.txt";

    @Parameters(
            arity = "0..1",
            paramLabel = "CASE.toml",
            description = "A short case to compare and measure, in place of the built-in ones.")
    private @Nullable Path file;

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where " + FILE + " goes. The default is a new folder under out/.")
    private @Nullable Path outPath;

    /** All that this rank has found. */
    private final StringWriter record = new StringWriter();

    private final List<String> failures = new ArrayList<>();

    @Override
    int run() {
        record.append("== Rank %d of %d, number %d on %s%nNilas %s, %s, %s %s, a heap of %s; %s UTC%n"
                .formatted(
                        world.rank(),
                        world.size(),
                        world.localRank(),
                        FolderLock.hostName(),
                        Simulation.version(),
                        Engine.referenceName(),
                        System.getProperty("os.name"),
                        System.getProperty("os.version"),
                        Words.bytes((double) Runtime.getRuntime().maxMemory()),
                        Words.instant(Instant.now())));
        if (world.size() > 1) {
            check("MPI", this::checkLinks);
        } else {
            row("MPI", "not checked, as there is one rank. Start this with srun or mpirun");
        }
        check("Devices", () -> command(List.of("devices")));
        check("Results", () -> onOwnDevice("compare", List.of()));
        check(
                "Speed",
                () -> onOwnDevice(
                        "bench",
                        file == null
                                ? List.of("--pack=voronoi", "--size=1e5", "--repeats=3")
                                : List.of("--repeats=1", "--steps=1")));
        String records = gather(record.toString());
        String failed = gather(String.join("", failures));
        leaveJob(Main.DONE);
        if (silent) {
            return Main.DONE;
        }
        try (FolderLock lock = lock(outPath, "node")) {
            lock.folder()
                    .write(
                            Path.of(FILE),
                            ((failed.isEmpty() ? "Every check passed.\n" : failed) + "\n" + records)
                                    .getBytes(StandardCharsets.UTF_8));
            row("Written", lock.folder().path().resolve(FILE).toString());
        }
        if (!failed.isEmpty()) {
            throw new RunException(failed.lines().findFirst().orElseThrow());
        }
        return Main.DONE;
    }

    /** A failure is recorded, and the other checks go on. */
    private void check(String name, Runnable work) {
        record.append("\n-- ").append(name).append("\n");
        int before = failures.size();
        try {
            work.run();
        } catch (RunException | BackendException | InputException exception) {
            record.append(exception.getMessage()).append("\n");
            failures.add("%s failed on rank %d, on %s: %s%n"
                    .formatted(name, world.rank(), FolderLock.hostName(), exception.getMessage()));
        }
        row(name, world.any(failures.size() > before) ? "FAILED" : "passed");
        out().flush();
    }

    private void checkLinks() {
        LinkCheck links = LinkCheck.of(world);
        record.append("A sum over all ranks takes %s microseconds, and each sends the next %s GB a second.%n"
                .formatted(Words.number(links.latency() * 1e6, 3), Words.number(links.bytesPerSecond() / 1e9, 3)));
    }

    private void onOwnDevice(String name, List<String> options) {
        List<List<String>> devices = engineOptions.argumentsByDevice(world.localRank());
        List<String> words = new ArrayList<>(List.of(name));
        words.addAll(devices.get(world.localRank() % devices.size()));
        words.addAll(options);
        Stream.ofNullable(file).forEach(given -> words.add(given.toString()));
        try {
            Path folder = Files.createTempDirectory("nilas");
            try {
                words.add("--out=" + folder);
                command(words);
            } finally {
                MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException exception) {
            throw new RunException("the temporary folder cannot be written to. Set TMPDIR to another.", exception);
        }
    }

    /** Runs another command on this rank alone, into the record. */
    private void command(List<String> words) {
        StringWriter errors = new StringWriter();
        CommandLine line = Main.commandLine().setOut(new PrintWriter(record)).setErr(new PrintWriter(errors));
        if (Objects.requireNonNull(line.getSubcommands().get(words.get(0))).getCommand()
                instanceof ParallelCommand parallel) {
            parallel.joining = false;
        }
        if (line.execute(words.toArray(String[]::new)) != Main.DONE) {
            throw new RunException(
                    errors.toString().replaceFirst("^nilas: ", "").strip());
        }
    }

    /** The texts of all ranks in turn, on the root. */
    private String gather(String own) {
        return Stream.of(world.gather(own.chars().asDoubleStream().toArray()))
                .flatMapToDouble(Arrays::stream)
                .mapToObj(letter -> String.valueOf((char) letter))
                .collect(Collectors.joining());
    }
}
