package org.nilas.continuum.sph;

import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;

/**
 * The arrays that make the SPH kernels fast, and that the reference does without. {@link PackedChecks} compares them with it.
 *
 * <p>The particles are copied in the order of the cell list, so those that follow each other have neighbours that mostly follow
 * each other too. The lanes of a work-item take a <em>group</em> of consecutive particles. A group's neighbour list is made of
 * <em>batches</em>: each names as many consecutive particles as there are lanes, and holds a gradient for each lane, which is zero
 * where the two are not neighbours. With one lane, as on a GPU, a group is one particle and a batch is one neighbour.
 */
final class PackedLayout {
    /** Unused rows before the first particle, where the lanes of a batch may begin. */
    static final int MARGIN = 16;

    /** The lists grow by one part in this many more than they need. */
    private static final int SPARE = 8;

    private static final int WARP = 32;

    final RealArray sortedX;
    final RealArray sortedY;
    final RealArray sortedVelocity;
    final RealArray sortedMass;
    final RealArray sortedMassPerThickness;
    final RealArray sortedHalfRadius;

    /** The two rows of S = σ B / ρ. */
    final RealArray scaledStressX;

    final RealArray scaledStressY;

    /** For each group, the entries at which its batches begin and end. */
    final IntArray batchSpans;

    /** For each batch, four times the first lane's row in the sorted arrays, plus the {@link Mirror#code}. */
    final IntArray batches;

    /** ∇W for each entry, which is one lane of one batch. */
    final RealArray batchGradients;

    /** The number of batches that each work-item has room for. */
    final Scalar batchCapacity;

    /** The most batches that any work-item has needed when it had too little room. */
    final IntArray batchesNeeded;

    /** How many queued steps found that a list had overflowed, and so did nothing. */
    private final IntArray idleSteps;

    final int lanes;

    /** How many particles a work-item lists. On a CPU it takes several groups, whose batches follow each other in memory. */
    final int particlesPerItem;

    /** How many work-items interleave their batches. On a GPU those of a warp do, so that its threads read them together. */
    final int interleave;

    /** The entries from one batch of a work-item to its next. */
    final int stride;

    private final Workspace workspace;

    PackedLayout(SphSetup setup, Workspace workspace) {
        this.workspace = workspace;
        lanes = workspace.lanes();
        particlesPerItem = lanes > 1 ? 8 * lanes : 1;
        interleave = lanes > 1 ? 1 : WARP;
        stride = lanes * interleave;
        sortedX = reals(Field.scalar("sortedX", Element.DOUBLE, "m", 1).exact());
        sortedY = reals(Field.scalar("sortedY", Element.DOUBLE, "m", 1).exact());
        sortedVelocity = reals(Field.vector("sortedVelocity", Element.DOUBLE, "m s-1", CellFields.SMALL_SPEED));
        sortedMass = reals(Field.scalar("sortedMass", Element.DOUBLE, "kg", 1).exact());
        sortedMassPerThickness = reals(Field.scalar(
                "sortedMassPerThickness",
                Element.REAL,
                "kg m-1",
                setup.continuum().seaGrid().cellArea()));
        sortedHalfRadius = reals(Field.scalar("sortedHalfRadius", Element.DOUBLE, "m", setup.shortestLength()));
        // In ice 1 m thick, B is 1 / (ρ × 1 m).
        double small =
                setup.smallStress() / Math.pow(setup.continuum().parameters().density(), 2);
        scaledStressX = reals(Field.vector("scaledStressX", Element.REAL, "m4 kg-1 s-2", small));
        scaledStressY = reals(Field.vector("scaledStressY", Element.REAL, "m4 kg-1 s-2", small));
        batchSpans =
                workspace.integers(Field.integer("batchSpans", "start", "end").onlyOnDevice(), 1);
        batches = workspace.integers(Field.integer("batches").onlyOnDevice(), 1);
        batchGradients =
                reals(Field.vector("batchGradients", Element.REAL, "m-3", 1e-2 / Math.pow(setup.initialLength(), 3)));
        batchCapacity = workspace.scalar("batchCapacity");
        batchesNeeded = workspace.integers(Field.integer("batchesNeeded").onlyOnDevice(), 1);
        idleSteps = workspace.integers(Field.integer("idleSteps"), 1);
    }

    private RealArray reals(Field field) {
        return workspace.reals(field.onlyOnDevice(), 1);
    }

    Constants define(Constants constants) {
        return constants
                .integer("MARGIN", MARGIN)
                .integer("PARTICLES_PER_ITEM", particlesPerItem)
                .integer("INTERLEAVE", interleave)
                .integer("STRIDE", stride);
    }

    /** How many work-items list the neighbours of some particles. */
    int listingItems(int particles) {
        return (particles + particlesPerItem - 1) / particlesPerItem;
    }

    /** Runs the kernels that pack some particles and list their neighbours. If a list overflows, it lists again with more room. */
    void packAndList(KernelPair packing, KernelPair listing, int particles) {
        if (workspace.device().isEmpty()) {
            listing.run(particles);
            return;
        }
        queueListing(packing, listing, particles);
        awaitListing(listing, particles);
    }

    /** The first half of that, on a device. After an overflow the steps' kernels do nothing until the second half. */
    void queueListing(KernelPair packing, KernelPair listing, int particles) {
        List.of(
                        sortedX,
                        sortedY,
                        sortedVelocity,
                        sortedMass,
                        sortedMassPerThickness,
                        sortedHalfRadius,
                        scaledStressX,
                        scaledStressY)
                .forEach(array -> array.reserve(MARGIN + particles));
        batchSpans.reserve(particles / lanes + 1L);
        packing.run(particles);
        list(listing, particles);
    }

    /** Returns how many steps did nothing. */
    int awaitListing(KernelPair listing, int particles) {
        int needed = batchesNeeded.read(0, 1)[0];
        if (needed <= batchCapacity.whole()) {
            return 0;
        }
        int idle = idleSteps.read(0, 1)[0];
        idleSteps.clear();
        batchCapacity.set(needed + needed / SPARE);
        list(listing, particles);
        return idle;
    }

    private void list(KernelPair listing, int particles) {
        long entries = (listingItems(particles) / interleave + 1L) * batchCapacity.whole() * stride;
        batches.reserve(entries / lanes);
        batchGradients.reserve(entries);
        listing.run(particles);
    }
}
