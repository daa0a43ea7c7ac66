package org.nilas.continuum.sph;

import java.util.Map;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.ContinuumModel;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/**
 * A particle for each cell that has ice.
 *
 * @param smoothing the first smoothing length over the particle spacing
 * @param support where the Gaussian is cut off, in smoothing lengths
 * @param divergenceTerm whether the smoothing length also looks half a step ahead
 */
public record SphSetup(Continuum continuum, double smoothing, double support, boolean divergenceTerm) implements Setup {
    /** Shorter than this share of the first, a Gaussian no longer spans the rows of ice that was pressed along one axis. */
    private static final double SHORTEST = 2.0 / 3;

    /** A particle that drifts off alone would otherwise reach without limit. */
    private static final double LONGEST = 1.5;

    private static final int BYTES_PER_PARTICLE = 390;

    private static final int BYTES_PER_NEIGHBOR = 20;

    private static final int BYTES_PER_CELL = 60;

    /** The first smoothing length, m. */
    double usualLength() {
        return smoothing * continuum.seaGrid().spacing();
    }

    double shortestLength() {
        return SHORTEST * usualLength();
    }

    double longestLength() {
        return LONGEST * usualLength();
    }

    @Override
    public double stableStep() {
        return continuum.stableStep();
    }

    @Override
    public int count() {
        return (int) continuum.initialCover().cellsWithIce().count();
    }

    @Override
    public String noun() {
        return "particle";
    }

    @Override
    public Map<String, String> description() {
        return continuum.describe(
                "Particles",
                "%s, %s apart, with a smoothing length of %s"
                        .formatted(
                                Words.count(count()),
                                Words.length(continuum.seaGrid().spacing()),
                                Words.length(usualLength())));
    }

    @Override
    public long stateBytes() {
        double neighbors = Math.PI * Math.pow(smoothing * support, 2);
        return (long) (count() * (BYTES_PER_PARTICLE + BYTES_PER_NEIGHBOR * neighbors + continuum.columnBytes()))
                + (long) BYTES_PER_CELL * continuum.seaGrid().grid().cells();
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new ContinuumModel(continuum, schedule, workspace, new SphScheme(this, workspace));
    }

    Constants constants() {
        return continuum
                .constants()
                .exact("SUPPORT", support)
                .exact("USUAL_LENGTH", usualLength())
                .exact("SHORTEST_LENGTH", shortestLength())
                .exact("LONGEST_LENGTH", longestLength())
                .flag("DIVERGENCE_TERM", divergenceTerm)
                .real("LEAST_MOMENT", Summation.LEAST_MOMENT);
    }
}
