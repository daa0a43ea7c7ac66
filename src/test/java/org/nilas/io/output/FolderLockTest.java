package org.nilas.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.cli.Invocation;
import org.nilas.cli.Main;
import org.nilas.io.checkpoint.Checkpoints;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

class FolderLockTest {
    private static final FolderLock.Locking NO_LOCKS = channel -> {
        throw new IOException("No locks available");
    };

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private Trial trial() {
        return new Trial(folder)
                .set(
                        "method = 'fd'",
                        "domain.extent = [0, 0, 6e4, 4e4]",
                        "domain.resolution = 1e4",
                        "domain.boundary = 'wall'",
                        "wind.v = 7",
                        "output.every = '2 d'",
                        "output.station_every = '2 d'",
                        "output.checkpoint_every = '6 h'");
    }

    @Test
    void aLiveRunKeepsEveryOtherCommandOutAndAKilledOneDoesNot() throws IOException, InterruptedException {
        OutputFolder out = new OutputFolder(folder.resolve("out"));
        Object[] run = {trial().set("time.duration = '30000 d'").write(), "--backend", "reference", "--out", out.path()
        };
        Process first = Processes.start(Map.of(), List.of(Processes.java(Main.class, "run", run)));
        try {
            Processes.awaitFile(first, out.path().resolve(Checkpoints.PREVIOUS));
            String owner = "process " + first.pid();
            Invocation.of("run", run, "--resume").refused(2, "is in use", owner);
            Invocation.of("run", run, "--overwrite").refused(2, "is in use", owner);
            Invocation.of("report", out.path()).refused(2, "is in use", owner);
            Invocation.of("score", out.path(), "--buoys", "any.csv").refused(2, "is in use", owner);
            Invocation.of("bench", "--out", out.path()).refused(2, "is in use", owner);
            assertThatThrownBy(() -> FolderLock.on(out, notes::add, NO_LOCKS)).hasMessageContaining(owner);
            assertThat(first.isAlive()).isTrue();
        } finally {
            first.destroyForcibly().waitFor();
        }
        Path lockFile = out.path().resolve(FolderLock.FILE);
        String left = Files.readString(lockFile);
        FolderLock.on(out, notes::add, NO_LOCKS).close();
        assertThat(notes).singleElement().asString().contains("no locks", "taken to have ended");
        Files.writeString(lockFile, left);
        double[] frames = out.readSeries().get("time");
        double pastLastCheckpoint = frames[frames.length - 1] + 3 * 86_400;
        assertThat(Invocation.of("run", run, "--resume", "--set", "time.duration=" + pastLastCheckpoint)
                        .done())
                .contains("Resume     from");
        assertThat(lockFile).doesNotExist();
    }

    @Test
    void allRanksStopWhenTheFolderIsInUse() throws IOException {
        OutputFolder out = new OutputFolder(folder.resolve("out"));
        Path file = trial().set("method = 'dem'", "time.duration = 600").write();
        List<String> command = new ArrayList<>(List.of(Needs.tool("mpirun.mpich"), "-np", "2"));
        command.addAll(List.of(
                Processes.java(Main.class, "run", file, "--backend", "reference", "--out", out.path(), "--resume")));
        try (FolderLock lock = FolderLock.on(out, notes::add)) {
            Processes.Result result = Processes.await(Processes.start(Map.of(), command));
            assertThat(result.output()).containsOnlyOnce("is in use");
            assertThat(result.exitCode()).isNotZero();
            assertThat(lock.folder().holdsRun()).isFalse();
        }
    }

    @Test
    void aFolderIsTheSameUnderAnotherNameAndIsNotLeftEmpty() throws IOException {
        Path path = folder.resolve("new/deep");
        try (FolderLock lock = FolderLock.on(new OutputFolder(path), notes::add)) {
            Path link = Files.createSymbolicLink(
                    folder.resolve("link"), lock.folder().path());
            assertThatThrownBy(() -> FolderLock.on(new OutputFolder(link), notes::add))
                    .hasMessageContaining("is in use");
        }
        assertThat(folder.resolve("new")).doesNotExist();
        assertThat(notes).isEmpty();
    }
}
