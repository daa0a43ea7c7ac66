package org.nilas.continuum.grid;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * The thermodynamic columns that move with the ice. Without thermodynamics the arrays are placeholders for the kernels' parameters.
 * Kernel: kernels/continuum/grid/advected_columns.cl.
 *
 * @param heat the energy that each element has been given, which includes what crosses an open side, J
 * @param width how many numbers a column has; 0 without thermodynamics
 */
record AdvectedColumns(RealArray columns, RealArray heat, int width, ToDoubleFunction<IntToDoubleFunction> energy) {
    static AdvectedColumns of(Optional<Thermodynamics> thermodynamics, Workspace workspace) {
        return thermodynamics
                .map(given -> new AdvectedColumns(
                        given.columns().values, given.heat, given.columns().width(), given.columns()::specificEnergy))
                .orElseGet(() -> new AdvectedColumns(
                        workspace.reals(Field.of("columns", Element.DOUBLE).paddedTo(1), 1),
                        workspace.reals(Field.of("heat", Element.DOUBLE).paddedTo(1), 1),
                        0,
                        column -> 0));
    }

    /** The energy of one row of an array of columns, J/kg. */
    double specificEnergy(RealArray rows, int slot) {
        return energy.applyAsDouble(part -> rows.get(slot, part));
    }
}
