package org.nilas.dem.motion;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Grid;
import org.nilas.geometry.GridCutter;
import org.nilas.geometry.LandFractions;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * Sums the impulses that the water and the air give each floe, as its kicks apply them, where the case asks for mean fluxes. So a coupled
 * ocean gets just the momentum that the ice loses. Kernel: kernels/dem/motion/motion.cl.
 *
 * <p>A kick takes back some of the explicit drag, by its implicit factor. That is shared between the two by their drag factors.
 */
public final class DragImpulses {
    private static final int BLOCK = 1 << 14;

    final Sum water;
    final Sum air;
    private final Bodies bodies;
    private final boolean on;
    private boolean hasMeans;

    /**
     * One fluid's true impulse on each floe.
     *
     * @param kicks since the interval began, N s
     * @param observed the same up to the time of the positions
     * @param mean the force over the last interval, N
     */
    record Sum(RealArray kicks, RealArray observed, RealArray mean) {}

    DragImpulses(Bodies bodies, Workspace workspace) {
        this.bodies = bodies;
        on = bodies.context.environment().coupling().meanFluxes();
        water = declare("water", workspace);
        air = declare("air", workspace);
    }

    /** Where nothing is summed, the kernels still take the parameters. */
    private Sum declare(String fluid, Workspace workspace) {
        double small = 1e-3 * bodies.context.typicalSize() * bodies.context.typicalSize();
        BiFunction<String, Use[], RealArray> array = (name, uses) -> {
            Field field = Field.vector(fluid + name, Element.DOUBLE, "N s", small);
            return on ? bodies.store.reals(field, uses) : workspace.reals(field, 1);
        };
        return new Sum(
                array.apply("Impulse", new Use[] {Use.SAVED_OR_ZERO, Use.EXTENSIVE}),
                array.apply("ImpulseObserved", new Use[] {Use.SCRATCH}),
                array.apply("Force", new Use[0]));
    }

    boolean isOn() {
        return on;
    }

    /** The water's share of what the implicit factor takes back. */
    public static double waterShare(Environment environment) {
        double water = environment.water().dragFactor();
        return water > 0 ? water / (water + environment.air().dragFactor()) : 0;
    }

    /** The floes must have been observed. The next kick begins half a step back, so that half is taken off in advance. */
    public void closeInterval(double seconds) {
        for (Sum sum : List.of(water, air)) {
            double[] observed = sum.observed().read(0, bodies.freeCount());
            double[] kicks = sum.kicks().read(0, bodies.freeCount());
            Arrays.setAll(kicks, at -> kicks[at] - observed[at]);
            sum.kicks().write(kicks);
            sum.mean()
                    .write(Arrays.stream(observed)
                            .map(impulse -> impulse / seconds)
                            .toArray());
        }
        hasMeans = true;
    }

    /** The stresses of the last interval over each cell's sea, with each floe's forces spread over where it now lies. */
    public Map<Variable, double[]> meanStresses(Grid grid) {
        if (!on) {
            return Map.of();
        }
        double[][] stress = new double[4][grid.cells()];
        int[] slots = bodies.store.ownedSlots();
        for (int first = 0; hasMeans && first < slots.length; first += BLOCK) {
            spread(
                    bodies.store.select(Arrays.copyOfRange(slots, first, Math.min(first + BLOCK, slots.length))),
                    grid,
                    stress);
        }
        double[] land = LandFractions.of(bodies.context.domain().land(), grid);
        for (int cell = 0; cell < grid.cells(); cell++) {
            double scale = bodies.context.environment().scaleAt(grid.cellCentre(cell));
            double sea = (1 - land[cell]) * grid.cellWidth() * grid.cellHeight() / (scale * scale);
            for (double[] component : stress) {
                component[cell] = sea > 0 ? component[cell] / sea : 0;
            }
        }
        return Map.of(
                Variable.CELL_OCEAN_STRESS_X,
                stress[0],
                Variable.CELL_OCEAN_STRESS_Y,
                stress[1],
                Variable.CELL_WIND_STRESS_X,
                stress[2],
                Variable.CELL_WIND_STRESS_Y,
                stress[3]);
    }

    /** What lies beyond a side that is not periodic goes to the cell within it. */
    private void spread(Selection floes, Grid grid, double[][] forces) {
        List<Outline> outlines = bodies.outlines.of(floes);
        double[] position = floes.get(bodies.position);
        double[] angle = floes.get(bodies.angle);
        double[] fromWater = floes.get(water.mean());
        double[] fromAir = floes.get(air.mean());
        Domain domain = bodies.context.domain();
        GridCutter cutter = new GridCutter(grid);
        IntStream.range(0, floes.count()).forEach(floe -> {
            Outline placed = outlines.get(floe).map(Outline.placing(Vector.at(position, floe), angle[floe]));
            double area = placed.area();
            placed.parts()
                    .forEach(part -> cutter.split(part, (column, row, piece, centroid) -> {
                        int cell = domain.cellAt(grid, column, row);
                        for (int axis = 0; axis < 2; axis++) {
                            forces[axis][cell] -= fromWater[2 * floe + axis] * piece / area;
                            forces[2 + axis][cell] += fromAir[2 * floe + axis] * piece / area;
                        }
                    }));
        });
    }
}
