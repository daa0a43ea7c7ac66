package org.nilas.continuum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.fault.Limit;
import org.nilas.fault.RunException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.particles.CellList;
import org.nilas.physics.thermo.Carriers;
import org.nilas.units.Words;

/** Particles of ice, whose slots are their permanent ids, and the list of those in each cell. Twin: kernels/continuum/parcels.cl. */
public final class Parcels {
    /** Leaves two bits of an id free. */
    private static final int MOST = (int) Limit.PARTICLES.most();

    private static final int NO_FAULT = Integer.MAX_VALUE;

    public final RealArray position;

    /** True, m/s. */
    public final RealArray velocity;

    /** kg. */
    public final RealArray mass;

    /** Of the ice itself, m. */
    public final RealArray thickness;

    public final IntArray present;
    public final CellList cells;

    private final SeaGrid basin;
    private final Layout layout;
    private final IntArray fault;
    private final KernelPair locateParcels;
    private final List<IntConsumer> followers = new ArrayList<>();
    private int count;

    public Parcels(Continuum continuum, Layout layout, Workspace workspace, KernelModule module) {
        this.layout = layout;
        basin = continuum.basin();
        count = continuum.parcels(layout);
        position = workspace.numbers("position", Element.DOUBLE2, count).judgedByMoves(1e-6 * basin.spacing());
        velocity = workspace.numbers("velocity", Element.DOUBLE2, count).judgedAgainst(CellFields.SMALL_SPEED);
        mass = workspace.numbers("mass", Element.DOUBLE, count);
        thickness = workspace.numbers("thickness", Element.REAL, count);
        present = workspace
                .integers("present", count)
                .write(IntStream.generate(() -> 1).limit(count).toArray());
        cells = new CellList(
                workspace,
                "cell",
                workspace.integers("cellKey", count),
                basin.grid().cells());
        workspace.integers("across", basin.grid().cells()).write(layout.across());
        fault = workspace.integers("fault", 1).write(new int[] {NO_FAULT});
        locateParcels = module.pair("locateParcels", Workspace.SORTING, this::locateParcel)
                .inLanes();
        workspace
                .keep("parcel_count", () -> count, saved -> add((int) saved - count))
                .keep("parcel_position", position)
                .keep("parcel_mass", mass)
                .keep("parcel_thickness", thickness)
                .keep("parcel_present", present);
        InitialCover cover = continuum.cover();
        fill(
                position,
                2,
                cover,
                (values, cell, index, id) -> put(values, id, layout.place(basin.grid(), cell, index, id)));
        fill(velocity, 2, cover, (values, cell, index, id) -> put(values, id, Vector.at(cover.velocity(), cell)));
        fill(
                mass,
                1,
                cover,
                (values, cell, index, id) ->
                        values[id] = index > 0 ? values[id - 1] : continuum.mass(cell) / layout.count(cell));
        fill(thickness, 1, cover, (values, cell, index, id) -> values[id] = cover.thickness()[cell]);
    }

    private interface Seeder {
        void seed(double[] values, int cell, int index, int id);
    }

    /** One array at a time, as each may be large. */
    private void fill(RealArray target, int width, InitialCover cover, Seeder seeder) {
        double[] values = new double[width * count];
        int id = 0;
        for (int cell : cover.frozen().toArray()) {
            for (int index = 0; index < layout.count(cell); index++) {
                seeder.seed(values, cell, index, id++);
            }
        }
        target.write(values);
    }

    private static void put(double[] values, int index, Vector vector) {
        values[2 * index] = vector.x();
        values[2 * index + 1] = vector.y();
    }

    /** How many there are or have been. */
    public int count() {
        return count;
    }

    public Layout layout() {
        return layout;
    }

    public Carriers carriers() {
        return new Carriers(position, mass, thickness, present, Optional.empty());
    }

    /** Tells an owner of further arrays the new count whenever parcels are added. */
    public void onGrowth(IntConsumer follower) {
        followers.add(follower);
    }

    /** Makes room for more parcels, which start as all zeros, and returns the id of the first. */
    public int add(int more) {
        if (more > MOST - count) {
            throw new RunException(
                    "the run has made more than " + Words.count(MOST) + " particles. Use a coarser domain.resolution.");
        }
        count += more;
        List.of(position, velocity, mass, thickness, present).forEach(store -> store.reserve(count));
        cells.keys().reserve(count);
        followers.forEach(follower -> follower.accept(count));
        return count - more;
    }

    /** Lists the parcels of each cell, and returns how many are present. */
    public int locate() {
        locateParcels.run(count);
        return cells.sort(count);
    }

    private void locateParcel(int parcel) {
        cells.keys().set(parcel, present.get(parcel) != 0 ? basin.cellOf(position.vector(parcel)) : CellList.NONE);
    }

    /** Moves a parcel as far as the land lets it, and returns that move. One of more than a cell is a fault of its cell. */
    public Vector travel(int parcel, Vector move) {
        Vector from = position.vector(parcel);
        if (!(Math.abs(move.x()) <= basin.grid().cellWidth()
                && Math.abs(move.y()) <= basin.grid().cellHeight())) {
            blame(basin.cellOf(from));
            return Vector.ZERO;
        }
        Vector allowed = basin.allowedMove(from, move);
        Domain domain = basin.domain();
        position.set(parcel, domain.wrap(from.plus(allowed)));
        present.set(
                parcel,
                domain.boundary() != Domain.Boundary.OPEN || domain.extent().contains(position.vector(parcel)) ? 1 : 0);
        return allowed;
    }

    /** Notes that the ice of a cell moves too far in a step. */
    public void blame(int cell) {
        fault.lower(0, cell);
    }

    /** The lowest cell in which ice has moved too far in a step. */
    OptionalInt faultyCell() {
        return Arrays.stream(fault.read(0, 1)).filter(cell -> cell != NO_FAULT).findFirst();
    }
}
