package org.nilas.dem.season;

import java.util.Arrays;
import java.util.Map;
import org.nilas.compute.KernelModule;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Status;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.ridging.Ridging;
import org.nilas.forcing.Domain;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.geometry.LandFractions;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.SeaFluxes;
import org.nilas.physics.thermo.Thermodynamics;

/** The mixed layer under the floes, and what it does to them: it melts them, freezes their leads and makes new ones. */
public final class Season {
    private static final double MOST_CELLS = 2048 * 2048;

    /** A cell with less sea than this has no mixed layer. */
    private static final double LEAST_SEA = 0.05;

    /**
     * Frazil that no floe takes, as in a bay or between corners, grows to this many times the thickness of new ice. It then insulates the
     * water.
     */
    private static final double THICKEST_FRAZIL = 2;

    public final SeaFluxes fluxes;
    private final SeasonState state;
    private final FloeCover cover;
    private final FloeMelting melting;
    private final YoungIce young;
    private final LeadFreezing leads;
    private final Removal removal;
    private final Births births;

    /** The parts of the floe model that a season works with. */
    public record Floes(
            Bodies bodies,
            NeighborList list,
            Contacts contacts,
            Ridging ridging,
            Failure failure,
            Status status,
            ForcingArrays forcing,
            Communicator world,
            double smallestArea) {}

    /** {@code constants} are those of the floe model's kernels. */
    public Season(Floes floes, FloeIce ice, Thermodynamics thermodynamics, Workspace workspace, Constants constants) {
        Domain domain = floes.bodies().context.domain();
        Grid grid = cells(domain);
        double[] sea = Arrays.stream(LandFractions.of(domain.land(), grid))
                .map(land -> 1 - land < LEAST_SEA ? 0 : 1 - land)
                .toArray();
        MixedLayer water = new MixedLayer(
                thermodynamics, floes.forcing(), grid, sea, THICKEST_FRAZIL * thermodynamics.newThickness(), workspace);
        state = new SeasonState(floes.bodies(), ice, thermodynamics, water, floes.forcing(), floes.world());
        fluxes = new SeaFluxes(water, thermodynamics, workspace);
        KernelModule module = workspace.load(
                "dem/season/season.cl",
                water.define(constants)
                        .exact("COVER_UNITS", FloeCover.UNITS)
                        .exact("HEAT_UNIT", FloeCover.HEAT_UNIT)
                        .exact("SPEED_UNIT", FloeCover.SPEED_UNIT)
                        .exact("LEAST_MELTED_AREA", FloeMelting.LEAST_AREA)
                        .exact("MOST_YOUNG_CHANGE", YoungIce.MOST_CHANGE)
                        .integer("MOST_YOUNG_SUBSTEPS", YoungIce.MOST_SUBSTEPS)
                        .exact("PARTICIPATION", YoungIce.PARTICIPATION)
                        .exact("YOUNG_LIMIT", YoungIce.limit(thermodynamics))
                        .integer("BLUNTING_ITERATIONS", GrownOutline.ITERATIONS)
                        .integer("BISECTIONS", GrownOutline.BISECTIONS)
                        .exact("LEAST_GAIN", LeadFreezing.LEAST_GAIN)
                        .exact("LARGEST_RADIUS", state.limits().largestRadius()));
        cover = new FloeCover(state, workspace, module);
        melting = new FloeMelting(state, cover, floes.status(), workspace, module);
        young = new YoungIce(state, floes.list(), floes.contacts(), floes.ridging(), workspace, module);
        leads = new LeadFreezing(state, cover, floes.list(), workspace, module);
        removal = new Removal(state, floes.failure());
        births = new Births(state, cover, floes.smallestArea());
    }

    /** The cells of the mixed layer, which are also the tiles of new floes. */
    public static Grid cells(Domain domain) {
        return Grid.of(domain.extent(), domain.resolution(), MOST_CELLS);
    }

    /** Makes all the ice old, and gives the columns and the water their first heat. */
    public void initialize() {
        Bodies bodies = state.bodies();
        state.ice().old.mass().copyFrom(bodies.mass, bodies.freeCount());
        state.ice().old.thickness().copyFrom(bodies.thickness, bodies.freeCount());
        state.thermodynamics().initialize(bodies.freeCount());
        cover.update();
        state.water().initialize();
    }

    /** Takes the water and all the ice through the columns' step. It may leave the neighbour list stale. */
    public void grow() {
        Bodies bodies = state.bodies();
        fluxes.countGrowth(
                new IceElements(bodies.store, bodies.position, bodies.mass, bodies.thickness),
                bodies::freeCount,
                () -> {
                    cover.update();
                    state.water().exchange();
                    melting.melt();
                    state.thermodynamics().grow(0, bodies.freeCount());
                    young.grow();
                });
    }

    /** Follows a pass of ridging. Ghosts must then be sent their ridging thickness. */
    public void ridge() {
        young.ridge();
    }

    public boolean hasFrazil() {
        MixedLayer water = state.water();
        return state.limits().growing()
                && Arrays.stream(water.heat.read(0, water.grid.cells())).anyMatch(heat -> heat < 0);
    }

    /** Grows the outlines into the frazil. The neighbour list must be fresh, and ghosts are left as they were. */
    public void freezeLeads() {
        cover.update();
        leads.freeze();
    }

    /**
     * Removes the crushed floes and makes new ones, and returns whether there were any. {@code seconds} have passed since the last call.
     */
    public boolean renewFloes(double time, double seconds) {
        if (!state.limits().growing()) {
            return false;
        }
        boolean removed = removal.remove();
        cover.update();
        return births.make(time, seconds) || removed;
    }

    public void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals) {
        state.water().report(grid, values, totals);
        fluxes.report(grid, values);
    }
}
