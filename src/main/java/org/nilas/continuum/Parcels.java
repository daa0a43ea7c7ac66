package org.nilas.continuum;

import com.google.common.collect.ObjectArrays;
import java.util.Arrays;
import java.util.OptionalInt;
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
import org.nilas.parallel.Strips;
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

    public final ParcelPopulation population;

    private final SeaGrid seaGrid;
    private final Layout layout;
    private final Strips strips;
    private final IntArray unstableCell;
    private final KernelPair locateParcels;

    /**
     * Lays out the initial ice of this rank's strip. A scheme whose parcels have momentum of their own gives {@code Use.SAVED} for
     * the velocity.
     *
     * @param reach the rows about a parcel whose parcels its rank needs
     */
    public Parcels(
            Continuum continuum,
            Layout layout,
            Strips strips,
            int reach,
            Workspace workspace,
            KernelModule module,
            Use... velocityUses) {
        this.strips = strips;
        this.layout = layout;
        seaGrid = continuum.seaGrid();
        store = new ParticleStore(workspace, "parcels");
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
        population = new ParcelPopulation(store, position, strips, reach, workspace);
        cells = new CellList(workspace, "cell", store, seaGrid.grid().cells(), Use.SCRATCH);
        workspace
                .integers(Field.integer("parcelsPerSide"), seaGrid.grid().cells())
                .write(layout.perSide());
        unstableCell = workspace.integers(Field.integer("unstableCell"), 1).write(new int[] {NO_CELL});
        locateParcels = module.pair("locateParcels", Workspace.SORTING, this::locateParcel)
                .inLanes();
        declareOutput(continuum.parameters().density());
        layOut(continuum);
    }

    private void layOut(Continuum continuum) {
        InitialCover cover = continuum.initialCover();
        int[] own = cover.cellsWithIce().filter(strips::owns).toArray();
        population.create(Arrays.stream(own).map(layout::count).sum());
        int firstId = store.id.read(0, 1)[0];
        fill(
                position,
                own,
                (values, cell, index, slot) ->
                        put(values, slot, layout.position(seaGrid.grid(), cell, index, firstId + slot)));
        fill(velocity, own, (values, cell, index, slot) -> put(values, slot, Vector.at(cover.velocity(), cell)));
        fill(
                mass,
                own,
                (values, cell, index, slot) ->
                        values[slot] = index > 0 ? values[slot - 1] : continuum.initialMass(cell) / layout.count(cell));
        fill(thickness, own, (values, cell, index, slot) -> values[slot] = cover.thickness()[cell]);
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

    /** Sets one field of the parcel in some slot, which is number {@code index} of its cell. */
    private interface Initializer {
        void set(double[] values, int cell, int index, int slot);
    }

    /** One field at a time, as each may be large. */
    private void fill(RealArray target, int[] cellsWithIce, Initializer initializer) {
        double[] values = new double[target.field().width() * count()];
        int slot = 0;
        for (int cell : cellsWithIce) {
            for (int index = 0; index < layout.count(cell); index++) {
                initializer.set(values, cell, index, slot++);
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

    /** Brings the ghosts up to date, and lists all by cell. */
    public void listByCell() {
        population.updateGhosts();
        list();
    }

    private void list() {
        locateParcels.run(count());
        cells.sort(count());
    }

    /** Stores the parcels in the order of their cells, and drops the absent ones. All that is derived from them is then out of date. */
    void sort() {
        population.reorder(() -> {
            list();
            store.sort(cells);
        });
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

    /** The lowest cell in which ice has moved too far in a step, on any rank. */
    OptionalInt unstableCell() {
        int cell = (int) -strips.world().max(-unstableCell.read(0, 1)[0])[0];
        return cell == NO_CELL ? OptionalInt.empty() : OptionalInt.of(cell);
    }
}
