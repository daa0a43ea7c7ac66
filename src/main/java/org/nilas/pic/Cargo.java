package org.nilas.pic;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.nilas.device.Element;
import org.nilas.thermo.Thermodynamics;
import org.nilas.twin.Numbers;
import org.nilas.twin.Workspace;

/**
 * The columns that move with the ice, and the ledger of the energy that crosses an open side with them.
 *
 * @param size how many numbers each has; 0 without thermodynamics
 */
record Cargo(Numbers columns, Numbers heat, int size, ToDoubleFunction<IntToDoubleFunction> energy) {
    static Cargo of(Optional<Thermodynamics> thermodynamics, Workspace workspace) {
        return thermodynamics
                .map(given -> new Cargo(
                        given.columns().values, given.heat(), given.columns().size(), given.columns()::specificEnergy))
                .orElseGet(() -> new Cargo(
                        workspace.numbers("columns", Element.DOUBLE, 1),
                        workspace.numbers("heat", Element.DOUBLE, 1),
                        0,
                        column -> 0));
    }

    /** Of a column in an array of them, J/kg. */
    double specificEnergy(Numbers kept, int slot) {
        return energy.applyAsDouble(part -> kept.get(slot * size + part));
    }
}
