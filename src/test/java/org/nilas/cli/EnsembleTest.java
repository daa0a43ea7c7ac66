package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

class EnsembleTest {
    @TempDir
    Path folder;

    /** Its ice lies still. */
    private Path still() {
        return new Trial(folder)
                .set(
                        "method = 'fd'",
                        "domain.extent = [0, 0, 4e3, 4e3]",
                        "domain.resolution = 2e3",
                        "ice.density = 900")
                .set("ice.concentration = 1", "time.duration = 60", "time.step = 30", "output.every = 60")
                .write();
    }

    private Object[] arguments(Object... options) {
        return new Object[] {"ensemble", still(), "--backend", "reference", "--out", folder.resolve("out"), options};
    }

    private List<CSVRecord> table() throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(folder.resolve("out/members.csv"))))
                .getRecords();
    }

    @Test
    void aFailedMemberHarmsNoOtherAndOnlyItRunsAgain() throws IOException {
        Object[] command = arguments("--vary", "ice.thickness=1,max(1, 2),6", "--jobs", 2);
        Path obstacle =
                Files.createFile(Files.createDirectory(folder.resolve("out")).resolve("member-3"));

        Invocation.of(command).refused(1, "member 3 did not finish", "member-3.log");
        assertThat(table()).extracting(row -> row.get("outcome")).containsExactly("finished", "finished", "failed");
        assertStatistics(1.5, Math.sqrt(0.5));

        Files.delete(obstacle);
        FileTime written = Files.getLastModifiedTime(folder.resolve("out/member-1/summary.json"));
        assertThat(Invocation.of(command).done()).contains("from 3 of 3 members");
        assertThat(Files.getLastModifiedTime(folder.resolve("out/member-1/summary.json")))
                .isEqualTo(written);
        assertThat(table()).extracting(row -> row.get("ice.thickness")).containsExactly("1", "max(1, 2)", "6");
        assertThat(table().stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("ice_mass")) / (900 * 16e6))
                        .toArray())
                .containsExactly(new double[] {1, 2, 6}, within(1e-12));
        assertStatistics(3, Math.sqrt(7));

        Invocation.of(arguments("--vary", "ice.thickness=1,3,6"))
                .refused(2, "ice.thickness", "member-2", "remove that folder");
    }

    private void assertStatistics(double mean, double spread) {
        try (NetcdfReader file = new NetcdfReader(folder.resolve("out/ensemble.nc"))) {
            assertThat(file.get("thickness_mean").read()).hasSize(8).containsOnly(new double[] {mean}, within(1e-12));
            assertThat(file.get("thickness_spread").read()).containsOnly(new double[] {spread}, within(1e-12));
        }
    }

    @Test
    void aSignalCheckpointsTheRunningMemberAndStartsNoOther() throws IOException {
        Object[] command =
                arguments("--vary", "seed=1..2", "--set", "time.duration=3000 d", "--set", "output.every=3000 d");
        Process process = Processes.start(Map.of(), List.of(Processes.java(Main.class, command)));
        Processes.awaitFile(process, folder.resolve("out/member-1/series.csv"));
        process.toHandle().destroy();

        assertThat(Processes.await(process).output()).contains("seed=1: interrupted", "Give the same command");
        assertThat(folder.resolve("out/member-1/checkpoint.h5")).exists();
        assertThat(folder.resolve("out/member-2")).doesNotExist();
    }

    @Test
    void theMembersAreEveryCombination() {
        assertThat(Invocation.of(arguments(
                                "--vary",
                                "seed=4..5",
                                "--vary",
                                "domain.extent=[0, 0, 4e3, 4e3],[0, 0, '6 km', 4e3]",
                                "--list"))
                        .done())
                .hasLineCount(4)
                .contains("Member 3   seed=5, domain.extent=[0, 0, 4e3, 4e3]: unfinished");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --vary seed | lacks a key or a value
            --vary seed=1,,2 | lacks a key or a value
            --vary seed=1..3,2 | repeats
            --vary seed=3..1 | smaller number first
            --vary seed=1..999999999999 | Give fewer values
            --vary dem.friction=0.1,-1 --set method=dem | dem.friction
            --vary ice.thicknes=1,2 | thickness
            --vary seed=1..3 --member 0 | from 1 to 3
            """)
    void aBadSweepIsRefusedBeforeAnyMemberRuns(String options, String remedy) {
        Invocation.of(arguments((Object[]) options.split(" "))).refused(2, remedy);
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
