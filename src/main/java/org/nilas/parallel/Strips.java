package org.nilas.parallel;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.common.primitives.Doubles;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.FieldArray;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.geometry.Grid;
import org.nilas.particles.ParticleStore;

/**
 * Shares the rows of a grid among the ranks, as strips of equal work. Every rank has whole arrays. It computes its own strip of them,
 * and is sent a halo of rows on either side. Every rank must make the same calls.
 */
public final class Strips {
    /** The rows of the halo. No stencil is wider. */
    static final int HALO_ROWS = 2;

    private final Communicator world;
    private final Grid grid;
    private final boolean periodic;
    private final Workspace workspace;

    /** The rank that owns each row. */
    private final int[] owners;

    private final int firstRow;
    private final int endRow;
    private final Routes halo;
    private final Routes toRoot;
    private final Routes toAll;
    private final List<FieldArray> written = new ArrayList<>();

    /** For each rank, the runs of rows that go to it and that come from it. */
    private record Routes(List<List<Range<Integer>>> sent, List<List<Range<Integer>>> received) {}

    /** {@code work} gives what each row costs. */
    public Strips(Communicator world, Grid grid, boolean periodic, double[] work, Workspace workspace) {
        this.world = world;
        this.grid = grid;
        this.periodic = periodic;
        this.workspace = workspace;
        owners = Migration.balance(work, world.size());
        firstRow = (int)
                Arrays.stream(owners).filter(owner -> owner < world.rank()).count();
        endRow = (int)
                Arrays.stream(owners).filter(owner -> owner <= world.rank()).count();
        halo = routes((rank, row) -> isNear(rank, row, HALO_ROWS));
        toRoot = routes((rank, row) -> rank == 0);
        toAll = routes((rank, row) -> true);
    }

    private Routes routes(BiPredicate<Integer, Integer> wants) {
        List<Integer> ranks = IntStream.range(0, world.size()).boxed().toList();
        return new Routes(
                ranks.stream().map(other -> runs(world.rank(), other, wants)).toList(),
                ranks.stream().map(other -> runs(other, world.rank(), wants)).toList());
    }

    private List<Range<Integer>> runs(int from, int to, BiPredicate<Integer, Integer> wants) {
        RangeSet<Integer> rows = TreeRangeSet.create();
        IntStream.range(0, owners.length)
                .filter(row -> from != to && owners[row] == from && wants.test(to, row))
                .forEach(row -> rows.add(Range.closedOpen(row, row + 1)));
        return List.copyOf(rows.asRanges());
    }

    public Communicator world() {
        return world;
    }

    public int firstCell() {
        return firstRow * grid.columns();
    }

    public int endCell() {
        return endRow * grid.columns();
    }

    public boolean owns(int cell) {
        return cell >= firstCell() && cell < endCell();
    }

    /** In a store with a slot for each cell, marks those of other ranks as ghosts. */
    public void markGhosts(ParticleStore cells) {
        cells.ghost.write(
                IntStream.range(0, grid.cells()).map(cell -> owns(cell) ? 0 : 1).toArray());
    }

    int rows() {
        return owners.length;
    }

    /** The row that a point lies in, or the nearest. */
    int rowOf(double y) {
        return Math.max(0, Math.min(grid.row(y), owners.length - 1));
    }

    /** How many rows lie between two, by the shorter way. */
    int distance(int row, int other) {
        int direct = Math.abs(row - other);
        return periodic ? Math.min(direct, owners.length - direct) : direct;
    }

    /** Whether a rank owns a row that is at most {@code reach} rows from a given one. */
    boolean isNear(int rank, int row, int reach) {
        return IntStream.rangeClosed(row - reach, row + reach)
                .map(other -> periodic ? Math.floorMod(other, owners.length) : other)
                .anyMatch(other -> other >= 0 && other < owners.length && owners[other] == rank);
    }

    /** Runs a kernel on this rank's cells, and then exchanges the halos of those of its outputs that are given. */
    public void run(KernelPair kernel, FieldArray... outputs) {
        kernel.run(firstCell(), endCell());
        exchange(outputs);
    }

    /** Runs a kernel on the two low faces of each of this rank's cells. */
    public void runOnFaces(KernelPair kernel) {
        kernel.run(2 * firstCell(), 2 * endCell());
    }

    /** Runs a kernel on all the corners of this rank's cells. */
    public void runOnNodes(KernelPair kernel) {
        kernel.run(firstRow * (grid.columns() + 1), (endRow + 1) * (grid.columns() + 1));
    }

    /** Exchanges the halos of arrays, each of which has a whole number of rows for each cell. */
    public void exchange(FieldArray... arrays) {
        if (world.size() > 1 && arrays.length > 0) {
            workspace.time(Halo.PHASE, () -> transfer(halo, arrays));
        }
    }

    /** Gives every rank the whole of an array. */
    public void allGather(FieldArray array) {
        if (world.size() > 1) {
            workspace.time(Halo.PHASE, () -> transfer(toAll, array));
        }
    }

    /** Declares arrays that frames or checkpoints need. */
    public void declareWritten(FieldArray... arrays) {
        written.addAll(List.of(arrays));
    }

    /** Gives the root the whole of those. */
    public void gatherWritten() {
        written.forEach(array -> transfer(toRoot, array));
    }

    private void transfer(Routes routes, FieldArray... arrays) {
        // The reference holds none of what only kernels use.
        List<FieldArray> held = Stream.of(arrays)
                .filter(array ->
                        workspace.device().isPresent() || !array.field().deviceOnly())
                .toList();
        double[][] outgoing = routes.sent().stream()
                .map(runs -> Doubles.concat(piecesOf(held, runs)
                        .map(piece -> piece.array().readNumbers(piece.first(), piece.rows()))
                        .toArray(double[][]::new)))
                .toArray(double[][]::new);
        int[] expected = routes.received().stream()
                .mapToInt(runs -> piecesOf(held, runs).mapToInt(Piece::length).sum())
                .toArray();
        DoubleBuffer incoming = DoubleBuffer.wrap(Doubles.concat(world.exchange(outgoing, expected)));
        routes.received().stream().flatMap(runs -> piecesOf(held, runs)).forEach(piece -> {
            double[] values = new double[piece.length()];
            incoming.get(values);
            piece.array().writeNumbers(piece.first(), values);
        });
    }

    /** The part of an array that covers a run of the grid's rows. */
    private record Piece(FieldArray array, int first, int rows) {
        int length() {
            return rows * array.field().width();
        }
    }

    private Stream<Piece> piecesOf(List<FieldArray> arrays, List<Range<Integer>> runs) {
        return arrays.stream().flatMap(array -> {
            int perRow = array.capacity() / grid.cells() * grid.columns();
            return runs.stream()
                    .map(run -> new Piece(
                            array, run.lowerEndpoint() * perRow, (run.upperEndpoint() - run.lowerEndpoint()) * perRow));
        });
    }
}
