package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.units.Dimension;

/**
 * What is kept of each carrier's column between its steps, by id: the layers' enthalpy, the snow's, and the surface's
 * temperature. The energies are per kg of ice, so ridging leaves them as they are and columns mix by mass.
 */
public final class ColumnStore {
    /** The host takes this many at a time, as all of them may fill a gigabyte. */
    private static final int BLOCK = 1 << 16;

    public final RealArray values;

    private final ThermoParameters parameters;
    private final Carriers carriers;
    private final SeaIce ice;
    private final int layers;

    ColumnStore(ThermoParameters parameters, Carriers carriers, int count, Workspace workspace) {
        this.parameters = parameters;
        this.carriers = carriers;
        ice = new SeaIce(parameters);
        layers = parameters.layers();
        values = workspace.numbers("columns", Element.DOUBLE, (long) count * size());
    }

    /** How many numbers each has. */
    public int size() {
        return layers + 2;
    }

    /** One of the numbers of ice that has just frozen. */
    public double fresh(int part) {
        return part < layers ? ice.frozen(part) : part == layers ? 0 : parameters.freezingPoint();
    }

    /** J/kg, from a column's numbers. */
    public double specificEnergy(IntToDoubleFunction kept) {
        double sum = 0;
        for (int layer = 0; layer < layers; layer++) {
            sum += kept.applyAsDouble(layer);
        }
        return sum / layers + kept.applyAsDouble(layers);
    }

    /** kg/m². */
    private double snow(IntToDoubleFunction kept, double thickness) {
        return -kept.applyAsDouble(layers) / parameters.latentHeat() * parameters.density() * thickness;
    }

    double snowDepth(IntToDoubleFunction kept, double thickness) {
        return Math.abs(snow(kept, thickness)) / Column.SNOW_DENSITY;
    }

    double surfaceKelvin(IntToDoubleFunction kept) {
        return kept.applyAsDouble(layers + 1) + Dimension.ZERO_CELSIUS;
    }

    private Column unpack(IntToDoubleFunction kept, double thickness, Weather weather) {
        Column column = new Column(parameters, weather);
        Arrays.setAll(column.enthalpy, kept);
        column.thickness = thickness;
        column.snow = snow(kept, thickness);
        column.surface = kept.applyAsDouble(layers + 1);
        return column;
    }

    int owner(int slot) {
        return carriers.ids().isPresent() ? carriers.ids().get().get(slot) : slot;
    }

    /** Twin of {@code loadColumn}. */
    Column load(int slot, double thickness, Weather weather) {
        int first = owner(slot) * size();
        return unpack(part -> values.get(first + part), thickness, weather);
    }

    /** Twin of {@code storeColumn}. */
    void keep(int slot, Column column) {
        int first = owner(slot) * size();
        for (int layer = 0; layer < layers; layer++) {
            values.set(first + layer, column.enthalpy[layer]);
        }
        values.set(first + layers, keptSnow(column.snow, column.thickness));
        values.set(first + layers + 1, column.surface);
    }

    private double keptSnow(double snow, double thickness) {
        return snow > 0 ? -snow * parameters.latentHeat() / (parameters.density() * thickness) : 0;
    }

    /** A copy of the column in a slot, wherever the arrays are. */
    Column read(int slot, Weather weather) {
        double[] kept = values.read(
                size() * carriers.ids().map(ids -> ids.read(slot, 1)[0]).orElse(slot), size());
        return unpack(part -> kept[part], carriers.thickness().read(slot, 1)[0], weather);
    }

    private int[] slotsById(int count) {
        int[] slots = IntStream.range(0, count).toArray();
        carriers.ids()
                .map(ids -> ids.read(0, count))
                .ifPresent(ids -> IntStream.range(0, count).forEach(slot -> slots[ids[slot]] = slot));
        return slots;
    }

    void laySnow(int count, InitialField depth) {
        double[] position = carriers.position().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] slots = slotsById(count);
        for (int from = 0; from < count; from += BLOCK) {
            int first = from;
            double[] kept = new double[Math.min(BLOCK, count - first) * size()];
            IntStream.range(0, kept.length / size())
                    .parallel()
                    .filter(index -> thickness[slots[first + index]] > 0)
                    .forEach(index -> {
                        int slot = slots[first + index];
                        double metres = depth.at(
                                Vector.at(position, slot), value -> value >= 0, "Snow must be 0 m deep or more.");
                        kept[index * size() + layers] = keptSnow(metres * Column.SNOW_DENSITY, thickness[slot]);
                    });
            values.writeNumbers(first * size(), kept);
        }
    }

    /** Adds the heat budget, given all that the carriers have gained; those that have left took their energy with them. */
    Map<Variable, double[]> report(int count, double gained, Map<Total, Double> totals) {
        int[] slots = slotsById(count);
        double[] mass = carriers.mass().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] present = carriers.present().read(0, count);
        DoubleSummaryStatistics held = new DoubleSummaryStatistics();
        DoubleSummaryStatistics gone = new DoubleSummaryStatistics();
        double[] snow = new double[count];
        double[] surface = new double[count];
        for (int first = 0; first < count; first += BLOCK) {
            double[] block = values.read(first * size(), Math.min(BLOCK, count - first) * size());
            for (int id = first; id < Math.min(first + BLOCK, count); id++) {
                int offset = (id - first) * size();
                IntToDoubleFunction kept = part -> block[offset + part];
                boolean here = present[slots[id]] != 0;
                (here ? held : gone).accept(mass[slots[id]] * specificEnergy(kept));
                snow[id] = here ? snowDepth(kept, thickness[slots[id]]) : Double.NaN;
                surface[id] = here ? surfaceKelvin(kept) : Double.NaN;
            }
        }
        totals.put(Total.ICE_ENERGY, held.getSum());
        totals.put(Total.HEAT_INPUT, gained - gone.getSum());
        return Map.of(Variable.SNOW, snow, Variable.SURFACE_TEMPERATURE, surface);
    }
}
