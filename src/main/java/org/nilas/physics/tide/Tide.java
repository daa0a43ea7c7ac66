package org.nilas.physics.tide;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nilas.compute.Workspace;
import org.nilas.forcing.Flow;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.Tides;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/** The set-up of the tide model, which runs alone or supplies forcing to the ice. */
public final class Tide implements Setup, Tides {
    /** The time between the slices given to the ice, s. Linear interpolation over it has an error of 0.1% for M2. */
    private static final double SLICE_INTERVAL = 600;

    /** The scheme is stable at larger Courant numbers, but loses accuracy along an irregular coast. */
    private static final double COURANT_NUMBER = 4;

    private static final int BYTES_PER_CELL = 250;

    private final Bathymetry sea;
    private final Instant start;
    private final double waterDensity;

    public Tide(TideParameters parameters, Instant start, double waterDensity) {
        sea = new Bathymetry(parameters, start);
        this.start = start;
        this.waterDensity = waterDensity;
    }

    @Override
    public double stableStep() {
        return sea.parameters.step().orElse(Math.min(SLICE_INTERVAL / 2, COURANT_NUMBER * explicitLimit()));
    }

    /** The longest step that an explicit scheme could take, s. */
    public double explicitLimit() {
        return sea.explicitLimit();
    }

    @Override
    public int count() {
        return Arrays.stream(sea.seaGrid.mask()).sum();
    }

    @Override
    public String noun() {
        return "cell";
    }

    @Override
    public Map<String, String> description() {
        Set<Constituent> constituents = sea.parameters.harmonics().keySet();
        return Map.of(
                "Tide",
                "%s, in Java on %s cells of %s, up to %s deep; explicit limit %s; an analysis needs %s"
                        .formatted(
                                constituents.stream().map(Constituent::name).collect(Collectors.joining(" ")),
                                Words.count(count()),
                                Words.length(sea.seaGrid.spacing()),
                                Words.length(Arrays.stream(sea.depth).max().orElseThrow()),
                                Words.duration(explicitLimit()),
                                Words.duration(HarmonicAnalysis.timeToSeparate(constituents))));
    }

    @Override
    public long stateBytes() {
        return (long) sea.depth.length * BYTES_PER_CELL;
    }

    @Override
    public boolean hasKernels() {
        return false;
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new TideModel(sea, start, waterDensity, schedule);
    }

    @Override
    public Sea start(Sites sites, Flow background, double duration) {
        IceForcing forcing = new IceForcing(sites, new FlowWindow(background), duration);
        return new Sea(
                new Slices(forcing.times, index -> forcing.slice(index).get(0)),
                new Slices(forcing.times, index -> forcing.slice(index).get(1)));
    }

    private record Slices(SliceTimes times, IntFunction<double[]> source) implements Flow {
        @Override
        public double[] slice(int index) {
            return source.apply(index);
        }
    }

    /** Runs the tide ahead of the ice, and keeps its last two slices. */
    private final class IceForcing {
        final SliceTimes times;

        private final Sites sites;
        private final FlowWindow background;
        private final double duration;
        private final ShallowWater water = new ShallowWater(sea, start, stableStep());
        private final TreeMap<Integer, List<double[]>> cache = new TreeMap<>();

        IceForcing(Sites sites, FlowWindow background, double duration) {
            this.sites = sites;
            this.background = background;
            this.duration = duration;
            times = SliceTimes.every(SLICE_INTERVAL, duration);
        }

        /** The current and the surface slope of a slice. */
        List<double[]> slice(int index) {
            for (int next = cache.isEmpty() ? 0 : cache.lastKey() + 1; next <= index; next++) {
                water.advanceTo(times.seconds()[next], stableStep());
                if (next < index - 1) {
                    // A resumed run repeats the tide from the spin-up, and does not need these earlier slices.
                    cache.remove(next - 1);
                    cache.put(next, List.of());
                    continue;
                }
                double[] other = background.at(Math.min(times.seconds()[next], duration));
                double[] current = atSites(water::current);
                Arrays.setAll(current, value -> current[value] + other[value]);
                cache.put(next, List.of(current, atSites(water::slope)));
                cache.remove(next - 2);
            }
            return Objects.requireNonNull(cache.get(index));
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
    }
}
