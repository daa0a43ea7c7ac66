package org.nilas.io.output;

import com.google.common.collect.Lists;
import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToLongFunction;
import org.bytedeco.hdf5.H5D_chunk_iter_op_t;
import org.bytedeco.hdf5.global.hdf5;
import org.bytedeco.javacpp.LongPointer;
import org.bytedeco.javacpp.Pointer;
import org.nilas.io.Hdf5;
import org.nilas.io.checkpoint.RestorePoint;

/** Writes a NetCDF-4 file, which is HDF5 with dimension scales. Its methods throw the HDF5 library's exceptions. */
final class NetcdfWriter implements AutoCloseable {
    /** NetCDF's marker for a dimension that has no coordinate variable. */
    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.         0";

    /** Bounds the memory of the chunks that wait to be written. */
    private static final int CHUNKS_AT_ONCE = 64;

    private final long file;
    private final Map<String, Dataset> datasets = new LinkedHashMap<>();
    private final Map<String, Axis> axes = new HashMap<>();

    /** How values are stored. */
    enum Type {
        DOUBLE,
        INTEGER
    }

    /** A dimension. An unlimited one starts empty. */
    record Axis(String name, long length, boolean unlimited, long chunk) {}

    /** Values for a box of a variable, in which the last dimension varies fastest. */
    record Box(String name, long[] origin, long[] shape, double[] values) {}

    /** {@code chunk} is the shape of its chunks, and {@code fill} what it holds where nothing is written. */
    private record Dataset(long handle, List<String> axes, Type type, long[] chunk, OptionalDouble fill) {
        static Dataset of(long handle, List<String> axes, Type type, Map<String, Object> attributes) {
            return new Dataset(
                    handle,
                    axes,
                    type,
                    Hdf5.chunkShape(handle, axes.size()),
                    attributes.get("_FillValue") instanceof Number fill
                            ? OptionalDouble.of(fill.doubleValue())
                            : OptionalDouble.empty());
        }
    }

    /** An existing file is appended to; declaring its dimensions and variables again only opens them. */
    NetcdfWriter(Path path, Map<String, Object> attributes) {
        if (Files.exists(path)) {
            file = Hdf5.open(path, true);
        } else {
            file = Hdf5.create(path, 0);
            attributes.forEach((name, value) -> attribute(file, name, value));
        }
    }

    boolean has(String name) {
        return Hdf5.has(file, name);
    }

    boolean declares(String dimension) {
        return axes.containsKey(dimension);
    }

    long length(String dimension) {
        return axis(dimension).length();
    }

    private long open(String name, Type type, List<String> dimensions, Map<String, Object> attributes) {
        long handle = H5.H5Dopen(file, name, HDF5Constants.H5P_DEFAULT);
        datasets.put(name, Dataset.of(handle, dimensions, type, attributes));
        return handle;
    }

    /** Adds a dimension. With attributes it is also a coordinate variable of the same name. */
    void dimension(Axis axis, Type type, Map<String, Object> attributes) {
        if (has(axis.name())) {
            axes.put(
                    axis.name(),
                    new Axis(
                            axis.name(),
                            Hdf5.length(open(axis.name(), type, List.of(axis.name()), attributes)),
                            axis.unlimited(),
                            axis.chunk()));
            return;
        }
        axes.put(axis.name(), axis);
        long handle = create(axis.name(), type, List.of(axis.name()), attributes);
        Hdf5.call(
                "making a dimension",
                () -> hdf5.H5DSset_scale(handle, attributes.isEmpty() ? BARE_DIMENSION : axis.name()));
    }

    /** Adds a variable. A _FillValue attribute also sets the HDF5 fill value. */
    void variable(String name, Type type, List<String> dimensions, Map<String, Object> attributes) {
        if (has(name)) {
            long handle = open(name, type, dimensions, attributes);
            if (dimensions.stream().map(this::axis).anyMatch(Axis::unlimited)) {
                H5.H5Dset_extent(handle, sizes(dimensions, Axis::length));
            }
            return;
        }
        long handle = create(name, type, dimensions, attributes);
        for (int position = 0; position < dimensions.size(); position++) {
            int axis = position;
            Hdf5.call(
                    "attaching a dimension",
                    () -> hdf5.H5DSattach_scale(
                            handle, dataset(dimensions.get(axis)).handle(), axis));
        }
    }

    /** Extends an unlimited dimension, and every variable along it, to at least {@code length}. */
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
        Hdf5.write(dataset(name).handle(), origin, shape, values);
    }

    /** The length of a variable's chunks along its last dimension. */
    int chunkLength(String name) {
        long[] chunk = dataset(name).chunk();
        return (int) chunk[chunk.length - 1];
    }

    /** Writes boxes that begin where chunks do, compressed on all cores. The rest of each chunk that they reach into is left empty. */
    void writeChunks(List<Box> boxes) {
        List<Map.Entry<Box, long[]>> places = boxes.stream()
                .flatMap(box ->
                        Chunk.corners(box.shape(), dataset(box.name()).chunk()).map(corner -> Map.entry(box, corner)))
                .toList();
        for (List<Map.Entry<Box, long[]>> batch : Lists.partition(places, CHUNKS_AT_ONCE)) {
            List<Optional<Chunk>> chunks = batch.parallelStream()
                    .map(place -> encode(place.getKey(), place.getValue()))
                    .toList();
            for (int index = 0; index < batch.size(); index++) {
                String name = batch.get(index).getKey().name();
                chunks.get(index).ifPresent(chunk -> writeChunk(name, chunk));
            }
        }
    }

    void writeChunk(String name, Chunk chunk) {
        Hdf5.writeChunk(dataset(name).handle(), chunk.origin(), chunk.bytes());
    }

    private Optional<Chunk> encode(Box box, long[] corner) {
        Dataset dataset = dataset(box.name());
        return Chunk.of(box, corner, dataset.chunk(), dataset.fill(), dataset.type() == Type.INTEGER);
    }

    /** Byte ranges of the chunks of multidimensional variables. One-dimensional ones may rewrite their last chunk. */
    List<RestorePoint.ByteRange> finishedChunks() {
        List<RestorePoint.ByteRange> chunks = new ArrayList<>();
        try (H5D_chunk_iter_op_t collector = new H5D_chunk_iter_op_t() {
            @Override
            public int call(LongPointer origin, int filters, long address, long bytes, Pointer unused) {
                chunks.add(new RestorePoint.ByteRange(address, address + bytes));
                return 0;
            }
        }) {
            // A resumed file also holds variables that have not been declared again yet.
            for (long index = 0; index < H5.H5Gget_info(file).nlinks; index++) {
                String name = H5.H5Lget_name_by_idx(
                        file,
                        ".",
                        HDF5Constants.H5_INDEX_NAME,
                        HDF5Constants.H5_ITER_INC,
                        index,
                        HDF5Constants.H5P_DEFAULT);
                try (Hdf5.Handle dataset =
                                new Hdf5.Handle(H5.H5Dopen(file, name, HDF5Constants.H5P_DEFAULT), H5::H5Dclose);
                        Hdf5.Handle space = new Hdf5.Handle(H5.H5Dget_space(dataset.id()), H5::H5Sclose)) {
                    if (H5.H5Sget_simple_extent_ndims(space.id()) > 1) {
                        Hdf5.call(
                                "listing the chunks",
                                () -> hdf5.H5Dchunk_iter(dataset.id(), HDF5Constants.H5P_DEFAULT, collector, null));
                    }
                }
            }
        }
        return chunks;
    }

    /** Leaves a valid file on disk, even if the program is killed next. */
    void flush() {
        H5.H5Fflush(file, HDF5Constants.H5F_SCOPE_GLOBAL);
    }

    @Override
    public void close() {
        datasets.values().forEach(dataset -> H5.H5Dclose(dataset.handle()));
        H5.H5Fclose(file);
    }

    private long create(String name, Type type, List<String> dimensions, Map<String, Object> attributes) {
        long[] maxSizes = sizes(dimensions, axis -> axis.unlimited() ? HDF5Constants.H5S_UNLIMITED : axis.length());
        long stored = type == Type.DOUBLE ? HDF5Constants.H5T_NATIVE_DOUBLE : HDF5Constants.H5T_NATIVE_INT32;
        try (Hdf5.Handle creation = Hdf5.propertyList(HDF5Constants.H5P_DATASET_CREATE);
                Hdf5.Handle space = Hdf5.space(sizes(dimensions, Axis::length), maxSizes)) {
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
            datasets.put(name, Dataset.of(handle, dimensions, type, attributes));
            attributes.forEach((key, value) -> attribute(handle, key, value));
            return handle;
        }
    }

    /** The value is an {@code Integer}, a {@code Double}, a {@code double[]} or text. */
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
        } else if (value instanceof double[] reals) {
            ByteBuffer list = ByteBuffer.allocate(reals.length * Double.BYTES).order(ByteOrder.nativeOrder());
            list.asDoubleBuffer().put(reals);
            attribute(owner, name, HDF5Constants.H5T_NATIVE_DOUBLE, list.array(), reals.length);
        } else {
            byte[] text = value.toString().getBytes(StandardCharsets.UTF_8);
            try (Hdf5.Handle type = new Hdf5.Handle(H5.H5Tcopy(HDF5Constants.H5T_C_S1), H5::H5Tclose)) {
                H5.H5Tset_size(type.id(), text.length);
                attribute(owner, name, type.id(), text);
            }
        }
    }

    private static void attribute(long owner, String name, long type, byte[] bytes, long... shape) {
        try (Hdf5.Handle space = Hdf5.space(shape, shape);
                Hdf5.Handle attribute = new Hdf5.Handle(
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
}
