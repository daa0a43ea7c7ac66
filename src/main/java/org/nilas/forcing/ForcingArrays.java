package org.nilas.forcing;

import java.util.EnumSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Vector;

/** Wind, current and sea-surface slope on the nodes of the forcing grid, loaded as a model's time moves on. */
public final class ForcingArrays {
    /** At each node, the Coriolis parameter and the map's scale. */
    public final RealArray surface;

    /** The depth, with no values unless ice grounds. */
    public final RealArray seabed;

    public final FlowArrays wind;
    public final FlowArrays current;

    /** Its slices have the same times as the current's. */
    public final FlowArrays slope;

    /** The weight of the later slice. */
    public final Scalar windFraction;

    public final Scalar currentFraction;

    public final Optional<Tides.Feedback> tideFeedback;
    public final Environment environment;

    public ForcingArrays(Environment environment, Workspace workspace) {
        this.environment = environment;
        Forcing forcing = environment.open();
        tideFeedback = forcing.tideFeedback();
        // The windows notice a change by themselves.
        environment
                .coupling()
                .given()
                .ifPresent(given -> EnumSet.range(GivenFields.Key.OCEAN_U, GivenFields.Key.WIND_V)
                        .forEach(key -> given.use(key, () -> {})));
        int nodes = environment.grid().nodes();
        surface = workspace
                .reals(
                        Field.of("surface", Element.REAL)
                                .with("coriolis", "s-1", 1e-4)
                                .with("scale", "1", 1),
                        nodes)
                .write(environment.surface());
        seabed = workspace.reals(Seabed.FIELD, environment.seabed().isPresent() ? nodes : 1);
        environment.seabed().ifPresent(seabed::write);
        wind = new FlowArrays("wind", Element.REAL, nodes, forcing.wind(), UnaryOperator.identity(), workspace);
        current =
                new FlowArrays("current", Element.REAL, nodes, forcing.current(), UnaryOperator.identity(), workspace);
        slope = new FlowArrays("slope", Element.REAL, nodes, forcing.slope(), UnaryOperator.identity(), workspace);
        windFraction = workspace.scalar("windFraction");
        currentFraction = workspace.scalar("currentFraction");
    }

    /** For a reference method: the current at a point, at the time last moved to, m/s. */
    public Vector currentAt(Environment.GridPosition place) {
        return sampleFlow(current, currentFraction, place);
    }

    public Vector sampleFlow(FlowArrays flow, Scalar fraction, Environment.GridPosition place) {
        return environment
                .vectorAt(flow.before.view(), place)
                .toward(environment.vectorAt(flow.after.view(), place), fraction.get());
    }

    /** Whether {@link #moveTo} would load nothing. Loading waits for the device. */
    public boolean holds(double time) {
        return wind.window().holds(time) && current.window().holds(time);
    }

    /** Makes the arrays and the fractions those of a time. */
    public void moveTo(double time) {
        current.moveTo(time);
        slope.moveTo(time);
        wind.moveTo(time);
        windFraction.set(wind.window().fraction(time));
        currentFraction.set(current.window().fraction(time));
    }
}
