package org.nilas.io.checkpoint;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.nilas.compute.Archive;
import org.nilas.io.Hdf5;

/** Writes a checkpoint's arrays into a new HDF5 file. Its methods throw the HDF5 library's exceptions. */
public final class CheckpointWriter implements Archive, AutoCloseable {
    /** An array may begin with a short piece, and each chunk costs a write and an entry in the index. */
    private static final int SHORTEST_CHUNK = 1 << 10;

    private static final int LONGEST_CHUNK = 1 << 16;

    private final long file;
    private final Map<String, Long> datasets = new HashMap<>();

    CheckpointWriter(Path path) {
        file = Hdf5.create(path, ChecksumHeader.BYTES);
    }

    @Override
    public void append(String name, double... values) {
        append(name, Type.DOUBLE, values);
    }

    @Override
    public void append(String name, Type type, double[] values) {
        long stored =
                switch (type) {
                    case INTEGER -> HDF5Constants.H5T_STD_I32LE;
                    case FLOAT -> HDF5Constants.H5T_IEEE_F32LE;
                    case DOUBLE -> HDF5Constants.H5T_IEEE_F64LE;
                };
        long dataset = dataset(name, stored, values.length);
        Hdf5.write(dataset, lengthen(dataset, values.length), new long[] {values.length}, values);
    }

    void append(String name, byte[] bytes) {
        long dataset = dataset(name, HDF5Constants.H5T_STD_U8LE, bytes.length);
        Hdf5.inBox(
                dataset,
                lengthen(dataset, bytes.length),
                new long[] {bytes.length},
                (held, stored) -> H5.H5Dwrite(
                        dataset, HDF5Constants.H5T_NATIVE_UINT8, held, stored, HDF5Constants.H5P_DEFAULT, bytes));
    }

    /** Returns where the new values begin. */
    private static long[] lengthen(long dataset, int more) {
        long length = Hdf5.length(dataset);
        H5.H5Dset_extent(dataset, new long[] {length + more});
        return new long[] {length};
    }

    private long dataset(String name, long type, int firstLength) {
        return datasets.computeIfAbsent(name, key -> {
            try (Hdf5.Handle creation = Hdf5.propertyList(HDF5Constants.H5P_DATASET_CREATE);
                    Hdf5.Handle space = Hdf5.space(new long[1], new long[] {HDF5Constants.H5S_UNLIMITED})) {
                H5.H5Pset_obj_track_times(creation.id(), false);
                H5.H5Pset_chunk(
                        creation.id(), 1, new long[] {Math.max(SHORTEST_CHUNK, Math.min(firstLength, LONGEST_CHUNK))});
                return H5.H5Dcreate(
                        file,
                        name,
                        type,
                        space.id(),
                        HDF5Constants.H5P_DEFAULT,
                        creation.id(),
                        HDF5Constants.H5P_DEFAULT);
            }
        });
    }

    @Override
    public void close() {
        datasets.values().forEach(H5::H5Dclose);
        H5.H5Fclose(file);
    }
}
