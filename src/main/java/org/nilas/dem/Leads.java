package org.nilas.dem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * Measures leads from one snapshot to the next. A joint that has gone since the last snapshot becomes a lead, and is
 * followed until it freezes again, a floe leaves, or its sides have drifted a floe's size apart.
 */
record Leads(DemSetup scene, Patch patch, IntFunction<Observation.FloeState> floes) {
    /** A joint or a lead of a floe, with the permanent number of the other body. */
    record Seam(int second, Observation.Ends ends) {
        void pack(Packer out) {
            out.add(second).add(ends.firstFrom(), ends.firstTo(), ends.secondFrom(), ends.secondTo());
        }

        static Seam unpack(Unpacker in) {
            return new Seam(in.whole(), new Observation.Ends(in.vector(), in.vector(), in.vector(), in.vector()));
        }
    }

    /** From a floe's seams at the last snapshot and its joints now, adds its leads to its row, and returns its seams now. */
    List<Seam> update(int floe, List<Seam> seams, List<Seam> joints, FloeRow row) {
        List<Seam> followed = new ArrayList<>(joints);
        for (Seam seam : seams) {
            if (joints.stream().noneMatch(joint -> joint.second() == seam.second()) && measure(floe, seam, row)) {
                followed.add(seam);
            }
        }
        followed.sort(Comparator.comparing(Seam::second, Integer::compareUnsigned));
        return List.copyOf(followed);
    }

    /** Returns whether it is still a lead. */
    private boolean measure(int floe, Seam seam, FloeRow row) {
        if (patch.here(seam.second()) == Patch.ABSENT) {
            return false;
        }
        Observation.Ends ends = seam.ends();
        Observation.FloeState first = floes.apply(floe);
        Optional<Observation.FloeState> second =
                Optional.of(seam.second()).filter(id -> id >= 0).map(id -> floes.apply(patch.here(id)));
        Vector along = ends.firstTo().minus(ends.firstFrom()).rotate(Vector.heading(first.angle()));
        Vector nearSide = onMap(first, ends.firstFrom().toward(ends.firstTo(), 0.5));
        Vector farEnd = ends.secondFrom().toward(ends.secondTo(), 0.5);
        Vector gap = scene.domain()
                .nearestImage(
                        second.map(other -> onMap(other, farEnd)).orElse(farEnd).minus(nearSide));
        if (!first.present()
                || !second.map(Observation.FloeState::present).orElse(true)
                || gap.length() > scene.typicalSize()) {
            return false;
        }
        double width = Math.max(0, gap.cross(along) / along.length());
        row.add(Total.LEAD_LENGTH, along.length());
        row.add(Total.LEAD_AREA, along.length() * width);
        row.addLine(Variable.Over.LEAD, seam.second(), nearSide.plus(gap.times(0.5)), along, width);
        return true;
    }

    private static Vector onMap(Observation.FloeState floe, Vector end) {
        return floe.position().plus(JointLaw.armTo(end, floe.shift(), Vector.heading(floe.angle())));
    }
}
