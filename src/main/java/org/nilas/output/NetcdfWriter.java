package org.nilas.output;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import org.bytedeco.hdf5.global.hdf5;
import org.bytedeco.hdf5.hdf5_java;
import org.bytedeco.javacpp.Loader;

/** Writes a NetCDF-4 file, which is HDF5 with dimension scales. Its methods throw the HDF5 library's exceptions. */
final class NetcdfWriter implements AutoCloseable {
    /** The NetCDF library's mark on a dimension that has no values of its own. */
    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.         0";

    static {
        // Names the bundled library outright, or one of another version that the system has would be taken.
        Path bundled = Path.of(Loader.load(hdf5_java.class)).resolveSibling(System.mapLibraryName("hdf5_java"));
        System.setProperty("hdf.hdf5lib.H5.hdf5lib", bundled.toString());
    }

    private final long file;
    private final Map<String, Dataset> datasets = new LinkedHashMap<>();
    private final Map<String, Axis> axes = new HashMap<>();

    /** How values are stored. */
    enum Type {
        DOUBLE,
        INTEGER
    }

    /** A dimension. One that grows starts empty. */
    record Axis(String name, long length, boolean grows, long chunk) {}

    private record Dataset(long handle, List<String> axes) {}

    NetcdfWriter(Path path, Map<String, Object> attributes) {
        try (Handle creation = propertyList(HDF5Constants.H5P_FILE_CREATE);
                Handle access = propertyList(HDF5Constants.H5P_FILE_ACCESS)) {
            int ordered = HDF5Constants.H5P_CRT_ORDER_TRACKED | HDF5Constants.H5P_CRT_ORDER_INDEXED;
            H5.H5Pset_link_creation_order(creation.id(), ordered);
            H5.H5Pset_obj_track_times(creation.id(), false);
            // Unlocked, the file can be read while the run goes on. Chunks are written once, so none is cached.
            H5.H5Pset_file_locking(access.id(), false, true);
            H5.H5Pset_cache(access.id(), 0, 1, 0, 1);
            file = H5.H5Fcreate(path.toString(), HDF5Constants.H5F_ACC_TRUNC, creation.id(), access.id());
        }
        attributes.forEach((name, value) -> attribute(file, name, value));
    }

    /** Adds a dimension. With attributes it is also a coordinate variable of the same name. */
    void dimension(Axis axis, Type type, Map<String, Object> attributes) {
        axes.put(axis.name(), axis);
        long handle = create(axis.name(), type, List.of(axis.name()), attributes);
        hdf5.H5DSset_scale(handle, attributes.isEmpty() ? BARE_DIMENSION : axis.name());
    }

    /** Adds a variable. A _FillValue among its attributes is also what unwritten places hold. */
    void variable(String name, Type type, List<String> dimensions, Map<String, Object> attributes) {
        long handle = create(name, type, dimensions, attributes);
        for (int position = 0; position < dimensions.size(); position++) {
            hdf5.H5DSattach_scale(handle, dataset(dimensions.get(position)).handle(), position);
        }
    }

    /** Lengthens a growing dimension, if it is shorter, and every variable along it. */
    void grow(String dimension, long length) {
        Axis axis = axis(dimension);
        if (length > axis.length()) {
            axes.put(dimension, new Axis(dimension, length, true, axis.chunk()));
            datasets.values().stream()
                    .filter(dataset -> dataset.axes().contains(dimension))
                    .forEach(dataset -> H5.H5Dset_extent(dataset.handle(), sizes(dataset.axes(), Axis::length)));
        }
    }

    void write(String name, long[] origin, long[] shape, double[] values) {
        if (values.length == 0) {
            return;
        }
        long dataset = dataset(name).handle();
        try (Handle target = new Handle(H5.H5Dget_space(dataset), H5::H5Sclose);
                Handle source = new Handle(H5.H5Screate_simple(shape.length, shape, null), H5::H5Sclose)) {
            H5.H5Sselect_hyperslab(target.id(), HDF5Constants.H5S_SELECT_SET, origin, null, shape, null);
            H5.H5Dwrite_double(
                    dataset,
                    HDF5Constants.H5T_NATIVE_DOUBLE,
                    source.id(),
                    target.id(),
                    HDF5Constants.H5P_DEFAULT,
                    values);
        }
    }

    /** Leaves the file on disk whole, whatever happens to the program next. */
    void flush() {
        H5.H5Fflush(file, HDF5Constants.H5F_SCOPE_GLOBAL);
    }

    @Override
    public void close() {
        datasets.values().forEach(dataset -> H5.H5Dclose(dataset.handle()));
        H5.H5Fclose(file);
    }

    private long create(String name, Type type, List<String> dimensions, Map<String, Object> attributes) {
        long[] most = sizes(dimensions, axis -> axis.grows() ? HDF5Constants.H5S_UNLIMITED : axis.length());
        long stored = type == Type.DOUBLE ? HDF5Constants.H5T_NATIVE_DOUBLE : HDF5Constants.H5T_NATIVE_INT32;
        try (Handle creation = propertyList(HDF5Constants.H5P_DATASET_CREATE);
                Handle space = space(sizes(dimensions, Axis::length), most)) {
            H5.H5Pset_obj_track_times(creation.id(), false);
            if (!dimensions.isEmpty()) {
                H5.H5Pset_chunk(creation.id(), dimensions.size(), sizes(dimensions, Axis::chunk));
                H5.H5Pset_shuffle(creation.id());
                H5.H5Pset_deflate(creation.id(), 1);
            }
            if (attributes.get("_FillValue") instanceof Number fill) {
                H5.H5Pset_fill_value(creation.id(), HDF5Constants.H5T_NATIVE_DOUBLE, new double[] {fill.doubleValue()});
            }
            long handle = H5.H5Dcreate(
                    file,
                    name,
                    stored,
                    space.id(),
                    HDF5Constants.H5P_DEFAULT,
                    creation.id(),
                    HDF5Constants.H5P_DEFAULT);
            datasets.put(name, new Dataset(handle, dimensions));
            attributes.forEach((key, value) -> attribute(handle, key, value));
            return handle;
        }
    }

    /** The value is an {@code Integer}, a {@code Double} or text. */
    private static void attribute(long owner, String name, Object value) {
        ByteBuffer number = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.nativeOrder());
        if (value instanceof Integer whole) {
            attribute(
                    owner,
                    name,
                    HDF5Constants.H5T_NATIVE_INT32,
                    number.putInt(whole).array());
        } else if (value instanceof Double real) {
            attribute(
                    owner,
                    name,
                    HDF5Constants.H5T_NATIVE_DOUBLE,
                    number.putDouble(real).array());
        } else {
            byte[] text = value.toString().getBytes(StandardCharsets.UTF_8);
            try (Handle type = new Handle(H5.H5Tcopy(HDF5Constants.H5T_C_S1), H5::H5Tclose)) {
                H5.H5Tset_size(type.id(), text.length);
                attribute(owner, name, type.id(), text);
            }
        }
    }

    private static void attribute(long owner, String name, long type, byte[] bytes) {
        try (Handle space = space(new long[0], new long[0]);
                Handle attribute = new Handle(
                        H5.H5Acreate(
                                owner, name, type, space.id(), HDF5Constants.H5P_DEFAULT, HDF5Constants.H5P_DEFAULT),
                        H5::H5Aclose)) {
            H5.H5Awrite(attribute.id(), type, bytes);
        }
    }

    private long[] sizes(List<String> dimensions, ToLongFunction<Axis> size) {
        return dimensions.stream().map(this::axis).mapToLong(size).toArray();
    }

    private Axis axis(String name) {
        return Objects.requireNonNull(axes.get(name), name);
    }

    private Dataset dataset(String name) {
        return Objects.requireNonNull(datasets.get(name), name);
    }

    private static Handle propertyList(long kind) {
        return new Handle(H5.H5Pcreate(kind), H5::H5Pclose);
    }

    private static Handle space(long[] shape, long[] most) {
        return new Handle(
                shape.length == 0
                        ? H5.H5Screate(HDF5Constants.H5S_SCALAR)
                        : H5.H5Screate_simple(shape.length, shape, most),
                H5::H5Sclose);
    }

    private record Handle(long id, LongConsumer closer) implements AutoCloseable {
        @Override
        public void close() {
            closer.accept(id);
        }
    }
}
