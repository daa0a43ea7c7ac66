package org.nilas.continuum;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.nilas.compute.KernelModule;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.SeaFluxes;
import org.nilas.physics.thermo.Thermodynamics;

/** The mixed layer under a continuum method, which melts its ice and makes more. */
final class Sea {
    final SeaFluxes fluxes;
    private final Scheme scheme;
    private final MixedLayer water;
    private final Melting melting;
    private final Optional<OpenWater> openWater;

    Sea(Continuum continuum, Scheme scheme, IceElements ice, Thermodynamics thermodynamics, Workspace workspace) {
        this.scheme = scheme;
        SeaGrid seaGrid = continuum.seaGrid();
        water = new MixedLayer(
                thermodynamics,
                scheme.forcing(),
                seaGrid.grid(),
                Arrays.stream(seaGrid.mask()).asDoubleStream().toArray(),
                Double.POSITIVE_INFINITY,
                workspace);
        scheme.cells().strips().declareWritten(water.heat, water.input);
        fluxes = new SeaFluxes(water, thermodynamics, workspace);
        Layout layout = scheme.parcels().layout();
        KernelModule module = ice.bindTo(workspace.load(
                "continuum/sea.cl",
                water.define(seaGrid.define(continuum.environment().define(new Constants())))
                        .ordinals("LAYOUT_", Layout.Pattern.values())
                        .integer("LAYOUT", layout.pattern().ordinal())
                        .integer("SEED", layout.seed())
                        .flag("EULERIAN", scheme.eulerianIce().isPresent())
                        .exact("LEAST_COVER", OpenWater.LEAST_COVER)));
        melting = new Melting(water, thermodynamics, scheme, ice, workspace, module);
        openWater = thermodynamics
                .parameters()
                .newIce()
                .map(newIce -> new OpenWater(seaGrid, scheme, ice, thermodynamics, water, workspace, module));
    }

    /** The scheme must have been initialized. */
    void initialize() {
        scheme.updateDiagnostics();
        melting.cover();
        water.initialize();
    }

    /** Comes before the columns' step. */
    void melt() {
        scheme.updateDiagnostics();
        melting.cover();
        water.exchange();
        scheme.cells().strips().exchange(water.melt);
        melting.melt();
    }

    /** Comes after the columns' step. */
    void freeze() {
        openWater.ifPresent(open -> {
            open.freeze();
            scheme.updateDerived();
        });
    }

    void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals) {
        water.report(grid, values, totals);
        fluxes.report(grid, values);
        openWater.ifPresent(open -> totals.put(Total.NEW_ICE_MASS, open.newIceMass()));
    }
}
