package org.nilas.continuum.sph;

import java.util.Arrays;
import java.util.Map;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.ContinuumModel;
import org.nilas.geometry.Grid;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/**
 * The set-up of an SPH run, which starts with one particle in each cell that has ice.
 *
 * @param smoothing the initial smoothing length over the particle spacing
 * @param support where the Gaussian is cut off, in smoothing lengths
 * @param divergenceTerm whether the smoothing length also looks half a step ahead
 */
public record SphSetup(Continuum continuum, double smoothing, double support, boolean divergenceTerm) implements Setup {
    /** Below this share of the initial length, a Gaussian barely spans the rows of ice compressed along one axis, and they buckle. */
    private static final double SHORTEST = 0.8;

    /** The smoothing length of a particle that drifts off alone would otherwise grow without limit. */
    private static final double LONGEST = 1.5;

    /** The share of the strength below which a stress is as good as zero. */
    static final double SMALL_SHARE_OF_STRENGTH = 0.05;

    /** The share of a cell that a plastic wave may cross in the automatic step. */
    private static final double COURANT_NUMBER = 0.5;

    /** That wave is taken in ice this many times as thick as the thickest at the start. */
    private static final double RIDGE_GROWTH = 4;

    private static final int BYTES_PER_PARTICLE = 390;

    private static final int BYTES_PER_NEIGHBOR = 20;

    private static final int BYTES_PER_CELL = 60;

    /** The initial smoothing length, m. */
    double initialLength() {
        return smoothing * continuum.seaGrid().spacing();
    }

    double shortestLength() {
        return SHORTEST * initialLength();
    }

    double longestLength() {
        return LONGEST * initialLength();
    }

    /** exp(−r²/l²) at the support radius. */
    double kernelCut() {
        return Math.exp(-support * support);
    }

    /** The factor that makes the kernel's integral 1. It tends to 1/π as the support grows. */
    double kernelNorm() {
        double square = support * support;
        return 1 / (Math.PI * (1 - kernelCut() * (1 + square + square * square / 2)));
    }

    /** The compliance over the substep, 1/(Pa s²), in uniform ice at the shortest smoothing length, where Σ (m / M) |∇W| = √π / l. */
    double typicalComplianceRate() {
        return Math.PI
                / Math.pow(shortestLength(), 2)
                / (4 * continuum.parameters().density());
    }

    /** The natural scale of a stress, Pa, from the strength of compact ice 1 m thick. */
    double smallStress() {
        return Math.max(
                1, SMALL_SHARE_OF_STRENGTH * continuum.parameters().rheology().strength(1, 1));
    }

    /**
     * The sums are constant during a step. If it is too long, that lag makes particles vibrate, and a ridge grows further. Where a
     * plastic wave is faster in thicker ice, the step must also suit the ridges that are still to form.
     */
    @Override
    public double stableStep() {
        double thickest =
                Arrays.stream(continuum.initialCover().thickness()).max().orElse(0);
        Grid grid = continuum.seaGrid().grid();
        double signal = continuum.parameters().rheology().plasticWaveSpeed(RIDGE_GROWTH * thickest);
        return Math.min(
                continuum.stableStep(), COURANT_NUMBER * Math.min(grid.cellWidth(), grid.cellHeight()) / signal);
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
                                Words.length(initialLength())));
    }

    @Override
    public long stateBytes() {
        double neighbors = Math.PI * Math.pow(smoothing * support, 2);
        return (long) (count() * (BYTES_PER_PARTICLE + BYTES_PER_NEIGHBOR * neighbors + continuum.columnBytes()))
                + (long) BYTES_PER_CELL * continuum.seaGrid().grid().cells();
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new ContinuumModel(continuum, stableStep(), schedule, workspace, new SphScheme(this, workspace));
    }

    Constants constants() {
        return continuum
                .constants()
                .exact("SUPPORT", support)
                .real("KERNEL_CUT", kernelCut())
                .real("KERNEL_NORM", kernelNorm())
                .exact("INITIAL_LENGTH", initialLength())
                .exact("SHORTEST_LENGTH", shortestLength())
                .exact("LONGEST_LENGTH", longestLength())
                .flag("DIVERGENCE_TERM", divergenceTerm)
                .real("LEAST_MOMENT", Summation.LEAST_MOMENT);
    }
}
