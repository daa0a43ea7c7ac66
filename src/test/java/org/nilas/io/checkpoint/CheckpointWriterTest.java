package org.nilas.io.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointWriterTest {
    @Test
    void anArrayThatBeginsWithAShortPieceTakesLittleMoreRoomThanItsValues(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("checkpoint.h5");
        try (CheckpointWriter writer = new CheckpointWriter(file)) {
            writer.append("mass", 1.0);
            writer.append("mass", new double[100_000]);
        }
        assertThat(Files.size(file)).isBetween(800_000L, 880_000L);
    }
}
