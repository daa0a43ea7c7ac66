package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.body.Structure;
import org.nilas.dem.bond.BondLaw;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.ContactLimiter;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;

/**
 * Estimates the longest safe time step.
 *
 * <p>Each floe is imagined touching, or bonded to, a neighbour along the whole of every face, with all of them moving
 * against it. That gives its highest frequency ω and damping rate γ, and leapfrog is stable while ω² Δt² + 2 γ Δt < 4.
 * Thickness cancels, since both mass and stiffness grow with it.
 *
 * <p>That seldom happens, and a large pack always has a few far worse floes. So a pack takes the step that most of its floes allow, and
 * {@link ContactLimiter} looks after the contacts that do turn out too stiff.
 */
final class StableStep {
    private static final double SAFETY = 0.7;

    /** With no damping to hide it, the energy error of each collision stays; it falls as Δt². */
    private static final double UNDAMPED_SAFETY = 0.15;

    /** f Δt, radians. */
    private static final double MOST_CORIOLIS_TURN = 0.02;

    /** How far a floe may move in a step, as a share of its size. */
    private static final double MOST_TRAVEL = 0.01;

    /** How far ice may move past a structure in a step, as a share of that one's size. */
    private static final double MOST_CRUSHING = 0.05;

    /** A high stress in pack ice, Pa. */
    private static final double PACK_PRESSURE = 3e5;

    /** The share of a pack's floes whose contacts would be softened if all their faces were pressed. */
    private static final double STIFFEST_SHARE = 0.1;

    /** Fewer floes than this are quick anyway, and each of their collisions matters. */
    private static final int FEWEST_FLOES = 100;

    private final DemContext context;
    private final DemParameters parameters;
    private final ContactLaw contacts;
    private final Optional<BondLaw> bonds;

    /**
     * In seconds.
     *
     * @param safe no contact can be too stiff for it
     * @param automatic the longest that is known to be stable with the contacts limited
     */
    record Steps(double safe, double automatic) {}

    /** The steps that one floe allows: by its contacts, by those with the least damping, and by its bonds and its speed. */
    private record Limits(double contacts, double leastDamped, double others) {}

    StableStep(DemContext context) {
        this.context = context;
        parameters = context.parameters();
        contacts = new ContactLaw(context);
        bonds = BondLaw.of(context);
    }

    /** The steps for the floes of all ranks. */
    Steps of(List<Floe> floes, List<Structure> structures, Communicator world) {
        Tally tally = floes.parallelStream().map(this::limitsOf).collect(Tally::new, Tally::add, Tally::merge);
        Optional<Limits> newFloe = context.limits().map(this::leastNewFloe).map(this::limitsOf);
        double coriolis = MOST_CORIOLIS_TURN / context.environment().peakCoriolis();
        double[] least = world.max(-tally.contacts, -tally.others);
        double others = Math.min(
                Math.min(-least[1], coriolis), newFloe.map(Limits::others).orElse(coriolis));
        for (Structure structure : structures) {
            others = Math.min(
                    others, MOST_CRUSHING * Math.sqrt(structure.outline().area()) / context.speed());
        }
        double safe = Math.min(
                Math.min(-least[0], others), newFloe.map(Limits::contacts).orElse(others));
        double[] counts = world.sum(tally.counts);
        boolean isPack = Arrays.stream(counts).sum() >= FEWEST_FLOES || context.grows();
        double most = Math.min(
                Tally.quantile(counts), newFloe.map(Limits::leastDamped).orElse(others));
        return new Steps(safe, isPack && parameters.damping() > 0 ? Math.max(safe, Math.min(most, others)) : safe);
    }

    private Floe leastNewFloe(FloeLimits limits) {
        Outline square = Outline.of(
                new Extent(0, 0, 0, 0).grown(Math.sqrt(limits.leastArea()) / 2).polygon());
        return new Floe(square, context.domain().extent().centre(), 1, Vector.ZERO, 0);
    }

    private Limits limitsOf(Floe floe) {
        double area = floe.outline().area();
        double size = Math.sqrt(area);
        double gyrationRadius = Math.sqrt(floe.outline().moments().gyration());
        Modes pressing = new Modes(gyrationRadius);
        Modes touching = new Modes(gyrationRadius);
        Modes bonded = new Modes(gyrationRadius);
        double slope = normalSlope(size);
        ConvexPolygon hull = floe.outline().hull();
        for (int index = 0; index < hull.size(); index++) {
            Vector from = hull.corner(index);
            Vector to = hull.nextCorner(index);
            Vector middle = from.toward(to, 0.5);
            double length = to.minus(from).length();
            Vector tangent = to.minus(from).times(1 / length);
            Vector normal = tangent.perpendicular().times(-1);
            // Twice the footprint per thickness, as the neighbour moves as much as the floe.
            double footprint = 2 * length * length / size;
            pressing.add(footprint, normal, middle);
            touching.add(slope * footprint, normal, middle);
            touching.add(parameters.friction() > 0 ? contacts.shearStiffness() * footprint : 0, tangent, middle);
            double share = length / 2 / Math.max(middle.dot(normal), BondLaw.SHORTEST_BOND * size);
            bonds.ifPresent(law -> List.of(from, to).forEach(end -> {
                bonded.add(law.normalModulus() * share, normal, end);
                bonded.add(law.shearModulus() * share, tangent, end);
            }));
        }
        double massPerThickness =
                parameters.density() * area / Math.pow(context.environment().scaleAt(floe.position()), 2);
        double frequency = touching.highest() / massPerThickness;
        double dampingRate = parameters.damping() * pressing.highest() / massPerThickness;
        double bondLimit = bonds.map(law -> {
                    double bondFrequency = bonded.highest() / massPerThickness;
                    return limit(bondFrequency, law.relaxation() * bondFrequency);
                })
                .orElse(Double.POSITIVE_INFINITY);
        double safety = parameters.damping() > 0 ? SAFETY : UNDAMPED_SAFETY;
        return new Limits(
                safety * limit(frequency, dampingRate),
                safety * limit(frequency, ContactLimiter.LEAST_DAMPING * dampingRate),
                Math.min(safety * bondLimit, MOST_TRAVEL * size / context.speed()));
    }

    private static double limit(double frequencySquared, double dampingRate) {
        return 4 / (dampingRate + Math.sqrt(dampingRate * dampingRate + 4 * frequencySquared));
    }

    /** The slope of a nonlinear law is taken where a head-on collision or the pack's pressure would bring it, Pa/m. */
    private double normalSlope(double size) {
        double exponent = parameters.exponent();
        if (exponent == 2) {
            return parameters.stiffness();
        }
        double impact = contacts.depthStoring(parameters.density() * size * context.speed() * context.speed());
        if (exponent < 2) {
            return Math.max(parameters.stiffness(), contacts.elasticPressure(impact / 10) / (impact / 10));
        }
        return contacts.elasticSlope(
                Math.max(impact, Math.pow(PACK_PRESSURE / parameters.stiffness(), 1 / (exponent - 1))));
    }

    /** The least limits of some floes, and a histogram of their least damped ones. Its counts add up alike on any number of ranks. */
    private static final class Tally {
        private static final int BINS = 4096;
        private static final double BINS_PER_LOG = 64;

        final double[] counts = new double[BINS];
        double contacts = Double.POSITIVE_INFINITY;
        double others = Double.POSITIVE_INFINITY;

        void add(Limits floe) {
            contacts = Math.min(contacts, floe.contacts());
            others = Math.min(others, floe.others());
            counts[(int) Math.max(0, Math.min(BINS - 1, BINS / 2.0 + BINS_PER_LOG * Math.log(floe.leastDamped())))]++;
        }

        void merge(Tally other) {
            contacts = Math.min(contacts, other.contacts);
            others = Math.min(others, other.others);
            Arrays.setAll(counts, bin -> counts[bin] + other.counts[bin]);
        }

        /** The step that all but the stiffest floes allow. With no floes it is as good as infinite. */
        static double quantile(double[] counts) {
            double left = STIFFEST_SHARE * Arrays.stream(counts).sum();
            int bin = 0;
            for (; bin < BINS && counts[bin] <= left; bin++) {
                left -= counts[bin];
            }
            return Math.exp((bin - BINS / 2.0) / BINS_PER_LOG);
        }
    }

    /** A symmetric stiffness matrix over x, y and the angle times the radius of gyration, which is called z. */
    private static final class Modes {
        private static final int SQUARINGS = 4;

        private final double gyrationRadius;
        private double xx;
        private double xy;
        private double xz;
        private double yy;
        private double yz;
        private double zz;

        Modes(double gyrationRadius) {
            this.gyrationRadius = gyrationRadius;
        }

        void add(double stiffness, Vector direction, Vector point) {
            add(stiffness, direction.x(), direction.y(), point.cross(direction) / gyrationRadius);
        }

        private void add(double weight, double x, double y, double z) {
            xx += weight * x * x;
            xy += weight * x * y;
            xz += weight * x * z;
            yy += weight * y * y;
            yz += weight * y * z;
            zz += weight * z * z;
        }

        /** The 16th root of the trace of the 16th power: at most 7% above the largest eigenvalue, and never below. */
        double highest() {
            Modes power = this;
            for (int squaring = 0; squaring < SQUARINGS; squaring++) {
                Modes square = new Modes(gyrationRadius);
                square.add(1, power.xx, power.xy, power.xz);
                square.add(1, power.xy, power.yy, power.yz);
                square.add(1, power.xz, power.yz, power.zz);
                power = square;
            }
            return Math.pow(power.xx + power.yy + power.zz, 1.0 / (1 << SQUARINGS));
        }
    }
}
