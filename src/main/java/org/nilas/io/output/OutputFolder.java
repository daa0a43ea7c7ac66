package org.nilas.io.output;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.checkpoint.Checkpoint;
import org.nilas.io.checkpoint.Checkpoints;
import org.nilas.io.input.TextFile;

/** The output folder of one run. */
public record OutputFolder(Path path) {
    /** The version of the files' layout. */
    public static final int FORMAT = 1;

    public static final String REPORT = "report.html";
    public static final String MAPS = "maps";
    public static final String FRAMES = "frames";
    static final String TRACE = "trace.json";
    static final String PARAVIEW = "paraview";
    static final String PARTICLES = "particles.nc";
    static final String FIELDS = "fields.nc";
    static final String SERIES = "series.csv";
    static final String STATIONS = "stations.csv";
    static final String STATION = "station";
    static final String LOADS = "loads.csv";
    static final String BODY = "body";
    private static final String SUMMARY = "summary.json";
    private static final String CASE = "case.toml";
    private static final String SCORES = "scores.json";
    private static final List<String> FINAL_FILES = List.of(SUMMARY, SCORES, REPORT, TRACE, Checkpoints.PARTIAL);

    /** Name patterns of generated files, by subfolder. The user may keep other files there too. */
    private static final Map<String, String> GENERATED =
            Map.of(FRAMES, "[a-z\\d_]+-\\d{4,}\\.png", PARAVIEW, "(particles|bodies)(-\\d+\\.vtu|\\.pvd)");

    /** Checkpoints come first, so that an interrupted deletion never leaves one without its frames. */
    private static final List<String> RESULTS = List.of(
            Checkpoints.PREVIOUS, Checkpoints.LAST, Checkpoints.DAMAGED, PARTICLES, FIELDS, SERIES, STATIONS, LOADS);

    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(SerializationFeature.INDENT_OUTPUT, SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** The first of out/NAME, out/NAME-2 and so on that does not exist. */
    public static OutputFolder unused(String name) {
        return numbered(name)
                .filter(folder -> !Files.exists(folder.path))
                .findFirst()
                .orElseThrow();
    }

    /** The last of out/NAME, out/NAME-2 and so on that exists, or else out/NAME. */
    public static OutputFolder latest(String name) {
        return numbered(name)
                .takeWhile(folder -> Files.exists(folder.path))
                .reduce((earlier, later) -> later)
                .orElseGet(() -> unused(name));
    }

    private static Stream<OutputFolder> numbered(String name) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> new OutputFolder(Path.of("out", number == 1 ? name : name + "-" + number)));
    }

    public boolean holdsRun() {
        return Stream.of(RESULTS, FINAL_FILES, List.of(CASE))
                .flatMap(List::stream)
                .anyMatch(name -> Files.exists(path.resolve(name)));
    }

    /** Throws unless a run has written frames here. */
    public void checkHoldsFrames() {
        if (!Files.exists(path.resolve(PARTICLES))) {
            throw new InputException(path + " holds no " + PARTICLES + ". Name the output folder of a run.");
        }
    }

    /** Throws if a run would overwrite its own case file, or an earlier run without {@code overwrite}. */
    public void checkFree(Path caseFile, boolean overwrite) {
        try {
            if (Files.exists(caseFile) && Files.exists(caseFile()) && Files.isSameFile(caseFile, caseFile())) {
                throw new InputException(
                        caseFile + " would be replaced by the run's own copy of it. Choose another folder with --out.");
            }
        } catch (IOException exception) {
            throw cannotWrite(exception);
        }
        if (!overwrite && holdsRun()) {
            throw new InputException(
                    path + " already holds a run. Choose another folder with --out, or add --resume or --overwrite.");
        }
    }

    /** Makes the folder, clears an earlier run's results from it, and writes the case. */
    public void start(String caseText) {
        begin(Stream.concat(RESULTS.stream(), FINAL_FILES.stream()).toList(), caseText);
    }

    /** Rewinds the results to a checkpoint, and writes the resumed case. */
    public void resume(Checkpoint checkpoint, String caseText) {
        FrameWriter.rewind(this, checkpoint);
        begin(FINAL_FILES, caseText);
    }

    private void begin(List<String> outdated, String caseText) {
        try {
            boolean replacing = holdsRun();
            Files.createDirectories(path);
            for (String name : outdated) {
                Files.deleteIfExists(path.resolve(name));
            }
            for (Map.Entry<String, String> generated :
                    replacing ? GENERATED.entrySet() : Set.<Map.Entry<String, String>>of()) {
                File[] files = path.resolve(generated.getKey())
                        .toFile()
                        .listFiles((parent, name) -> name.matches(generated.getValue()));
                for (File file : files == null ? List.<File>of() : List.of(files)) {
                    Files.delete(file.toPath());
                }
            }
            replace(CASE, caseText);
        } catch (IOException exception) {
            throw unwritable(exception);
        }
    }

    InputException unwritable(IOException cause) {
        return new InputException(
                path + " cannot be written to (" + cause + "). Choose another folder with --out.", cause);
    }

    /** Replaces a file atomically. */
    private void replace(String name, String text) throws IOException {
        Files.move(
                Files.writeString(path.resolve(name + ".partial"), text),
                path.resolve(name),
                StandardCopyOption.ATOMIC_MOVE);
    }

    public Path caseFile() {
        return path.resolve(CASE);
    }

    public Path reportFile() {
        return path.resolve(REPORT);
    }

    public void writeSummary(Summary summary) {
        writeJson(SUMMARY, summary);
    }

    /** Empty if the run was killed before it could write one. */
    public Optional<Summary> readSummary() {
        return readJson(SUMMARY, Summary.class);
    }

    public void writeScores(Scores scores) {
        writeJson(SCORES, scores);
    }

    public Scores readScores() {
        return readJson(SCORES, Scores.class).orElse(Scores.NONE);
    }

    private void writeJson(String name, Object value) {
        try {
            replace(name, JSON.writeValueAsString(value) + "\n");
        } catch (IOException exception) {
            throw cannotWrite(exception);
        }
    }

    private <T> Optional<T> readJson(String name, Class<T> type) {
        Path file = path.resolve(name);
        try {
            return Files.exists(file)
                    ? Optional.ofNullable(JSON.readValue(TextFile.read(file), type))
                    : Optional.empty();
        } catch (IOException exception) {
            throw new InputException(file + " is no longer as Nilas wrote it. Restore or remove it.", exception);
        }
    }

    /** The columns of series.csv by name. */
    public Map<String, double[]> readSeries() {
        return CsvTable.read(path.resolve(SERIES), STATION).values().iterator().next();
    }

    /** The columns of stations.csv by name, for each station. */
    public Map<String, Map<String, double[]>> readStations() {
        return Files.exists(path.resolve(STATIONS)) ? CsvTable.read(path.resolve(STATIONS), STATION) : Map.of();
    }

    /** The columns of loads.csv by name, for each body. */
    public Map<String, Map<String, double[]>> readLoads() {
        return Files.exists(path.resolve(LOADS)) ? CsvTable.read(path.resolve(LOADS), BODY) : Map.of();
    }

    /** Writes a file, by its path within the folder. */
    public void write(Path name, byte[] content) {
        try {
            Files.createDirectories(path.resolve(name).toAbsolutePath().getParent());
            Files.write(path.resolve(name), content);
        } catch (IOException exception) {
            throw cannotWrite(exception);
        }
    }

    public RunException cannotWrite(Exception cause) {
        return new RunException(
                "writing to " + path + " failed: " + cause.getMessage() + ". Check the disk's space and permissions"
                        + (Files.exists(path.resolve(Checkpoints.LAST))
                                ? "; then --resume goes on from the last checkpoint."
                                : "."),
                cause);
    }
}
