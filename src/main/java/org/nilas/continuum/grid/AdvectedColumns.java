package org.nilas.continuum.grid;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * The columns that move with the ice, and the ledger of the energy that crosses an open side with them.
 *
 * @param size how many numbers each has; 0 without thermodynamics
 */
record AdvectedColumns(RealArray columns, RealArray heat, int size, ToDoubleFunction<IntToDoubleFunction> energy) {
    static AdvectedColumns of(Optional<Thermodynamics> thermodynamics, Workspace workspace) {
        return thermodynamics
                .map(given -> new AdvectedColumns(
                        given.columns().values, given.heat(), given.columns().width(), given.columns()::specificEnergy))
                .orElseGet(() -> new AdvectedColumns(
                        workspace.numbers("columns", Element.DOUBLE, 1),
                        workspace.numbers("heat", Element.DOUBLE, 1),
                        0,
                        column -> 0));
    }

    /** Of a column in an array of them, J/kg. */
    double specificEnergy(RealArray kept, int slot) {
        return energy.applyAsDouble(part -> kept.get(slot * size + part));
    }
}
