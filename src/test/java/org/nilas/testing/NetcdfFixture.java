package org.nilas.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;

/** Writes small NetCDF 3 files with Unidata's own writer. */
public final class NetcdfFixture {
    private final Map<String, double[]> axes = new LinkedHashMap<>();
    private final List<Item> items = new ArrayList<>();

    private record Item(
            String name,
            DataType type,
            String dimensions,
            ToDoubleFunction<Map<String, Double>> value,
            Object[] attributes) {}

    /** Attributes are names and values in turn. */
    public NetcdfFixture axis(String name, String units, double[] values, Object... attributes) {
        axes.put(name, values);
        return variable(
                name,
                name,
                at -> at.get(name),
                Stream.concat(Stream.of("units", units), Stream.of(attributes)).toArray());
    }

    public static double[] range(double first, double step, int count) {
        return IntStream.range(0, count)
                .mapToDouble(index -> first + step * index)
                .toArray();
    }

    /** The value is given the coordinates of each element by name. */
    public NetcdfFixture variable(
            String name, String dimensions, ToDoubleFunction<Map<String, Double>> value, Object... attributes) {
        items.add(new Item(name, DataType.DOUBLE, dimensions, value, attributes));
        return this;
    }

    public NetcdfFixture shorts(
            String name, String dimensions, ToDoubleFunction<Map<String, Double>> value, Object... attributes) {
        items.add(new Item(name, DataType.SHORT, dimensions, at -> Math.rint(value.applyAsDouble(at)), attributes));
        return this;
    }

    /** The variable "crs", describing EPSG:3413. */
    public NetcdfFixture polarMapping() {
        return variable(
                "crs",
                "",
                at -> 0,
                "grid_mapping_name",
                "polar_stereographic",
                "straight_vertical_longitude_from_pole",
                -45.0,
                "latitude_of_projection_origin",
                90.0,
                "standard_parallel",
                70.0);
    }

    public Path write(Path path) {
        try {
            NetcdfFileWriter writer = NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
            axes.forEach((name, values) -> writer.addDimension(null, name, values.length));
            List<ucar.nc2.Variable> variables =
                    items.stream().map(item -> declare(writer, item)).toList();
            writer.create();
            for (int index = 0; index < items.size(); index++) {
                writer.write(
                        variables.get(index),
                        values(items.get(index), variables.get(index).getShape()));
            }
            writer.close();
            return path;
        } catch (IOException | InvalidRangeException exception) {
            throw new IllegalStateException(exception);
        }
    }

    private static ucar.nc2.Variable declare(NetcdfFileWriter writer, Item item) {
        ucar.nc2.Variable variable = writer.addVariable(null, item.name(), item.type(), item.dimensions());
        for (int index = 0; index < item.attributes().length; index += 2) {
            String name = (String) item.attributes()[index];
            Object value = item.attributes()[index + 1];
            variable.addAttribute(
                    value instanceof Number number ? new Attribute(name, number) : new Attribute(name, (String) value));
        }
        return variable;
    }

    private Array values(Item item, int[] shape) {
        Array array = Array.factory(item.type(), shape);
        String[] names = item.dimensions().split(" ");
        Map<String, Double> at = new HashMap<>();
        for (int element = 0; element < array.getSize(); element++) {
            int rest = element;
            for (int position = shape.length - 1; position >= 0; position--) {
                at.put(names[position], axes.get(names[position])[rest % shape[position]]);
                rest /= shape[position];
            }
            array.setDouble(element, item.value().applyAsDouble(at));
        }
        return array;
    }
}
