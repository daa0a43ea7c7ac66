package org.nilas.continuum;

import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.SeaGrid;
import org.nilas.particles.CellList;
import org.nilas.physics.thermo.Climate;
import org.nilas.physics.thermo.ColumnState;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.units.Dimension;

/**
 * New ice in open water. Each cell has a slab mixed layer, whose heat above the freezing point follows dH/dt = (1 − A) F, with
 * the concentration A and the open water's heat flux F. Negative H is frazil. The ice in the cell takes it up as more area, and an
 * empty cell gets new parcels once there is enough. Kernel: kernels/continuum/open_water.cl.
 */
final class OpenWater {
    /** The share of an empty cell that frazil must cover before parcels are made of it. */
    private static final double LEAST_COVER = 0.25;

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

    private final Scalar growthTime;
    private final Scalar firstNewSlot;
    private final KernelPair coolWater;
    private final KernelPair seedParcels;
    private final KernelPair addFrazil;

    OpenWater(Continuum continuum, Scheme scheme, IceElements ice, Thermodynamics thermodynamics, Workspace workspace) {
        this.ice = ice;
        this.thermodynamics = thermodynamics;
        this.workspace = workspace;
        seaGrid = continuum.seaGrid();
        parameters = continuum.thermodynamics().orElseThrow();
        newIce = parameters.newIce().orElseThrow();
        parcels = scheme.parcels();
        cells = scheme.cells();
        eulerian = scheme.eulerianIce().isPresent();
        newIceEnthalpy = thermodynamics.columns().specificEnergy(thermodynamics.columns()::ofNewIce);

        int count = seaGrid.grid().cells();
        double smallMass = 1e-6 * seaGrid.cellArea();
        mixedLayerHeat = workspace
                .reals(Field.scalar("mixedLayerHeat", Element.DOUBLE, "J m-2", 1e3), count)
                .write(initialHeat(continuum));
        frazil = workspace.reals(
                Field.of("frazil", Element.DOUBLE)
                        .with("perElement", "kg", smallMass)
                        .with("total", "kg", smallMass),
                count);
        births = workspace.integers(Field.integer("births"), count + 1L);
        workspace.keep("water_warmth", mixedLayerHeat).keep("water_frazil", frazil);
        growthTime = workspace.scalar("growthTime");
        firstNewSlot = workspace.scalar("firstNewSlot");

        KernelModule module = ice.bindTo(workspace.load(
                "continuum/open_water.cl",
                thermodynamics
                        .define(seaGrid.define(continuum.environment().define(new Constants())))
                        .ordinals("LAYOUT_", Layout.Pattern.values())
                        .integer("LAYOUT", parcels.layout().pattern().ordinal())
                        .integer("SEED", parcels.layout().seed())
                        .flag("EULERIAN", eulerian)
                        .exact("LEAST_COVER", LEAST_COVER)
                        .exact("MIXED_LAYER_CAPACITY", newIce.heatCapacity())
                        .exact("NEW_ICE_ENTHALPY", newIceEnthalpy)));
        coolWater = module.pair("coolWater", Thermodynamics.PHASE, this::coolWater);
        seedParcels = module.pair("seedParcels", Thermodynamics.PHASE, this::seedParcels);
        addFrazil = module.pair("addFrazil", Thermodynamics.PHASE, this::addFrazil);
    }

    private double[] initialHeat(Continuum continuum) {
        InitialField water = new InitialField(
                newIce.waterTemperature(),
                seaGrid.domain(),
                continuum.environment().start(),
                InitialField.Gaps.NEAREST);
        double[] heat = new double[seaGrid.grid().cells()];
        IntStream.range(0, heat.length)
                .parallel()
                .filter(cell -> seaGrid.mask()[cell] != 0)
                .forEach(cell -> {
                    double kelvin = water.at(seaGrid.grid().cellCentre(cell), Climate::isEarthly, Climate.EARTHLY_RULE);
                    heat[cell] = newIce.heatCapacity()
                            * Math.max(0, kelvin - Dimension.ZERO_CELSIUS - parameters.freezingPoint());
                });
        return heat;
    }

    /** Advances over the time of the columns' last step. The cells' ice and the cell list must be up to date. */
    void freeze() {
        int count = seaGrid.grid().cells();
        coolWater.run(count);
        firstNewSlot.set(parcels.store.create(workspace.countsToStarts(births, count)));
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

    private void coolWater(int cell) {
        births.set(cell, 0);
        if (cells.sea().get(cell) == 0) {
            return;
        }
        double temperature = parameters.freezingPoint() + Math.max(mixedLayerHeat.get(cell), 0) / newIce.heatCapacity();
        double flux = thermodynamics.openWaterFlux(seaGrid.grid().cellCentre(cell), temperature);
        double heat = mixedLayerHeat.get(cell) + flux * growthTime.get() * Math.max(1 - cells.concentration(cell), 0);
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
        ColumnState columns = thermodynamics.columns();
        for (int component = 0; component < columns.width(); component++) {
            double old = columns.values.get(slot, component);
            columns.values.set(slot, component, (mass * old + added * columns.ofNewIce(component)) / (mass + added));
        }
        thermodynamics.heat().add(slot, added * newIceEnthalpy);
        ice.mass().set(slot, mass + added);
        ice.thickness().set(slot, (mass + added) / massPerThickness);
        ice.store().present.set(slot, 1);
    }
}
