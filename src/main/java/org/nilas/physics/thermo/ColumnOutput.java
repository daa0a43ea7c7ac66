package org.nilas.physics.thermo;

import java.util.function.IntToDoubleFunction;
import org.nilas.compute.RealArray;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleOutput;
import org.nilas.particles.Selection;

/** What the columns add to a frame: snow depth, surface temperature, and the budgets of mass and heat. */
record ColumnOutput(IceElements ice, ColumnState columns, RealArray growth, RealArray heat) {
    /** A quantity of one column. */
    private interface Quantity {
        double of(IntToDoubleFunction row, double mass, double thickness);
    }

    /** The budgets count an absent element in the same way before and after it is removed. */
    void register() {
        ParticleOutput output = ice.store().output();
        output.variable(
                        Variable.SNOW,
                        elements -> where(
                                elements, 1, (row, mass, thickness) -> columns.snowDepth(row, thickness), Double.NaN))
                .variable(
                        Variable.SURFACE_TEMPERATURE,
                        elements ->
                                where(elements, 1, (row, mass, thickness) -> columns.surfaceKelvin(row), Double.NaN))
                .total(Total.ICE_ENERGY, elements -> energy(elements, 1))
                .budget(Total.GROWN_MASS, growth, 0)
                .budget(Total.MELTED_MASS, growth, 1)
                .total(Total.HEAT_INPUT, this::heatInput)
                .totalOfRemoved(Total.HEAT_INPUT, this::heatInput);
    }

    /** A quantity of the elements whose {@code present} flag has some value, and {@code otherwise} for the rest. */
    private double[] where(Selection elements, int flag, Quantity quantity, double otherwise) {
        double[] present = elements.get(ice.store().present);
        double[] rows = elements.get(columns.values);
        double[] mass = elements.get(ice.mass());
        double[] thickness = elements.get(ice.thickness());
        return elements.map(index -> present[index] == flag
                ? quantity.of(component -> rows[index * columns.width() + component], mass[index], thickness[index])
                : otherwise);
    }

    private double[] energy(Selection elements, int flag) {
        return where(elements, flag, (row, mass, thickness) -> mass * columns.specificEnergy(row), 0);
    }

    /** An element that has left the domain took its energy with it. */
    private double[] heatInput(Selection elements) {
        double[] gained = elements.get(heat);
        double[] exported = energy(elements, 0);
        return elements.map(index -> gained[index] - exported[index]);
    }
}
