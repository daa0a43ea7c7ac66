package org.nilas.continuum.sph;

import static org.nilas.continuum.sph.PackedLayout.MARGIN;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.continuum.Parcels;
import org.nilas.continuum.sph.NeighborList.Neighbor;
import org.nilas.continuum.sph.SphMotion.ScaledStress;

/**
 * Translates between a device's {@link PackedLayout} and the reference during an audit. It gives the reference the device's own
 * lists and stresses to start from, and compares the packed arrays with what the reference made. An index counts the particles
 * in the order of the cell list.
 */
record PackedChecks(
        SphSetup setup,
        Workspace workspace,
        PackedLayout layout,
        Parcels parcels,
        NeighborSearch search,
        Summation sums,
        SphMotion motion) {
    /** A neighbour this near the support radius, as a share of it, may be listed or not: its gradient may round to zero. */
    private static final double ROUNDING = 1e-6;

    private int particles() {
        return parcels.cells.start(setup.continuum().seaGrid().grid().cells());
    }

    private int slot(int index) {
        return parcels.cells.member(index);
    }

    private int id(int index) {
        return parcels.store.id.get(slot(index));
    }

    /** Replaces the reference's neighbour lists with the device's. */
    void loadNeighbors() {
        if (workspace.isAuditing()) {
            sums.reserveLists();
            IntStream.range(0, particles()).forEach(index -> unpack(index, sums.neighborsOf(slot(index))));
        }
    }

    /** Replaces the reference's S = σ B / ρ with the device's. */
    void loadScaledStress() {
        if (workspace.isAuditing()) {
            motion.scaledStress = new ScaledStress[parcels.count()];
            for (int index = 0; index < particles(); index++) {
                motion.scaledStress[slot(index)] = ScaledStress.ofRows(
                        layout.scaledStressX.vector(MARGIN + index), layout.scaledStressY.vector(MARGIN + index));
            }
        }
    }

    private NeighborList unpack(int index, NeighborList list) {
        int group = index / layout.lanes;
        int lane = index % layout.lanes;
        list.clear();
        for (int entry = layout.batchSpans.get(group, 0);
                entry < layout.batchSpans.get(group, 1);
                entry += layout.stride) {
            int batch = layout.batches.get(entry / layout.lanes);
            // A lane without a neighbour may point outside the particles.
            if (layout.batchGradients.vector(entry + lane).length() != 0) {
                list.add(
                        slot((batch >> 2) + lane - MARGIN),
                        Mirror.of(batch & 3),
                        layout.batchGradients.vector(entry + lane));
            }
        }
        return list;
    }

    void checkPacking(KernelPair kernel) {
        checkCopy(kernel, layout.sortedX, slot -> parcels.position.get(slot, 0));
        checkCopy(kernel, layout.sortedY, slot -> parcels.position.get(slot, 1));
        checkVelocity(kernel);
        checkCopy(kernel, layout.sortedMass, parcels.mass::get);
        checkCopy(kernel, layout.sortedMassPerThickness, sums::massPerThickness);
        checkCopy(kernel, layout.sortedHalfRadius, search::halfRadius);
    }

    void checkVelocity(KernelPair kernel) {
        checkCopy(
                kernel,
                layout.sortedVelocity,
                slot -> parcels.velocity.get(slot, 0),
                slot -> parcels.velocity.get(slot, 1));
    }

    void checkScaledStress(KernelPair kernel) {
        checkCopy(
                kernel,
                layout.scaledStressX,
                slot -> motion.scaledStress[slot].xx(),
                slot -> motion.scaledStress[slot].xy());
        checkCopy(
                kernel,
                layout.scaledStressY,
                slot -> motion.scaledStress[slot].yx(),
                slot -> motion.scaledStress[slot].yy());
    }

    /** Compares a sorted scalar or vector with the reference's components, which are given by slot. */
    private void checkCopy(KernelPair kernel, RealArray sorted, IntToDoubleFunction... expected) {
        Field field = sorted.field();
        kernel.comparing(field.name(), output -> {
            sorted.fetch();
            double scale = Arrays.stream(expected)
                    .flatMapToDouble(values ->
                            IntStream.range(0, particles()).map(this::slot).mapToDouble(values))
                    .map(Math::abs)
                    .reduce(field.components().get(0).scale(), Math::max);
            IntStream.range(0, expected.length).forEach(component -> {
                Consumer<Audit.Tally> values = tally -> IntStream.range(0, particles())
                        .forEach(index -> tally.add(
                                id(index),
                                expected[component].applyAsDouble(slot(index)),
                                sorted.get(MARGIN + index, component)));
                if (field.components().get(component).role() == Field.Role.EXACT) {
                    output.compareExactly(field.label(component), values);
                } else {
                    output.compare(field.label(component), scale, values);
                }
            });
        });
    }

    /** The kernel's parameters must come in this order, since each check relies on those before it. */
    void checkNeighbors(KernelPair kernel) {
        kernel.comparing("batchSpans", output -> output.compareExactly("batchSpans", this::compareSpans))
                .comparing("batchesNeeded", output -> output.compareExactly("batchesNeeded", this::compareNeed))
                .comparing("batches", output -> output.compareExactly("batches", this::compareSets))
                .comparing(
                        "batchGradients",
                        output -> IntStream.range(0, 2).forEach(axis -> {
                            Field field = output.field();
                            output.compare(
                                    field.label(axis),
                                    field.components().get(axis).scale(),
                                    tally -> compareGradients(tally, axis));
                        }));
    }

    private int firstEntry(int index) {
        int item = index / layout.particlesPerItem;
        return item / layout.interleave * layout.batchCapacity.whole() * layout.stride + item % layout.interleave;
    }

    /** The groups of a work-item must follow each other from its first entry, each with a whole number of batches. */
    private void compareSpans(Audit.Tally tally) {
        layout.batchSpans.fetch();
        for (int index = 0; index < particles(); index += layout.lanes) {
            int group = index / layout.lanes;
            int start = index % layout.particlesPerItem == 0 ? firstEntry(index) : layout.batchSpans.get(group - 1, 1);
            int end = layout.batchSpans.get(group, 1);
            tally.require(
                    id(index),
                    layout.batchSpans.get(group, 0) == start && end > start && (end - start) % layout.stride == 0);
        }
    }

    private int mostBatches() {
        return IntStream.range(0, particles())
                .map(index -> (layout.batchSpans.get(index / layout.lanes, 1) - firstEntry(index)) / layout.stride)
                .reduce(0, Math::max);
    }

    private void compareNeed(Audit.Tally tally) {
        int most = mostBatches();
        int expected = Math.max(layout.batchesNeeded.get(0), most > layout.batchCapacity.whole() ? most : 0);
        tally.add(0, expected, layout.batchesNeeded.read(0, 1)[0]);
    }

    /** The particles whose lists can be compared: none after an overflow, since the kernel then runs again. */
    private IntStream listed() {
        layout.batches.fetch();
        layout.batchGradients.fetch();
        return IntStream.range(0, mostBatches() > layout.batchCapacity.whole() ? 0 : particles());
    }

    private void compareSets(Audit.Tally tally) {
        listed().forEach(index -> tally.require(
                id(index),
                keys(certain(index, sums.neighborsOf(slot(index))))
                        .equals(keys(certain(index, unpack(index, new NeighborList()))))));
    }

    private void compareGradients(Audit.Tally tally, int axis) {
        listed().forEach(index -> {
            List<Neighbor> expected = certain(index, sums.neighborsOf(slot(index)));
            List<Neighbor> actual = certain(index, unpack(index, new NeighborList()));
            for (int entry = 0; entry < expected.size(); entry++) {
                tally.add(
                        id(index),
                        expected.get(entry).gradient().along(axis),
                        actual.get(entry).gradient().along(axis));
            }
        });
    }

    /** A particle's neighbours in a fixed order, without those that lie within rounding of the support radius. */
    private List<Neighbor> certain(int index, NeighborList list) {
        Set<Long> marginal = new HashSet<>();
        search.forEachCandidate(slot(index), image -> {
            double radius = search.halfRadius(slot(index)) + search.halfRadius(image.slot());
            if (Math.abs(image.offset().length() - radius) <= ROUNDING * radius) {
                marginal.add(key(image.slot(), image.mirror()));
            }
        });
        return IntStream.range(0, list.size())
                .mapToObj(list::get)
                .filter(neighbor -> !marginal.contains(key(neighbor.slot(), neighbor.mirror())))
                .sorted(Comparator.comparingLong(neighbor -> key(neighbor.slot(), neighbor.mirror())))
                .toList();
    }

    private static long key(int slot, Mirror mirror) {
        return 4L * slot + mirror.code;
    }

    private static List<Long> keys(List<Neighbor> neighbors) {
        return neighbors.stream()
                .map(neighbor -> key(neighbor.slot(), neighbor.mirror()))
                .toList();
    }
}
