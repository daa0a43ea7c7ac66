package org.nilas.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.OutputFolder;

/** Writes measurements as tables, JSON and plots. */
public final class BenchFiles {

    private final OutputFolder folder;

    /** Refuses a folder that holds earlier measurements, unless {@code overwrite} is set. */
    public BenchFiles(Path path, boolean overwrite) {
        folder = new OutputFolder(path);
        if (!overwrite && Files.exists(path.resolve(Study.FILE))) {
            throw new InputException(
                    path + " already holds measurements. Choose another folder with --out, or add --overwrite.");
        }
    }

    /** Returns the names of the files. */
    public List<String> write(Study study) {
        List<Measurement> measurements = study.measurements();
        try {
            folder.write(
                    Path.of(Study.FILE),
                    new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(study));
            table(
                    "bench.csv",
                    "steps,time_step,median_rate,least_rate,most_rate,days_per_day,device_bytes,ranks",
                    measurements,
                    each -> Stream.of(List.of(
                            each.steps(),
                            each.timeStep(),
                            each.medianRate(),
                            each.leastRate(),
                            each.mostRate(),
                            each.daysPerDay(),
                            each.deviceBytes(),
                            each.ranks())));
            table(
                    "kernels.csv",
                    "kernel,nanoseconds,bandwidth_share,arithmetic_share,ranks",
                    measurements,
                    each -> each.kernels().stream().map(time -> cells(time, each.ranks())));
            Map<String, byte[]> plots = BenchPlots.of(study);
            plots.forEach((name, png) -> folder.write(Path.of(name), png));
            return Stream.concat(Stream.of(Study.FILE, "bench.csv", "kernels.csv"), plots.keySet().stream())
                    .toList();
        } catch (IOException exception) {
            throw new RunException(
                    "writing to " + folder.path() + " failed: " + exception + ". Choose another folder with --out.",
                    exception);
        }
    }

    private static List<?> cells(Measurement.KernelTime time, int ranks) {
        Measurement.Shares shares = time.shares();
        return shares == null
                ? List.of(time.kernel(), time.nanoseconds(), "", "", ranks)
                : List.of(time.kernel(), time.nanoseconds(), shares.bandwidth(), shares.arithmetic(), ranks);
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
