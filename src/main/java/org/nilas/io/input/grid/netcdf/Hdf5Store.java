package org.nilas.io.input.grid.netcdf;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.io.Hdf5;
import org.nilas.io.Hdf5.Handle;

/**
 * A NetCDF-4 file in the layout of HDF5 1.10 and later, which netCDF-Java cannot read, read by the HDF5 library. A dimension is a
 * dataset, to which the attribute DIMENSION_LIST of each variable refers.
 */
final class Hdf5Store implements NetcdfStore {
    /** Groups may link to each other in a loop. */
    private static final int MAX_GROUP_DEPTH = 8;

    private static final String DIMENSION_LIST = "DIMENSION_LIST";

    private final long file;
    private final List<StoredVariable> variables = new ArrayList<>();

    Hdf5Store(Path path) {
        file = Hdf5.open(path, false);
        try {
            addGroup("", 0);
        } catch (RuntimeException exception) {
            close();
            throw exception;
        }
    }

    private Handle object(String name) {
        return new Handle(H5.H5Oopen(file, "/" + name, HDF5Constants.H5P_DEFAULT), H5::H5Oclose);
    }

    private void addGroup(String group, int depth) {
        long members = H5.H5Gget_info_by_name(file, "/" + group, HDF5Constants.H5P_DEFAULT).nlinks;
        for (long member = 0; member < members; member++) {
            String name = H5.H5Lget_name_by_idx(
                    file,
                    "/" + group,
                    HDF5Constants.H5_INDEX_NAME,
                    HDF5Constants.H5_ITER_INC,
                    member,
                    HDF5Constants.H5P_DEFAULT);
            // Other kinds of link may lead out of the file.
            if (H5.H5Lget_info(file, "/" + group + name, HDF5Constants.H5P_DEFAULT).type
                    != HDF5Constants.H5L_TYPE_HARD) {
                continue;
            }
            try (Handle object = object(group + name)) {
                int kind = H5.H5Iget_type(object.id());
                if (kind == HDF5Constants.H5I_DATASET) {
                    addVariable(group, name, object.id());
                } else if (kind == HDF5Constants.H5I_GROUP && depth < MAX_GROUP_DEPTH) {
                    addGroup(group + name + "/", depth + 1);
                }
            }
        }
    }

    private void addVariable(String group, String name, long dataset) {
        Attributes attributes = attributes(dataset);
        if (attributes.text("NAME").orElse("").startsWith("This is a netCDF dimension but not")) {
            return;
        }
        try (Handle space = new Handle(H5.H5Dget_space(dataset), H5::H5Sclose);
                Handle type = new Handle(H5.H5Dget_type(dataset), H5::H5Tclose)) {
            long[] shape = new long[H5.H5Sget_simple_extent_ndims(space.id())];
            if (shape.length > 0) {
                H5.H5Sget_simple_extent_dims(space.id(), shape, null);
            }
            StoredVariable.Type stored = typeOf(type.id());
            variables.add(new StoredVariable(
                    group,
                    name,
                    stored,
                    stored.isIntegral() && H5.H5Tget_sign(type.id()) == HDF5Constants.H5T_SGN_NONE,
                    dimensions(name, dataset, shape),
                    Arrays.stream(shape).mapToInt(Math::toIntExact).toArray(),
                    Arrays.stream(Hdf5.chunkShape(dataset, shape.length))
                            .mapToInt(Math::toIntExact)
                            .toArray(),
                    attributes));
        }
    }

    private static StoredVariable.Type typeOf(long type) {
        int kind = H5.H5Tget_class(type);
        long bytes = H5.H5Tget_size(type);
        return Stream.of(StoredVariable.Type.values())
                .filter(known -> known != StoredVariable.Type.OTHER && known.bytes() == bytes)
                .filter(known -> kind == (known.isIntegral() ? HDF5Constants.H5T_INTEGER : HDF5Constants.H5T_FLOAT))
                .findFirst()
                .orElse(StoredVariable.Type.OTHER);
    }

    private List<String> dimensions(String name, long dataset, long[] shape) {
        if (shape.length == 0 || !H5.H5Aexists(dataset, DIMENSION_LIST)) {
            return shape.length == 1
                    ? List.of(name)
                    : Arrays.stream(shape)
                            .mapToObj(length -> "unnamed_" + length)
                            .toList();
        }
        try (Handle attribute = attribute(dataset, DIMENSION_LIST);
                Handle type = new Handle(H5.H5Aget_type(attribute.id()), H5::H5Tclose)) {
            Object[] references = new ArrayList<?>[Math.max(shape.length, length(attribute))];
            // The library adds to these lists, and crashes if they are absent.
            Arrays.setAll(references, index -> new ArrayList<>());
            H5.H5AreadVL(attribute.id(), type.id(), references);
            return Stream.of(references)
                    .limit(shape.length)
                    .map(scales ->
                            H5.H5Rget_name_string(file, HDF5Constants.H5R_OBJECT, (byte[]) ((List<?>) scales).get(0)))
                    .map(path -> path.substring(path.lastIndexOf('/') + 1))
                    .toList();
        }
    }

    private static Handle attribute(long owner, String name) {
        return new Handle(H5.H5Aopen(owner, name, HDF5Constants.H5P_DEFAULT), H5::H5Aclose);
    }

    private static int length(Handle attribute) {
        try (Handle space = new Handle(H5.H5Aget_space(attribute.id()), H5::H5Sclose)) {
            return Math.toIntExact(H5.H5Sget_simple_extent_npoints(space.id()));
        }
    }

    private static Attributes attributes(long owner) {
        Map<String, List<Object>> byName = new LinkedHashMap<>();
        long count = H5.H5Oget_info(owner).num_attrs;
        for (long index = 0; index < count; index++) {
            String name = H5.H5Aget_name_by_idx(
                    owner,
                    ".",
                    HDF5Constants.H5_INDEX_NAME,
                    HDF5Constants.H5_ITER_INC,
                    index,
                    HDF5Constants.H5P_DEFAULT);
            try (Handle attribute = attribute(owner, name);
                    Handle type = new Handle(H5.H5Aget_type(attribute.id()), H5::H5Tclose)) {
                int length = length(attribute);
                byName.put(
                        name,
                        length == 0
                                ? List.of()
                                : H5.H5Tget_class(type.id()) == HDF5Constants.H5T_STRING
                                        ? texts(attribute.id(), type.id(), length)
                                        : numbers(attribute.id(), typeOf(type.id()), length));
            }
        }
        return new Attributes(byName);
    }

    private static List<Object> texts(long attribute, long type, int length) {
        if (H5.H5Tis_variable_str(type)) {
            Object[] texts = new String[length];
            H5.H5Aread_VLStrings(attribute, type, texts);
            return Stream.of(texts).filter(Objects::nonNull).toList();
        }
        int size = Math.toIntExact(H5.H5Tget_size(type));
        byte[] bytes = new byte[Math.multiplyExact(size, length)];
        H5.H5Aread(attribute, type, bytes);
        return IntStream.range(0, length)
                .<Object>mapToObj(index ->
                        new String(bytes, index * size, size, StandardCharsets.UTF_8).replaceFirst("(?s)\0.*", ""))
                .toList();
    }

    private static List<Object> numbers(long attribute, StoredVariable.Type type, int length) {
        if (type == StoredVariable.Type.OTHER) {
            return List.of();
        }
        double[] numbers = new double[length];
        H5.H5Aread_double(attribute, HDF5Constants.H5T_NATIVE_DOUBLE, numbers);
        return Arrays.stream(numbers).mapToObj(type::boxed).toList();
    }

    @Override
    public List<StoredVariable> variables() {
        return variables;
    }

    @Override
    public Attributes globalAttributes() {
        try (Handle root = object("")) {
            return attributes(root.id());
        }
    }

    @Override
    public void read(StoredVariable variable, int[] origin, int[] shape, double[] values) {
        try (Handle dataset = object(variable.fullName())) {
            if (shape.length == 0) {
                read(dataset, HDF5Constants.H5S_ALL, HDF5Constants.H5S_ALL, values);
            } else {
                Hdf5.inBox(
                        dataset.id(),
                        Arrays.stream(origin).asLongStream().toArray(),
                        Arrays.stream(shape).asLongStream().toArray(),
                        (held, stored) -> read(dataset, held, stored, values));
            }
        }
    }

    private static void read(Handle dataset, long held, long stored, double[] values) {
        H5.H5Dread_double(
                dataset.id(), HDF5Constants.H5T_NATIVE_DOUBLE, held, stored, HDF5Constants.H5P_DEFAULT, values);
    }

    @Override
    public void close() {
        H5.H5Fclose(file);
    }
}
