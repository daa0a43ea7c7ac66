package org.nilas.dem.diagnostics;

import com.google.common.collect.Sets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.compute.KernelModule;
import org.nilas.compute.RealArray;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.BodyKind;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.motion.Motion;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.GridCutter;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.FrameSink;
import org.nilas.model.OceanStress;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.DistributedStore;
import org.nilas.parallel.Unpacker;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;

/**
 * What a frame holds of the floes beyond their declared fields. Each rank describes its own, a block of ids at a time, and they
 * are added up in id order. So the output repeats to the bit, whatever the number of ranks.
 */
public final class DemFrame {
    private static final List<Variable> CORNER_VARIABLES = List.of(Variable.OUTLINE_X, Variable.OUTLINE_Y);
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

    /** A floe's pieces in the cells of fields.nc: column, row, area, thickness and velocity. */
    private static final FrameList PIECES = new FrameList("pieces", 6);

    private static final String DEEPEST = "deepest";

    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final Motion motion;
    private final ContactSums sums;
    private final Optional<Leads> leads;

    public DemFrame(
            Bodies bodies,
            NeighborList list,
            Contacts contacts,
            Optional<RealArray> bonds,
            Motion motion,
            KernelModule module) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        this.motion = motion;
        sums = new ContactSums(bodies, list, contacts, module);
        leads = bonds.map(given -> new Leads(bodies, list, given));
        bodies.store
                .output()
                .variable(Variable.U, floes -> trueVelocity(floes, 0))
                .variable(Variable.V, floes -> trueVelocity(floes, 1))
                .variable(Variable.AREA, bodies::trueAreas)
                .variable(Variable.STRESS_XX, sums.of(ContactSums.Part.STRESS_XX))
                .variable(Variable.STRESS_YY, sums.of(ContactSums.Part.STRESS_YY))
                .variable(Variable.STRESS_XY, sums.of(ContactSums.Part.STRESS_XY))
                .total(Total.ICE_MASS, floes -> floes.get(bodies.mass))
                .totalOfRemoved(Total.OUTFLOW_MASS, floes -> floes.get(bodies.mass))
                .total(Total.PARTICLES, floes -> floes.map(row -> 1))
                .total(Total.ICE_AREA, bodies::trueAreas)
                .total(Total.KINETIC_ENERGY, this::kineticEnergy)
                .total(Total.ELASTIC_ENERGY, sums.of(ContactSums.Part.ENERGY))
                .total(Total.BONDS, sums.of(ContactSums.Part.BONDS))
                .total(Total.CONTACTS, sums.of(ContactSums.Part.CONTACTS))
                .total(Total.SOFTENED_CONTACTS, sums.of(ContactSums.Part.SOFTENED));
    }

    /** All that particles.nc can hold. */
    public Set<Variable> variables() {
        Set<Variable> all = new TreeSet<>(bodies.store.output().written());
        List.of(Variable.OUTLINE, RIDGE_VARIABLES, LEAD_VARIABLES).forEach(all::addAll);
        return Snapshot.withLonLat(all, bodies.context.domain());
    }

    /** Says that the bond between a floe and a partner has gone to another pair, and so is no lead. */
    public void forgetBond(int slot, int partner) {
        leads.ifPresent(given -> given.forget(slot, partner));
    }

    /** Map metres per true metre. */
    private double scale(double[] positions, int row) {
        return bodies.context.environment().scaleAt(Vector.at(positions, row));
    }

    private double[] trueVelocity(Selection floes, int axis) {
        double[] position = floes.get(bodies.position);
        double[] velocity = floes.get(motion.observedVelocity);
        return floes.map(row -> velocity[2 * row + axis] * (1 / scale(position, row)));
    }

    private double[] kineticEnergy(Selection floes) {
        double[] position = floes.get(bodies.position);
        double[] mass = floes.get(bodies.mass);
        double[] velocities = floes.get(motion.observedVelocity);
        double[] spins = floes.get(motion.observedSpin);
        double[] firstArm = floes.get(bodies.firstArm);
        double[] secondArm = floes.get(bodies.secondArm);
        return floes.map(row -> {
            double scale = scale(position, row);
            Vector velocity = Vector.at(velocities, row).times(1 / scale);
            double spin = spins[row] / scale;
            double gyration = Body.gyration(Vector.at(firstArm, row), Vector.at(secondArm, row));
            return mass[row] / 2 * (velocity.dot(velocity) + gyration * (spin * spin));
        });
    }

    /**
     * The bodies must have been observed, and the last forces recorded. Only the root's sink is given anything. {@code rest} has the time,
     * and further cell variables and totals.
     */
    public void write(DistributedStore particles, Grid grid, FrameSink sink, Snapshot rest) {
        sums.update();
        leads.ifPresent(Leads::beginFrame);
        Tables tables = new Tables(grid, sink, particles.world().isRoot());
        Map<Total, Double> totals = particles.writeFrame(sink, tables);
        leads.ifPresent(Leads::endFrame);
        if (particles.world().isRoot()) {
            tables.terms.forEach((total, terms) -> totals.put(total, terms.getSum()));
            totals.put(Total.DEEPEST_OVERLAP, tables.deepest);
            totals.putAll(rest.totals());
            Map<Variable, double[]> cells = new TreeMap<>(rest.values());
            tables.means.ifPresent(means -> {
                cells.putAll(means.fields(bodies.context.domain().land()));
                sink.addDerived(means.strainRates(bodies.context.environment()::scaleAt));
            });
            if (sink.wants(Variable.CELL_OCEAN_STRESS_X)) {
                cells.putAll(motion.impulses.meanStresses(grid));
            }
            Snapshot end = new Snapshot(rest.time(), cells, totals);
            sink.addDerived(OceanStress.of(end, grid, motion.forcing()));
            sink.finish(end);
        }
    }

    /** Variables with a value for each floe, by id, on one rank. The bodies must have been observed. */
    public Map<Variable, double[]> ofFloes(Set<Variable> wanted) {
        sums.update();
        boolean placed = wanted.contains(Variable.LON) || wanted.contains(Variable.LAT);
        Map<Variable, double[]> values = bodies.store
                .output()
                .byId(bodies.freeCount(), placed ? Sets.union(wanted, Set.of(Variable.X, Variable.Y)) : wanted);
        if (placed) {
            Snapshot.addLonLat(values, bodies.context.domain());
        }
        values.keySet().retainAll(wanted);
        return values;
    }

    /** Only the pairs of floes that own a ridge are read. */
    private void addRidges(Rows rows, Selection floes) {
        double[] ridges = sums.of(ContactSums.Part.RIDGES).of(floes);
        Selection owners = bodies.store.select(IntStream.range(0, floes.count())
                .filter(row -> ridges[row] > 0)
                .map(floes::slot)
                .toArray());
        Selection pairs = owners.members(list.pairs);
        Selection others = bodies.store.select(Arrays.stream(pairs.component(list.pairBodies, 1))
                .mapToInt(slot -> (int) slot)
                .toArray());
        double[] counts = floes.lengths(list.pairs);
        int[] firstPair = Rows.starts(floes.map(row -> ridges[row] > 0 ? counts[row] : 0));
        double[] records = pairs.get(contacts.records);
        double[] id = floes.get(bodies.store.id);
        double[] position = floes.get(bodies.position);
        double[] size = floes.get(bodies.size);
        double[] otherId = others.get(bodies.store.id);
        double[] otherKind = others.get(bodies.kind);
        double[] otherSize = others.get(bodies.size);
        RIDGES.addTo(rows, (lines, row) -> {
            for (int pair = firstPair[row]; pair < firstPair[row + 1]; pair++) {
                ContactForce contact = contacts.recordIn(records, pair);
                boolean free = otherKind[pair] == BodyKind.FREE.ordinal();
                if (contact.kind() == ContactForce.Kind.RIDGE && contact.face().length() > 0) {
                    FrameList.addFeature(
                            lines,
                            (int) id[row],
                            free ? (int) otherId[pair] : -1,
                            Vector.at(position, row).plus(contact.point()),
                            contact.face().perpendicular(),
                            contact.depth()
                                    * (free ? Math.min(size[row], otherSize[pair]) : size[row])
                                    / contact.face().length());
                }
            }
        });
    }

    private IntFunction<UnaryOperator<Vector>> toMap(Selection floes) {
        double[] position = floes.get(bodies.position);
        double[] angle = floes.get(bodies.angle);
        return row -> Outline.placing(Vector.at(position, row), angle[row]);
    }

    private void addPieces(Rows rows, Selection floes, List<Outline> outlines, Grid grid) {
        IntFunction<UnaryOperator<Vector>> toMap = toMap(floes);
        double[] position = floes.get(bodies.position);
        double[] thickness = floes.get(bodies.thickness);
        double[] velocity = floes.get(motion.observedVelocity);
        double[] spin = floes.get(motion.observedSpin);
        ThreadLocal<GridCutter> cutters = ThreadLocal.withInitial(() -> new GridCutter(grid));
        PIECES.addTo(rows, (lines, floe) -> {
            double perScale = 1 / scale(position, floe);
            UnaryOperator<Vector> place = toMap.apply(floe);
            for (ConvexPolygon part : outlines.get(floe).parts()) {
                cutters.get().split(part.map(place), (column, row, area, centroid) -> {
                    Vector turning = centroid.minus(Vector.at(position, floe))
                            .perpendicular()
                            .times(spin[floe]);
                    lines.add(column).add(row).add(area).add(thickness[floe]);
                    lines.add(Vector.at(velocity, floe).plus(turning).times(perScale));
                });
            }
        });
    }

    /** The tables and cell means of one frame. */
    private final class Tables implements DistributedStore.Extras {
        final Optional<CellMeans> means;
        final Map<Total, DoubleSummaryStatistics> terms = new EnumMap<>(Total.class);
        double deepest;
        private final Grid grid;
        private final FrameSink sink;
        private final boolean withOutlines;
        private final boolean withCells;

        Tables(Grid grid, FrameSink sink, boolean isRoot) {
            this.grid = grid;
            this.sink = sink;
            withOutlines = sink.wants(Variable.OUTLINE_X);
            withCells = sink.wants(Variable.CELL_CONCENTRATION);
            boolean periodic = bodies.context.domain().boundary() == Domain.Boundary.PERIODIC;
            means = withCells && isRoot ? Optional.of(new CellMeans(grid, periodic)) : Optional.empty();
        }

        @Override
        public void describe(Selection floes, Rows rows) {
            List<Outline> outlines = withOutlines || withCells ? bodies.outlines.of(floes) : List.of();
            if (withOutlines) {
                IntFunction<UnaryOperator<Vector>> toMap = toMap(floes);
                CORNERS.addTo(rows, (lines, row) -> {
                    UnaryOperator<Vector> place = toMap.apply(row);
                    outlines.get(row).ring().forEach(corner -> lines.add(place.apply(corner)));
                });
            }
            if (withCells) {
                addPieces(rows, floes, outlines, grid);
            }
            rows.put(DEEPEST, sums.of(ContactSums.Part.DEEPEST).of(floes));
            addRidges(rows, floes);
            LEADS.addTo(rows, (lines, row) -> leads.ifPresent(given -> given.measure(lines, floes.slot(row))));
        }

        @Override
        public void derive(DistributedStore.Block block, Map<Variable, double[]> part) {
            Snapshot.addLonLat(part, bodies.context.domain(), sink);
            if (withOutlines) {
                part.put(Variable.OUTLINE_COUNT, block.byId(block.rows().get(CORNERS.name()), 0));
                CORNERS.write(block.rows(), CORNER_VARIABLES, part);
            }
            RIDGES.write(block.rows(), RIDGE_VARIABLES, part);
            LEADS.write(block.rows(), LEAD_VARIABLES, part);
        }

        @Override
        public void offset(Map<Variable, double[]> part, ToLongFunction<Variable.Over> first) {
            Optional.ofNullable(part.get(Variable.OUTLINE_COUNT)).ifPresent(counts -> {
                int[] starts = Rows.starts(counts);
                double before = (double) first.applyAsLong(Variable.Over.CORNER);
                part.put(
                        Variable.OUTLINE_START,
                        Arrays.stream(starts, 0, counts.length)
                                .mapToDouble(start -> before + start)
                                .toArray());
            });
        }

        @Override
        public List<double[]> summarize(DistributedStore.Block block, Map<Variable, double[]> part) {
            Snapshot tables = new Snapshot(0, part, Map.of());
            return List.of(
                    new double[] {Arrays.stream(block.rows().get(DEEPEST)).reduce(0, Math::max)},
                    tables.get(Variable.RIDGE_LENGTH),
                    tables.get(Variable.LEAD_LENGTH),
                    tables.get(Variable.LEAD_WIDTH),
                    withCells ? PIECES.values(block.rows()) : new double[0]);
        }

        @Override
        public void collect(List<double[]> summary) {
            Iterator<double[]> next = summary.iterator();
            deepest = Math.max(deepest, next.next()[0]);
            double[] ridgeLengths = next.next();
            double[] leadLengths = next.next();
            double[] leadWidths = next.next();
            add(Total.RIDGES, DoubleStream.of(ridgeLengths.length));
            add(Total.RIDGE_LENGTH, DoubleStream.of(ridgeLengths));
            add(Total.LEAD_LENGTH, DoubleStream.of(leadLengths));
            add(
                    Total.LEAD_AREA,
                    IntStream.range(0, leadLengths.length).mapToDouble(lead -> leadLengths[lead] * leadWidths[lead]));
            means.ifPresent(cells -> {
                for (Unpacker in = new Unpacker(next.next()); in.hasMore(); ) {
                    cells.add(in.integer(), in.integer(), in.number(), in.number(), in.vector());
                }
            });
        }

        private void add(Total total, DoubleStream more) {
            more.forEach(terms.computeIfAbsent(total, key -> new DoubleSummaryStatistics()));
        }
    }
}
