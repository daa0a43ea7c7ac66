package org.nilas.dem;

import java.util.List;
import java.util.Optional;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Device;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Status;
import org.nilas.dem.body.Structure;
import org.nilas.dem.bond.Bond;
import org.nilas.dem.bond.BondLaw;
import org.nilas.dem.contact.Clearances;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.ContactState;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.contact.Overlap;
import org.nilas.dem.contact.StructureContact;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.particles.Use;

/**
 * The force between the bodies of each pair: that of a bond while there is one, and otherwise a contact's. Kernels:
 * kernels/dem/pair_forces.cl.
 */
final class PairForces {
    /** An overlap of this share of a floe's area has swallowed it. */
    static final double ENGULFED_SHARE = 0.9999;

    /** On a CPU, work-items each take as many pairs as still leave this many work-items. */
    private static final int FEWEST_SHARES = 256;

    /** With fewer pairs than this, the reference is faster on one thread. */
    private static final int MANY_PAIRS = 200;

    private static final int EVERYWHERE = -1;

    /** What the kernel is launched for. */
    enum Task {
        FORCES,
        /** The forces, and the records that ridging and output need. */
        RECORD,
        /** Only the overlaps. */
        MEASURE
    }

    final Contacts contacts;

    /** Absent in a case without bonds. */
    final Optional<RealArray> bonds;

    final Clearances clearances;
    private final NeighborList list;
    private final Status status;
    private final Workspace workspace;
    private final ContactLaw contactLaw;
    private final StructureContact structures;
    private final Optional<BondLaw> bondLaw;
    private final Scalar task;
    private final Scalar region;
    private final Scalar gap;
    private final Scalar elapsed;
    private final Scalar share;
    private final Scalar energyLimited;
    private final KernelPair computePairForces;
    private final KernelPair freezeTouching;
    private final KernelPair keepElasticDepths;

    PairForces(
            List<Structure> all,
            Bodies bodies,
            NeighborList list,
            Status status,
            Workspace workspace,
            KernelModule module) {
        this.list = list;
        this.status = status;
        this.workspace = workspace;
        contactLaw = new ContactLaw(bodies.context);
        bondLaw = BondLaw.of(bodies.context);
        contacts = new Contacts(bodies.context, list);
        clearances = new Clearances(bodies, list);
        structures = new StructureContact(all, bodies, list, workspace);
        Field bondField = Bond.field(bodies.context.typicalSize());
        bonds = bondLaw.map(law -> list.pairs.reals(bondField, Use.SAVED));
        if (bonds.isEmpty()) {
            // The kernels still take the parameter.
            workspace.reals(bondField, 1);
        }
        task = workspace.scalar("task");
        region = workspace.scalar("region");
        region.set(EVERYWHERE);
        gap = workspace.scalar("gap");
        elapsed = workspace.scalar("elapsed");
        energyLimited = workspace.scalar("energyLimited");
        share = workspace.scalar("share");
        // It runs even with no pairs, since it is also what halts the queue.
        computePairForces = module.pairWhole("computePairForces", Phase.CONTACTS.label(), this::computePairForces)
                .withWorkItems(pairs -> 1 + pairs / share.whole())
                .comparing("overlaps", this::compareOverlaps)
                .comparing(Clearances.NAME, clearances::compare);
        keepElasticDepths = module.pair("keepElasticDepths", Workspace.SORTING, this::keepElasticDepth)
                .withoutWarmUp();
        freezeTouching = module.pair("freezeTouching", Workspace.SORTING, this::freezeTouching)
                .withoutWarmUp();
    }

    /** The most pairs that a work-item takes. With many, it finds enough that may touch to fill its lanes. */
    static int largestShare(int lanes) {
        return lanes == 1 ? 1 : 32 * lanes;
    }

    /** Does nothing but halt the queue while the neighbour list is stale. {@code seconds} have passed since the last call. */
    void compute(double seconds, boolean recording) {
        if (workspace.isAuditing()) {
            measureOverlaps(0);
        }
        run(recording ? Task.RECORD : Task.FORCES, 0, seconds);
    }

    /** The forces of only some pairs, which start at once. */
    void compute(NeighborList.Region chosen, double seconds) {
        region.set(chosen.ordinal());
        compute(seconds, false);
        region.set(EVERYWHERE);
        workspace.device().ifPresent(Device::flush);
    }

    /** The first body of each pair is enlarged until its farthest corner has moved by some metres. */
    void measureOverlaps(double metres) {
        run(Task.MEASURE, metres, 0);
    }

    /** At the start, bonds the faces that are within the case's gap of each other. */
    void freezeTouching() {
        bondLaw.ifPresent(law -> {
            measureOverlaps(law.bonds().gap());
            freezeTouching.run(list.count());
        });
    }

    /**
     * Gives each contact the elastic depth that it had at its last record, whatever its overlap now measures. At the start that is none, so
     * floes that overlap stay at rest. After a resume it keeps a change in how overlaps are measured from kicking the floes.
     */
    void keepElasticDepths() {
        keepDepths(false);
    }

    /** The same after the floes have changed, but with no more depth than stores the energy that the contact had. */
    void keepElasticEnergies() {
        keepDepths(true);
    }

    private void keepDepths(boolean limited) {
        energyLimited.set(limited ? 1 : 0);
        measureOverlaps(0);
        keepElasticDepths.run(list.count());
    }

    private void run(Task chosen, double metres, double seconds) {
        int lanes = workspace.lanes();
        share.set(Math.min(largestShare(lanes), (list.count() / FEWEST_SHARES / lanes + 1) * lanes));
        task.set(chosen.ordinal());
        gap.set(metres);
        elapsed.set(seconds);
        computePairForces.run(list.count());
    }

    private boolean is(Task chosen) {
        return task.whole() == chosen.ordinal();
    }

    /** At any other time their memory holds something else. */
    private void compareOverlaps(Audit.Output output) {
        if (is(Task.MEASURE) && status.get(Status.Word.STALE) == 0) {
            contacts.compareOverlaps(output);
        }
    }

    private void freezeTouching(int row) {
        Pair pair = list.at(row);
        if (contacts.overlap(row).area() > 0 && bondLaw.orElseThrow().mayFreezeTo(pair.second())) {
            bondLaw.orElseThrow().freeze(pair, new Bond(bonds.orElseThrow(), row), contacts.overlap(row));
        }
    }

    private void keepElasticDepth(int row) {
        if (bonds.isEmpty() || !new Bond(bonds.get(), row).exists()) {
            ContactState state = contacts.state(row);
            Pair pair = list.at(row);
            ContactForce last = contacts.force(row);
            double depth = contacts.overlap(row).area() / pair.size();
            state.restDepth = Math.max(state.restDepth + (depth - last.depth()), 0);
            if (energyLimited.whole() != 0) {
                double energy = Math.max(last.energy() - state.slip * state.slip / 2, 0);
                state.restDepth = Math.max(
                        state.restDepth,
                        depth
                                - contactLaw.depthStoring(energy
                                        / (pair.thickness() * pair.size())
                                        / contactLaw.limited(state, depth).stiffness()));
            }
            contacts.setState(row, state);
        }
    }

    private void computePairForces(int pairs) {
        if (status.get(Status.Word.STALE) != 0) {
            status.raise(Status.Word.HALTED);
            return;
        }
        // An audit has compared the overlaps already. It goes on from the device's, since a dashpot's force jumps at
        // first touch.
        boolean measured = workspace.isAuditing() && !is(Task.MEASURE);
        KernelPair.forEach(pairs, MANY_PAIRS, row -> {
            if (region.whole() != EVERYWHERE && list.regions.get(row) != region.whole()) {
                return;
            }
            Pair pair = list.at(row);
            Overlap overlap = measured ? contacts.overlap(row) : Overlap.of(pair, list.partPairs, gap.get());
            if (is(Task.MEASURE)) {
                contacts.setOverlap(row, overlap);
                return;
            }
            ContactForce force = pairForce(pair, overlap);
            contacts.setLoads(row, force);
            if (is(Task.RECORD)) {
                contacts.setRecord(row, force);
            }
        });
    }

    /** Also updates the pair's contact state and bond. */
    private ContactForce pairForce(Pair pair, Overlap overlap) {
        ContactState state = contacts.state(pair.row());
        Bond bond = bonds.isPresent() ? new Bond(bonds.get(), pair.row()) : null;
        if (bond != null
                && bond.exists()
                && pair.first().isPresent()
                && pair.second().isPresent()) {
            ContactForce held = bondLaw.orElseThrow().bondForce(pair, bond, overlap, elapsed.get());
            if (bond.exists()) {
                return held;
            }
            // The contact takes over no more energy than the bond had left.
            state.slip = 0;
            state.restDepth = Math.max(
                    overlap.area() / pair.size()
                            - contactLaw.depthStoring(held.energy() / (pair.thickness() * pair.size())),
                    0);
            if (!pair.first().isGhost()) {
                status.increment(Status.Word.BROKEN_BONDS);
            }
        }
        ContactForce force = ContactForce.NONE;
        if (overlap.area() > 0 && pair.second().isTracked()) {
            force = structures.structureForce(pair, state, overlap, elapsed.get());
        } else if (overlap.area() > 0) {
            checkEngulfed(pair, overlap);
            force = contactLaw.contactForce(pair, state, overlap, 0, elapsed.get());
        }
        contacts.setState(pair.row(), overlap.area() > 0 ? state : new ContactState());
        if (bond != null) {
            bondLaw.orElseThrow().refreeze(pair, bond, overlap, elapsed.get());
        }
        return force;
    }

    /** A body wholly inside another feels no force, and would stay there. */
    private void checkEngulfed(Pair pair, Overlap overlap) {
        Body a = pair.first();
        Body b = pair.second();
        if (overlap.area() >= ENGULFED_SHARE * a.size() * a.size()) {
            status.blame(b.isFree() ? Status.Word.ENGULFED : Status.Word.AGROUND, a);
        } else if (b.isFree() && overlap.area() >= ENGULFED_SHARE * b.size() * b.size()) {
            status.blame(Status.Word.ENGULFED, b);
        }
    }
}
