package org.nilas.io;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import hdf.hdf5lib.exceptions.HDF5Exception;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import org.bytedeco.hdf5.global.hdf5;
import org.bytedeco.hdf5.hdf5_java;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.nilas.compute.device.BundledLibraries;

/** Loads the HDF5 library, and wraps the calls that every file needs. They throw the library's exceptions. */
public final class Hdf5 {
    /** By default JavaCPP unpacks in the home folder, under a lock that a cluster's file system may not have. */
    private static final String CACHE = "org.bytedeco.javacpp.cachedir";

    static {
        if (System.getProperty(CACHE) == null) {
            System.setProperty(CACHE, BundledLibraries.cacheOnNode().toString());
        }
        // Names the bundled library outright, or one of another version that the system has would be taken.
        Path bundled = Path.of(Loader.load(hdf5_java.class)).resolveSibling(System.mapLibraryName("hdf5_java"));
        System.setProperty("hdf.hdf5lib.H5.hdf5lib", bundled.toString());
        // The library's own clean-up at exit crashes on a file that a full disk kept from closing.
        hdf5.H5dont_atexit();
    }

    private Hdf5() {}

    /** An id that must be given back. */
    public record Handle(long id, LongConsumer closer) implements AutoCloseable {
        @Override
        public void close() {
            closer.accept(id);
        }
    }

    /** A new file, whose first bytes the library leaves alone. */
    public static long create(Path path, long reservedBytes) {
        try (Handle creation = propertyList(HDF5Constants.H5P_FILE_CREATE);
                Handle access = access()) {
            H5.H5Pset_link_creation_order(
                    creation.id(), HDF5Constants.H5P_CRT_ORDER_TRACKED | HDF5Constants.H5P_CRT_ORDER_INDEXED);
            H5.H5Pset_obj_track_times(creation.id(), false);
            H5.H5Pset_userblock(creation.id(), reservedBytes);
            return H5.H5Fcreate(path.toString(), HDF5Constants.H5F_ACC_TRUNC, creation.id(), access.id());
        }
    }

    public static long open(Path path, boolean toWrite) {
        try (Handle access = access()) {
            return H5.H5Fopen(
                    path.toString(), toWrite ? HDF5Constants.H5F_ACC_RDWR : HDF5Constants.H5F_ACC_RDONLY, access.id());
        }
    }

    /** Unlocked, a file can be read while the run goes on. Chunks are written once, so none is cached. */
    private static Handle access() {
        Handle access = propertyList(HDF5Constants.H5P_FILE_ACCESS);
        H5.H5Pset_file_locking(access.id(), false, true);
        H5.H5Pset_cache(access.id(), 0, 1, 0, 1);
        return access;
    }

    public static Handle propertyList(long kind) {
        return new Handle(H5.H5Pcreate(kind), H5::H5Pclose);
    }

    public static Handle space(long[] shape, long[] most) {
        return new Handle(
                shape.length == 0
                        ? H5.H5Screate(HDF5Constants.H5S_SCALAR)
                        : H5.H5Screate_simple(shape.length, shape, most),
                H5::H5Sclose);
    }

    public static boolean has(long file, String name) {
        return H5.H5Lexists(file, name, HDF5Constants.H5P_DEFAULT);
    }

    /** The length of a dataset of one dimension. */
    public static long length(long dataset) {
        try (Handle space = new Handle(H5.H5Dget_space(dataset), H5::H5Sclose)) {
            return H5.H5Sget_simple_extent_npoints(space.id());
        }
    }

    /** Does some work with the spaces of a box of a dataset: first the one in memory, then the one in the file. */
    public static void inBox(long dataset, long[] origin, long[] shape, BiConsumer<Long, Long> work) {
        if (Arrays.stream(shape).allMatch(length -> length > 0)) {
            try (Handle stored = new Handle(H5.H5Dget_space(dataset), H5::H5Sclose);
                    Handle held = space(shape, shape)) {
                H5.H5Sselect_hyperslab(stored.id(), HDF5Constants.H5S_SELECT_SET, origin, null, shape, null);
                work.accept(held.id(), stored.id());
            }
        }
    }

    /** Makes a call through JavaCPP's binding, which neither throws nor takes the lock that the library needs. */
    @SuppressWarnings("LockOnNonEnclosingClassLiteral") // the other binding locks its own class
    public static void call(String what, IntSupplier function) {
        synchronized (H5.class) {
            if (function.getAsInt() < 0) {
                throw new HDF5Exception(what + " failed in HDF5");
            }
        }
    }

    /** The shape of a dataset's chunks, which is all ones if it has none. */
    public static long[] chunkShape(long dataset, int dimensions) {
        long[] chunk = new long[dimensions];
        Arrays.fill(chunk, 1);
        try (Handle creation = new Handle(H5.H5Dget_create_plist(dataset), H5::H5Pclose)) {
            if (H5.H5Pget_layout(creation.id()) == HDF5Constants.H5D_CHUNKED) {
                H5.H5Pget_chunk(creation.id(), dimensions, chunk);
            }
        }
        return chunk;
    }

    /** Writes a chunk that has been through the dataset's filters. */
    public static void writeChunk(long dataset, long[] origin, byte[] bytes) {
        try (BytePointer held = new BytePointer(bytes)) {
            call(
                    "writing a chunk",
                    () -> hdf5.H5Dwrite_chunk(dataset, HDF5Constants.H5P_DEFAULT, 0, origin, bytes.length, held));
        }
    }

    public static void write(long dataset, long[] origin, long[] shape, double[] values) {
        inBox(
                dataset,
                origin,
                shape,
                (held, stored) -> H5.H5Dwrite_double(
                        dataset, HDF5Constants.H5T_NATIVE_DOUBLE, held, stored, HDF5Constants.H5P_DEFAULT, values));
    }
}
