package org.nilas.physics.tide;

import com.google.common.primitives.Doubles;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Archive;
import org.nilas.forcing.Flow;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.Fluid;
import org.nilas.forcing.Tides;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geometry.Vector;

/** Runs the tide ahead of the ice, and keeps its last two slices. */
final class TideForcing implements Tides.Feedback {
    /** The time between the slices given to the ice, s. Linear interpolation over it has an error of 0.1% for M2. */
    static final double SLICE_INTERVAL = 600;

    private static final String SAVED = "tide.";

    private final Bathymetry sea;
    private final ShallowWater water;
    private final double step;
    private final Fluid fluid;
    private final Sites sites;
    private final double duration;
    private final SliceTimes times;

    /** The current and then the slope at the sites, of the slice before the last and of the last. */
    private final double[][] slices = new double[4][];

    private int last = -1;

    TideForcing(Bathymetry sea, ShallowWater water, double step, Fluid fluid, Sites sites, double duration) {
        this.sea = sea;
        this.water = water;
        this.step = step;
        this.fluid = fluid;
        this.sites = sites;
        this.duration = duration;
        times = SliceTimes.every(SLICE_INTERVAL, duration);
    }

    private record Slices(SliceTimes times, IntFunction<double[]> source, Flow background) implements Flow {
        @Override
        public double[] slice(int index) {
            return source.apply(index);
        }

        @Override
        public int version() {
            return background.version();
        }
    }

    /** The sea that the ice feels, with another current at the same sites. */
    Tides.Sea addedTo(Flow background) {
        FlowWindow other = new FlowWindow(background);
        IntFunction<double[]> current = index -> {
            double[] tidal = slice(index, 0);
            double[] sum = other.at(Math.min(times.seconds()[index], duration));
            Arrays.setAll(sum, value -> tidal[value] + sum[value]);
            return sum;
        };
        return new Tides.Sea(
                new Slices(times, current, background),
                new Slices(times, index -> slice(index, 1), background),
                sea.parameters.feelsIce() ? Optional.of(this) : Optional.empty());
    }

    private double[] slice(int index, int part) {
        while (last < index) {
            water.keepCurrent();
            water.advanceTo(times.seconds()[++last], step);
            // A resumed run repeats the tide from the spin-up, and does not need the earlier slices.
            if (last >= index - 1) {
                System.arraycopy(slices, 2, slices, 0, 2);
                slices[2] = atSites(water::current);
                slices[3] = atSites(water::slope);
            }
        }
        return slices[2 * (index - last + 1) + part];
    }

    /** Interpolates a vector to the sites; zero outside the tide model's sea. */
    private double[] atSites(ToDoubleBiFunction<Integer, Integer> component) {
        double[][] cells = new double[2][sea.depth.length];
        IntStream.range(0, sea.grid.cells())
                .map(sea::indexOf)
                .forEach(index -> IntStream.range(0, 2)
                        .forEach(axis -> cells[axis][index] = component.applyAsDouble(axis, index)));
        return IntStream.range(0, 2 * sites.size())
                .parallel()
                .mapToDouble(value -> sea.sample(sites.site(value / 2).point(), index -> cells[value % 2][index]))
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
    }

    @Override
    public double interval() {
        return SLICE_INTERVAL;
    }

    @Override
    public double resolution() {
        return sea.seaGrid.spacing();
    }

    @Override
    public void applyStress(UnaryOperator<Vector> stress) {
        IntStream.range(0, sea.grid.cells())
                .forEach(cell -> water.setIceStress(
                        sea.indexOf(cell),
                        stress.apply(sea.grid.cellCentre(cell)).times(1 / fluid.density()),
                        fluid.drag()));
    }

    /** The arrays, not copies. */
    private List<double[]> state() {
        return Stream.of(
                        new double[][] {water.elevation, water.iceFriction},
                        water.velocity,
                        water.icePush,
                        water.keptCurrent)
                .flatMap(Stream::of)
                .toList();
    }

    @Override
    public void save(Archive archive) {
        archive.append(SAVED + "slice", last);
        archive.append(SAVED + "water", Doubles.concat(state().toArray(double[][]::new)));
        archive.append(SAVED + "slices", Doubles.concat(slices));
    }

    @Override
    public void restore(Archive.Saved saved) {
        last = (int) saved.read(SAVED + "slice")[0];
        water.resumeAt(last * SLICE_INTERVAL);
        state().forEach(DoubleBuffer.wrap(saved.read(SAVED + "water"))::get);
        Arrays.setAll(slices, part -> saved.read(SAVED + "slices", 2L * part * sites.size(), 2 * sites.size()));
    }
}
