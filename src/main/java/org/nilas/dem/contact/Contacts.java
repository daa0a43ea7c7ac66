package org.nilas.dem.contact;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * The fields that each pair has for its contact, and how a reference method reads and writes them. Kernels:
 * kernels/dem/contact/state.cl.
 */
public final class Contacts {
    /** The components of the load on one body. A pair has the first body's, and then the second's. */
    public static final int LOAD_WIDTH = 4;

    private static final List<ContactForce.Kind> KINDS = List.of(ContactForce.Kind.values());

    public final RealArray states;
    public final RealArray loads;

    /** A description of the contact, written only in the steps after which ridging or output needs it. */
    public final RealArray records;

    /** Written only when they are asked for, and to be used at once. */
    public final RealArray overlaps;

    private final DemContext context;
    private final NeighborList list;

    public Contacts(DemContext context, NeighborList list) {
        this.context = context;
        this.list = list;
        DemParameters parameters = context.parameters();
        double size = context.typicalSize();
        double depth = context.smallDepth();
        double force = context.smallForce();
        boolean hopkins = parameters.law() == DemParameters.Law.HOPKINS;
        Field state = Field.of("contactStates", Element.REAL)
                .with("slip", "J^0.5", Math.sqrt(force * depth) / 10)
                .with("restDepth", "m", depth)
                .with(
                        "ridge",
                        hopkins ? "Pa" : "m",
                        hopkins ? parameters.ridges().strength() : depth)
                .with("overload", "1", 1);
        states = list.pairs.reals(state, Use.SAVED);
        Field load = Field.of("loads", Element.REAL);
        for (String body : List.of("first", "second")) {
            load = load.withVector(body + "Force", "N", force)
                    .with(body + "Torque", "N m", force * size)
                    .with(
                            body + "StabilityNumber",
                            "kg",
                            parameters.density() * context.typicalThickness() * size * depth);
        }
        loads = list.pairs.reals(load, Use.SAVED);
        Field record = Field.of("records", Element.REAL)
                .withVector("point", "m", size)
                .withVector("face", "m", size)
                .with("depth", "m", depth)
                .with("energy", "J", force * depth)
                .withCount("kind");
        records = list.pairs.reals(record.paddedTo(8), Use.SAVED);
        Field overlap = Field.of("overlaps", Element.REAL)
                .withVector("face", "m", size)
                .withVector("moment", "m2", size * size)
                .with("perimeter", "m", size)
                .with("area", "m2", size * depth)
                .with("angleGradient", "m2", size * size);
        overlaps = list.pairs.temporaryReals(overlap.paddedTo(8));
    }

    public ContactState state(int row) {
        ContactState state = new ContactState();
        state.slip = states.get(row, 0);
        state.restDepth = states.get(row, 1);
        state.ridge = states.get(row, 2);
        state.overload = states.get(row, 3);
        return state;
    }

    public void setState(int row, ContactState state) {
        states.set(row, 0, state.slip);
        states.set(row, 1, state.restDepth);
        states.set(row, 2, state.ridge);
        states.set(row, 3, state.overload);
    }

    /** The last force, which must have been recorded. */
    public ContactForce force(int row) {
        return new ContactForce(
                loads.vector(row, 0),
                loads.get(row, 2),
                loads.get(row, LOAD_WIDTH + 2),
                loads.get(row, 3),
                records.vector(row, 0),
                records.vector(row, 2),
                records.get(row, 4),
                records.get(row, 5),
                KINDS.get((int) records.get(row, 6)));
    }

    /** A row of a copy of some records, as a contact without its loads. */
    public ContactForce recordIn(double[] values, int row) {
        int at = row * records.field().width();
        return new ContactForce(
                Vector.ZERO,
                0,
                0,
                0,
                Vector.at(values, at / 2),
                Vector.at(values, at / 2 + 1),
                values[at + 4],
                values[at + 5],
                KINDS.get((int) values[at + 6]));
    }

    /** Love's mean stress in a floe, Σ sym(r ⊗ F) over its volume: σxx, σyy and σxy, Pa. The forces must have been recorded. */
    public double[] meanStress(Body floe) {
        double[] stress = new double[3];
        double volume = floe.size() * floe.size() * floe.thickness();
        for (Pair pair : list.pairsOf(floe.slot())) {
            ContactForce contact = force(pair.row());
            boolean owned = pair.first().slot() == floe.slot();
            Vector arm = owned ? contact.point() : contact.point().plus(pair.lever());
            Vector force = contact.force().times((owned ? 1 : -1) / volume);
            stress[0] += arm.x() * force.x();
            stress[1] += arm.y() * force.y();
            stress[2] += (arm.x() * force.y() + arm.y() * force.x()) / 2;
        }
        return stress;
    }

    public void setLoads(int row, ContactForce contact) {
        loads.set(row, 0, contact.force());
        loads.set(row, 2, contact.firstTorque());
        loads.set(row, 3, contact.stabilityNumber());
        loads.set(row, LOAD_WIDTH, Vector.ZERO.minus(contact.force()));
        loads.set(row, LOAD_WIDTH + 2, contact.secondTorque());
        loads.set(row, LOAD_WIDTH + 3, contact.stabilityNumber());
    }

    public void setRecord(int row, ContactForce contact) {
        records.set(row, 0, contact.point());
        records.set(row, 2, contact.face());
        records.set(row, 4, contact.depth());
        records.set(row, 5, contact.energy());
        records.set(row, 6, contact.kind().ordinal());
    }

    public Overlap overlap(int row) {
        return overlap(overlaps.view(), row);
    }

    private Overlap overlap(double[] values, int row) {
        int at = row * overlaps.field().width();
        return values[at + 5] == 0
                ? Overlap.NONE
                : new Overlap(
                        Vector.at(values, at / 2),
                        Vector.at(values, at / 2 + 1),
                        values[at + 4],
                        values[at + 5],
                        values[at + 6]);
    }

    public void setOverlap(int row, Overlap overlap) {
        overlaps.set(row, 0, overlap.face());
        overlaps.set(row, 2, overlap.moment());
        overlaps.set(row, 4, overlap.perimeter());
        overlaps.set(row, 5, overlap.area());
        overlaps.set(row, 6, overlap.angleGradient());
    }

    /**
     * Where two edges lie along each other, rounding decides an overlap's shape but not its force. So each part is weighted by the
     * area.
     */
    public void compareOverlaps(Audit.Output output) {
        double[] actual = overlaps.read(0, list.count());
        double size = context.typicalSize();
        double smallArea = 10 * context.smallDepth() * size;
        Comparison compare = (label, scale, part) -> output.compare(
                label,
                smallArea * scale,
                tally -> IntStream.range(0, list.count()).forEach(row -> {
                    Overlap expected = overlap(row);
                    Overlap found = overlap(actual, row);
                    tally.add(
                            overlaps.particleOf(row),
                            part.apply(expected).times(expected.area()),
                            part.apply(found).times(found.area()));
                }));
        compare.weighted("area", 1, overlap -> new Vector(1, 0));
        compare.weighted("area * face", size, Overlap::face);
        compare.weighted("area * moment", size * size, Overlap::moment);
        compare.weighted("area * perimeter", size, overlap -> new Vector(overlap.perimeter(), 0));
        compare.weighted("area * angleGradient", size * size / 10, overlap -> new Vector(overlap.angleGradient(), 0));
    }

    private interface Comparison {
        void weighted(String label, double scale, Function<Overlap, Vector> part);
    }
}
