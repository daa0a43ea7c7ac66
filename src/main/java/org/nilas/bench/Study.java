package org.nilas.bench;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.nilas.fault.InputException;
import org.nilas.io.input.TextFile;
import org.nilas.io.output.OutputFolder;
import org.nilas.run.Engine;
import org.nilas.run.Simulation;

/**
 * The content of bench.json.
 *
 * @param peaks by back end and precision
 */
public record Study(int format, String version, String host, Map<String, Peaks> peaks, List<Measurement> measurements) {
    static final String FILE = "bench.json";

    /**
     * A measurement beside an earlier one of the same case.
     *
     * @param ratio of the median rates, now over then
     * @param least the ratio of the slowest sample now to the fastest then
     */
    public record Change(Measurement now, Measurement then, double ratio, double least, double most) {
        /** By what share a step takes longer. */
        public double slowdown() {
            return 1 / ratio - 1;
        }
    }

    public static Study of(Map<String, Peaks> peaks, List<Measurement> measurements) {
        return new Study(OutputFolder.FORMAT, Simulation.version(), Engine.referenceName(), peaks, measurements);
    }

    /** From the file, or from the folder that holds it. */
    public static Study read(Path given) {
        Path file = Files.isDirectory(given) ? given.resolve(FILE) : given;
        String remedy = "Name the bench.json that `nilas bench` wrote.";
        try {
            Study study = new ObjectMapper()
                    .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
                    .readValue(TextFile.read(file), Study.class);
            if (study == null
                    || study.measurements() == null
                    || !study.measurements().stream().allMatch(Measurement::isSound)) {
                throw new InputException(
                        file + " has no measurements, or one without a name or positive rates. " + remedy);
            }
            return study;
        } catch (JsonProcessingException exception) {
            String line = exception.getLocation() == null
                    ? ""
                    : ", line " + exception.getLocation().getLineNr();
            throw new InputException(file + line + ": it is not a result of `nilas bench`. " + remedy, exception);
        }
    }

    /** Empty unless this study has the same case, size, back end, precision and ranks. */
    public Optional<Change> changeTo(Measurement now) {
        return measurements.stream()
                .filter(then -> then.series().equals(now.series())
                        && then.ranks() == now.ranks()
                        && isAlike(then.particles(), now.particles()))
                .findFirst()
                .map(then -> new Change(
                        now,
                        then,
                        now.medianRate() / then.medianRate(),
                        now.leastRate() / then.mostRate(),
                        now.mostRate() / then.leastRate()));
    }

    /** Particles that are born make the counts of one case differ a little. */
    private static boolean isAlike(int one, int other) {
        return Math.abs(one - other) <= 0.02 * one;
    }
}
