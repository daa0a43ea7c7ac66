package org.nilas.continuum;

import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.particles.CellList;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.Thermodynamics;

/** Gives the mixed layer's heat to the parcels or cells that hold the ice. Kernel: kernels/continuum/melting.cl. */
final class Melting {
    private final MixedLayer water;
    private final Thermodynamics thermodynamics;
    private final IceElements ice;
    private final Parcels parcels;
    private final CellFields cells;
    private final boolean eulerian;
    private final Scalar growthTime;
    private final KernelPair sumIce;
    private final KernelPair meltElements;

    Melting(
            MixedLayer water,
            Thermodynamics thermodynamics,
            Scheme scheme,
            IceElements ice,
            Workspace workspace,
            KernelModule module) {
        this.water = water;
        this.thermodynamics = thermodynamics;
        this.ice = ice;
        parcels = scheme.parcels();
        cells = scheme.cells();
        eulerian = scheme.eulerianIce().isPresent();
        growthTime = workspace.scalar("growthTime");
        sumIce = module.pair("sumIce", Thermodynamics.PHASE, this::sumIce);
        meltElements = module.pair("meltElements", Thermodynamics.PHASE, this::meltElement);
    }

    /** Tells the water what ice it bears. The cells' ice and the cell list must be up to date. */
    void cover() {
        sumIce.run(water.grid.cells());
    }

    /** Melts the edges, and sets the flux that will melt the base. */
    void melt() {
        meltElements.run(ice.store().count());
    }

    private boolean hasIce(int slot) {
        return ice.store().present.get(slot) != 0 && ice.mass().get(slot) > 0;
    }

    private double areaOf(int slot) {
        return ice.mass().get(slot)
                / (thermodynamics.parameters().density() * ice.thickness().get(slot));
    }

    private double heatToMelt(int slot) {
        return -ice.mass().get(slot) * thermodynamics.columns().specificEnergy(slot);
    }

    private void sumIce(int cell) {
        double area = 0;
        double energy = 0;
        int end = eulerian ? cell + 1 : parcels.cells.start(cell + 1);
        for (int entry = eulerian ? cell : parcels.cells.start(cell); entry < end; entry++) {
            int slot = eulerian ? cell : parcels.cells.member(entry);
            if (hasIce(slot)) {
                area += areaOf(slot);
                energy += heatToMelt(slot);
            }
        }
        water.cover.set(cell, MixedLayer.AREA, area);
        water.cover.set(cell, MixedLayer.ENERGY, energy);
        water.cover.set(cell, MixedLayer.VELOCITY, cells.velocity().vector(cell));
        water.cover.set(cell, MixedLayer.CONCENTRATION, cells.concentration(cell));
    }

    private void meltElement(int slot) {
        int cell = eulerian ? slot : parcels.cells.keys().get(slot);
        if (cell == CellList.NONE || !hasIce(slot)) {
            thermodynamics.baseFlux.set(slot, 0);
            return;
        }
        double base = water.melt.get(cell, 0);
        double share = water.melt.get(cell, 1);
        double edgeHeat = share * heatToMelt(slot);
        double melted = share * ice.mass().get(slot);
        thermodynamics.baseFlux.set(slot, base / ((1 - share) * growthTime.get()));
        thermodynamics.fromWater.add(slot, base * areaOf(slot) + edgeHeat);
        thermodynamics.heat.add(slot, edgeHeat);
        thermodynamics.growth.set(slot, 1, thermodynamics.growth.get(slot, 1) + melted);
        ice.mass().add(slot, -melted);
    }
}
