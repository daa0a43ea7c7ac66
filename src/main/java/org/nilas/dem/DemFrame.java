package org.nilas.dem;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Packer;
import org.nilas.physics.thermo.Ledgers;

/**
 * One frame of the floes. Each rank describes its own, and the root adds their rows up in id order, a block at a time. So the
 * output repeats to the bit as the state does, whatever the number of ranks.
 */
final class DemFrame {
    private final DemSetup scene;
    private final Domain domain;
    private final Patch patch;
    private final Grid grid;
    private final IntFunction<Observation.FloeState> floes;
    private final IntFunction<List<Observation.Link>> links;
    private final Optional<Ledgers> columns;
    private final List<List<Leads.Seam>> seams;
    private final Leads leads;

    /** For each floe, the three parts of Σ sym(r ⊗ F). */
    private final double[] moments;

    private double corners;

    /** The seams, by floe, are those of the last frame, and become those of this one. */
    DemFrame(
            DemSetup scene,
            Patch patch,
            Grid grid,
            Observation observation,
            Optional<Ledgers> columns,
            List<List<Leads.Seam>> seams) {
        this.scene = scene;
        this.patch = patch;
        this.grid = grid;
        this.columns = columns;
        this.seams = seams;
        domain = scene.domain();
        floes = observation.floes();
        links = observation.links();
        leads = new Leads(scene, patch, floes);
        moments = new double[3 * patch.floes()];
        IntStream.range(0, patch.floes()).forEach(floe -> links.apply(floe).forEach(this::addMoments));
    }

    /** Only the root's sink is given anything. */
    void write(FrameSink sink, double time, double brokenJoints) {
        CellMeans means = new CellMeans(grid, domain.boundary() == Domain.Boundary.PERIODIC);
        Map<Total, DoubleSummaryStatistics> sums = new EnumMap<>(Total.class);
        EnumSet.range(Total.ICE_MASS, Total.DEEPEST_OVERLAP)
                .forEach(total -> sums.put(total, new DoubleSummaryStatistics()));
        patch.gather(scene.world(), scene.count(), this::describe, rows -> {
            Map<Variable, Packer> part = new TreeMap<>();
            FloeRow.ALL
                    .subList(FloeRow.ALL.indexOf(Variable.OUTLINE_START), FloeRow.ALL.size())
                    .forEach(variable -> part.put(variable, new Packer()));
            rows.forEach(row -> FloeRow.unpack(
                    row,
                    (variable, value) -> {
                        part.computeIfAbsent(variable, key -> new Packer())
                                .add(variable.equals(Variable.OUTLINE_START) ? corners : value);
                        corners += variable.equals(Variable.OUTLINE_COUNT) ? value : 0;
                    },
                    (total, term) -> sums.computeIfAbsent(total, key -> new DoubleSummaryStatistics())
                            .accept(term),
                    means));
            Map<Variable, double[]> values = new TreeMap<>();
            part.forEach((variable, column) -> values.put(variable, column.toArray()));
            Snapshot.addPlaces(values, domain);
            sink.add(values);
        });
        if (scene.world().isRoot()) {
            Map<Total, Double> totals = new EnumMap<>(Total.class);
            sums.forEach((total, terms) ->
                    totals.put(total, total == Total.DEEPEST_OVERLAP ? Math.max(0, terms.getMax()) : terms.getSum()));
            totals.put(Total.LEADS, brokenJoints);
            sink.finish(new Snapshot(time, means.fields(scene.environment()::scaleAt), totals));
        }
    }

    private boolean isFloe(int owner) {
        return owner >= 0 && owner < patch.floes();
    }

    private void addMoments(Observation.Link link) {
        Push push = link.push();
        addMoment(link.first(), push.point(), push.force());
        if (isFloe(link.second())) {
            Vector middle = floes.apply(link.first()).position().plus(push.point());
            addMoment(
                    link.second(),
                    domain.nearestImage(middle.minus(floes.apply(link.second()).position())),
                    push.force().times(-1));
        }
    }

    private void addMoment(int floe, Vector arm, Vector force) {
        moments[3 * floe] += arm.x() * force.x();
        moments[3 * floe + 1] += arm.y() * force.y();
        moments[3 * floe + 2] += (arm.x() * force.y() + arm.y() * force.x()) / 2;
    }

    private double[] describe(int number) {
        Observation.FloeState floe = floes.apply(number);
        FloeRow row = new FloeRow(patch.ids()[number]);
        double scale = scene.environment().scaleAt(floe.position());
        Vector velocity = floe.velocity().times(1 / scale);
        double area = floe.mass() / (scene.parameters().density() * floe.thickness());
        ObjDoubleConsumer<Variable> set = (variable, value) -> row.add(variable, floe.present() ? value : Double.NaN);
        set.accept(Variable.X, floe.position().x());
        set.accept(Variable.Y, floe.position().y());
        set.accept(Variable.U, velocity.x());
        set.accept(Variable.V, velocity.y());
        set.accept(Variable.THICKNESS, floe.thickness());
        set.accept(Variable.MASS, floe.mass());
        set.accept(Variable.AREA, area);
        set.accept(Variable.ANGLE, floe.angle());
        set.accept(Variable.OMEGA, floe.spin());
        set.accept(Variable.FORCE_X, floe.force().x());
        set.accept(Variable.FORCE_Y, floe.force().y());
        set.accept(Variable.TORQUE, floe.torque());
        // Love's mean stress.
        double volume = floe.outline().area() * floe.thickness();
        set.accept(Variable.STRESS_XX, moments[3 * number] / volume);
        set.accept(Variable.STRESS_YY, moments[3 * number + 1] / volume);
        set.accept(Variable.STRESS_XY, moments[3 * number + 2] / volume);
        row.add(floe.present() ? Total.ICE_MASS : Total.OUTFLOW_MASS, floe.mass());
        if (floe.present()) {
            row.add(Total.PARTICLES, 1);
            row.add(Total.ICE_AREA, area);
            row.add(
                    Total.KINETIC_ENERGY,
                    floe.mass() / 2 * (velocity.dot(velocity) + floe.gyration() * Math.pow(floe.spin() / scale, 2)));
        }
        addOutline(row, floe, scale);
        columns.ifPresent(
                ledgers -> ledgers.describe(number, floe.mass(), floe.thickness(), floe.present(), set, row::add));
        List<Leads.Seam> joints = new ArrayList<>();
        for (Observation.Link link : links.apply(number)) {
            addLink(row, floe, link);
            link.joint().ifPresent(ends -> joints.add(new Leads.Seam(patch.permanent(link.second()), ends)));
        }
        seams.set(number, leads.update(number, seams.get(number), joints, row));
        return row.pack();
    }

    private void addOutline(FloeRow row, Observation.FloeState floe, double scale) {
        Vector heading = Vector.heading(floe.angle());
        UnaryOperator<Vector> toMap = corner -> corner.rotate(heading).plus(floe.position());
        List<Vector> ring = floe.present() ? floe.outline().ring() : List.of();
        row.add(Variable.OUTLINE_START, 0);
        row.add(Variable.OUTLINE_COUNT, ring.size());
        ring.stream().map(toMap).forEach(corner -> {
            row.add(Variable.OUTLINE_X, corner.x());
            row.add(Variable.OUTLINE_Y, corner.y());
        });
        for (ConvexPolygon part : floe.present() ? floe.outline().map(toMap).parts() : List.<ConvexPolygon>of()) {
            CellMeans.split(
                    grid,
                    part,
                    (column, line, piece) -> row.addPiece(
                            column,
                            line,
                            piece.area(),
                            floe.thickness(),
                            floe.velocity()
                                    .plus(piece.centroid()
                                            .minus(floe.position())
                                            .perpendicular()
                                            .times(floe.spin()))
                                    .times(1 / scale)));
        }
    }

    private void addLink(FloeRow row, Observation.FloeState floe, Observation.Link link) {
        Push push = link.push();
        row.add(Total.ELASTIC_ENERGY, push.energy());
        row.add(link.joint().isPresent() ? Total.BONDS : Total.CONTACTS, 1);
        double size = Math.sqrt(Math.min(
                floe.outline().area(),
                isFloe(link.second()) ? floes.apply(link.second()).outline().area() : Double.POSITIVE_INFINITY));
        row.add(Total.DEEPEST_OVERLAP, push.depth() / size);
        double length = push.face().length();
        if (push.kind() == Push.Kind.RIDGE && length > 0) {
            row.add(Total.RIDGES, 1);
            row.add(Total.RIDGE_LENGTH, length);
            row.addLine(
                    Variable.Over.RIDGE,
                    patch.permanent(link.second()),
                    floe.position().plus(push.point()),
                    push.face().perpendicular(),
                    push.depth() * size / length);
        }
    }
}
