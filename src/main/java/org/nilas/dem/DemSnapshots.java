package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Turns observations into snapshots. Every sum runs in id order, so output repeats to the bit as the state does. */
final class DemSnapshots {
    private final Scene scene;
    private final Domain domain;
    private final Leads leads;

    DemSnapshots(Scene scene) {
        this.scene = scene;
        domain = scene.domain();
        leads = new Leads(scene);
    }

    Snapshot take(Observation observation, double time, long brokenJoints, Grid grid) {
        Draft draft = new Draft(grid);
        forEachId(observation.floes(), draft::addFloe);
        Snapshot.addPlaces(draft.values, domain);
        draft.corners.moveInto(draft.values);
        forEachId(observation.links(), (id, links) -> links.forEach(draft::addLink));
        draft.ridges.moveInto(draft.values);
        draft.values.putAll(draft.means.fields(scene.environment()::scaleAt));
        draft.totals.put(Total.LEADS, (double) brokenJoints);
        leads.update(draft.joints, observation, draft.values, draft.totals);
        return new Snapshot(time, draft.values, draft.totals);
    }

    private <T> void forEachId(IntFunction<T> source, BiConsumer<Integer, T> action) {
        IntStream.range(0, scene.floes().size()).forEach(id -> action.accept(id, source.apply(id)));
    }

    private final class Draft {
        final Map<Variable, double[]> values = new EnumMap<>(Variable.class);
        final Map<Total, Double> totals = new EnumMap<>(Total.class);
        final Columns corners = new Columns(Variable.Over.CORNER);
        final Columns ridges = new Columns(Variable.Over.RIDGE);
        final List<Leads.Seam> joints = new ArrayList<>();

        final CellMeans means;
        final double[] mapAreas = new double[scene.floes().size()];
        int cornerCount;

        Draft(Grid grid) {

            means = new CellMeans(grid, domain.boundary() == Domain.Boundary.PERIODIC);
            EnumSet.range(Total.ICE_MASS, Total.DEEPEST_OVERLAP).forEach(total -> totals.put(total, 0.0));
        }

        double[] column(Variable variable) {
            return values.computeIfAbsent(variable, key -> {
                double[] missing = new double[mapAreas.length];
                Arrays.fill(missing, Double.NaN);
                return missing;
            });
        }

        void add(Total total, double amount) {
            totals.merge(total, amount, Double::sum);
        }

        void addFloe(int id, Observation.FloeState floe) {
            double mass = floe.mass();
            column(Variable.OUTLINE_START)[id] = cornerCount;
            column(Variable.OUTLINE_COUNT)[id] = 0;
            add(floe.present() ? Total.ICE_MASS : Total.OUTFLOW_MASS, mass);
            double scale = scene.environment().scaleAt(floe.position());
            Vector velocity = floe.velocity().times(1 / scale);
            double area = mass / (scene.parameters().density() * floe.thickness());
            BiConsumer<Variable, Double> set =
                    (variable, value) -> column(variable)[id] = floe.present() ? value : Double.NaN;
            set.accept(Variable.X, floe.position().x());
            set.accept(Variable.Y, floe.position().y());
            set.accept(Variable.U, velocity.x());
            set.accept(Variable.V, velocity.y());
            set.accept(Variable.THICKNESS, floe.thickness());
            set.accept(Variable.MASS, mass);
            set.accept(Variable.AREA, area);
            set.accept(Variable.ANGLE, floe.angle());
            set.accept(Variable.OMEGA, floe.spin());
            set.accept(Variable.FORCE_X, floe.force().x());
            set.accept(Variable.FORCE_Y, floe.force().y());
            set.accept(Variable.TORQUE, floe.torque());
            List.of(Variable.STRESS_XX, Variable.STRESS_YY, Variable.STRESS_XY)
                    .forEach(variable -> set.accept(variable, 0.0));
            if (floe.present()) {
                mapAreas[id] = floe.outline().area();
                add(Total.PARTICLES, 1);
                add(Total.ICE_AREA, area);
                add(
                        Total.KINETIC_ENERGY,
                        mass / 2 * (velocity.dot(velocity) + floe.gyration() * Math.pow(floe.spin() / scale, 2)));
                addOutline(id, floe, scale);
            }
        }

        void addOutline(int id, Observation.FloeState floe, double scale) {
            Vector heading = Vector.heading(floe.angle());
            UnaryOperator<Vector> toMap = corner -> corner.rotate(heading).plus(floe.position());
            List<Vector> ring = floe.outline().ring();
            ring.stream()
                    .map(toMap)
                    .forEach(corner ->
                            corners.add(Variable.OUTLINE_X, corner.x()).add(Variable.OUTLINE_Y, corner.y()));
            column(Variable.OUTLINE_COUNT)[id] = ring.size();
            cornerCount += ring.size();
            for (ConvexPolygon part : floe.outline().map(toMap).parts()) {
                means.addPolygon(
                        part,
                        1,
                        floe.thickness(),
                        point -> floe.velocity()
                                .plus(point.minus(floe.position())
                                        .perpendicular()
                                        .times(floe.spin()))
                                .times(1 / scale));
            }
        }

        Vector position(int id) {
            return new Vector(column(Variable.X)[id], column(Variable.Y)[id]);
        }

        void addLink(Observation.Link link) {
            Push push = link.push();
            boolean toFloe = link.second() >= 0 && link.second() < mapAreas.length;
            Vector middle = position(link.first()).plus(push.point());
            addStress(link.first(), push.point(), push.force());
            if (toFloe) {
                addStress(
                        link.second(),
                        domain.nearestImage(middle.minus(position(link.second()))),
                        push.force().times(-1));
            }
            add(Total.ELASTIC_ENERGY, push.energy());
            link.joint().ifPresent(ends -> joints.add(new Leads.Seam(link.first(), link.second(), ends)));
            add(link.joint().isPresent() ? Total.BONDS : Total.CONTACTS, 1);
            double size = Math.sqrt(
                    Math.min(mapAreas[link.first()], toFloe ? mapAreas[link.second()] : Double.POSITIVE_INFINITY));
            totals.merge(Total.DEEPEST_OVERLAP, push.depth() / size, Math::max);
            double length = push.face().length();
            if (push.kind() == Push.Kind.RIDGE && length > 0) {
                add(Total.RIDGES, 1);
                add(Total.RIDGE_LENGTH, length);
                ridges.add(Variable.RIDGE_FIRST, link.first())
                        .add(Variable.RIDGE_SECOND, toFloe ? link.second() : -1)
                        .add(Variable.RIDGE_X, middle.x())
                        .add(Variable.RIDGE_Y, middle.y())
                        .add(Variable.RIDGE_LENGTH, length)
                        .add(Variable.RIDGE_WIDTH, push.depth() * size / length)
                        .add(Variable.RIDGE_ANGLE, Columns.direction(push.face().perpendicular()));
            }
        }

        /** Love's mean stress: σ = Σ sym(r ⊗ F) / volume. */
        void addStress(int id, Vector arm, Vector force) {
            double volume = mapAreas[id] * column(Variable.THICKNESS)[id];
            column(Variable.STRESS_XX)[id] += arm.x() * force.x() / volume;
            column(Variable.STRESS_YY)[id] += arm.y() * force.y() / volume;
            column(Variable.STRESS_XY)[id] += (arm.x() * force.y() + arm.y() * force.x()) / 2 / volume;
        }
    }
}
