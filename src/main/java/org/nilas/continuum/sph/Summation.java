package org.nilas.continuum.sph;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * The Gaussian sums, W = exp(−r²/l²) / (π l²), with l the mean of a pair's smoothing lengths. Twin: kernels/continuum/sph/summation.cl.
 *
 * <p>The mass per area is M = Σ m W and the concentration Σ m W / (ρ h), each over the share of the Gaussian that lies at sea.
 * The moment C = Σ (m / M) (−r) ⊗ ∇W would be the unit matrix in endless, even ice. Its inverse makes a gradient exact for
 * any linear field, at the ice's edge too. Land counts toward it as cells of ice that stand still.
 */
final class Summation {
    /** Particles in a line say nothing of the gradient across it, so the moment's smaller eigenvalue is raised to this. */
    static final double LEAST_MOMENT = 0.2;

    private static final String PHASE = "density";

    /** The mean thickness, m, and the concentration, which passes 1 where ice is about to ridge. */
    final RealArray ice;

    /** Σ W now, and when it was first summed, 1/m² on the map. */
    final RealArray crowding;

    /** The two columns of scale × C⁻¹ / M. */
    final RealArray correction;

    /** What the land adds to Σ m ∇W, as if it mirrored the particle's velocity. */
    final RealArray shore;

    /** The strength, Pa, and the pliancy over the substep, 1/(Pa s²). */
    final RealArray stiffness;

    private final SphSetup setup;
    private final SeaGrid basin;
    private final double density;
    private final Parcels parcels;
    private final Neighbors neighbors;
    private final CellFields cells;
    private final IntArray nearLand;
    private final KernelPair sumNeighbors;
    private final KernelPair coverCells;

    /** Sums of a weight times W, ∇W, |∇W| and −r ⊗ ∇W. */
    private static final class Sums {
        double value;
        Vector gradient = Vector.ZERO;
        double steepness;
        Vector diagonal = Vector.ZERO;
        double skew;

        /** Of W alone, and of W times the mass over the thickness. */
        double number;

        double spread;

        /** Adds a Gaussian of some length, and returns it. */
        Gaussian add(double weight, Vector offset, double length) {
            Gaussian gaussian = Gaussian.of(offset, length);
            Vector slope = gaussian.slope().times(weight);
            value += weight * gaussian.value();
            gradient = gradient.plus(slope);
            steepness += slope.length();
            diagonal = diagonal.minus(offset.each(slope));
            skew -= offset.x() * slope.y();
            return gaussian;
        }
    }

    private record Gaussian(double value, Vector slope) {
        static Gaussian of(Vector offset, double length) {
            double sharpness = 1 / (length * length);
            double value = sharpness * (1 / Math.PI) * Math.exp(-offset.dot(offset) * sharpness);
            return new Gaussian(value, offset.times(-2 * sharpness).times(value));
        }
    }

    Summation(
            SphSetup setup,
            Parcels parcels,
            Neighbors neighbors,
            CellFields cells,
            Workspace workspace,
            KernelModule module) {
        this.setup = setup;
        this.parcels = parcels;
        this.neighbors = neighbors;
        this.cells = cells;
        basin = setup.continuum().seaGrid();
        density = setup.continuum().parameters().density();
        // BEGIN TRANSITIONAL
        ice = parcels.store.reals(Field.of("ice", Element.REAL).withArray("", 2, "", 0));
        crowding = parcels.store.reals(Field.of("crowding", Element.REAL).withArray("", 2, "", 0), Use.SAVED);
        correction = parcels.store.reals(Field.of("correction", Element.REAL).withArray("", 4, "", 0));
        shore = parcels.store.reals(Field.of("shore", Element.REAL).withArray("", 2, "", 0));
        stiffness = parcels.store.reals(Field.of("stiffness", Element.REAL).withArray("", 2, "", 0));
        // END TRANSITIONAL
        nearLand = workspace.integers("nearLand", basin.grid().cells()).write(nearLand());

        sumNeighbors = module.pair("sumNeighbors", PHASE, this::sumNeighbors);
        coverCells =
                module.pair("coverCells", Workspace.OBSERVING, this::coverCell).inLanes();
    }

    private int[] nearLand() {
        Grid grid = basin.grid();
        int reach = 1 + (int) (setup.support() * setup.longestLength() / Math.min(grid.cellWidth(), grid.cellHeight()));
        IntPredicate isLand = cell -> basin.mask()[cell] == 0;
        BiFunction<IntPredicate, Integer, int[]> widened = (marked, axis) -> IntStream.range(0, grid.cells())
                .parallel()
                .map(cell -> IntStream.rangeClosed(-reach, reach)
                                .anyMatch(step -> marked.test(basin.cellAt(
                                        cell % grid.columns() + step * (1 - axis),
                                        cell / grid.columns() + step * axis)))
                        ? 1
                        : 0)
                .toArray();
        int[] alongRows = widened.apply(isLand, 0);
        return widened.apply(cell -> alongRows[cell] != 0, 1);
    }

    void sum() {
        neighbors.survey(sumNeighbors);
    }

    /** Gives the cells the sums at their centres. */
    void cover() {
        coverCells.run(basin.grid().cells());
    }

    /** A wall mirrors the land as it does the ice. */
    private int imageOf(int index, int count) {
        int folded = Math.floorMod(index, 2 * count);
        return basin.domain().boundary() == Domain.Boundary.WALL ? Math.min(folded, 2 * count - 1 - folded) : index;
    }

    /** Over the cells of land near a point, weighted by their area. */
    private Sums sumLand(Vector point, double reach) {
        Sums land = new Sums();
        Grid grid = basin.grid();

        for (int row = grid.row(point.y() - reach);
                row <= grid.row(point.y() + reach) && nearLand.get(basin.cellOf(point)) != 0;
                row++) {
            for (int column = grid.column(point.x() - reach); column <= grid.column(point.x() + reach); column++) {
                Vector offset = point.minus(grid.point(column + 0.5, row + 0.5));
                if (basin.mask()[basin.cellAt(imageOf(column, grid.columns()), imageOf(row, grid.rows()))] == 0
                        && offset.dot(offset) < reach * reach) {
                    land.add(basin.cellArea(), offset, reach / setup.support());
                }
            }
        }
        return land;
    }

    private void sumNeighbors(int share) {
        Map<Integer, Sums> byRank = new HashMap<>();
        neighbors.list(share, meeting -> {
            Sums sums = byRank.computeIfAbsent(meeting.rank(), rank -> new Sums());
            double length = (neighbors.linedReach.get(Neighbors.MARGIN + meeting.rank())
                            + neighbors.linedReach.get(meeting.place()))
                    / setup.support();
            Gaussian gaussian = sums.add(neighbors.linedMass.get(meeting.place()), meeting.offset(), length);
            sums.number += gaussian.value();
            sums.spread += neighbors.linedSpread.get(meeting.place()) * gaussian.value();
            return gaussian.slope();
        });
        byRank.forEach(this::conclude);
    }

    private void conclude(int rank, Sums sums) {
        int particle = parcels.cells.member(rank);
        Vector point = neighbors.positionAt(Neighbors.MARGIN + rank);
        Sums land = sumLand(point, 2 * neighbors.linedReach.get(Neighbors.MARGIN + rank));
        double atSea = 1 - land.value;
        double mass = sums.value / atSea;
        double scale = setup.continuum().environment().scaleAt(point);
        Vector here = new Vector(mass, sums.spread / atSea).times(scale * scale / density);
        ice.set(particle, here);
        double first = crowding.vector(particle).y();
        crowding.set(particle, new Vector(sums.number / atSea, first > 0 ? first : sums.number / atSea));

        Vector diagonal = sums.diagonal.times(1 / mass).plus(land.diagonal);
        double skew = sums.skew / mass + land.skew;
        double smaller =
                (diagonal.x() + diagonal.y()) / 2 - new Vector((diagonal.x() - diagonal.y()) / 2, skew).length();
        double raise = Math.max(LEAST_MOMENT - smaller, 0);
        double factor = scale / mass / ((diagonal.x() + raise) * (diagonal.y() + raise) - skew * skew);
        correction.set(2 * particle, new Vector(diagonal.y() + raise, -skew).times(factor));
        correction.set(2 * particle + 1, new Vector(-skew, diagonal.x() + raise).times(factor));
        shore.set(particle, land.gradient.times(2 * mass));

        // This bounds the wavenumber of the stiffest motion, with a margin of two in even ice.
        double wavenumber = (sums.steepness / mass + 2 * land.steepness) * scale / (smaller + raise);
        double concentration = Math.min(here.y(), 1);
        stiffness.set(
                particle,
                new Vector(
                        setup.continuum().parameters().rheology().strength(concentration, here.x() / concentration),
                        wavenumber * wavenumber / (4 * density)));
    }

    /** The pliancy over the substep in even ice at the shortest smoothing length, where Σ (m / M) |∇W| is √π / l. */
    double usualPliancyRate() {
        return Math.PI / Math.pow(setup.shortestLength(), 2) / (4 * density);
    }

    private void coverCell(int cell) {
        Vector point = basin.grid().cellCentre(cell);
        double[] sums = new double[4];
        if (cells.sea().get(cell) != 0) {
            neighbors.search(0, point, setup.support() * setup.longestLength(), meeting -> {
                double reach = 2 * neighbors.linedReach.get(meeting.place());
                if (meeting.offset().dot(meeting.offset()) < reach * reach) {
                    double gaussian = Gaussian.of(meeting.offset(), reach / setup.support())
                            .value();
                    double weight = neighbors.linedMass.get(meeting.place()) * gaussian;
                    Vector velocity = neighbors
                            .linedVelocity
                            .vector(meeting.place())
                            .each(SphMotion.mirror(
                                    meeting.flips(),
                                    setup.continuum().parameters().noSlip()));
                    sums[0] += weight;
                    sums[1] += neighbors.linedSpread.get(meeting.place()) * gaussian;
                    sums[2] += weight * velocity.x();
                    sums[3] += weight * velocity.y();
                }
            });
        }
        double scale = cells.scale().get(cell);
        cells.ice()
                .set(
                        cell,
                        sums[0] > 0
                                ? new Vector(sums[0], sums[1])
                                        .times(scale
                                                * scale
                                                / density
                                                / (1 - sumLand(point, setup.support() * setup.usualLength()).value))
                                : Vector.ZERO);
        cells.velocity().set(cell, sums[0] > 0 ? new Vector(sums[2], sums[3]).times(1 / sums[0]) : Vector.ZERO);
    }
}
