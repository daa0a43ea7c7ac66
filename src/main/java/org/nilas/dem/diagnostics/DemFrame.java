package org.nilas.dem.diagnostics;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.FieldArray;
import org.nilas.compute.RealArray;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Outlines;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.motion.Motion;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.DistributedStore;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;
import org.nilas.particles.ParticleOutput;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;

/**
 * What a frame holds of the floes beyond their declared fields. Each rank describes its own, from host copies of the arrays, and
 * the root adds them up in id order. So the output repeats to the bit, whatever the number of ranks.
 */
public final class DemFrame {
    private static final List<Variable> RIDGE_VARIABLES = List.of(
            Variable.RIDGE_FIRST,
            Variable.RIDGE_SECOND,
            Variable.RIDGE_X,
            Variable.RIDGE_Y,
            Variable.RIDGE_LENGTH,
            Variable.RIDGE_WIDTH,
            Variable.RIDGE_ANGLE);
    private static final List<Variable> LEAD_VARIABLES = List.of(
            Variable.LEAD_FIRST,
            Variable.LEAD_SECOND,
            Variable.LEAD_X,
            Variable.LEAD_Y,
            Variable.LEAD_LENGTH,
            Variable.LEAD_WIDTH,
            Variable.LEAD_ANGLE);
    private static final FrameList CORNERS = new FrameList("corners", 2);
    private static final FrameList RIDGES = new FrameList("ridges", RIDGE_VARIABLES.size());
    private static final FrameList LEADS = new FrameList("leads", LEAD_VARIABLES.size());

    /** One line: the three components of the stress, and the deepest overlap of the floe's own pairs. */
    private static final FrameList STRESS = new FrameList("stress", 4);

    /** A floe's pieces in the cells of fields.nc: column, row, area, thickness and velocity. */
    private static final FrameList PIECES = new FrameList("pieces", 6);

    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final Motion motion;
    private final Optional<Leads> leads;
    private final List<FieldArray> arrays;

    public DemFrame(Bodies bodies, NeighborList list, Contacts contacts, Optional<RealArray> bonds, Motion motion) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        this.motion = motion;
        leads = bonds.map(given -> new Leads(bodies, list, given));
        Outlines outlines = bodies.outlines;
        arrays = Stream.concat(
                        Stream.of(
                                bodies.store.id,
                                bodies.kind,
                                bodies.position,
                                bodies.angle,
                                bodies.mass,
                                bodies.thickness,
                                bodies.size,
                                bodies.firstArm,
                                bodies.secondArm,
                                motion.observedVelocity,
                                motion.observedSpin,
                                outlines.parts.spans(),
                                outlines.rings.spans(),
                                outlines.cornerCount,
                                outlines.corners,
                                list.pairs.spans(),
                                list.pairBodies,
                                list.partner,
                                list.incoming.starts(),
                                list.incoming.members(),
                                contacts.loads,
                                contacts.records),
                        leads.stream().flatMap(Leads::arrays))
                .toList();
        bodies.store
                .output()
                .variable(Variable.U, each(floe -> trueVelocity(floe).x()))
                .variable(Variable.V, each(floe -> trueVelocity(floe).y()))
                .variable(Variable.AREA, each(Body::trueArea))
                .total(Total.ICE_MASS, each(Body::mass))
                .totalOfRemoved(Total.OUTFLOW_MASS, floes -> floes.get(bodies.mass))
                .total(Total.PARTICLES, each(floe -> 1))
                .total(Total.ICE_AREA, each(Body::trueArea))
                .total(Total.KINETIC_ENERGY, each(this::kineticEnergy))
                .total(Total.ELASTIC_ENERGY, overOwnedPairs(ContactForce::energy))
                .total(Total.BONDS, overOwnedPairs(contact -> contact.kind() == ContactForce.Kind.BOND ? 1 : 0))
                .total(
                        Total.CONTACTS,
                        overOwnedPairs(contact ->
                                contact.kind() == ContactForce.Kind.CONTACT || contact.kind() == ContactForce.Kind.RIDGE
                                        ? 1
                                        : 0));
    }

    private ParticleOutput.Values each(ToDoubleFunction<Body> value) {
        return floes -> floes.map(row -> value.applyAsDouble(bodies.at(floes.slot(row))));
    }

    private ParticleOutput.Values overOwnedPairs(ToDoubleFunction<ContactForce> term) {
        return each(floe -> {
            double sum = 0;
            for (int row = list.pairs.first(floe.slot()); row < list.pairs.end(floe.slot()); row++) {
                sum += term.applyAsDouble(contacts.force(row));
            }
            return sum;
        });
    }

    /** Says that the bond between a floe and a partner has gone to another pair, and so is no lead. */
    public void forgetBond(int slot, int partner) {
        leads.ifPresent(given -> given.forget(slot, partner));
    }

    /** Map metres per true metre. */
    private double scale(Body floe) {
        return bodies.context.environment().scaleAt(floe.position());
    }

    private Vector trueVelocity(Body floe) {
        return motion.observedVelocity.vector(floe.slot()).times(1 / scale(floe));
    }

    private double kineticEnergy(Body floe) {
        Vector velocity = trueVelocity(floe);
        double spin = motion.observedSpin.get(floe.slot()) / scale(floe);
        return floe.mass() / 2 * (velocity.dot(velocity) + floe.gyration() * (spin * spin));
    }

    /** The bodies must have been observed, and the last forces recorded. Only the root's sink is given anything. {@code rest} has the time, and further cell variables and totals. */
    public void write(DistributedStore particles, Grid grid, FrameSink sink, Snapshot rest) {
        arrays.forEach(FieldArray::fetch);
        leads.ifPresent(Leads::beginFrame);
        Tables tables = new Tables(grid);
        Map<Total, Double> totals = particles.writeFrame(sink, tables);
        leads.ifPresent(Leads::endFrame);
        arrays.forEach(FieldArray::release);
        if (particles.world().isRoot()) {
            tables.sums.forEach((total, terms) -> totals.put(total, terms.getSum()));
            totals.put(Total.DEEPEST_OVERLAP, tables.deepest);
            totals.putAll(rest.totals());
            Map<Variable, double[]> cells =
                    tables.means.fields(bodies.context.domain().land(), bodies.context.environment()::scaleAt);
            cells.putAll(rest.values());
            sink.finish(new Snapshot(rest.time(), cells, totals));
        }
    }

    private void addStress(Packer line, int slot) {
        double deepest = IntStream.range(list.pairs.first(slot), list.pairs.end(slot))
                .mapToDouble(row -> contacts.force(row).depth() / smallerFloe(list.at(row)))
                .reduce(0, Math::max);
        line.add(contacts.meanStress(bodies.at(slot))).add(deepest);
    }

    private static double smallerFloe(Pair pair) {
        return pair.second().isFree() ? pair.size() : pair.first().size();
    }

    private void addRidges(Packer lines, int slot) {
        for (int row = list.pairs.first(slot); row < list.pairs.end(slot); row++) {
            ContactForce contact = contacts.force(row);
            Pair pair = list.at(row);
            if (contact.kind() == ContactForce.Kind.RIDGE && contact.face().length() > 0) {
                FrameList.addFeature(
                        lines,
                        pair.first().id(),
                        pair.second().isFree() ? pair.second().id() : -1,
                        pair.first().position().plus(contact.point()),
                        contact.face().perpendicular(),
                        contact.depth() * smallerFloe(pair) / contact.face().length());
            }
        }
    }

    private UnaryOperator<Vector> toMap(int slot) {
        Vector heading = Vector.heading(bodies.angle.get(slot));
        return corner -> corner.rotate(heading).plus(bodies.position.vector(slot));
    }

    private void addPieces(Packer lines, int slot, Grid grid) {
        Body floe = bodies.at(slot);
        double scale = scale(floe);
        for (ConvexPolygon part : floe.outline().map(toMap(slot)).parts()) {
            CellMeans.split(grid, part, (column, row, piece) -> {
                Vector turning =
                        piece.centroid().minus(floe.position()).perpendicular().times(motion.observedSpin.get(slot));
                lines.add(column, row, piece.area(), floe.thickness())
                        .add(motion.observedVelocity.vector(slot).plus(turning).times(1 / scale));
            });
        }
    }

    /** The tables and cell means of one frame. */
    private final class Tables implements DistributedStore.Extras {
        final CellMeans means;
        final Map<Total, DoubleSummaryStatistics> sums = new EnumMap<>(Total.class);
        double deepest;
        private final Grid grid;
        private double corners;

        Tables(Grid grid) {
            this.grid = grid;
            means = new CellMeans(grid, bodies.context.domain().boundary() == Domain.Boundary.PERIODIC);
        }

        @Override
        public void describe(Selection floes, Rows rows) {
            CORNERS.addTo(
                    rows,
                    floes,
                    (lines, slot) -> bodies.at(slot).outline().ring().stream()
                            .map(toMap(slot))
                            .forEach(lines::add));
            STRESS.addTo(rows, floes, DemFrame.this::addStress);
            RIDGES.addTo(rows, floes, DemFrame.this::addRidges);
            LEADS.addTo(rows, floes, (lines, slot) -> leads.ifPresent(given -> given.measure(lines, slot)));
            PIECES.addTo(rows, floes, (lines, slot) -> addPieces(lines, slot, grid));
        }

        @Override
        public void write(DistributedStore.Block block, Map<Variable, double[]> part) {
            Rows rows = block.rows();
            Snapshot.addLonLat(part, bodies.context.domain());
            double[] stress = STRESS.values(rows);
            List<Variable> components = List.of(Variable.STRESS_XX, Variable.STRESS_YY, Variable.STRESS_XY);
            IntStream.range(0, components.size())
                    .forEach(index -> part.put(
                            components.get(index),
                            block.byId(row -> stress[STRESS.width() * row + index], Double.NaN)));
            deepest = IntStream.range(0, rows.count())
                    .mapToDouble(row -> stress[STRESS.width() * row + 3])
                    .reduce(deepest, Math::max);

            double[] lengths = rows.get(CORNERS.name());
            double[] counts = block.byId(row -> lengths[row], 0);
            double[] starts = new double[counts.length];
            for (int index = 0; index < counts.length; index++) {
                starts[index] = corners;
                corners += counts[index];
            }
            part.putAll(Map.of(Variable.OUTLINE_START, starts, Variable.OUTLINE_COUNT, counts));
            CORNERS.write(rows, List.of(Variable.OUTLINE_X, Variable.OUTLINE_Y), part);
            RIDGES.write(rows, RIDGE_VARIABLES, part);
            LEADS.write(rows, LEAD_VARIABLES, part);

            Snapshot tables = new Snapshot(0, part, Map.of());
            double[] leadLengths = tables.get(Variable.LEAD_LENGTH);
            add(Total.RIDGES, DoubleStream.of(tables.get(Variable.RIDGE_LENGTH).length));
            add(Total.RIDGE_LENGTH, DoubleStream.of(tables.get(Variable.RIDGE_LENGTH)));
            add(Total.LEAD_LENGTH, DoubleStream.of(leadLengths));
            add(
                    Total.LEAD_AREA,
                    IntStream.range(0, leadLengths.length)
                            .mapToDouble(lead -> leadLengths[lead] * tables.get(Variable.LEAD_WIDTH)[lead]));
            for (Unpacker in = new Unpacker(PIECES.values(rows)); in.hasMore(); ) {
                means.add(in.integer(), in.integer(), in.number(), in.number(), in.vector());
            }
        }

        private void add(Total total, DoubleStream terms) {
            terms.forEach(sums.computeIfAbsent(total, key -> new DoubleSummaryStatistics()));
        }
    }
}
