package org.nilas.continuum.grid;

import java.util.Map;
import java.util.Optional;
import org.nilas.model.Total;
import org.nilas.physics.thermo.IceElements;

/** How the ice is advected from cell to cell: by particles, or by upwind fluxes. */
interface Transport {
    /** The ice, where the cells themselves hold it. */
    Optional<IceElements> eulerianIce();

    /** Called once, before the first step. */
    void initialize(AdvectedColumns advected);

    /** Finishes the advection of half a step, after the parcels have moved. */
    void advect();

    /** Recomputes each cell's mean thickness, concentration and packing. */
    void updateCells();

    /** Adds the mass that has crossed the open sides to a frame's totals. */
    void report(Map<Total, Double> totals);
}
