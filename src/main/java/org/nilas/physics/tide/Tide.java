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
import org.nilas.forcing.Sites;
import org.nilas.forcing.SliceTimes;
import org.nilas.forcing.Tides;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/** A tidal sea, ready to run alone or to carry ice. */
public final class Tide implements Setup, Tides {
    /** The time between the slices that the ice is given, s. A straight line across it misses M2 by 0.1%. */
    private static final double SLICE_INTERVAL = 600;

    /** Beyond a few times the explicit limit the scheme stays stable, but a wave feels too few cells of a ragged coast. */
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
        return Arrays.stream(sea.basin.mask()).sum();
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
                                Words.length(sea.basin.spacing()),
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
        Handover handover = new Handover(sites, new FlowWindow(background), duration);
        return new Sea(
                new Slices(handover.times, index -> handover.slice(index).get(0)),
                new Slices(handover.times, index -> handover.slice(index).get(1)));
    }

    private record Slices(SliceTimes times, IntFunction<double[]> source) implements Flow {
        @Override
        public double[] slice(int index) {
            return source.apply(index);
        }
    }

    /** Runs the tide ahead of the ice, and keeps its last two slices. */
    private final class Handover {
        final SliceTimes times;

        private final Sites sites;
        private final FlowWindow background;
        private final double duration;
        private final ShallowWater water = new ShallowWater(sea, start, stableStep());
        private final TreeMap<Integer, List<double[]>> kept = new TreeMap<>();

        Handover(Sites sites, FlowWindow background, double duration) {
            this.sites = sites;
            this.background = background;
            this.duration = duration;
            times = SliceTimes.every(SLICE_INTERVAL, duration);
        }

        /** The current and the slope. */
        List<double[]> slice(int index) {
            for (int next = kept.isEmpty() ? 0 : kept.lastKey() + 1; next <= index; next++) {
                water.advanceTo(times.seconds()[next], stableStep());
                if (next < index - 1) {
                    // A resumed run catches up from the spin-up, and needs none of these.
                    kept.remove(next - 1);
                    kept.put(next, List.of());
                    continue;
                }
                double[] other = background.at(Math.min(times.seconds()[next], duration));
                double[] current = atSites(water::current);
                Arrays.setAll(current, value -> current[value] + other[value]);
                kept.put(next, List.of(current, atSites(water::slope)));
                kept.remove(next - 2);
            }
            return Objects.requireNonNull(kept.get(index));
        }

        /** Away from the tide's own sea it is zero. */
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
