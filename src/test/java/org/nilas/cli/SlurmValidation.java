package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.io.input.TextFile;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** The batch scripts under a real Slurm, through a time limit, a requeue and a resume. */
class SlurmValidation {
    private static final Path SCRIPTS = Path.of("cluster").toAbsolutePath();

    private static final int FRAME = 2000;

    @TempDir
    Path folder;

    /** A folder like an installed Nilas, whose launcher starts the classes under test. */
    private Path install() throws IOException {
        Path home = Files.createDirectory(folder.resolve("nilas"));
        Files.copy(
                SCRIPTS.resolve("run-and-requeue"),
                Files.createDirectory(home.resolve("cluster")).resolve("run-and-requeue"));
        String command = Stream.of(Processes.java(Main.class))
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" "));
        Files.setPosixFilePermissions(
                Files.writeString(home.resolve("nilas"), "#!/bin/sh\nexec " + command + " \"$@\"\n"),
                PosixFilePermissions.fromString("rwx------"));
        return home;
    }

    private String submit(Slurm slurm, String script, Object[] options, Object... arguments) {
        return slurm.call(
                "sbatch",
                "--parsable",
                "--output",
                folder.resolve("%j.log"),
                options,
                SCRIPTS.resolve(script),
                arguments);
    }

    /** Returns the simulated time that the job had reached. */
    private double awaitRequeue(Slurm slurm, String job, Path out) {
        slurm.await(() -> !slurm.call("scontrol", "show", "job", job).matches("(?s).*JobState=(RUNNING|COMPLETING).*"));
        assertThat(slurm.call("scontrol", "show", "job", job)).contains("Restarts=1");
        Summary stopped = new OutputFolder(out).readSummary().orElseThrow();
        return stopped.steps() * stopped.timeStep();
    }

    @Test
    void eachScriptGoesOnToTheBitsOfAnUnbrokenRun() throws IOException {
        // However fast the machine is, this meets its limit. It is shortened once the jobs have stopped.
        Trial trial = ClusterTest.winter(folder)
                .set(
                        "time.duration = '300 d'",
                        "output.every = " + FRAME,
                        "output.station_every = 400",
                        "wind.u = -15",
                        "wind.v = '5 * sin(x / 5e3)'");
        Path file = trial.write();
        Path one = folder.resolve("one");
        Path many = folder.resolve("many");
        Path ensemble = folder.resolve("ensemble");
        Map<String, String> variables = Map.of("NILAS_HOME", install().toString(), "NILAS_BACKEND", "reference");
        try (Slurm slurm = new Slurm(Files.createDirectory(folder.resolve("slurm")), variables)) {
            slurm.await(() -> slurm.call("sinfo", "--noheader", "--format=%t").equals("idle"));
            Object[] smaller = {"--mem=8G", "--gpus-per-node=1", "--ntasks-per-node=1"};
            String array = submit(
                    slurm,
                    "ensemble.sbatch",
                    new Object[] {smaller, "--array=1-2"},
                    file,
                    ensemble,
                    "--vary",
                    "ice.concentration=-1,1");
            Map<Path, String> jobs = Map.of(
                    one,
                    submit(slurm, "one-gpu.sbatch", smaller, file, one),
                    many,
                    submit(slurm, "many-nodes.sbatch", smaller, file, many),
                    ensemble.resolve("member-2"),
                    array + "_2");
            slurm.await(() -> jobs.keySet().stream().allMatch(out -> Files.exists(out.resolve("series.csv"))));
            slurm.call("scontrol", "update", "PartitionName=all", "State=DOWN");
            // The limit comes so near that the scripts' own warning is due.
            jobs.values().forEach(job -> slurm.call("scontrol", "update", "JobId=" + job, "TimeLimit=10"));
            double reached = jobs.entrySet().stream()
                    .mapToDouble(job -> awaitRequeue(slurm, job.getValue(), job.getKey()))
                    .max()
                    .orElseThrow();
            trial.set("time.duration = " + FRAME * Math.floor(reached / FRAME + 1))
                    .write();
            jobs.values().forEach(job -> slurm.call("scontrol", "update", "JobId=" + job, "TimeLimit=60"));
            slurm.call("scontrol", "update", "PartitionName=all", "State=UP");
            slurm.await(() -> slurm.call("squeue", "--noheader").isEmpty());
            assertThat(slurm.call("scontrol", "show", "job", array + "_1")).contains("JobState=FAILED", "Restarts=0");
        }

        Invocation.of("run", file, Platform.REFERENCE.options(), "--out", folder.resolve("whole"))
                .done();
        for (Path out : List.of(one, many, ensemble.resolve("member-2"))) {
            Outputs.assertSameBits(folder.resolve("whole"), out);
            assertThat(new OutputFolder(out).readSummary().orElseThrow().phaseSeconds())
                    .containsKey("earlier steps");
        }
        assertThat(new OutputFolder(many).readSummary().orElseThrow().ranks()).isEqualTo(2);
        assertThat(TextFile.read(ensemble.resolve("members.csv"))).contains("\n1,failed,", "\n2,finished,");
        assertThat(ensemble.resolve("ensemble.nc")).isNotEmptyFile();
    }
}
