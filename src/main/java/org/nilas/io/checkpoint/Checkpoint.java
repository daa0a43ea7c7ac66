package org.nilas.io.checkpoint;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.nilas.compute.Archive;
import org.nilas.fault.InputException;
import org.nilas.io.Hdf5;

/** A whole checkpoint, open to be read. */
public final class Checkpoint implements Archive.Saved, AutoCloseable {
    /** The version of its layout. */
    static final int FORMAT = 2;

    static final String FORMAT_NAME = "format";
    static final String CASE = "case";

    private final Path path;
    private final long file;
    private final int format;

    Checkpoint(Path path) {
        this.path = path;
        file = Hdf5.open(path, false);
        format = (int) read(FORMAT_NAME)[0];
        if (format > FORMAT) {
            close();
            throw new InputException("%s has format %d, and this Nilas reads up to %d. Resume it with a later Nilas."
                    .formatted(path, format, FORMAT));
        }
    }

    /** The case as it ran, with every default filled in. */
    public String caseText() {
        return new String(bytes(CASE), StandardCharsets.UTF_8);
    }

    /** The model's state in the current format, whichever it was written in. The time is the checkpoint's, s. */
    public Archive.Saved state(double time) {
        return format == 1 ? new FormatOne(this, time) : this;
    }

    private Hdf5.Handle dataset(String name) {
        if (!Hdf5.has(file, name)) {
            throw new InputException(
                    path + " holds no " + name + ", which this case needs. Resume it with the case that wrote it.");
        }
        return new Hdf5.Handle(H5.H5Dopen(file, name, HDF5Constants.H5P_DEFAULT), H5::H5Dclose);
    }

    @Override
    public boolean has(String name) {
        return Hdf5.has(file, name);
    }

    @Override
    public long length(String name) {
        try (Hdf5.Handle dataset = dataset(name)) {
            return Hdf5.length(dataset.id());
        }
    }

    @Override
    public double[] read(String name, long first, int count) {
        double[] values = new double[count];
        try (Hdf5.Handle dataset = dataset(name)) {
            Hdf5.inBox(
                    dataset.id(),
                    new long[] {first},
                    new long[] {count},
                    (held, stored) -> H5.H5Dread_double(
                            dataset.id(),
                            HDF5Constants.H5T_NATIVE_DOUBLE,
                            held,
                            stored,
                            HDF5Constants.H5P_DEFAULT,
                            values));
        }
        return values;
    }

    byte[] bytes(String name) {
        byte[] bytes = new byte[Math.toIntExact(length(name))];
        try (Hdf5.Handle dataset = dataset(name)) {
            Hdf5.inBox(
                    dataset.id(),
                    new long[1],
                    new long[] {bytes.length},
                    (held, stored) -> H5.H5Dread(
                            dataset.id(),
                            HDF5Constants.H5T_NATIVE_UINT8,
                            held,
                            stored,
                            HDF5Constants.H5P_DEFAULT,
                            bytes));
        }
        return bytes;
    }

    @Override
    public void close() {
        H5.H5Fclose(file);
    }
}
