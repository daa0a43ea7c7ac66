package org.nilas.continuum;

import java.util.stream.IntStream;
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
import org.nilas.geometry.Vector;
import org.nilas.particles.CellList;
import org.nilas.physics.thermo.Climate;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.units.Dimension;

/**
 * New ice. Each cell has a mixed layer, which its open water warms or cools. Heat lost below the freezing point is frazil:
 * the cell's ice takes it up as more area, and a cell that has none is given parcels once there is enough. Twin:
 * kernels/continuum/open_water.cl.
 */
final class OpenWater {
    /** The share of an empty cell that frazil must cover before parcels are made of it. */
    private static final double LEAST_COVER = 0.25;

    private final SeaGrid seaGrid;
    private final ThermoParameters parameters;
    private final ThermoParameters.NewIce newIce;
    private final Thermodynamics thermodynamics;
    private final Workspace workspace;
    private final Parcels parcels;
    private final CellFields cells;
    private final IceElements ice;
    private final boolean eulerian;

    /** J/m² above the freezing point; below zero it is frazil. */
    private final RealArray warmth;

    /** The mass that each carrier in a cell takes now, and all that the cell has made, kg. */
    private final RealArray frazil;

    private final IntArray births;
    private final Scalar growthTime;
    private final Scalar firstBorn;
    private final KernelPair coolWater;
    private final KernelPair bearParcels;
    private final KernelPair takeFrazil;

    OpenWater(Continuum continuum, Scheme scheme, Thermodynamics thermodynamics, Workspace workspace) {
        this.thermodynamics = thermodynamics;
        this.workspace = workspace;
        seaGrid = continuum.seaGrid();
        parameters = continuum.thermodynamics().orElseThrow();
        newIce = parameters.newIce().orElseThrow();
        parcels = scheme.parcels();
        cells = scheme.cells();
        eulerian = scheme.eulerianIce().isPresent();
        ice = scheme.eulerianIce().orElseGet(parcels::ice);
        int count = seaGrid.grid().cells();
        InitialField water = new InitialField(
                newIce.waterTemperature(),
                seaGrid.domain(),
                continuum.environment().start(),
                InitialField.Gaps.NEAREST);
        warmth = workspace
                .numbers("warmth", Element.DOUBLE, count)
                .judgedAgainst(1e3)
                .write(IntStream.range(0, count)
                        .parallel()
                        .mapToDouble(cell -> seaGrid.mask()[cell] == 0
                                ? 0
                                : newIce.heatCapacity()
                                        * Math.max(
                                                0,
                                                water.at(
                                                                seaGrid.grid().cellCentre(cell),
                                                                Climate::isEarthly,
                                                                Climate.EARTHLY_RULE)
                                                        - Dimension.ZERO_CELSIUS
                                                        - parameters.freezingPoint()))
                        .toArray());
        frazil = workspace.numbers("frazil", Element.DOUBLE2, count);
        births = workspace.integers("births", count + 1L);
        workspace.keep("water_warmth", warmth).keep("water_frazil", frazil);
        Layout layout = parcels.layout();

        growthTime = workspace.scalar("growthTime");
        firstBorn = workspace.scalar("firstBorn");
        KernelModule module = workspace.load(
                "continuum/open_water.cl",
                thermodynamics
                        .define(seaGrid.define(continuum.environment().define(new Constants())))
                        .ordinals("LAYOUT_", Layout.Pattern.values())
                        .integer("LAYOUT", layout.pattern().ordinal())
                        .integer("SEED", layout.seed())
                        .flag("EULERIAN", eulerian)
                        .exact("LEAST_COVER", LEAST_COVER)
                        .exact("MIXED_LAYER_CAPACITY", newIce.heatCapacity())
                        .exact("NEW_ENERGY", newEnergy()));
        ice.bindTo(module);
        coolWater = module.pair("coolWater", Thermodynamics.PHASE, this::coolWater);
        bearParcels = module.pair("bearParcels", Thermodynamics.PHASE, this::bearParcels);
        takeFrazil = module.pair("takeFrazil", Thermodynamics.PHASE, this::takeFrazil);
    }

    /** J/kg. */
    private double newEnergy() {
        return thermodynamics.columns().specificEnergy(thermodynamics.columns()::ofNewIce);
    }

    /** Covers the time of the columns' last step. The cells' ice and lists must be up to date. */
    void freeze() {
        int count = seaGrid.grid().cells();
        coolWater.run(count);
        firstBorn.set(parcels.store.create(workspace.countsToStarts(births, count)));
        bearParcels.run(count);
        takeFrazil.run(eulerian ? count : parcels.count());
    }

    /** All the frazil that has been taken up, kg. */
    double newIceMass() {
        double[] values = frazil.read(0, seaGrid.grid().cells());
        return IntStream.range(0, seaGrid.grid().cells())
                .mapToDouble(cell -> values[2 * cell + 1])
                .sum();
    }

    private void coolWater(int cell) {
        births.set(cell, 0);
        if (cells.sea().get(cell) == 0) {
            return;
        }
        double temperature = parameters.freezingPoint() + Math.max(warmth.get(cell), 0) / newIce.heatCapacity();
        double flux = thermodynamics.openWaterFlux(seaGrid.grid().cellCentre(cell), temperature);
        double heat = warmth.get(cell)
                + flux
                        * growthTime.get()
                        * Math.max(1 - cells.ice().vector(cell).y(), 0);
        double frozen = Math.min(heat, 0) / newEnergy();
        int takers = eulerian ? 1 : parcels.cells.start(cell + 1) - parcels.cells.start(cell);
        if (takers == 0 && frozen >= LEAST_COVER * parameters.density() * newIce.thickness()) {
            takers = parcels.layout().count(cell);
            births.set(cell, takers);
        }
        double mass = takers > 0
                ? frozen
                        * seaGrid.cellArea()
                        / (cells.scale().get(cell) * cells.scale().get(cell))
                : 0;
        frazil.set(
                cell, new Vector(mass / Math.max(takers, 1), frazil.vector(cell).y() + mass));
        warmth.set(cell, takers > 0 ? Math.max(heat, 0) : heat);
    }

    private void bearParcels(int cell) {
        for (int index = 0; index < births.get(cell + 1) - births.get(cell); index++) {
            int parcel = firstBorn.whole() + births.get(cell) + index;
            parcels.position.set(
                    parcel, parcels.layout().position(seaGrid.grid(), cell, index, parcels.store.id.get(parcel)));
            parcels.velocity.set(parcel, cells.velocity().vector(cell));
            parcels.cells.keys().set(parcel, cell);
        }
    }

    private void takeFrazil(int slot) {
        int cell = eulerian ? slot : parcels.cells.keys().get(slot);
        double added = cell == CellList.NONE ? 0 : frazil.vector(cell).x();
        if (!(added > 0)) {
            return;
        }
        double mass = ice.mass().get(slot);
        double spread = (mass > 0 ? mass / ice.thickness().get(slot) : 0) + added / newIce.thickness();
        RealArray columns = thermodynamics.columns().values;
        for (int part = 0; part < thermodynamics.columns().width(); part++) {
            int index = slot * thermodynamics.columns().width() + part;
            columns.set(
                    index,
                    (mass * columns.get(index)
                                    + added * thermodynamics.columns().ofNewIce(part))
                            / (mass + added));
        }
        thermodynamics.heat().add(slot, added * newEnergy());
        ice.mass().set(slot, mass + added);
        ice.thickness().set(slot, (mass + added) / spread);
        ice.store().present.set(slot, 1);
    }
}
