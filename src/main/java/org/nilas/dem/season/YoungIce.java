package org.nilas.dem.season;

import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Phase;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.dem.ridging.Ridging;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.particles.Selection;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Grows and ridges the young ice, and keeps each floe's mass and thickness those of its two kinds together. Ridging takes young ice first,
 * and piles it on the old. Young ice that has grown thick, or is melting away, joins the old. Kernels: kernels/dem/season/young_ice.cl.
 */
final class YoungIce {
    /** A step is divided, so that the ice changes by no more than this share at once. */
    static final double MOST_CHANGE = 0.05;

    static final int MOST_SUBSTEPS = 64;

    /**
     * A floe ridges at the load of a thickness between its young ice's and its old ice's, with the weight exp(−share / this) on the old. A
     * little young ice lies on only some of its edges. This is the participation function of Lipscomb et al. (2007).
     */
    static final double PARTICIPATION = 0.05;

    private final SeasonState state;
    private final Bodies bodies;
    private final FloeIce ice;
    private final NeighborList list;
    private final Contacts contacts;
    private final Ridging ridging;
    private final Scalar growthTime;
    private final KernelPair growYoungIce;
    private final KernelPair ridgeYoungIce;

    YoungIce(
            SeasonState state,
            NeighborList list,
            Contacts contacts,
            Ridging ridging,
            Workspace workspace,
            KernelModule module) {
        this.state = state;
        this.list = list;
        this.contacts = contacts;
        this.ridging = ridging;
        bodies = state.bodies();
        ice = state.ice();
        growthTime = workspace.scalar("growthTime");
        growYoungIce = module.pair("growYoungIce", Thermodynamics.PHASE, this::growYoungIce);
        ridgeYoungIce = module.pair("ridgeYoungIce", Phase.RIDGING.label(), this::ridgeYoungIce);
        // A floe that has left the domain took its young ice's energy with it.
        bodies.store
                .output()
                .total(Total.ICE_ENERGY, floes -> energy(floes, 1))
                .totalOfRemoved(Total.HEAT_INPUT, floes -> energy(floes, -1));
    }

    /** The thickness at which young ice joins the old, m. */
    static double limit(Thermodynamics thermodynamics) {
        return thermodynamics
                .parameters()
                .newIce()
                .map(ThermoParameters.NewIce::youngLimit)
                .orElse(0.0);
    }

    private double[] energy(Selection floes, double sign) {
        double[] mass = floes.get(ice.youngMass);
        return floes.map(row -> sign * mass[row] * state.thermodynamics().newIceEnthalpy());
    }

    /** Follows the step of the old ice's columns. */
    void grow() {
        growYoungIce.run(bodies.freeCount());
    }

    /** Follows a pass of ridging. Ghosts must then be sent their ridging thickness. */
    void ridge() {
        ridgeYoungIce.run(bodies.freeCount());
    }

    /** Moves some of the young ice's area, with its mass, to the old ice, which then has the rest of a floe's area. */
    private void moveToOld(int slot, double moved, double floeArea) {
        double area = ice.youngArea.get(slot);
        double mass = moved > 0 ? ice.youngMass.get(slot) * (moved / area) : 0;
        state.thermodynamics().columns().addNewIce(slot, ice.old.mass().get(slot), mass);
        ice.old.mass().add(slot, mass);
        ice.youngMass.add(slot, -mass);
        ice.youngArea.set(slot, area - moved);
        ice.old.thickness().set(slot, ice.old.mass().get(slot) / (state.density() * (floeArea - (area - moved))));
    }

    private void growYoungIce(int slot) {
        Body floe = bodies.at(slot);
        double oldMass = ice.old.mass().get(slot);
        if (!floe.isPresent() && oldMass > 0) {
            return;
        }
        Thermodynamics thermodynamics = state.thermodynamics();
        double enthalpy = thermodynamics.newIceEnthalpy();
        double area = ice.youngArea.get(slot);
        // Young ice is the thinner, so what is left of it goes when the old ice has melted away.
        double mass = oldMass > 0 ? ice.youngMass.get(slot) : 0;
        for (double left = growthTime.get(); left > 0 && mass > 0; ) {
            double rate = thermodynamics.thinIceFlux(slot, mass / (state.density() * area)) * area / enthalpy;
            double time =
                    Math.min(left, Math.max(MOST_CHANGE * mass / Math.abs(rate), growthTime.get() / MOST_SUBSTEPS));
            mass = Math.max(mass + rate * time, 0);
            left -= time;
        }
        double change = mass - ice.youngMass.get(slot);
        thermodynamics.heat.add(slot, change * enthalpy);
        thermodynamics.growth.set(
                slot, thermodynamics.growth.vector(slot).plus(new Vector(Math.max(change, 0), Math.max(-change, 0))));
        ice.youngMass.set(slot, mass);
        double oldThickness = ice.old.thickness().get(slot);
        double floeArea = oldMass / (state.density() * oldThickness) + area;
        double gained = oldMass + mass - floe.mass();
        if (gained > 0) {
            state.addFrozenMass(slot, gained);
        }
        bodies.mass.set(slot, oldMass + mass);
        if (oldMass == 0) {
            return;
        }
        double thickness = mass / (state.density() * area);
        if (area > 0
                && (thickness >= Math.min(limit(thermodynamics), oldThickness)
                        || thickness < thermodynamics.newThickness() / 2)) {
            moveToOld(slot, area, floeArea);
        }
        bodies.thickness.set(slot, floe.mass() / (state.density() * floeArea));
    }

    private void ridgeYoungIce(int slot) {
        Body floe = bodies.at(slot);
        if (!floe.isPresent()) {
            return;
        }
        double area = floe.trueArea();
        if (ridging.wasCut(floe)) {
            double before = ice.old.mass().get(slot)
                            / (state.density() * ice.old.thickness().get(slot))
                    + ice.youngArea.get(slot);
            moveToOld(slot, Math.max(0, Math.min(before - area, ice.youngArea.get(slot))), area);
        }
        // Ridges that have not been cut yet have used young ice too, and two floes share each.
        double used = 0;
        for (Pair pair : list.pairsOf(slot)) {
            used += contacts.state(pair.row()).restDepth
                    * pair.size()
                    / (pair.second().isFree() ? 2 : 1);
        }
        double young = ice.youngArea.get(slot);
        double share = young / area - used / (floe.size() * floe.size());
        double thickness = ice.youngMass.get(slot) / (state.density() * young);
        bodies.ridgingThickness.set(
                slot,
                share > 0
                        ? thickness + (ice.old.thickness().get(slot) - thickness) * Math.exp(-share / PARTICIPATION)
                        : 0);
    }
}
