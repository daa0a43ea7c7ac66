package org.nilas.dem.season;

import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.FloeLimits;
import org.nilas.forcing.Environment;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.Thermodynamics;

/** What the parts of a season share. */
record SeasonState(
        Bodies bodies,
        FloeIce ice,
        Thermodynamics thermodynamics,
        MixedLayer water,
        ForcingArrays forcing,
        Communicator world) {
    FloeLimits limits() {
        return bodies.context.limits().orElseThrow();
    }

    double density() {
        return bodies.context.parameters().density();
    }

    /** For a reference method: adds frozen sea to a floe's mass. It brings the current's momentum, and no spin. */
    void addFrozenMass(int slot, double added) {
        Body floe = bodies.at(slot);
        Environment environment = bodies.context.environment();
        Vector current = forcing.currentAt(environment.gridPositionOf(floe.position()))
                .times(environment.scaleAt(floe.position()));
        double share = added / (floe.mass() + added);
        bodies.velocity.set(slot, floe.velocity().toward(current, share));
        bodies.spin.set(slot, floe.spin() * (1 - share));
        bodies.mass.add(slot, added);
    }
}
