package org.nilas.dem.motion;

import java.util.function.Function;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.PackedBodyState;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Status;
import org.nilas.dem.contact.ContactLimiter;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowArrays;
import org.nilas.forcing.ForcingArrays;
import org.nilas.forcing.Seabed;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;

/**
 * Leapfrog motion of the bodies: positions lie on whole steps, and velocities half a step behind. Kernels:
 * kernels/dem/motion/motion.cl.
 *
 * <p>A kick changes a floe's velocity by Δt a / (1 + Δt D + i f Δt / 2), where a is the whole acceleration and D bounds the
 * slope of the drag. That is backward Euler for drag, so the thinnest ice is stable, and the trapezoidal rule for the
 * Coriolis force, so it does no work. A steady balance is met exactly whatever D is.
 */
public final class Motion {
    /**
     * A floe is certainly unstable once the stability numbers of its contacts add up to this multiple of its mass: the limit is 4
     * along one axis, and the sum is shared between two.
     */
    public static final double STABILITY_LIMIT = 8;

    /** With fewer bodies than this, the reference is faster on one thread. */
    private static final int MANY_BODIES = 200;

    /** What {@link #observe} finds: the velocity and spin at the time of the position, and the sum of the loads. */
    public final RealArray observedVelocity;

    public final RealArray observedSpin;
    public final RealArray force;

    /** About the centroid; 0 for a still piece, whose contacts take no lever. */
    public final RealArray torque;

    public final DragImpulses impulses;

    private final Bodies bodies;
    private final NeighborList list;
    private final RealArray loads;
    private final Status status;
    private final Environment environment;
    private final ForcingArrays forcing;
    private final Grounding grounding;
    private final Vector airTurning;
    private final Vector waterTurning;
    private final Scalar kickTime;
    private final Scalar driftTime;
    private final KernelPair moveBodies;
    private final KernelPair observeBodies;

    /** The sum of a body's loads. */
    private record Load(Vector force, double torque, double stabilityNumber) {}

    /** A velocity on the map and a spin, and the true impulses of the water and the air that led to them. */
    private record Velocities(Vector velocity, double spin, Vector fromWater, Vector fromAir) {}

    public Motion(
            Bodies bodies,
            NeighborList list,
            Contacts contacts,
            PackedBodyState packed,
            Status status,
            Workspace workspace,
            KernelModule module) {
        this.bodies = bodies;
        this.list = list;
        this.status = status;
        loads = contacts.loads;
        environment = bodies.context.environment();
        forcing = new ForcingArrays(environment, workspace);
        impulses = new DragImpulses(bodies, workspace);
        grounding = new Grounding(bodies, forcing, module);
        airTurning = Vector.heading(environment.air().turningAngle());
        waterTurning = Vector.heading(environment.water().turningAngle());
        ParticleStore store = bodies.store;
        // The loads are summed in double in either precision, so their sum needs no allowance for rounding.
        double smallForce = bodies.context.smallForce() / 1000;
        observedVelocity = store.reals(bodies.velocity.field().named("observedVelocity"), Use.SCRATCH);
        observedSpin = store.reals(bodies.spin.field().named("observedSpin"), Use.SCRATCH, Use.output(Variable.OMEGA));
        force = store.reals(
                Field.vector("bodyForce", Element.DOUBLE, "N", smallForce),
                Use.SCRATCH,
                Use.output(Variable.FORCE_X, Variable.FORCE_Y));
        torque = store.reals(
                Field.scalar("bodyTorque", Element.DOUBLE, "N m", smallForce * bodies.context.typicalSize()),
                Use.SCRATCH,
                Use.output(Variable.TORQUE));
        kickTime = workspace.scalar("kickTime");
        driftTime = workspace.scalar("driftTime");
        // It runs even with no bodies, since it also counts the steps.
        moveBodies = module.pairWhole("moveBodies", Phase.MOTION.label(), this::moveBodies)
                .withWorkItems(count -> 1 + count / workspace.lanes())
                .comparing(PackedBodyState.NAME, packed::compare);
        observeBodies = module.pair("observeBodies", Workspace.OBSERVING, this::observeBody)
                .inLanes();
    }

    public ForcingArrays forcing() {
        return forcing;
    }

    /** Finds how hard each floe is aground. */
    public void sampleSeabed() {
        grounding.update();
    }

    /** Kicks with the forcing of a time, and drifts. It does nothing after a fault, or once the queue has been halted. */
    public void move(double time, double kickSeconds, double driftSeconds) {
        forcing.moveTo(time);
        kickTime.set(kickSeconds);
        driftTime.set(driftSeconds);
        moveBodies.run(bodies.movingCount());
    }

    /** Brings the velocities up to the time of the positions, by a kick that is not kept. */
    public void observe(double time, double kickSeconds) {
        forcing.moveTo(time);
        kickTime.set(kickSeconds);
        observeBodies.run(bodies.store.count());
    }

    /** In id order: from the pairs that other floes own, and then from the body's own. */
    private Load sumLoads(int slot) {
        double forceX = 0;
        double forceY = 0;
        double sumTorque = 0;
        double stabilityNumber = 0;
        int incoming = list.incoming.start(slot + 1) - list.incoming.start(slot);
        for (int index = 0; index < incoming + list.pairs.end(slot) - list.pairs.first(slot); index++) {
            int row = index < incoming
                    ? list.incoming.member(list.incoming.start(slot) + index)
                    : list.pairs.first(slot) + index - incoming;
            int side = index < incoming ? Contacts.LOAD_WIDTH : 0;
            forceX += loads.get(row, side);
            forceY += loads.get(row, side + 1);
            sumTorque += loads.get(row, side + 2);
            stabilityNumber += loads.get(row, side + 3);
        }
        return new Load(new Vector(forceX, forceY), sumTorque, stabilityNumber);
    }

    /** What quadratic drag adds to the implicit factor as it grows during the step; it keeps thin ice from overshooting. */
    private static double dragGrowth(double factor, double gain) {
        return gain / (Math.sqrt(factor * factor / 4 + gain) + factor / 2);
    }

    private Environment.Sample sampleFlow(
            FlowArrays flow, int component, Scalar fraction, Environment.GridPosition place) {
        return environment
                .sample(flow.before.view(), component, place)
                .toward(environment.sample(flow.after.view(), component, place), fraction.get());
    }

    /** The Coriolis force and the sea's slope, as a true deceleration. */
    private Vector deflection(Vector velocity, Vector current, double coriolis, Environment.GridPosition place) {
        Vector turning = velocity.minus(
                        current.times(bodies.context.parameters().geostrophic() ? 1 : 0))
                .perpendicular()
                .times(coriolis);
        return environment.isTidal()
                ? turning.plus(forcing.sampleFlow(forcing.slope, forcing.currentFraction, place)
                        .times(Environment.GRAVITY))
                : turning;
    }

    /** Only a free floe's velocities change. */
    private Velocities kick(Body floe, Load load) {
        if (!floe.isFree()) {
            return new Velocities(floe.velocity(), floe.spin(), Vector.ZERO, Vector.ZERO);
        }
        DemParameters parameters = bodies.context.parameters();
        Environment.GridPosition place = environment.gridPositionOf(floe.position());
        double coriolis = environment.sample(forcing.surface.view(), 0, place).value();
        double scale = environment.sample(forcing.surface.view(), 1, place).value();
        Environment.Sample windX = sampleFlow(forcing.wind, 0, forcing.windFraction, place);
        Environment.Sample windY = sampleFlow(forcing.wind, 1, forcing.windFraction, place);
        Environment.Sample currentX = sampleFlow(forcing.current, 0, forcing.currentFraction, place);
        Environment.Sample currentY = sampleFlow(forcing.current, 1, forcing.currentFraction, place);

        Vector velocity = floe.velocity().times(1 / scale);
        Drag drag = new Drag(
                velocity,
                floe.spin() * (1 / scale),
                bodies.firstArm.vector(floe.slot()).rotate(floe.heading()),
                bodies.secondArm.vector(floe.slot()).rotate(floe.heading()));
        drag.addDrag(windX, windY, environment.air().dragFactor(), airTurning);
        Vector airStress = new Vector(drag.stressX, drag.stressY);
        drag.addDrag(currentX, currentY, environment.water().dragFactor(), waterTurning);
        double areaPerMass = 1 / (parameters.density() * floe.thickness());
        double gyration = floe.gyration();
        Vector deflection = deflection(velocity, new Vector(currentX.value(), currentY.value()), coriolis, place);
        Vector acceleration = load.force()
                .times(1 / floe.mass())
                .plus(new Vector(drag.stressX, drag.stressY)
                        .times(areaPerMass)
                        .minus(deflection)
                        .times(scale));
        double torquePerMass = load.torque() * (1 / floe.mass()) + drag.moment * areaPerMass * scale;

        double time = kickTime.get();
        Vector linear = new Vector(drag.resistanceX, drag.resistanceY)
                .times(areaPerMass * time)
                .plus(new Vector(1, coriolis * time / 2));
        double spinFactor = 1 + drag.spinResistance * (areaPerMass * time) / gyration;
        double curvature =
                (environment.air().dragFactor() + environment.water().dragFactor()) * areaPerMass * time * time;
        Vector factor = new Vector(linear.x() + dragGrowth(linear.x(), curvature * acceleration.length()), linear.y());
        spinFactor += dragGrowth(spinFactor, curvature * Math.abs(torquePerMass) / Math.sqrt(gyration));
        Vector gain = new Vector(factor.x(), -factor.y()).times(1 / factor.dot(factor));
        Vector change = acceleration.rotate(gain).times(time);
        Vector fromWater = Vector.ZERO;
        Vector fromAir = Vector.ZERO;
        if (impulses.isOn()) {
            Vector takenBack = change.rotate(factor.minus(new Vector(1, coriolis * time / 2)))
                    .times(1 / scale);
            double waterShare = DragImpulses.waterShare(environment);
            Vector waterKick =
                    new Vector(drag.stressX, drag.stressY).minus(airStress).times(areaPerMass * time);
            Vector airKick = airStress.times(areaPerMass * time);
            fromWater = waterKick.minus(takenBack.times(waterShare)).times(floe.mass());
            fromAir = airKick.minus(takenBack.times(1 - waterShare)).times(floe.mass());
        }
        Velocities kicked = new Velocities(
                floe.velocity().plus(change),
                floe.spin() + torquePerMass * (1 / (spinFactor * gyration)) * time,
                fromWater,
                fromAir);
        return grounding.isOn()
                ? brake(kicked, gyration, grounding.deceleration.get(floe.slot()) * scale * gain.length() * time)
                : kicked;
    }

    /** Dry friction takes some speed from the floe's root-mean-square speed over the bed, so sliding and spin stop together. */
    private static Velocities brake(Velocities motion, double gyration, double taken) {
        double speed = Math.sqrt(motion.velocity().dot(motion.velocity()) + gyration * (motion.spin() * motion.spin()));
        double left = Seabed.shareLeft(speed, taken);
        return new Velocities(
                motion.velocity().times(left), motion.spin() * left, motion.fromWater(), motion.fromAir());
    }

    private void moveBodies(int count) {
        if (status.get(Status.Word.HALTED) == 0
                && Math.min(status.get(Status.Word.ENGULFED), status.get(Status.Word.AGROUND)) == Status.NO_FLOE) {
            status.increment(Status.Word.STEPS);
            KernelPair.forEach(count, MANY_BODIES, this::moveBody);
        }
    }

    private void moveBody(int slot) {
        Body body = bodies.at(slot);
        if (!body.isPresent() || body.isGhost()) {
            return;
        }
        Load load = sumLoads(slot);
        Velocities motion = kick(body, load);
        double speed = motion.velocity().length() + Math.abs(motion.spin()) * body.radius();
        boolean limiting = bodies.context.limitedStep().isPresent();
        boolean unstable = !limiting && load.stabilityNumber() > STABILITY_LIMIT * body.mass();
        if (unstable || !(speed <= bodies.context.speedLimit())) {
            status.blame(unstable ? Status.Word.UNSTABLE : Status.Word.RUNAWAY, body);
            status.raise(Status.Word.STALE);
            return;
        }
        Domain domain = environment.domain();
        double time = driftTime.get();
        bodies.velocity.set(slot, motion.velocity());
        bodies.spin.set(slot, motion.spin());
        bodies.position.set(
                slot, domain.wrap(body.position().plus(motion.velocity().times(time))));
        bodies.angle.add(slot, motion.spin() * time);
        bodies.heading.set(slot, Vector.heading(bodies.angle.get(slot)));
        bodies.travel.add(slot, speed * time);
        bodies.age.add(slot, time);
        addImpulses(slot, motion, DragImpulses.Sum::kicks);
        if (limiting) {
            bodies.overload.set(slot, load.stabilityNumber() / (ContactLimiter.STABLE_SUM * body.mass()));
        }
        if (domain.boundary() == Domain.Boundary.OPEN
                && body.isFree()
                && !domain.extent().contains(body.position())) {
            bodies.store.present.set(slot, 0);
        }
        if (bodies.travel.get(slot) > bodies.context.longestTravel()) {
            status.raise(Status.Word.STALE);
        }
    }

    private void addImpulses(int slot, Velocities motion, Function<DragImpulses.Sum, RealArray> target) {
        if (impulses.isOn()) {
            target.apply(impulses.water)
                    .set(slot, impulses.water.kicks().vector(slot).plus(motion.fromWater()));
            target.apply(impulses.air)
                    .set(slot, impulses.air.kicks().vector(slot).plus(motion.fromAir()));
        }
    }

    private void observeBody(int slot) {
        Load load = sumLoads(slot);
        Velocities motion = kick(bodies.at(slot), load);
        observedVelocity.set(slot, motion.velocity());
        observedSpin.set(slot, motion.spin());
        addImpulses(slot, motion, DragImpulses.Sum::observed);
        force.set(slot, load.force());
        torque.set(slot, bodies.at(slot).isStill() ? 0 : load.torque());
    }
}
