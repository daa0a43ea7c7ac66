package org.nilas.continuum.sph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * Lists the particles within reach of each, in an order that depends on their places alone. Beyond a periodic side lie
 * copies of the particles, and beyond a wall their mirror images. Twin: kernels/continuum/sph/neighbors.cl.
 *
 * <p>The particles are copied into a line, cell after cell. The neighbours of two that follow each other in it mostly follow
 * each other too. So a work-item's lanes take particles side by side, and in each turn read others that lie side by side; a lane
 * for which that one is no neighbour gets a slope of zero. With one lane, as on the reference, each turn is just one neighbour.
 */
final class Neighbors {
    /** Places before the first particle of the line, where the lanes of a turn may begin. */
    static final int MARGIN = 16;

    /** Room grows by one part in this many more than is needed. */
    private static final int SPARE_ROOM = 16;

    private static final int SAMPLED_SETS = 1000;

    /** For each particle, m; 0 until it first moves. */
    final RealArray length;

    /** By place in the line. */
    private final RealArray linedX;

    private final RealArray linedY;

    final RealArray linedVelocity;
    final RealArray linedMass;

    /** Half the distance at which its Gaussian is cut off. A pair reaches as far as the sum of its two. */
    final RealArray linedReach;

    /** The mass over the thickness. */
    final RealArray linedSpread;

    private final Storage storage;
    private final int lanes;

    /** How many particles the line has. */
    private final Scalar lined;

    /** The turns that each work-item has room for, and the most that any has needed if that is more. */
    private final Scalar room;

    private final IntArray roomNeeded;

    /** For each set of lanes, the entries at which its turns begin and end. */
    private final IntArray spans;

    /** For each turn, four times the first lane's place, plus 1 if it is mirrored in x and 2 if in y. */
    private final IntArray entries;

    /** For each turn and lane, the Gaussian's gradient. */
    private final RealArray slopes;

    private final SphSetup setup;
    private final Grid grid;
    private final Domain.Boundary boundary;
    private final Parcels parcels;

    private final KernelPair lineUp;

    /**
     * How the turns lie in memory. On a CPU, those of a long share of the line follow each other. On a GPU, those of a warp lie side
     * by side, so that its threads read them together.
     *
     * @param share how many particles a work-item lists
     * @param team how many work-items store their turns side by side
     */
    record Storage(int lanes, int share, int team) {
        static Storage of(Workspace workspace) {
            int lanes = workspace.lanes();
            return lanes > 1
                    ? new Storage(lanes, 8 * lanes, 1)
                    : new Storage(1, 1, workspace.device().isPresent() ? 32 : 1);
        }

        /** From the entries of one turn to those of the next. */
        int stride() {
            return lanes * team;
        }

        Constants define(Constants constants) {
            return constants
                    .integer("MARGIN", MARGIN)
                    .integer("SHARE", share)
                    .integer("TEAM", team)
                    .integer("STRIDE", stride());
        }
    }

    /** Is shown each neighbour's place, and the gradient toward it. */
    interface Visitor {
        void visit(int place, int flips, Vector slope);
    }

    /**
     * A particle that a search has come upon.
     *
     * @param turn rises as the search goes on
     * @param rank of the particle that searches
     * @param offset from the particle to the search's point
     */
    record Meeting(long turn, int rank, int place, int flips, Vector offset) {}

    Neighbors(SphSetup setup, Parcels parcels, Workspace workspace, KernelModule module) {
        this.setup = setup;
        this.parcels = parcels;

        grid = setup.continuum().seaGrid().grid();
        boundary = setup.continuum().seaGrid().domain().boundary();
        storage = Storage.of(workspace);
        lanes = storage.lanes();
        int count = parcels.count();
        length = parcels.store.reals(Field.of("smoothing", Element.REAL).withArray("", 1, "", 0), Use.SAVED);
        linedX = workspace.numbers("linedX", Element.DOUBLE, MARGIN + count);
        linedY = workspace.numbers("linedY", Element.DOUBLE, MARGIN + count);
        linedVelocity = workspace
                .numbers("linedVelocity", Element.DOUBLE2, MARGIN + count)
                .judgedAgainst(CellFields.SMALL_SPEED);
        linedMass = workspace.numbers("linedMass", Element.DOUBLE, MARGIN + count);
        linedReach = workspace.numbers("linedReach", Element.DOUBLE, MARGIN + count);
        linedSpread = workspace.numbers("linedSpread", Element.REAL, MARGIN + count);
        lined = workspace.scalar("lined");
        spans = workspace.integers("neighborSpans", 2 * (count / lanes + 1L));
        room = workspace.scalar("room");
        roomNeeded = workspace.integers("roomNeeded", 1);
        entries = workspace.integers("neighbors", 1);
        slopes = workspace.numbers("neighborSlopes", Element.REAL2, 1);

        lineUp = module.pair("lineUp", Workspace.SORTING, this::lineUp);
    }

    Vector positionAt(int place) {
        return new Vector(linedX.get(place), linedY.get(place));
    }

    /** Lines the particles up and has a routine list them, a share an item. If a list overflows, it does so again with more room. */
    void survey(KernelPair listing) {
        // BEGIN TRANSITIONAL
        List.of(linedX, linedY, linedVelocity, linedMass, linedReach, linedSpread)
                .forEach(store -> store.reserve(MARGIN + parcels.count()));
        spans.reserve(2 * (parcels.count() / lanes + 1L));
        // END TRANSITIONAL
        lined.set(parcels.listByCell());
        lineUp.run(parcels.count());
        int shares = (lined() + storage.share() - 1) / storage.share();
        int needed = 0;
        do {
            room.set(Math.max(room.whole(), needed + needed / SPARE_ROOM));
            long total = (shares / storage.team() + 1L) * room.whole() * storage.stride();
            entries.reserve(total / lanes);
            slopes.reserve(total);
            listing.run(shares);
            needed = roomNeeded.read(0, 1)[0];
        } while (needed > room.whole());
    }

    /** Makes a twin that is given only the ranks in the line, counted from 0. */
    IntConsumer eachRank(IntConsumer work) {
        return rank -> {
            if (rank < lined.whole()) {
                work.accept(rank);
            }
        };
    }

    private int lanesFrom(int first) {
        return Math.min(lanes, lined.whole() - first);
    }

    private void lineUp(int rank) {
        if (rank >= lined.whole()) {
            return;
        }
        int particle = parcels.cells.member(rank);
        linedX.set(MARGIN + rank, parcels.position.vector(particle).x());
        linedY.set(MARGIN + rank, parcels.position.vector(particle).y());
        linedVelocity.set(MARGIN + rank, parcels.velocity.vector(particle));
        linedMass.set(MARGIN + rank, parcels.mass.get(particle));
        linedSpread.set(MARGIN + rank, parcels.mass.get(particle) / parcels.thickness.get(particle));
        linedReach.set(
                MARGIN + rank,
                setup.support() / 2 * (length.get(particle) > 0 ? length.get(particle) : setup.usualLength()));
    }

    /** The signs by which mirroring multiplies x and y. */
    static Vector signs(int flips) {
        return new Vector(1 - 2 * (flips & 1), 1 - (flips & 2));
    }

    /** The neighbours of one set of lanes, turn by turn. */
    private List<Meeting> meetings(int first) {
        List<Meeting> found = new ArrayList<>();
        for (int lane = 0; lane < lanesFrom(first); lane++) {
            double own = linedReach.get(MARGIN + first + lane);
            search(
                    first + lane,
                    positionAt(MARGIN + first + lane),
                    own + setup.support() / 2 * setup.longestLength(),
                    meeting -> {
                        double reach = own + linedReach.get(meeting.place());
                        if (meeting.offset().dot(meeting.offset()) < reach * reach) {
                            found.add(meeting);
                        }
                    });
        }
        found.sort(Comparator.comparingLong(Meeting::turn));
        return found;
    }

    /** Lists the neighbours of a share's particles, each with the slope that it is given. */
    void list(int share, Function<Meeting, Vector> slopeOf) {
        int stride = storage.stride();
        int start = share / storage.team() * room.whole() * stride + share % storage.team();
        int entry = start;
        for (int first = share * storage.share();
                first < Math.min(lined(), (share + 1) * storage.share());
                first += lanes) {
            spans.set(2 * (first / lanes), entry);
            List<Meeting> meetings = meetings(first);
            for (int index = 0; index < meetings.size(); entry += stride) {
                Meeting opening = meetings.get(index);
                Vector[] turn = new Vector[lanes];
                Arrays.fill(turn, Vector.ZERO);
                for (; index < meetings.size() && meetings.get(index).turn() == opening.turn(); index++) {
                    turn[meetings.get(index).rank() - first] = slopeOf.apply(meetings.get(index));
                }
                if (entry < start + room.whole() * stride) {
                    entries.set(entry / lanes, 4 * (opening.place() - opening.rank() + first) + opening.flips());
                    for (int lane = 0; lane < lanes; lane++) {
                        slopes.set(entry + lane, turn[lane]);
                    }
                }
            }
            spans.set(2 * (first / lanes) + 1, entry);
        }
        if (entry > start + room.whole() * stride) {
            roomNeeded.raise(0, (entry - start) / stride);
        }
    }

    /** Visits the listed neighbours of the particle of some rank, but for those with no slope. */
    void visit(int rank, Visitor visitor) {
        int lane = rank % lanes;
        int end = spans.get(2 * (rank / lanes) + 1);
        for (int entry = spans.get(2 * (rank / lanes)), turn = entry / lanes;
                entry < end;
                entry += storage.stride(), turn += storage.team()) {
            Vector slope = slopes.vector(entry + lane);
            if (slope.x() != 0 || slope.y() != 0) {
                visitor.visit((entries.get(turn) >> 2) + lane, entries.get(turn) & 3, slope);
            }
        }
    }

    int lined() {
        return lined.whole();
    }

    /** About how many neighbours all the particles have, from the slopes of a sample that are not zero. */
    double pairs() {
        int sets = lined() / lanes;
        return lined()
                * IntStream.iterate(0, set -> set < sets, set -> set + 1 + sets / SAMPLED_SETS)
                        .mapToDouble(set -> {
                            int[] span = spans.read(2 * set, 2);
                            double[] values =
                                    slopes.read(span[0], Math.max(0, span[1] - span[0] - storage.stride() + lanes));
                            return IntStream.range(0, values.length / 2)
                                            .filter(entry -> entry % storage.stride() < lanes
                                                    && Vector.at(values, entry).length() > 0)
                                            .count()
                                    / (double) lanes;
                        })
                        .average()
                        .orElse(0);
    }

    /** Meets every particle and image in the cells that a square about a point touches. Each copy of the domain is a tile. */
    void search(int rank, Vector point, double reach, Consumer<Meeting> visitor) {
        boolean open = boundary == Domain.Boundary.OPEN;
        int firstColumn = open ? Math.max(grid.column(point.x() - reach), 0) : grid.column(point.x() - reach);
        int lastColumn =
                open ? Math.min(grid.column(point.x() + reach), grid.columns() - 1) : grid.column(point.x() + reach);
        for (int row = grid.row(point.y() - reach); row <= grid.row(point.y() + reach); row++) {
            int tileY = Math.floorDiv(row, grid.rows());
            for (int tileX = Math.floorDiv(firstColumn, grid.columns());
                    tileX * grid.columns() <= lastColumn && !(open && tileY != 0);
                    tileX++) {
                int flips = boundary == Domain.Boundary.WALL ? (tileX & 1) + 2 * (tileY & 1) : 0;
                int low = Math.max(firstColumn - tileX * grid.columns(), 0);
                int high = Math.min(lastColumn - tileX * grid.columns(), grid.columns() - 1);
                int line = grid.columns()
                        * ((flips & 2) != 0 ? (tileY + 1) * grid.rows() - 1 - row : row - tileY * grid.rows());
                Extent extent = grid.extent();
                Vector origin = point.minus(new Vector(
                        (flips & 1) != 0 ? 2 * extent.minX() + (tileX + 1) * extent.width() : tileX * extent.width(),
                        (flips & 2) != 0
                                ? 2 * extent.minY() + (tileY + 1) * extent.height()
                                : tileY * extent.height()));
                // A row has far fewer than 256 tiles.
                long run = (256L * row + tileX) << Integer.SIZE;
                int first = parcels.cells.start(line + ((flips & 1) != 0 ? grid.columns() - 1 - high : low));
                int end = parcels.cells.start(line + ((flips & 1) != 0 ? grid.columns() - low : high + 1));
                for (int place = MARGIN + first; place < MARGIN + end; place++) {
                    visitor.accept(new Meeting(
                            run + place - rank,
                            rank,
                            place,
                            flips,
                            origin.minus(positionAt(place).each(signs(flips)))));
                }
            }
        }
    }
}
