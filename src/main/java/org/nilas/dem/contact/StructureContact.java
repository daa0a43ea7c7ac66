package org.nilas.dem.contact;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Structure;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * What differs where a floe meets a structure. Kernels: kernels/dem/contact/structure.cl.
 *
 * <p>The contact law takes its stiffness and strength from a face as long as the floe. So against a structure that is q times narrower,
 * the overlap is magnified by q. Ice of thickness h crushes on a width w at p = C_R (h / 1 m)^n (w / h)^−0.16, with
 * n = min(−0.3, −0.5 + h / 5 m) (ISO 19906:2010, A.8.2.4.3.3).
 *
 * <p>Once most of the structure is inside one floe, the overlap's area says nothing of the force. The structure is then held by a spring to
 * the nearest point of the straight channel that it has cut. At the load p w h the channel grows.
 */
public final class StructureContact {
    /** The share of a structure that is inside a floe when a channel begins. One that lies on a crack has only half in each piece. */
    public static final double ENCLOSED_SHARE = 0.75;

    /** The components of a structure's row. */
    private static final int STRENGTH = 0;

    private static final int FOLLOWS_ISO = 1;
    private static final int AREA = 2;

    private final Bodies bodies;
    private final ContactLaw law;
    private final RealArray structures;

    /** For each pair, in the floe's axes: from the channel's head to the structure, and to the channel's start. */
    private final RealArray channels;

    public StructureContact(List<Structure> all, Bodies bodies, NeighborList list, Workspace workspace) {
        this.bodies = bodies;
        law = new ContactLaw(bodies.context);
        structures = workspace
                .reals(
                        Field.of("structures", Element.REAL)
                                .with("strength", "Pa", 1)
                                .withCount("followsIso")
                                .with("area", "m2", 1)
                                .paddedTo(4),
                        all.size())
                .write(all.stream().flatMapToDouble(StructureContact::rowOf).toArray());
        double small = bodies.context.smallDepth();
        Field channel = Field.of("channels", Element.REAL)
                .withVector("stretch", "m", small)
                .withVector("start", "m", small);
        // Without structures the kernel still takes the parameter.
        channels = all.isEmpty() ? workspace.reals(channel, 1) : list.pairs.reals(channel, Use.SAVED);
    }

    private static DoubleStream rowOf(Structure structure) {
        Structure.Crushing crushing = structure.crushing().orElse(new Structure.Crushing(0, false));
        return DoubleStream.of(
                crushing.strength(),
                crushing.followsIso() ? 1 : 0,
                structure.outline().area(),
                0);
    }

    /** q, for a floe and a structure. */
    public static double magnification(Pair pair) {
        return Math.max(1, pair.size() / (2 * pair.second().radius()));
    }

    private double property(Pair pair, int component) {
        return structures.get(pair.second().slot() - bodies.freeCount(), component);
    }

    /** Across a unit vector, m. */
    private static double widthAcross(Body structure, Vector direction) {
        Vector across = direction.perpendicular().unrotate(structure.heading());
        DoubleSummaryStatistics reach = structure.parts().stream()
                .flatMap(part -> part.corners().stream())
                .mapToDouble(across::dot)
                .summaryStatistics();
        return reach.getMax() - reach.getMin();
    }

    /** Pa; 0 for a structure on which ice does not crush. */
    private double crushingPressure(Pair pair, double width) {
        double thickness = pair.thickness();
        return property(pair, STRENGTH)
                * (property(pair, FOLLOWS_ISO) == 0
                        ? 1
                        : Math.pow(thickness, Math.min(-0.3, -0.5 + thickness / 5))
                                * Math.pow(width / thickness, -0.16));
    }

    /** The force of a magnified overlap. It also updates the state and the channel. */
    public ContactForce structureForce(Pair pair, ContactState state, Overlap overlap, double elapsed) {
        double magnification = magnification(pair);
        double length = overlap.face().length();
        Vector inward = length > 0 ? overlap.face().times(-1 / length) : new Vector(1, 0);
        double width = widthAcross(pair.second(), inward);
        double crushing = crushingPressure(pair, width) / magnification;
        ContactForce contact = law.contactForce(pair, state, overlap, crushing, elapsed);
        if (overlap.area() > ENCLOSED_SHARE * magnification * property(pair, AREA)) {
            return channelForce(pair, state, contact, elapsed);
        }
        // A channel would start from here, at the same load.
        double stiffness = law.limited(state, contact.depth()).stiffness()
                * law.parameters().stiffness()
                * footprint(pair, magnification * width);
        Vector ahead = inward.unrotate(pair.first().heading());
        channels.set(pair.row(), 0, ahead.times(contact.force().dot(inward) / stiffness));
        channels.set(pair.row(), 2, ahead.times(-2 * pair.second().radius()));
        return contact;
    }

    private static double footprint(Pair pair, double length) {
        return pair.thickness() * length * length / pair.size();
    }

    private ContactForce channelForce(Pair pair, ContactState state, ContactForce contact, double elapsed) {
        Vector heading = pair.first().heading();
        Vector velocity =
                pair.relativeVelocity(contact.point()).unrotate(heading).times(-1);
        Vector stretch = channels.vector(pair.row(), 0).plus(velocity.times(elapsed));
        Vector start = channels.vector(pair.row(), 2);
        double share = start.dot(start) > 0 ? Math.max(0, Math.min(stretch.dot(start) / start.dot(start), 1)) : 0;
        Vector nearest = start.times(share);
        double distance = stretch.minus(nearest).length();
        Vector ahead = distance > 0 ? stretch.minus(nearest).times(1 / distance) : new Vector(1, 0);
        Vector inward = ahead.rotate(heading);

        double magnification = magnification(pair);
        double width = widthAcross(pair.second(), inward);
        double crushing = crushingPressure(pair, width);
        double most = (crushing > 0 ? crushing : magnification * law.greatestPressure(pair.thickness()))
                * width
                * pair.thickness();
        double footprint = footprint(pair, magnification * width);
        ContactLimiter.Limited left = law.limited(state, contact.depth());
        double stiffness = left.stiffness() * law.parameters().stiffness() * footprint;
        double elastic = Math.min(distance, most / stiffness);
        // The dashpot builds up with the spring, so that a structure that slides along its channel feels nothing.
        double spring = stiffness * distance;
        double dashpot = Math.max(-spring, Math.min(left.damping() * footprint * velocity.dot(ahead), spring));
        Vector force = inward.times(Math.min(spring + dashpot, most));

        boolean grows = distance > elastic;
        Vector tail = share == 0 ? start : share == 1 ? Vector.ZERO : nearest;
        channels.set(pair.row(), 0, grows ? ahead.times(elastic) : stretch);
        channels.set(pair.row(), 2, grows ? tail.minus(nearest).minus(ahead.times(distance - elastic)) : start);
        state.restDepth = contact.depth();
        state.slip = 0;
        return new ContactForce(
                force,
                contact.point().cross(force),
                -contact.point().plus(pair.lever()).cross(force),
                (law.parameters().stiffness() * elapsed + 2 * law.parameters().damping()) * elapsed * footprint,
                contact.point(),
                inward.times(-magnification * width),
                contact.depth(),
                stiffness * elastic * elastic / 2,
                ContactForce.Kind.CONTACT);
    }
}
