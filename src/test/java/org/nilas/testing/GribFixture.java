package org.nilas.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes small GRIB files with ecCodes, each from one of its samples. */
public final class GribFixture {
    /** A grid of 36 by 7 points, from 0E and from 90N to 60N. */
    public static final String ARCTIC =
            "Ni=36, Nj=7, latitudeOfFirstGridPointInDegrees=90, latitudeOfLastGridPointInDegrees=60, "
                    + "longitudeOfFirstGridPointInDegrees=0, longitudeOfLastGridPointInDegrees=350, "
                    + "iDirectionIncrementInDegrees=10, jDirectionIncrementInDegrees=5";

    public static final int ARCTIC_POINTS = 36 * 7;

    private final Path sample;
    private final StringBuilder rules = new StringBuilder();

    public GribFixture(String sample) {
        this.sample = Path.of(
                Processes.run(Map.of(), Needs.tool("codes_info"), "-s").output().strip(), sample + ".tmpl");
    }

    /** Sets keys, as in "a=1, b='text'", for this message and those after it. */
    public GribFixture set(String keys) {
        Arrays.stream(keys.split(", ", -1))
                .forEach(key ->
                        rules.append("set ").append(key.replace('\'', '"')).append(";\n"));
        return this;
    }

    public GribFixture message(double[] values) {
        rules.append(Arrays.stream(values)
                .mapToObj(Double::toString)
                .collect(Collectors.joining(",", "set values={", "};\nwrite;\n")));
        return this;
    }

    /** A message on {@link #ARCTIC} with one value. */
    public GribFixture uniform(double value) {
        double[] values = new double[ARCTIC_POINTS];
        Arrays.fill(values, value);
        return message(values);
    }

    public Path write(Path path) {
        try {
            Path script = Files.writeString(path.resolveSibling("rules"), rules);
            Processes.Result result = Processes.run(
                    Map.of(), Needs.tool("grib_filter"), "-o", path.toString(), script.toString(), sample.toString());
            assertThat(result.exitCode()).as(result.output()).isZero();
            return path;
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }
}
