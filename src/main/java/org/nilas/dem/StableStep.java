package org.nilas.dem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.bond.BondLaw;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/**
 * Estimates the longest safe time step.
 *
 * <p>Each floe is imagined touching, or bonded to, a neighbour along the whole of every face, with all of them moving
 * against it. That gives its highest frequency ω and damping rate γ, and leapfrog is stable while ω² Δt² + 2 γ Δt < 4.
 * Thickness cancels, since both mass and stiffness grow with it.
 */
final class StableStep {
    private static final double SAFETY = 0.7;

    /** With no damping to hide it, the energy error of each collision stays; it falls as Δt². */
    private static final double UNDAMPED_SAFETY = 0.15;

    /** f Δt, radians. */
    private static final double MOST_CORIOLIS_TURN = 0.02;

    /** How far a floe may move in a step, as a share of its size. */
    private static final double MOST_TRAVEL = 0.01;

    /** A high stress in pack ice, Pa. */
    private static final double PACK_PRESSURE = 3e5;

    private final DemContext context;
    private final DemParameters parameters;
    private final ContactLaw contacts;
    private final Optional<BondLaw> bonds;

    StableStep(DemContext context) {
        this.context = context;
        parameters = context.parameters();
        contacts = new ContactLaw(parameters);
        bonds = BondLaw.of(context);
    }

    double longest(List<Floe> floes) {
        double coriolisStep = MOST_CORIOLIS_TURN / context.environment().peakCoriolis();
        return Stream.concat(floes.stream(), context.limits().map(this::leastNewFloe).stream())
                .parallel()
                .mapToDouble(this::longestFor)
                .reduce(coriolisStep, Math::min);
    }

    private Floe leastNewFloe(FloeLimits limits) {
        Outline square = Outline.of(
                new Extent(0, 0, 0, 0).grown(Math.sqrt(limits.leastArea()) / 2).polygon());
        return new Floe(square, context.domain().extent().centre(), 1, Vector.ZERO, 0);
    }

    private double longestFor(Floe floe) {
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
        double contactLimit = limit(
                touching.highest() / massPerThickness, parameters.damping() * pressing.highest() / massPerThickness);
        double bondFrequency = bonded.highest() / massPerThickness;
        double bondLimit = bonds.map(law -> limit(bondFrequency, law.relaxation() * bondFrequency))
                .orElse(contactLimit);
        double safety = parameters.damping() > 0 ? SAFETY : UNDAMPED_SAFETY;
        return Math.min(safety * Math.min(contactLimit, bondLimit), MOST_TRAVEL * size / context.speed());
    }

    private static double limit(double frequencySquared, double dampingRate) {
        return 4 / (dampingRate + Math.sqrt(dampingRate * dampingRate + 4 * frequencySquared));
    }

    /** The slope of a nonlinear law is taken where a head-on collision or the pack's pressure would bring it, Pa/m. */
    private double normalSlope(double size) {
        double exponent = parameters.exponent();
        double impact = contacts.depthStoring(parameters.density() * size * context.speed() * context.speed());
        if (exponent < 2) {
            return Math.max(parameters.stiffness(), contacts.elasticPressure(impact / 10) / (impact / 10));
        }
        return contacts.elasticSlope(
                Math.max(impact, Math.pow(PACK_PRESSURE / parameters.stiffness(), 1 / (exponent - 1))));
    }

    /** A stiffness matrix over x, y and the angle times the radius of gyration. */
    private static final class Modes {
        private static final int SQUARINGS = 4;

        private final double gyrationRadius;
        private final double[] matrix = new double[9];

        Modes(double gyrationRadius) {
            this.gyrationRadius = gyrationRadius;
        }

        void add(double stiffness, Vector direction, Vector point) {
            double[] mode = {direction.x(), direction.y(), point.cross(direction) / gyrationRadius};
            for (int entry = 0; entry < 9; entry++) {
                matrix[entry] += stiffness * mode[entry / 3] * mode[entry % 3];
            }
        }

        /** The 16th root of the trace of the 16th power: at most 7% above the largest eigenvalue, and never below. */
        double highest() {
            double[] power = matrix;
            for (int squaring = 0; squaring < SQUARINGS; squaring++) {
                double[] square = new double[9];
                for (int term = 0; term < 27; term++) {
                    square[term / 3] += power[term / 9 * 3 + term % 3] * power[term % 3 * 3 + term / 3 % 3];
                }
                power = square;
            }
            return Math.pow(power[0] + power[4] + power[8], 1.0 / (1 << SQUARINGS));
        }
    }
}
