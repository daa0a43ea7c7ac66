package org.nilas.continuum;

import com.google.common.collect.ObjectArrays;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.CellList;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.IceElements;

/**
 * The Lagrangian particles of a continuum method, and the list of those in each cell. Sums over a cell go by slot, so the
 * order of the slots is part of the state. Kernel: kernels/continuum/parcels.cl.
 */
public final class Parcels {
    private static final int NO_CELL = Integer.MAX_VALUE;

    /** A scheme declares its own fields on it, and makes parcels with {@code create}. It may replace MASS and THICKNESS in its output. */
    public final ParticleStore store;

    public final RealArray position;

    /** True, m/s. */
    public final RealArray velocity;

    /** kg. */
    public final RealArray mass;

    /** Of the ice itself, m. */
    public final RealArray thickness;

    /** The store's flag. */
    public final IntArray present;

    /** Kernels know its arrays as cellKey, cellStart and cellMembers. */
    public final CellList cells;

    private final SeaGrid seaGrid;
    private final Layout layout;
    private final IntArray savedSlot;
    private final IntArray unstableCell;
    private final KernelPair locateParcels;

    /** Lays out the initial ice. A scheme whose parcels have momentum of their own gives {@code Use.SAVED} for the velocity. */
    public Parcels(Continuum continuum, Layout layout, Workspace workspace, KernelModule module, Use... velocityUses) {
        this.layout = layout;
        seaGrid = continuum.seaGrid();
        store = new ParticleStore(workspace, "parcels");
        store.create(continuum.parcelCount(layout));
        present = store.present;
        position = store.reals(
                Field.position("position", "m", 1e-6 * seaGrid.spacing()),
                Use.SAVED,
                Use.output(Variable.X, Variable.Y));
        velocity = store.reals(
                Field.vector("velocity", Element.DOUBLE, "m s-1", CellFields.SMALL_SPEED),
                ObjectArrays.concat(velocityUses, Use.output(Variable.U, Variable.V)));
        mass = store.reals(Field.scalar("mass", Element.DOUBLE, "kg", 1e-3 * seaGrid.cellArea()), Use.SAVED);
        thickness = store.reals(Field.scalar("thickness", Element.REAL, "m", 1e-3), Use.SAVED);
        savedSlot = store.integers(Field.integer("savedSlot"), Use.SAVED_OR_ZERO);
        cells = new CellList(workspace, "cell", store, seaGrid.grid().cells(), Use.SCRATCH);
        workspace
                .integers(Field.integer("parcelsPerSide"), seaGrid.grid().cells())
                .write(layout.perSide());
        unstableCell = workspace.integers(Field.integer("unstableCell"), 1).write(new int[] {NO_CELL});
        locateParcels = module.pair("locateParcels", Workspace.SORTING, this::locateParcel)
                .inLanes();
        declareOutput(continuum.parameters().density());
        InitialCover cover = continuum.initialCover();
        fill(
                position,
                cover,
                (values, cell, index, id) -> put(values, id, layout.position(seaGrid.grid(), cell, index, id)));
        fill(velocity, cover, (values, cell, index, id) -> put(values, id, Vector.at(cover.velocity(), cell)));
        fill(
                mass,
                cover,
                (values, cell, index, id) ->
                        values[id] = index > 0 ? values[id - 1] : continuum.initialMass(cell) / layout.count(cell));
        fill(thickness, cover, (values, cell, index, id) -> values[id] = cover.thickness()[cell]);
    }

    private void declareOutput(double density) {
        store.output()
                .variable(Variable.MASS, parcels -> parcels.get(mass))
                .variable(Variable.THICKNESS, parcels -> parcels.get(thickness))
                .variable(Variable.AREA, parcels -> {
                    double[] masses = parcels.get(mass);
                    double[] thicknesses = parcels.get(thickness);
                    return parcels.map(row -> masses[row] / (density * thicknesses[row]));
                });
    }

    /** Sets one field of the parcel with some id, which is number {@code index} of its cell. */
    private interface Initializer {
        void set(double[] values, int cell, int index, int id);
    }

    /** One field at a time, as each may be large. */
    private void fill(RealArray target, InitialCover cover, Initializer initializer) {
        double[] values = new double[target.field().width() * count()];
        int id = 0;
        for (int cell : cover.cellsWithIce().toArray()) {
            for (int index = 0; index < layout.count(cell); index++) {
                initializer.set(values, cell, index, id++);
            }
        }
        target.write(values);
    }

    private static void put(double[] values, int index, Vector vector) {
        values[2 * index] = vector.x();
        values[2 * index + 1] = vector.y();
    }

    /** How many slots are in use, with those of absent parcels that have not been removed yet. */
    public int count() {
        return store.count();
    }

    public Layout layout() {
        return layout;
    }

    public IceElements ice() {
        return new IceElements(store, position, mass, thickness);
    }

    public void listByCell() {
        locateParcels.run(count());
        cells.sort(count());
    }

    /** Stores the parcels in the order of their cells, and drops the absent ones. All that is derived from them is then out of date. */
    void sort() {
        store.removeAbsent();
        listByCell();
        store.sort(cells);
    }

    /** Comes before the store is saved, which it is in the order of the ids. */
    void noteOrder() {
        savedSlot.write(IntStream.range(0, count()).toArray());
    }

    /** Comes after the store is restored. Release 0.1.0 saved no slots, and had them in the order of the ids. */
    void restoreOrder() {
        int[] slots = savedSlot.read(0, count());
        if (Arrays.stream(slots).anyMatch(slot -> slot != 0)) {
            int[] order = new int[slots.length];
            IntStream.range(0, slots.length).forEach(now -> order[slots[now]] = now);
            cells.members().reserve(order.length);
            store.reorder(cells.members().write(order));
        }
    }

    private void locateParcel(int parcel) {
        cells.keys().set(parcel, present.get(parcel) != 0 ? seaGrid.cellOf(position.vector(parcel)) : CellList.NONE);
    }

    /** Moves a parcel as far as the land allows, and returns that move. A move of more than a cell marks the run as unstable. */
    public Vector moveParcel(int parcel, Vector move) {
        Vector from = position.vector(parcel);
        if (!(Math.abs(move.x()) <= seaGrid.grid().cellWidth()
                && Math.abs(move.y()) <= seaGrid.grid().cellHeight())) {
            markUnstable(seaGrid.cellOf(from));
            return Vector.ZERO;
        }
        Vector allowed = seaGrid.allowedMove(from, move);
        Domain domain = seaGrid.domain();
        position.set(parcel, domain.wrap(from.plus(allowed)));
        if (domain.boundary() == Domain.Boundary.OPEN && !domain.extent().contains(position.vector(parcel))) {
            present.set(parcel, 0);
        }
        return allowed;
    }

    /** For a reference method: records that the ice of a cell moves too far in a step. */
    public void markUnstable(int cell) {
        unstableCell.lower(0, cell);
    }

    /** The lowest cell in which ice has moved too far in a step. */
    OptionalInt unstableCell() {
        return Arrays.stream(unstableCell.read(0, 1))
                .filter(cell -> cell != NO_CELL)
                .findFirst();
    }
}
