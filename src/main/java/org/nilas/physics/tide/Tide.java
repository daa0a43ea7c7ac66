package org.nilas.physics.tide;

import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.nilas.compute.Workspace;
import org.nilas.forcing.Flow;
import org.nilas.forcing.Fluid;
import org.nilas.forcing.Tides;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/** The set-up of the tide model, which runs alone or supplies forcing to the ice. */
public final class Tide implements Setup, Tides {
    /** The scheme is stable at larger Courant numbers, but loses accuracy along an irregular coast. */
    private static final double COURANT_NUMBER = 4;

    private static final int BYTES_PER_CELL = 250;

    private final Bathymetry sea;
    private final Instant start;
    private final Fluid water;

    public Tide(TideParameters parameters, Instant start, Fluid water) {
        sea = new Bathymetry(parameters, start);
        this.start = start;
        this.water = water;
    }

    @Override
    public double stableStep() {
        return sea.parameters.step().orElse(Math.min(TideForcing.SLICE_INTERVAL / 2, COURANT_NUMBER * explicitLimit()));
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
        return new TideModel(sea, start, water.density(), schedule);
    }

    @Override
    public Sea start(Sites sites, Flow background, double duration) {
        return new TideForcing(sea, new ShallowWater(sea, start, stableStep()), stableStep(), water, sites, duration)
                .addedTo(background);
    }
}
