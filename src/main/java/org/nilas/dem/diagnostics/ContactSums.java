package org.nilas.dem.diagnostics;

import java.util.Arrays;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.particles.ParticleOutput;

/**
 * What a frame needs of each floe's contacts: its stress, and sums over the pairs that it owns. Kernel:
 * kernels/dem/diagnostics/contact_sums.cl.
 */
final class ContactSums {
    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final ContactLaw law;
    private final RealArray sums;
    private final KernelPair sumContacts;

    /** The components, in order. */
    enum Part {
        STRESS_XX,
        STRESS_YY,
        STRESS_XY,
        /** The deepest overlap, as a share of the smaller floe's size. */
        DEEPEST,
        ENERGY,
        CONTACTS,
        RIDGES,
        BONDS,
        SOFTENED
    }

    ContactSums(Bodies bodies, NeighborList list, Contacts contacts, KernelModule module) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        DemContext context = bodies.context;
        law = new ContactLaw(context);
        Field field = Field.of("contactSums", Element.REAL)
                .withArray(
                        "stress", 3, "Pa", context.smallForce() / (context.typicalSize() * context.typicalThickness()))
                .with("deepest", "1", DemContext.SMALL_STRAIN)
                .with("energy", "J", context.smallForce() * context.smallDepth())
                .withCount("contacts")
                .withCount("ridges")
                .withCount("bonds")
                .withCount("softened");
        sums = bodies.store.temporaryReals(field);
        sumContacts = module.pair("sumContacts", Workspace.OBSERVING, this::sumContacts);
    }

    /** The forces must have been recorded. */
    void update() {
        sumContacts.run(bodies.freeCount());
    }

    ParticleOutput.Values of(Part part) {
        return floes -> floes.component(sums, part.ordinal());
    }

    private void sumContacts(int slot) {
        double[] sum =
                Arrays.copyOf(contacts.meanStress(bodies.at(slot)), sums.field().width());
        for (int row = list.pairs.first(slot); row < list.pairs.end(slot); row++) {
            Pair pair = list.at(row);
            ContactForce contact = contacts.force(row);
            ContactForce.Kind kind = contact.kind();
            boolean touches = kind == ContactForce.Kind.CONTACT || kind == ContactForce.Kind.RIDGE;
            double depth = contact.depth()
                    / (pair.second().isFree() ? pair.size() : pair.first().size());
            sum[Part.DEEPEST.ordinal()] = Math.max(sum[Part.DEEPEST.ordinal()], depth);
            sum[Part.ENERGY.ordinal()] += contact.energy();
            sum[Part.CONTACTS.ordinal()] += touches ? 1 : 0;
            sum[Part.RIDGES.ordinal()] +=
                    kind == ContactForce.Kind.RIDGE && contact.face().length() > 0 ? 1 : 0;
            sum[Part.BONDS.ordinal()] += kind == ContactForce.Kind.BOND ? 1 : 0;
            sum[Part.SOFTENED.ordinal()] +=
                    touches && law.limited(contacts.state(row), contact.depth()).stiffness() < 1 ? 1 : 0;
        }
        for (int part = 0; part < sum.length; part++) {
            sums.set(slot, part, sum[part]);
        }
    }
}
