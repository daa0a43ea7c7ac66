package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Packer;

/** A copy on the host of each carrier's column, with the mass that it has grown and melted and the heat that it has gained. */
public final class Ledgers {
    private final ColumnStore store;
    private final double[] columns;
    private final double[] growth;
    private final double[] heat;

    Ledgers(ColumnStore store, double[] columns, double[] growth, double[] heat) {
        this.store = store;
        this.columns = columns;
        this.growth = growth;
        this.heat = heat;
    }

    /** All the numbers of one carrier. */
    public double[] of(int id) {
        return new Packer()
                .add(Arrays.copyOfRange(columns, id * store.size(), (id + 1) * store.size()))
                .add(growth[2 * id], growth[2 * id + 1], heat[id])
                .toArray();
    }

    /** Tells a carrier's values, and its terms of the budgets. One that has left took its energy with it. */
    public void describe(
            int id,
            double mass,
            double thickness,
            boolean present,
            ObjDoubleConsumer<Variable> value,
            ObjDoubleConsumer<Total> term) {
        IntToDoubleFunction kept = part -> columns[id * store.size() + part];
        double energy = mass * store.specificEnergy(kept);
        value.accept(Variable.SNOW, store.snowDepth(kept, thickness));
        value.accept(Variable.SURFACE_TEMPERATURE, store.surfaceKelvin(kept));
        term.accept(Total.GROWN_MASS, growth[2 * id]);
        term.accept(Total.MELTED_MASS, growth[2 * id + 1]);
        term.accept(Total.ICE_ENERGY, present ? energy : 0);
        term.accept(Total.HEAT_INPUT, present ? heat[id] : heat[id] - energy);
    }
}
