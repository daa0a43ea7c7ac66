package org.nilas.dem.ridging;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Reshaping;
import org.nilas.dem.bond.Bond;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.ContactState;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.contact.StructureContact;
import org.nilas.dem.neighbor.EdgeMasks;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.particles.Use;

/**
 * Cuts deep plastic overlap out of a floe's outline, and piles its ice on the rest. Kernels: kernels/dem/ridging/ridging.cl.
 *
 * <p>The cut runs along the contact through the overlap's middle, so convex parts stay convex. The floe keeps its mass,
 * its velocity, and its angular momentum about its centroid.
 */
public final class Ridging {

    /** A load must pass the thicker floe's own by this factor, so that rounding does not decide between floes of one thickness. */
    public static final double OVERLOAD = 1.001;

    /** A cut may remove this many times the overlap's area. */
    public static final double MOST_REMOVED = 4;

    /** A cut may not leave a floe more slender than a rectangle of about 4 to 1, unless it already is. */
    public static final double MOST_SLENDERNESS = 0.35;

    /** Each floe's planned cut. Its ghosts must be sent it before {@link #cut}. */
    public final RealArray cuts;

    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final ContactLaw law;
    private final Optional<RealArray> bonds;
    private final KernelPair planCuts;
    private final KernelPair cutFloes;
    private final KernelPair renewEdgeMasks;
    private final KernelPair settlePairs;

    public Ridging(
            Bodies bodies, NeighborList list, Contacts contacts, Optional<RealArray> bonds, KernelModule module) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        this.bonds = bonds;
        law = new ContactLaw(bodies.context);
        double size = bodies.context.typicalSize();
        cuts = bodies.store.reals(
                Field.of("cuts", Element.REAL)
                        .withVector("point", "m", size / 10)
                        .withVector("normal", "m", size / 10),
                Use.SCRATCH);
        String phase = Phase.RIDGING.label();
        planCuts = module.pair("planCuts", phase, slot -> setCut(slot, planCut(bodies.at(slot))));
        cutFloes = module.pair("cutFloes", phase, this::cutFloe);
        renewEdgeMasks = module.deviceOnly("renewEdgeMasks", phase)
                .comparing(
                        EdgeMasks.NAME,
                        output -> list.partPairs.edgeMasks.compare(
                                output, body -> !cutOf(body).isNone()));
        settlePairs = module.pair("settlePairs", phase, this::settlePair);
    }

    /**
     * Plastic depth is cut once it passes this share of the smaller floe's size. Young ice covers only a few percent of a floe, so it
     * is cut sooner.
     */
    public static double cutDepth(DemContext context) {
        return ContactLaw.JAM_DEPTH / (context.grows() ? 8 : 2);
    }

    /** Chooses the cuts from the last forces, which must have been recorded. */
    public void plan() {
        planCuts.run(bodies.freeCount());
    }

    public void cut() {
        cutFloes.run(bodies.freeCount());
        renewEdgeMasks.run(list.partPairs.count());
    }

    /** The overlaps must have been measured again since the cuts. */
    public void settle() {
        settlePairs.run(list.count());
    }

    /** For a reference method: whether the last pass cut a floe. */
    public boolean wasCut(Body floe) {
        return !cutOf(floe).isNone();
    }

    private Cut cutOf(Body body) {
        return body.isFree() ? new Cut(cuts.vector(body.slot(), 0), cuts.vector(body.slot(), 2)) : Cut.NONE;
    }

    private void setCut(int slot, Cut cut) {
        cuts.set(slot, 0, cut.point());
        cuts.set(slot, 2, cut.normal());
    }

    /** A floe of one part can give up a corner for a new one. Among several parts that would open a crack between them. */
    private boolean hasRoom(Body floe, Cut cut) {
        return floe.endPart() - floe.firstPart() == 1
                || IntStream.range(floe.firstPart(), floe.endPart())
                        .allMatch(part -> cut.apply(bodies.outlines.part(part)).size() <= bodies.outlines.room(part));
    }

    /** The thinner ice fails as soon as the contact has ridged. Other ice fails only under its own ridging load. */
    private boolean fails(Body body, Pair pair, ContactForce contact) {
        double ridged = contacts.state(pair.row()).ridge;
        double lineLoad = -contact.force().dot(contact.face()) / contact.face().dot(contact.face());
        return body.isFree()
                && ((ridged > 0 && body.ridgingIce() <= pair.ridgingIce())
                        || lineLoad >= OVERLOAD * body.ridgingIce() * law.ridgingPressure(body.ridgingIce(), ridged));
    }

    /** The volume that cutting one body of a pair would move, or infinity where that is not allowed. */
    private double costOf(Pair pair, ContactForce contact, boolean second) {
        Body body = second ? pair.second() : pair.first();
        Cut cut = Cut.through(pair, contact, second);
        if (!fails(body, pair, contact)) {
            return Double.POSITIVE_INFINITY;
        }
        Moments before = Cut.NONE.momentsAfter(body.parts());
        Moments after = cut.momentsAfter(body.parts());
        double removed = before.area() - after.area();
        boolean allowed = removed > 0
                && removed <= MOST_REMOVED * (contact.depth() * pair.size())
                && after.area() >= bodies.minimumArea.get(body.slot())
                && hasRoom(body, cut)
                && after.slenderness() <= Math.max(before.slenderness(), MOST_SLENDERNESS);
        return allowed ? removed * body.ridgingIce() : Double.POSITIVE_INFINITY;
    }

    /** A floe takes the deepest of the ridges in which it is the cheaper one to cut. */
    private Cut planCut(Body floe) {
        Cut chosen = Cut.NONE;
        double deepest = 0;
        for (Pair pair : list.pairsOf(floe.slot())) {
            ContactForce contact = contacts.force(pair.row());
            double plastic = Math.min(contacts.state(pair.row()).restDepth, contact.depth());
            // A straight cut cannot follow the dent of a structure that is narrower than the floe.
            if (plastic <= Math.max(cutDepth(bodies.context) * pair.size(), deepest)
                    || (pair.second().isTracked() && StructureContact.magnification(pair) > 1)) {
                continue;
            }
            double firstCost = costOf(pair, contact, false);
            double secondCost = costOf(pair, contact, true);
            boolean second = pair.second().slot() == floe.slot();
            if (second ? secondCost < firstCost : firstCost <= secondCost && Double.isFinite(firstCost)) {
                chosen = Cut.through(pair, contact, second);
                deepest = plastic;
            }
        }
        return chosen;
    }

    private void cutFloe(int slot) {
        Body floe = bodies.at(slot);
        Cut cut = cutOf(floe);
        if (cut.isNone()) {
            return;
        }
        List<ConvexPolygon> parts = new ArrayList<>();
        for (ConvexPolygon part : floe.parts()) {
            ConvexPolygon left = cut.apply(part);
            parts.add(
                    left.equals(part)
                            ? part
                            : Reshaping.simplify(
                                    left, bodies.outlines.room(floe.firstPart() + parts.size()), floe.size()));
        }
        // From here the cut is kept in the axes that the floe began with, as the ends of its bonds are.
        setCut(slot, new Cut(cut.point().plus(floe.centroidShift()), cut.normal()));
        Reshaping.setOutline(bodies, slot, parts);
    }

    /**
     * Takes what was cut away out of a contact's plastic depth, which leaves its pressure as it was, and breaks the bond ends that
     * went.
     */
    private void settlePair(int row) {
        Pair pair = list.at(row);
        ContactForce contact = contacts.force(row);
        Cut first = cutOf(pair.first());
        Cut second = cutOf(pair.second());
        if (contact.kind() == ContactForce.Kind.NONE || (first.isNone() && second.isNone())) {
            return;
        }
        Optional<Bond> bond = bonds.map(all -> new Bond(all, row)).filter(Bond::exists);
        ContactState state = contacts.state(row);
        if (bond.isPresent()) {
            for (int end = 0; end < 2; end++) {
                if (first.removes(bond.get().firstEnd(end))
                        || second.removes(bond.get().secondEnd(end))) {
                    bond.get().breakEnd(end);
                }
            }
        } else if (state.restDepth > 0) {
            state.restDepth =
                    Math.max(state.restDepth + contacts.overlap(row).area() / pair.size() - contact.depth(), 0);
            contacts.setState(row, state);
        }
    }
}
