package org.nilas.io.checkpoint;

import hdf.hdf5lib.exceptions.HDF5Exception;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.io.output.OutputFolder;

/** The checkpoints of an output folder: the last, and the one before. At every moment one of them is whole. */
public record Checkpoints(OutputFolder folder) {
    public static final String LAST = "checkpoint.h5";
    public static final String PREVIOUS = "checkpoint.previous.h5";
    public static final String PARTIAL = "checkpoint.partial.h5";
    public static final String DAMAGED = "checkpoint.damaged.h5";

    private Path file(String name) {
        return folder.path().resolve(name);
    }

    /** Writes a new one beside the last, and only when it is whole gives it that name. */
    public void write(String caseText, Content content) {
        try {
            try (CheckpointWriter writer = new CheckpointWriter(file(PARTIAL))) {
                writer.append(Checkpoint.FORMAT_NAME, Checkpoint.FORMAT);
                writer.append(Checkpoint.CASE, caseText.getBytes(StandardCharsets.UTF_8));
                content.addTo(writer);
            }
            ChecksumHeader.apply(file(PARTIAL));
            rename(LAST, PREVIOUS);
            rename(PARTIAL, LAST);
        } catch (IOException | HDF5Exception exception) {
            RunException failure = folder.cannotWrite(exception);
            try {
                Files.deleteIfExists(file(PARTIAL));
            } catch (IOException second) {
                failure.addSuppressed(second);
            }
            throw failure;
        }
    }

    /** What goes into a checkpoint. */
    public interface Content {
        void addTo(CheckpointWriter writer) throws IOException;
    }

    private void rename(String from, String to) throws IOException {
        if (Files.exists(file(from))) {
            Files.move(file(from), file(to), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Makes the newest whole checkpoint the last. Returns what the user should know of that. */
    public Optional<String> recover() {
        try {
            boolean damaged = Files.exists(file(LAST));
            if ((!damaged && !Files.exists(file(PREVIOUS))) || ChecksumHeader.isIntact(file(LAST))) {
                return Optional.empty();
            }
            if (!ChecksumHeader.isIntact(file(PREVIOUS))) {
                throw new InputException(
                        file(damaged ? LAST : PREVIOUS)
                                + " is damaged, and there is no whole checkpoint before it. Restore one, or start again with --overwrite.");
            }
            rename(LAST, DAMAGED);
            rename(PREVIOUS, LAST);
            return damaged
                    ? Optional.of("the last checkpoint is damaged, and kept as " + DAMAGED + "; the one before is used")
                    : Optional.empty();
        } catch (IOException exception) {
            throw new InputException(
                    "the checkpoints in " + folder.path() + " cannot be read (" + exception
                            + "). Check their permissions.",
                    exception);
        }
    }

    /** The last one, once it has been recovered. */
    public Optional<Checkpoint> open() {
        return Files.exists(file(LAST)) ? Optional.of(new Checkpoint(file(LAST))) : Optional.empty();
    }
}
