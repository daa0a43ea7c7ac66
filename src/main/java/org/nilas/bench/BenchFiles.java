package org.nilas.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.OutputFolder;
import org.nilas.run.Engine;
import org.nilas.run.Simulation;

/** Writes measurements as tables, JSON and plots. */
public final class BenchFiles {
    private static final String JSON = "bench.json";

    private final OutputFolder folder;

    /** Refuses a folder that holds earlier measurements, unless {@code overwrite} is set. */
    public BenchFiles(Path path, boolean overwrite) {
        folder = new OutputFolder(path);
        if (!overwrite && Files.exists(path.resolve(JSON))) {
            throw new InputException(
                    path + " already holds measurements. Choose another folder with --out, or add --overwrite.");
        }
    }

    /** {@code peaks} is keyed by back end and precision. */
    public void write(Map<String, Peaks> peaks, List<Measurement> measurements) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", OutputFolder.FORMAT);
        json.put("version", Simulation.version());
        json.put("host", Engine.referenceName());
        json.put("peaks", peaks);
        json.put("measurements", measurements);
        try {
            folder.write(
                    Path.of(JSON),
                    new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(json));
            table(
                    "bench.csv",
                    "steps,time_step,median_rate,least_rate,most_rate,days_per_day,device_bytes",
                    measurements,
                    each -> Stream.of(List.of(
                            each.steps(),
                            each.timeStep(),
                            each.medianRate(),
                            each.leastRate(),
                            each.mostRate(),
                            each.daysPerDay(),
                            each.deviceBytes())));
            table(
                    "kernels.csv",
                    "kernel,nanoseconds,bandwidth_share,arithmetic_share",
                    measurements,
                    each -> each.kernels().stream().map(BenchFiles::cells));
            folder.write(Path.of("speed.png"), BenchPlots.speed(measurements));
            folder.write(Path.of("phases.png"), BenchPlots.phases(measurements));
        } catch (IOException exception) {
            throw new RunException(
                    "writing to " + folder.path() + " failed: " + exception + ". Choose another folder with --out.",
                    exception);
        }
    }

    private static List<?> cells(Measurement.KernelTime time) {
        Measurement.Shares shares = time.shares();
        return shares == null
                ? List.of(time.kernel(), time.nanoseconds(), "", "")
                : List.of(time.kernel(), time.nanoseconds(), shares.bandwidth(), shares.arithmetic());
    }

    private void table(
            String name, String heading, List<Measurement> measurements, Function<Measurement, Stream<List<?>>> rows)
            throws IOException {
        StringBuilder text = new StringBuilder("name,backend,precision,particles," + heading + "\n");
        try (CSVPrinter printer =
                CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get().print(text)) {
            for (Measurement each : measurements) {
                // A spreadsheet would run a name that begins like a formula.
                String label = each.name().replaceFirst("^[=+\\-@\\t\\r]", "'$0");
                for (List<?> row : rows.apply(each).toList()) {
                    printer.printRecord(Stream.concat(
                            Stream.of(label, each.backend(), each.precision(), each.particles()), row.stream()));
                }
            }
        }
        folder.write(Path.of(name), text.toString().getBytes(StandardCharsets.UTF_8));
    }
}
