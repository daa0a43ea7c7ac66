package org.nilas.output;

import hdf.hdf5lib.exceptions.HDF5Exception;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Optional;
import java.util.StringJoiner;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.model.Snapshot;

/** Appends snapshots to particles.nc, fields.nc and series.csv. */
public final class FrameWriter implements AutoCloseable {
    private final OutputFolder folder;
    private final FrameFile particles;
    private final FrameFile fields;
    private boolean headed;

    public FrameWriter(OutputFolder folder, String source, Instant start, Optional<Projection> projection, Grid grid) {
        this.folder = folder;
        try {
            particles = new FrameFile(
                    folder.path().resolve(OutputFolder.PARTICLES), source, start, projection, Optional.empty());
            fields = new FrameFile(
                    folder.path().resolve(OutputFolder.FIELDS), source, start, projection, Optional.of(grid));
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }

    public void append(Snapshot snapshot) {
        StringJoiner header = new StringJoiner(",", "", "\n").add("time");
        StringJoiner row = new StringJoiner(",", "", "\n").add(cell(snapshot.time()));
        snapshot.totals().forEach((total, value) -> {
            header.add(total.columnName());
            row.add(cell(value));
        });
        try {
            particles.append(snapshot);
            fields.append(snapshot);
            Files.writeString(
                    folder.path().resolve(OutputFolder.SERIES),
                    (headed ? "" : header.toString()) + row,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
            headed = true;
        } catch (HDF5Exception | IOException exception) {
            throw folder.cannotWrite(exception);
        }
    }

    /** Every digit, with counts written as whole numbers. */
    private static String cell(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    @Override
    public void close() {
        try {
            particles.close();
            fields.close();
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }
}
