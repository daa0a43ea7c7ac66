package org.nilas.physics.thermo;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Variable;

/**
 * Sums the heat and the water that the ice gives each cell of the mixed layer, over an interval. It takes them from how the ice and the
 * water change in each piece of work, so it serves every method. Unless the case asks for mean fluxes, it only does that work.
 */
public final class SeaFluxes {
    private final MixedLayer water;
    private final double newIceEnthalpy;
    private final boolean wanted;

    /** In this interval so far: J/m² and kg/m². */
    private final RealArray sums;

    /** The means over the last interval; empty before the first has ended. */
    private double[] means = {};

    public SeaFluxes(MixedLayer water, Thermodynamics thermodynamics, Workspace workspace) {
        this.water = water;
        newIceEnthalpy = thermodynamics.newIceEnthalpy();
        wanted = thermodynamics.environment().coupling().meanFluxes();
        sums = workspace.reals(
                Field.of("seaFluxes", Element.DOUBLE).with("heat", "J m-2", 1).with("water", "kg m-2", 1),
                wanted ? water.grid.cells() : 1);
        if (wanted) {
            workspace.keepOrZero("sea_fluxes", sums);
        }
    }

    /** The water's heat that did not come from the air or the deep, J/m². */
    private double[] heatFromIce() {
        double[] heat = water.heat.read(0, water.grid.cells());
        double[] input = water.input.read(0, heat.length);
        Arrays.setAll(heat, cell -> heat[cell] - input[cell]);
        return heat;
    }

    /**
     * Does work that changes the masses of the first {@code count} elements. It may add elements, but must not move any to another slot.
     */
    public void countGrowth(IceElements ice, IntSupplier count, Runnable work) {
        if (!wanted) {
            work.run();
            return;
        }
        double[] before = ice.mass().read(0, count.getAsInt());
        double[] total = countHeat(work, 0);
        double[] after = ice.mass().read(0, count.getAsInt());
        double[] position = ice.position().read(0, after.length);
        for (int slot = 0; slot < after.length; slot++) {
            double melted = (slot < before.length ? before[slot] : 0) - after[slot];
            int cell = melted == 0 ? -1 : nearestSea(Vector.at(position, slot));
            if (cell >= 0) {
                total[2 * cell + 1] += melted / water.seaArea(cell);
            }
        }
        sums.write(total);
    }

    /** Does work that only turns frazil into ice. */
    public void countFreezing(Runnable work) {
        if (wanted) {
            sums.write(countHeat(work, 1 / newIceEnthalpy));
        } else {
            work.run();
        }
    }

    /** Returns the sums with the heat of some work, and so many kilograms of water for each joule. */
    private double[] countHeat(Runnable work, double massPerHeat) {
        double[] before = heatFromIce();
        work.run();
        double[] after = heatFromIce();
        double[] total = sums.read(0, after.length);
        Arrays.setAll(total, at -> total[at] + (after[at / 2] - before[at / 2]) * (at % 2 == 0 ? 1 : massPerHeat));
        return total;
    }

    /** A point's cell, or one beside it where that is nearly all land; or −1. */
    private int nearestSea(Vector point) {
        Grid grid = water.grid;
        for (int near = 4; near < 4 + 9; near++) {
            int column = Ints.constrainToRange(grid.column(point.x()) + near % 3 - 1, 0, grid.columns() - 1);
            int row = Ints.constrainToRange(grid.row(point.y()) + near % 9 / 3 - 1, 0, grid.rows() - 1);
            if (water.seaArea(row * grid.columns() + column) > 0) {
                return row * grid.columns() + column;
            }
        }
        return -1;
    }

    public void closeInterval(double seconds) {
        if (wanted) {
            means = Arrays.stream(sums.read(0, water.grid.cells()))
                    .map(sum -> sum / seconds)
                    .toArray();
            sums.clear();
        }
    }

    /** Adds the means on an output grid to a frame. They are 0 until an interval has ended. */
    public void report(Grid output, Map<Variable, double[]> values) {
        List<Variable> variables =
                wanted ? List.of(Variable.CELL_OCEAN_HEAT_FLUX, Variable.CELL_FRESH_WATER_FLUX) : List.of();
        IntStream.range(0, variables.size())
                .forEach(part -> values.put(
                        variables.get(part),
                        CellMeans.regrid(
                                water.grid,
                                output,
                                cell -> water.seaArea(cell) == 0
                                        ? Double.NaN
                                        : means.length == 0 ? 0 : means[2 * cell + part])));
    }
}
