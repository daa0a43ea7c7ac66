package org.nilas.dem.body;

import static org.nilas.compute.device.Element.DOUBLE;
import static org.nilas.compute.device.Element.REAL;
import static org.nilas.dem.body.DemContext.SMALL_SPEED;
import static org.nilas.dem.body.DemContext.SMALL_STRAIN;
import static org.nilas.particles.Use.GHOST;
import static org.nilas.particles.Use.SAVED;

import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * The fields of the bodies on one rank. Lengths and velocities are on the map. Once the store is sorted, the free floes come
 * first, then the tracked bodies, and then the still ones. Kernels: kernels/dem/body/bodies.cl.
 */
public final class Bodies {
    public final DemContext context;
    public final ParticleStore store;
    public final Outlines outlines;

    /** The ordinal of a {@link BodyKind}. */
    public final IntArray kind;

    /** For a still piece, the negative id of the wall or land mass that it belongs to. */
    public final IntArray obstacle;

    /** Of the centroid. */
    public final RealArray position;

    /** Half a step behind the position. */
    public final RealArray velocity;

    public final RealArray angle;

    /** The cosine and sine of the angle. */
    public final RealArray heading;

    public final RealArray spin;

    /** Infinite, like the thickness, for a body that is not free. */
    public final RealArray mass;

    public final RealArray thickness;

    /** The thickness at whose load the floe ridges while it has young ice; 0 where it has none. */
    public final RealArray ridgingThickness;

    /** The root of the area. It is infinite for a body that is not free, so that a contact with one takes its scale from the floe. */
    public final RealArray size;

    /** Of the bounding circle. */
    public final RealArray radius;

    /** Four equal masses at ± these two arms have the floe's second moments. They stand for its area in inertia and drag. */
    public final RealArray firstArm;

    public final RealArray secondArm;

    /** How far changes of the outline have moved the centroid, in the floe's own axes. */
    public final RealArray centroidShift;

    /** Ridging may not shrink a floe below this. */
    public final RealArray minimumArea;

    /** A bound on how far any point of the body has moved since the neighbour list was built. */
    public final RealArray travel;

    /** How many times too stiff for the step its contacts were at its last move, where contacts are limited. */
    public final RealArray overload;

    public final RealArray age;

    /** One more than the id of the floe that it split from, or 0. */
    public final IntArray parent;

    private final Scalar free;
    private final Scalar moving;

    public Bodies(DemContext context, Workspace workspace) {
        this.context = context;
        double length = context.typicalSize();
        double small = context.smallDepth();
        store = new ParticleStore(workspace, "floes");
        outlines = new Outlines(store, length);
        kind = store.integers(Field.integer("kind"), SAVED);
        obstacle = store.integers(Field.integer("obstacle"));
        position = store.reals(
                Field.position("position", "m", 1e-7 * length), SAVED, GHOST, Use.output(Variable.X, Variable.Y));
        velocity = store.reals(Field.vector("velocity", DOUBLE, "m s-1", SMALL_SPEED), SAVED, GHOST);
        angle = store.reals(
                Field.scalar("angle", DOUBLE, "rad", SMALL_STRAIN), SAVED, GHOST, Use.output(Variable.ANGLE));
        heading = store.reals(
                Field.of("heading", REAL).with("cos", "1", 1).with("sin", "1", 10 * SMALL_STRAIN), SAVED, GHOST);
        spin = store.reals(Field.scalar("spin", DOUBLE, "rad s-1", SMALL_SPEED / length), SAVED, GHOST);
        mass = store.reals(
                Field.scalar("mass", DOUBLE, "kg", small * small), SAVED, Use.EXTENSIVE, Use.output(Variable.MASS));
        thickness = store.reals(Field.scalar("thickness", REAL, "m", 1e-3), SAVED, Use.output(Variable.THICKNESS));
        ridgingThickness = store.reals(Field.scalar("ridgingThickness", REAL, "m", 1e-3), Use.SAVED_OR_ZERO);
        size = store.reals(Field.scalar("size", REAL, "m", small), SAVED);
        radius = store.reals(Field.scalar("radius", REAL, "m", small), SAVED);
        firstArm = store.reals(Field.vector("firstArm", REAL, "m", small), SAVED);
        secondArm = store.reals(Field.vector("secondArm", REAL, "m", small), SAVED);
        centroidShift = store.reals(
                Field.vector("centroidShift", REAL, "m", 10 * small),
                SAVED,
                Use.output(Variable.SHIFT_X, Variable.SHIFT_Y));
        minimumArea = store.reals(Field.scalar("minimumArea", REAL, "m2", small * small), SAVED);
        travel = store.reals(Field.scalar("travel", DOUBLE, "m", small), GHOST);
        overload = store.reals(Field.scalar("overload", REAL, "1", 1), Use.SAVED_OR_ZERO, GHOST);
        age = store.reals(
                Field.scalar("age", DOUBLE, "s", 1),
                SAVED,
                GHOST,
                Use.output("", "time since the floe entered the run"));
        parent = store.integers(Field.integer("parent"), Use.SAVED_OR_ZERO);
        store.output().variable(Variable.PARENT, floes -> {
            double[] values = floes.get(parent);
            return floes.map(row -> values[row] - 1);
        });
        // A season replaces this.
        store.output().variable(Variable.YOUNG_FRACTION, floes -> floes.map(row -> 0));
        free = workspace.scalar("freeBodies");
        moving = workspace.scalar("movingBodies");
    }

    /** Once sorted, the free floes fill this many slots. Ghosts count. */
    public int freeCount() {
        return free.whole();
    }

    /** The same with the tracked bodies. */
    public int movingCount() {
        return moving.whole();
    }

    public void setCounts(int freeCount, int movingCount) {
        free.set(freeCount);
        moving.set(movingCount);
    }

    public Body at(int slot) {
        return new Body(this, slot);
    }

    /** In m². */
    public double[] trueAreas(Selection floes) {
        double[] masses = floes.get(mass);
        double[] thicknesses = floes.get(thickness);
        return floes.map(row -> masses[row] / (context.parameters().density() * thicknesses[row]));
    }
}
