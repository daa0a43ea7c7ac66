package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;
import org.nilas.units.Dimension;

/**
 * The field that holds each element's column between steps: the enthalpy of each layer, that of the snow, and the surface
 * temperature. The enthalpies are per kg of ice, so ridging leaves them unchanged and columns mix by mass.
 * Kernel: kernels/physics/thermo/thermo.cl.
 */
public final class ColumnState {
    /** The host fills this many rows at a time, as all of them may take a gigabyte. */
    private static final int BLOCK = 1 << 16;

    /** One row for each slot. Kernels know it as {@code columns}. */
    public final RealArray values;

    private final ThermoParameters parameters;
    private final IceElements ice;
    private final SeaIce seaIce;
    private final int layers;

    ColumnState(ThermoParameters parameters, IceElements ice) {
        this.parameters = parameters;
        this.ice = ice;
        seaIce = new SeaIce(parameters);
        layers = parameters.layers();
        values = ice.store().reals(field("columns", layers), Use.SAVED);
    }

    /** The declaration of an array of columns. */
    public static Field field(String name, int layers) {
        return Field.of(name, Element.DOUBLE)
                .withArray("enthalpy", layers, "J kg-1", 1e3)
                .with("snowEnthalpy", "J kg-1", 1e2)
                .with("surfaceTemperature", "degC", 1);
    }

    /** How many numbers a row has. */
    public int width() {
        return layers + 2;
    }

    /** One component of the row of ice that has just frozen. */
    public double ofNewIce(int component) {
        return component < layers ? seaIce.frozen(component) : component == layers ? 0 : parameters.freezingPoint();
    }

    /** The energy of a row's ice and snow, per kg of ice, J/kg. */
    public double specificEnergy(IntToDoubleFunction row) {
        double sum = 0;
        for (int layer = 0; layer < layers; layer++) {
            sum += row.applyAsDouble(layer);
        }
        return sum / layers + row.applyAsDouble(layers);
    }

    /** For a reference method: the same for the row in a slot. */
    public double specificEnergy(int slot) {
        return specificEnergy(component -> values.get(slot, component));
    }

    /** For a reference method: mixes some mass of ice that has just frozen into a column of another. */
    public void addNewIce(int slot, double mass, double added) {
        for (int component = 0; component < width(); component++) {
            values.set(
                    slot,
                    component,
                    (mass * values.get(slot, component) + added * ofNewIce(component)) / (mass + added));
        }
    }

    /** kg/m². */
    private double snowMass(IntToDoubleFunction row, double thickness) {
        return -row.applyAsDouble(layers) / parameters.latentHeat() * parameters.density() * thickness;
    }

    private double snowEnthalpy(double snowMass, double thickness) {
        return snowMass > 0 ? -snowMass * parameters.latentHeat() / (parameters.density() * thickness) : 0;
    }

    double snowDepth(IntToDoubleFunction row, double thickness) {
        return Math.abs(snowMass(row, thickness)) / Column.SNOW_DENSITY;
    }

    double surfaceKelvin(IntToDoubleFunction row) {
        return row.applyAsDouble(layers + 1) + Dimension.ZERO_CELSIUS;
    }

    Column loadColumn(IntToDoubleFunction row, double thickness, Weather weather) {
        Column column = new Column(parameters, weather);
        Arrays.setAll(column.enthalpy, row);
        column.thickness = thickness;
        column.snow = snowMass(row, thickness);
        column.surface = row.applyAsDouble(layers + 1);
        return column;
    }

    void storeColumn(int slot, Column column) {
        for (int layer = 0; layer < layers; layer++) {
            values.set(slot, layer, column.enthalpy[layer]);
        }
        values.set(slot, layers, snowEnthalpy(column.snow, column.thickness));
        values.set(slot, layers + 1, column.surface);
    }

    /** A copy of the column in a slot, on any back end. */
    Column read(int slot, Weather weather) {
        double[] row = values.read(slot, 1);
        return loadColumn(component -> row[component], ice.thickness().read(slot, 1)[0], weather);
    }

    /** Gives the first slots their initial snow, and zeros for the rest of their rows. */
    void laySnow(int count, InitialField depth) {
        for (int first = 0; first < count; first += BLOCK) {
            int length = Math.min(BLOCK, count - first);
            double[] position = ice.position().read(first, length);
            double[] thickness = ice.thickness().read(first, length);
            double[] rows = new double[length * width()];
            IntStream.range(0, length)
                    .parallel()
                    .filter(row -> thickness[row] > 0)
                    .forEach(row -> {
                        double metres = depth.at(
                                Vector.at(position, row), value -> value >= 0, "Snow must be 0 m deep or more.");
                        rows[row * width() + layers] = snowEnthalpy(metres * Column.SNOW_DENSITY, thickness[row]);
                    });
            values.writeNumbers(first, rows);
        }
    }
}
