package org.nilas.dem;

import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Vector;

/**
 * Leapfrog motion of the floes: positions lie on whole steps, and velocities half a step behind. Twin:
 * kernels/dem/motion.cl.
 *
 * <p>A kick changes the velocity by Δt a / (1 + Δt D + i f Δt / 2), where a is the whole acceleration and D bounds the
 * slope of the drag. That is backward Euler for drag, so the thinnest ice is stable, and the trapezoidal rule for the
 * Coriolis force, so it does no work. A steady balance is met exactly whatever D is.
 */
final class Motion {
    /**
     * A floe whose burden Σ (K Δt² + 2 C Δt) passes this multiple of its mass is unstable for certain: the limit is 4
     * along one axis, and the sum is shared between two.
     */
    static final double MOST_BURDEN = 8;

    private final DemSetup scene;
    private final Environment environment;
    private final Forcing forcing;
    private final Vector airTurning;
    private final Vector waterTurning;

    /** The sum of a floe's pushes. */
    record Load(Vector force, double torque, double burden) {}

    /** A velocity on the map and a spin. */
    record Velocities(Vector velocity, double spin) {}

    Motion(DemSetup scene, Forcing forcing) {
        this.scene = scene;
        this.forcing = forcing;
        environment = scene.environment();
        airTurning = Vector.heading(environment.air().turningAngle());
        waterTurning = Vector.heading(environment.water().turningAngle());
    }

    static Load gather(Body floe) {
        double forceX = 0;
        double forceY = 0;
        double torque = 0;
        double burden = 0;
        for (Pair pair : floe.incoming) {
            forceX -= pair.push.force().x();
            forceY -= pair.push.force().y();
            torque += pair.push.secondTorque();
            burden += pair.push.burden();
        }
        for (Pair pair : floe.owned) {
            forceX += pair.push.force().x();
            forceY += pair.push.force().y();
            torque += pair.push.firstTorque();
            burden += pair.push.burden();
        }
        return new Load(new Vector(forceX, forceY), torque, burden);
    }

    /** What quadratic drag adds to the implicit factor as it grows during the step; it keeps thin ice from overshooting. */
    private static double dragGrowth(double factor, double gain) {
        return gain / (Math.sqrt(factor * factor / 4 + gain) + factor / 2);
    }

    private Environment.Sample sampleFlow(FlowWindow window, int component, double fraction, Environment.Place place) {
        return environment
                .sample(window.before(), component, place)
                .toward(environment.sample(window.after(), component, place), fraction);
    }

    Velocities kick(Body floe, Load load, Kick kick) {
        Environment.Place place = environment.placeOf(floe.position);
        double coriolis = environment.sample(environment.surface(), 0, place).value();
        double scale = environment.sample(environment.surface(), 1, place).value();
        Environment.Sample windX = sampleFlow(forcing.wind(), 0, kick.windFraction(), place);
        Environment.Sample windY = sampleFlow(forcing.wind(), 1, kick.windFraction(), place);
        Environment.Sample currentX = sampleFlow(forcing.current(), 0, kick.currentFraction(), place);
        Environment.Sample currentY = sampleFlow(forcing.current(), 1, kick.currentFraction(), place);

        Vector velocity = floe.velocity.times(1 / scale);
        Drag drag = new Drag(
                velocity,
                floe.spin * (1 / scale),
                floe.firstArm.rotate(floe.heading),
                floe.secondArm.rotate(floe.heading));
        drag.addDrag(windX, windY, environment.air().grip(), airTurning);
        drag.addDrag(currentX, currentY, environment.water().grip(), waterTurning);

        double lightness = 1 / (scene.parameters().density() * floe.thickness);
        double gyration = floe.gyration();
        Vector turned = velocity.minus(new Vector(currentX.value(), currentY.value())
                        .times(scene.parameters().geostrophic() ? 1 : 0))
                .perpendicular()
                .times(coriolis);
        if (environment.isTidal()) {
            turned = turned.plus(environment
                    .sampleFlow(forcing.slope(), kick.currentFraction(), place)
                    .times(Environment.GRAVITY));
        }
        Vector acceleration = load.force()
                .times(1 / floe.mass)
                .plus(new Vector(drag.stressX, drag.stressY)
                        .times(lightness)
                        .minus(turned)
                        .times(scale));
        double twist = load.torque() * (1 / floe.mass) + drag.moment * lightness * scale;

        double time = kick.time();
        Vector linear = new Vector(drag.resistanceX, drag.resistanceY)
                .times(lightness * time)
                .plus(new Vector(1, coriolis * time / 2));
        double spinFactor = 1 + drag.spinResistance * (lightness * time) / gyration;
        double curvature = (environment.air().grip() + environment.water().grip()) * lightness * time * time;
        Vector factor = new Vector(linear.x() + dragGrowth(linear.x(), curvature * acceleration.length()), linear.y());
        spinFactor += dragGrowth(spinFactor, curvature * Math.abs(twist) / Math.sqrt(gyration));
        Vector gain = new Vector(factor.x(), -factor.y()).times(1 / factor.dot(factor));
        return new Velocities(
                floe.velocity.plus(acceleration.rotate(gain).times(time)),
                floe.spin + twist * (1 / (spinFactor * gyration)) * time);
    }

    /** Brings the velocities from the half step to the time of the position, for output. The floe is left as it is. */
    Observation.FloeState observe(Body floe, Kick kick) {
        Load load = gather(floe);
        Velocities seen = kick(floe, load, kick);
        return new Observation.FloeState(
                floe.present,
                floe.position,
                floe.angle,
                seen.velocity(),
                seen.spin(),
                load.force(),
                load.torque(),
                floe.mass,
                floe.thickness,
                floe.gyration(),
                floe.shift,
                floe.outline());
    }

    void moveFloe(Body floe, Kick kick, double driftTime, Status status) {
        Load load = gather(floe);
        Velocities motion = kick(floe, load, kick);

        double speed = motion.velocity().length() + Math.abs(motion.spin()) * floe.radius;
        boolean unstable = load.burden() > MOST_BURDEN * floe.mass;
        if (unstable || !(speed <= scene.speedLimit())) {
            status.blame(unstable ? Status.Word.UNSTABLE : Status.Word.RUNAWAY, floe.id);
            status.increment(Status.Word.STALE);
            return;
        }

        Domain domain = scene.domain();
        floe.velocity = motion.velocity();
        floe.spin = motion.spin();
        floe.position = domain.wrap(floe.position.plus(motion.velocity().times(driftTime)));
        floe.angle += motion.spin() * driftTime;
        floe.heading = Vector.heading(floe.angle);
        floe.present =
                domain.boundary() != Domain.Boundary.OPEN || domain.extent().contains(floe.position);
        floe.travel += speed * driftTime;
        if (floe.travel > scene.longestTravel()) {
            status.increment(Status.Word.STALE);
        }
    }
}
