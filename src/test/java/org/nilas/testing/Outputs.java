package org.nilas.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Variable;

/** Compares output folders. */
public final class Outputs {
    private Outputs() {}

    /** Every value of every frame, and every row of the tables. */
    public static void assertSameBits(Path expected, Path actual) {
        for (String table : List.of("series.csv", "stations.csv", "loads.csv")) {
            assertThat(Files.exists(actual.resolve(table))).isEqualTo(Files.exists(expected.resolve(table)));
            if (Files.exists(expected.resolve(table))) {
                assertThat(actual.resolve(table)).hasSameTextualContentAs(expected.resolve(table));
            }
        }
        try (FrameReader first = new FrameReader(new OutputFolder(expected));
                FrameReader second = new FrameReader(new OutputFolder(actual))) {
            assertThat(second.times()).hasSizeGreaterThan(1).isEqualTo(first.times());
            assertThat(second.variables()).isNotEmpty().isEqualTo(first.variables());
            for (Variable variable : first.variables()) {
                for (int frame = 0; frame < first.times().length; frame++) {
                    assertThat(second.read(variable, frame))
                            .as("%s in frame %d", variable, frame)
                            .isEqualTo(first.read(variable, frame));
                }
            }
        }
    }

    public static double last(Path folder, String column) {
        double[] values = new OutputFolder(folder).readSeries().get(column);
        return values[values.length - 1];
    }
}
