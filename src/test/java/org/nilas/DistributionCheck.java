package org.nilas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.io.output.OutputFolder;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** The archive as a user meets it. It runs after the archive is made. */
class DistributionCheck {
    private static final Map<String, String> GERMAN =
            Map.of("LC_ALL", "de_DE.UTF-8", "NILAS_JAVA_OPTIONS", "-Duser.language=de -Duser.country=DE");

    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        home = Files.createDirectories(folder.resolve("my programs"));
        assertThat(Processes.run(
                                Map.of(),
                                "tar",
                                "-xf",
                                System.getProperty("nilas.archive"),
                                "--strip-components=1",
                                "-C",
                                home.toString())
                        .exitCode())
                .isZero();
    }

    /** This Java, and any later one that is installed where Debian keeps them. */
    static Stream<String> javas() {
        File[] installed = Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]);
        return Stream.concat(
                Stream.of(System.getProperty("java.home")),
                Stream.of(installed)
                        .filter(java ->
                                java.getName().matches(".*-(1[89]|[2-9]\\d)-.*") && new File(java, "bin/java").exists())
                        .map(File::getPath));
    }

    @ParameterizedTest
    @MethodSource("javas")
    void initAndRunWorkFromAnotherFolderInGerman(String java) throws IOException {
        Path work = Files.createTempDirectory(folder, "my ice ");
        Map<String, String> environment = new HashMap<>(GERMAN);
        environment.put("JAVA_HOME", java);
        Processes.Result result = Processes.run(
                environment,
                "sh",
                "-c",
                "cd \"$1\" && \"$0\" init arctic && \"$0\" run arctic.toml --backend "
                        + "reference --set time.duration=90.5 --set domain.resolution=1e5",
                home.resolve("nilas").toString(),
                work.toString());
        assertThat(result.exitCode()).as(result.output()).isZero();
        assertThat(result.output()).contains("90.5 s simulated").doesNotContain("WARNING");
        assertThat(work.resolve("out/arctic/report.html")).isNotEmptyFile();
        assertThat(new OutputFolder(work.resolve("out/arctic")).readSeries().get("time"))
                .endsWith(90.5);
    }

    private static Processes.Result nilas(Map<String, String> environment, Object... arguments) {
        return Processes.run(
                environment, Processes.words(home.resolve("nilas"), arguments).toArray(String[]::new));
    }

    /** Not even root can write under /proc. */
    @Test
    void aRunNeedsNoHomeAndWritesNothingWhereItIsInstalled(@TempDir Path work) throws IOException {
        Needs.openCl();
        Path file = new Trial(work)
                .set("method = 'column'", "time.duration = 3600", "thermodynamics.surface_temperature = 250")
                .write();
        FileTime began = Files.getLastModifiedTime(file);
        Processes.Result result = nilas(
                Map.of(
                        "HOME",
                        "/proc/home",
                        "XDG_CACHE_HOME",
                        "",
                        "NILAS_JAVA_OPTIONS",
                        "-Duser.home=/proc/home",
                        "TMPDIR",
                        work.toString()),
                "run",
                file,
                "--backend",
                "opencl",
                "--out",
                work.resolve("out"));

        assertThat(result.exitCode()).as(result.output()).isZero();
        try (Stream<Path> newer =
                Files.find(home, 9, (path, about) -> about.lastModifiedTime().compareTo(began) > 0)) {
            assertThat(newer).isEmpty();
        }
    }

    @Test
    void theRanksOfANodeShareTheLimitOfAParentCgroup(@TempDir Path cgroups) throws IOException {
        Files.writeString(cgroups.resolve("memory.max"), "1073741824\n");
        Files.writeString(
                Files.createDirectory(cgroups.resolve("memory")).resolve("memory.limit_in_bytes"), "1073741824\n");

        assertThat(nilas(
                                Map.of(
                                        "NILAS_CGROUPS",
                                        cgroups.toString(),
                                        "SLURM_STEP_TASKS_PER_NODE",
                                        "4(x2),3",
                                        "NILAS_JAVA_OPTIONS",
                                        "-XX:+PrintCommandLineFlags"),
                                "--version")
                        .output())
                .contains("-XX:MaxHeapSize=" + (1 << 30) / 4 * 3 / 4 + " ");
    }

    @Test
    void theShellCompletesCommandsAndCases() {
        assertThat(Processes.run(
                                Map.of(),
                                "bash",
                                "-c",
                                """
                source "$0"
                compopt() { :; } # it works only at a prompt
                offer() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_nilas; echo "${COMPREPLY[@]}"; }
                offer nilas sc
                offer nilas init zal
                """,
                                home.resolve("completion/nilas.bash").toString())
                        .output())
                .isEqualTo("score\nzalesak\n");
    }

    /** Free drift is the wind times r / (1 + r), with r² the ratio of the two drag factors. */
    @Test
    void theExampleFindsFreeDrift() {
        double ratio = Math.sqrt(1.3 * 2e-3 / (1026 * 5.5e-3));
        assertThat(Processes.run(
                                Map.of(),
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-cp",
                                home.resolve("lib/nilas.jar").toString(),
                                home.resolve("examples/FreeDrift.java").toString())
                        .output())
                .contains(
                        String.format(Locale.ROOT, "10 m/s of wind: %.4f m/s after 10800 s", 10 * ratio / (1 + ratio)));
    }
}
