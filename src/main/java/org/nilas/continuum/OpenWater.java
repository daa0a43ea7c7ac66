package org.nilas.continuum;

import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.SeaGrid;
import org.nilas.particles.CellList;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Turns the mixed layer's frazil into ice. The ice in the cell takes it up as more area, and an empty cell gets new parcels once there
 * is enough. Kernel: kernels/continuum/open_water.cl.
 */
final class OpenWater {
    /** The share of an empty cell that frazil must cover before parcels are made of it. */
    static final double LEAST_COVER = 0.25;

    /** The components of {@link #frazil}. */
    private static final int PER_ELEMENT = 0;

    private static final int TOTAL = 1;

    private final SeaGrid seaGrid;
    private final ThermoParameters parameters;
    private final ThermoParameters.NewIce newIce;
    private final Thermodynamics thermodynamics;
    private final Workspace workspace;
    private final Parcels parcels;
    private final CellFields cells;
    private final IceElements ice;
    private final boolean eulerian;

    /** Of ice that has just frozen, J/kg. */
    private final double newIceEnthalpy;

    /** H, J/m². */
    private final RealArray mixedLayerHeat;

    /** The mass that each element in a cell takes now, and all that the cell has made, kg. */
    private final RealArray frazil;

    /** How many new parcels each cell gets; after a prefix sum, where they start among all the new ones. */
    private final IntArray births;

    private final Scalar firstNewSlot;
    private final KernelPair shareFrazil;
    private final KernelPair seedParcels;
    private final KernelPair addFrazil;

    OpenWater(
            SeaGrid seaGrid,
            Scheme scheme,
            IceElements ice,
            Thermodynamics thermodynamics,
            MixedLayer water,
            Workspace workspace,
            KernelModule module) {
        this.ice = ice;
        this.thermodynamics = thermodynamics;
        this.workspace = workspace;
        this.seaGrid = seaGrid;
        parameters = thermodynamics.parameters();
        newIce = parameters.newIce().orElseThrow();
        parcels = scheme.parcels();
        cells = scheme.cells();
        eulerian = scheme.eulerianIce().isPresent();
        newIceEnthalpy = thermodynamics.newIceEnthalpy();

        int count = seaGrid.grid().cells();
        double smallMass = 1e-6 * seaGrid.cellArea();
        mixedLayerHeat = water.heat;
        frazil = workspace.reals(
                Field.of("frazil", Element.DOUBLE)
                        .with("perElement", "kg", smallMass)
                        .with("total", "kg", smallMass),
                count);
        births = workspace.integers(Field.integer("births"), count + 1L);
        workspace.keep("water_frazil", frazil);
        cells.strips().declareWritten(frazil);
        firstNewSlot = workspace.scalar("firstNewSlot");

        shareFrazil = module.pair("shareFrazil", Thermodynamics.PHASE, this::shareFrazil);
        seedParcels = module.pair("seedParcels", Thermodynamics.PHASE, this::seedParcels);
        addFrazil = module.pair("addFrazil", Thermodynamics.PHASE, this::addFrazil);
    }

    /** The cells' velocity and the cell list must be up to date. */
    void freeze() {
        int count = seaGrid.grid().cells();
        births.clear();
        cells.strips().run(shareFrazil, frazil);
        firstNewSlot.set(parcels.population.create(workspace.countsToStarts(births, count)));
        seedParcels.run(count);
        addFrazil.run(ice.store().count());
    }

    /** All the frazil that has become ice, kg. */
    double newIceMass() {
        int count = seaGrid.grid().cells();
        double[] values = frazil.read(0, count);
        return IntStream.range(0, count)
                .mapToDouble(cell -> values[2 * cell + TOTAL])
                .sum();
    }

    private void shareFrazil(int cell) {
        births.set(cell, 0);
        if (cells.sea().get(cell) == 0) {
            return;
        }
        double heat = mixedLayerHeat.get(cell);
        double massPerArea = Math.min(heat, 0) / newIceEnthalpy;
        int elements = eulerian ? 1 : parcels.cells.start(cell + 1) - parcels.cells.start(cell);
        if (elements == 0 && massPerArea >= LEAST_COVER * parameters.density() * newIce.thickness()) {
            elements = parcels.layout().count(cell);
            births.set(cell, elements);
        }
        double scale = cells.scale().get(cell);
        double mass = elements > 0 ? massPerArea * seaGrid.cellArea() / (scale * scale) : 0;
        frazil.set(cell, PER_ELEMENT, mass / Math.max(elements, 1));
        frazil.set(cell, TOTAL, frazil.get(cell, TOTAL) + mass);
        mixedLayerHeat.set(cell, elements > 0 ? Math.max(heat, 0) : heat);
    }

    /** The new parcels have no mass until {@link #addFrazil}. */
    private void seedParcels(int cell) {
        for (int index = 0; index < births.get(cell + 1) - births.get(cell); index++) {
            int parcel = firstNewSlot.whole() + births.get(cell) + index;
            parcels.position.set(
                    parcel, parcels.layout().position(seaGrid.grid(), cell, index, parcels.store.id.get(parcel)));
            parcels.velocity.set(parcel, cells.velocity().vector(cell));
            parcels.cells.keys().set(parcel, cell);
        }
    }

    /** The old and the new ice add their masses and their areas, and their columns mix by mass. */
    private void addFrazil(int slot) {
        int cell = eulerian ? slot : parcels.cells.keys().get(slot);
        double added = cell == CellList.NONE ? 0 : frazil.get(cell, PER_ELEMENT);
        if (!(added > 0)) {
            return;
        }
        double mass = ice.mass().get(slot);
        double massPerThickness = (mass > 0 ? mass / ice.thickness().get(slot) : 0) + added / newIce.thickness();
        thermodynamics.columns().addNewIce(slot, mass, added);
        thermodynamics.heat.add(slot, added * newIceEnthalpy);
        thermodynamics.fromWater.add(slot, added * newIceEnthalpy);
        ice.mass().set(slot, mass + added);
        ice.thickness().set(slot, (mass + added) / massPerThickness);
        ice.store().present.set(slot, 1);
    }
}
