package org.nilas.dem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/**
 * Measures leads from one snapshot to the next. A joint that has gone since the last snapshot becomes a lead, and is
 * followed until it freezes again, a floe leaves, or its sides have drifted a floe's size apart.
 */
final class Leads {
    private static final Comparator<Seam> BY_IDS =
            Comparator.comparingInt(Seam::first).thenComparingInt(Seam::second);

    private final Scene scene;

    /** The joints and leads of the last snapshot, in id order. */
    private List<Seam> seams = List.of();

    record Seam(int first, int second, Observation.Ends ends) {}

    Leads(Scene scene) {
        this.scene = scene;
    }

    /** The joints are those of now, in id order. */
    void update(List<Seam> joints, Observation observation, Map<Variable, double[]> values, Map<Total, Double> totals) {
        Columns table = new Columns(Variable.Over.LEAD);
        List<Seam> followed = new ArrayList<>(joints);
        List<Seam> broken = seams.stream()
                .filter(seam -> Collections.binarySearch(joints, seam, BY_IDS) < 0)
                .toList();
        if (!broken.isEmpty()) {
            IntFunction<Observation.FloeState> floes = observation.floes();
            for (Seam seam : broken) {
                if (measure(seam, floes, table, totals)) {
                    followed.add(seam);
                }
            }
        }
        followed.sort(BY_IDS);
        seams = followed;
        table.moveInto(values);
    }

    /** Returns whether it is still a lead. */
    private boolean measure(
            Seam seam, IntFunction<Observation.FloeState> floes, Columns table, Map<Total, Double> totals) {
        Observation.Ends ends = seam.ends();
        Observation.FloeState first = floes.apply(seam.first());
        Optional<Observation.FloeState> second = Optional.of(seam.second())
                .filter(id -> id < scene.floes().size())
                .map(floes::apply);
        Vector along = ends.firstTo().minus(ends.firstFrom()).rotate(Vector.heading(first.angle()));
        Vector nearSide = onMap(first, ends.firstFrom().toward(ends.firstTo(), 0.5));
        Vector farEnd = ends.secondFrom().toward(ends.secondTo(), 0.5);
        Vector gap = scene.domain()
                .nearestImage(
                        second.map(floe -> onMap(floe, farEnd)).orElse(farEnd).minus(nearSide));
        if (!first.present()
                || !second.map(Observation.FloeState::present).orElse(true)
                || gap.length() > scene.typicalSize()) {
            return false;
        }
        double width = Math.max(0, gap.cross(along) / along.length());
        totals.merge(Total.LEAD_LENGTH, along.length(), Double::sum);
        totals.merge(Total.LEAD_AREA, along.length() * width, Double::sum);
        table.add(Variable.LEAD_FIRST, seam.first())
                .add(Variable.LEAD_SECOND, second.isPresent() ? seam.second() : -1)
                .add(Variable.LEAD_X, nearSide.x() + gap.x() / 2)
                .add(Variable.LEAD_Y, nearSide.y() + gap.y() / 2)
                .add(Variable.LEAD_LENGTH, along.length())
                .add(Variable.LEAD_WIDTH, width)
                .add(Variable.LEAD_ANGLE, Columns.direction(along));
        return true;
    }

    private static Vector onMap(Observation.FloeState floe, Vector end) {
        return floe.position().plus(JointLaw.armTo(end, floe.shift(), Vector.heading(floe.angle())));
    }
}
