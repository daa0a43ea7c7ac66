package org.nilas.dem.season;

import java.util.Arrays;
import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Reshaping;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Turns the frazil beside convex floes into young ice on them. A floe may take a cell's frazil in proportion to its part of the cell's ice,
 * and takes as much as its {@link GrownOutline} has room for. Kernels: kernels/dem/season/lead_freezing.cl.
 */
final class LeadFreezing {
    /** A floe grows only if it can gain this share of its area. */
    static final double LEAST_GAIN = 1e-3;

    private final SeasonState state;
    private final Bodies bodies;
    private final FloeCover cover;
    private final NeighborList list;

    /** The planned outline of each floe, as its neighbours still read the old one, and the frazil that it takes, kg. */
    private final RealArray corners;

    private final IntArray cornerCount;
    private final RealArray frazil;

    /** The units of each cell's ice that have taken their frazil. */
    private final IntArray taken;

    private final KernelPair planGrowth;
    private final KernelPair growOutlines;

    LeadFreezing(SeasonState state, FloeCover cover, NeighborList list, Workspace workspace, KernelModule module) {
        this.state = state;
        this.cover = cover;
        this.list = list;
        bodies = state.bodies();
        corners = bodies.outlines.rings.reals(bodies.outlines.corners.field().named("grownCorners"), Use.SCRATCH);
        cornerCount = bodies.store.integers(Field.integer("grownCount"), Use.SCRATCH);
        frazil = bodies.store.reals(bodies.mass.field().named("floeFrazil"), Use.SCRATCH);
        taken = workspace.integers(
                Field.integer("frazilTaken"), state.water().grid.cells());
        planGrowth = module.pair("planGrowth", Phase.RESHAPING.label(), this::planGrowth);
        growOutlines = module.pair("growOutlines", Phase.RESHAPING.label(), this::growOutline);
    }

    /** The neighbour list must be fresh, and the cover up to date. Ghosts are left as they were. */
    void freeze() {
        taken.clear();
        planGrowth.run(bodies.freeCount());
        growOutlines.run(bodies.freeCount());
        int cells = state.water().grid.cells();
        double[] units = state.world().sum(taken.readNumbers(0, cells));
        int[] sums = cover.sums.read(0, cells);
        int width = cover.sums.field().width();
        double[] heat = state.water().heat.read(0, cells);
        Arrays.setAll(heat, cell -> units[cell] > 0 ? heat[cell] * (1 - units[cell] / sums[width * cell]) : heat[cell]);
        state.water().heat.write(heat);
    }

    /** A cell's frazil for each unit of its ice, kg. */
    private double frazilPerUnit(int cell) {
        MixedLayer water = state.water();
        return Math.min(water.heat.get(cell), 0)
                / state.thermodynamics().newIceEnthalpy()
                * water.seaArea(cell)
                / cover.sums.get(cell, 0);
    }

    private void planGrowth(int slot) {
        Body floe = bodies.at(slot);
        cornerCount.set(slot, 0);
        if (floe.isGhost() || floe.endPart() - floe.firstPart() > 1) {
            return;
        }
        List<FloeCover.Piece> pieces = cover.piecesOf(floe).stream()
                .filter(piece -> state.water().heat.get(piece.cell()) < 0)
                .toList();
        double offered = 0;
        for (FloeCover.Piece piece : pieces) {
            offered += frazilPerUnit(piece.cell()) * piece.units();
        }
        double area = floe.parts().get(0).area();
        double mostGain =
                offered / (state.density() * state.thermodynamics().newThickness()) * (area / floe.trueArea());
        if (mostGain < LEAST_GAIN * area) {
            return;
        }
        ConvexPolygon grown = GrownOutline.of(floe, list.pairsOf(slot), mostGain);
        double gain = grown.area() - area;
        if (gain < LEAST_GAIN * area) {
            return;
        }
        double mass = 0;
        for (FloeCover.Piece piece : pieces) {
            int units = (int) (Math.min(gain / mostGain, 1) * piece.units());
            taken.add(piece.cell(), units);
            mass += frazilPerUnit(piece.cell()) * units;
        }
        frazil.set(slot, mass);
        cornerCount.set(slot, grown.size());
        for (int index = 0; index < grown.size(); index++) {
            corners.set(bodies.outlines.rings.first(floe.firstPart()) + index, grown.corner(index));
        }
    }

    private void growOutline(int slot) {
        if (cornerCount.get(slot) == 0) {
            return;
        }
        Body floe = bodies.at(slot);
        double area = floe.trueArea();
        double added = frazil.get(slot);
        Reshaping.setOutline(
                bodies,
                slot,
                List.of(ConvexPolygon.of(
                        corners.view(), bodies.outlines.rings.first(floe.firstPart()), cornerCount.get(slot))));
        FloeIce ice = state.ice();
        ice.youngArea.add(slot, floe.trueArea() - area);
        ice.youngMass.add(slot, added);
        ice.gains.set(slot, FloeIce.FROZEN, ice.gains.get(slot, FloeIce.FROZEN) + added);
        Thermodynamics thermodynamics = state.thermodynamics();
        thermodynamics.heat.add(slot, added * thermodynamics.newIceEnthalpy());
        thermodynamics.fromWater.add(slot, added * thermodynamics.newIceEnthalpy());
        bodies.thickness.set(slot, floe.thickness() * (1 + added / floe.mass()));
        state.addFrozenMass(slot, added);
    }
}
