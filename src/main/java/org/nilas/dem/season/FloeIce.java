package org.nilas.dem.season;

import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * The two kinds of ice on a floe, whose mass and thickness are their sum and their mean. The old ice has the column. The young ice has
 * frozen in leads; it is bare, and has the enthalpy of new ice throughout.
 */
public final class FloeIce {
    /** The components of {@link #gains}. */
    static final int FROZEN = 0;

    static final int INFLOW = 1;

    public final IceElements old;

    final RealArray youngMass;

    /** True, m². */
    final RealArray youngArea;

    /** The mass that has come to a floe as frazil, and through an open side, kg. */
    final RealArray gains;

    public FloeIce(Bodies bodies) {
        ParticleStore store = bodies.store;
        Field mass = bodies.mass.field();
        double smallArea = Math.pow(bodies.context.smallDepth(), 2);
        old = new IceElements(
                store,
                bodies.position,
                store.reals(mass.named("oldMass"), Use.SAVED, Use.EXTENSIVE),
                store.reals(bodies.thickness.field().named("oldThickness"), Use.SAVED));
        youngMass = store.reals(mass.named("youngMass"), Use.SAVED, Use.EXTENSIVE);
        youngArea = store.reals(Field.scalar("youngArea", Element.DOUBLE, "m2", smallArea), Use.SAVED, Use.EXTENSIVE);
        gains = store.reals(
                Field.of("gains", Element.DOUBLE)
                        .with("frozen", "kg", smallArea)
                        .with("inflow", "kg", smallArea),
                Use.SAVED,
                Use.EXTENSIVE);
        store.output()
                .budget(Total.NEW_ICE_MASS, gains, FROZEN)
                .budget(Total.INFLOW_MASS, gains, INFLOW)
                .variable(Variable.YOUNG_FRACTION, floes -> {
                    double[] young = floes.get(youngArea);
                    double[] area = bodies.trueAreas(floes);
                    return floes.map(row -> young[row] / area[row]);
                });
    }

    /** For a reference method: the heat that would melt a floe, J. */
    double heatToMelt(int slot, Thermodynamics thermodynamics) {
        return -(old.mass().get(slot) * thermodynamics.columns().specificEnergy(slot)
                + youngMass.get(slot) * thermodynamics.newIceEnthalpy());
    }
}
