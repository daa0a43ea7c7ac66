package org.nilas.io.input.grid.netcdf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import ucar.ma2.Array;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;
import ucar.nc2.constants.CDM;
import ucar.unidata.io.RandomAccessFile;

/** A NetCDF-4 file in the layout of HDF5 1.8, which nearly all have, read by netCDF-Java. */
final class NetcdfJavaStore implements NetcdfStore {
    private final NetcdfFile file;
    private final List<StoredVariable> variables = new ArrayList<>();
    private final IdentityHashMap<StoredVariable, Variable> sources = new IdentityHashMap<>();

    NetcdfJavaStore(Path path) throws IOException {
        // Given a file name, the library would unpack .gz and .zip files, and look for an index file.
        RandomAccessFile bytes = new RandomAccessFile(path.toAbsolutePath().toString(), "r");
        try {
            file = NetcdfFile.open(bytes, "local", null, null);
            for (Variable source : file.getVariables()) {
                StoredVariable variable = describe(source);
                variables.add(variable);
                sources.put(variable, source);
            }
        } catch (IOException | RuntimeException exception) {
            bytes.close();
            throw exception;
        }
    }

    private static StoredVariable describe(Variable variable) {
        StoredVariable.Type type =
                switch (variable.getDataType()) {
                    case BYTE -> StoredVariable.Type.BYTE;
                    case SHORT -> StoredVariable.Type.SHORT;
                    case INT -> StoredVariable.Type.INT;
                    case LONG -> StoredVariable.Type.LONG;
                    case FLOAT -> StoredVariable.Type.FLOAT;
                    case DOUBLE -> StoredVariable.Type.DOUBLE;
                    default -> StoredVariable.Type.OTHER;
                };
        return new StoredVariable(
                variable.getParentGroup().isRoot()
                        ? ""
                        : variable.getParentGroup().getFullName() + "/",
                variable.getShortName(),
                type,
                variable.isUnsigned(),
                variable.getDimensions().stream()
                        .map(dimension -> String.valueOf(dimension.getShortName()))
                        .toList(),
                variable.getShape(),
                chunkOf(variable),
                attributes(variable.getAttributes()));
    }

    private static int[] chunkOf(Variable variable) {
        Attribute sizes = variable.findAttribute(CDM.CHUNK_SIZES);
        return IntStream.range(0, variable.getRank())
                .map(axis -> sizes != null && sizes.getLength() == variable.getRank() && !sizes.isString()
                        ? sizes.getNumericValue(axis).intValue()
                        : 1)
                .toArray();
    }

    private static Attributes attributes(List<Attribute> attributes) {
        Map<String, List<Object>> byName = new LinkedHashMap<>();
        attributes.forEach(attribute -> byName.put(
                attribute.getShortName(),
                IntStream.range(0, attribute.getLength())
                        .mapToObj(attribute::getValue)
                        .filter(Objects::nonNull)
                        .toList()));
        return new Attributes(byName);
    }

    @Override
    public List<StoredVariable> variables() {
        return variables;
    }

    @Override
    public Attributes globalAttributes() {
        return attributes(file.getGlobalAttributes());
    }

    @Override
    public void read(StoredVariable variable, int[] origin, int[] shape, double[] values) throws IOException {
        try {
            Array array = Objects.requireNonNull(sources.get(variable)).read(origin, shape);
            if (array.getStorage() instanceof double[] stored && stored.length == values.length) {
                System.arraycopy(stored, 0, values, 0, values.length);
            } else {
                Arrays.setAll(values, array::getDouble);
            }
        } catch (InvalidRangeException exception) {
            throw new IOException(exception);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
