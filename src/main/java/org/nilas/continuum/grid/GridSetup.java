package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.ContinuumModel;
import org.nilas.continuum.Layout;
import org.nilas.geometry.Grid;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * The set-up of particle-in-cell or finite differences, which solve the momentum equation on a C-grid.
 *
 * @param particles their layout and deposit; absent for finite differences
 * @param minimumThickness the mean thickness below which a cell is open water to the stress, m
 * @param inflow whether an open side lets in ice like that of the cell beside it
 */
public record GridSetup(Continuum continuum, Optional<Particles> particles, double minimumThickness, boolean inflow)
        implements Setup {
    /** Stands for the thickness of the ice in a run that starts with none, m. */
    private static final double YOUNG_ICE = 0.1;

    private static final int BYTES_PER_CELL = 910;
    private static final int BYTES_PER_PARTICLE = 80;

    /** How particles give their mass back to the cells. */
    public enum Deposit {
        /** Shared among the four nearest centres. */
        BILINEAR,
        /** All to the cell that it lies in. */
        CELL_COUNT
    }

    /** The particles of particle-in-cell. */
    public record Particles(Layout layout, Deposit deposit) {}

    /** Under finite differences, one weightless drifter a cell marks where the ice goes. */
    Layout layout() {
        return particles.map(Particles::layout).orElseGet(() -> Layout.single(continuum.seaGrid()));
    }

    /** The relative sampling noise of a cell's deposit, times the number of particles along a side of the cell. */
    double countingNoise() {
        return particles
                        .filter(given -> given.deposit() == Deposit.BILINEAR
                                && given.layout().pattern() != Layout.Pattern.RANDOM)
                        .isPresent()
                ? 0.5
                : 2;
    }

    /** In open water the velocity is that at which ice of this thickness would drift, m. */
    double typicalThickness() {
        return continuum
                .initialCover()
                .cellsWithIce()
                .mapToDouble(cell -> continuum.initialCover().thickness()[cell])
                .average()
                .orElse(YOUNG_ICE);
    }

    @Override
    public double stableStep() {
        return continuum.stableStep();
    }

    @Override
    public int count() {
        return particles.isPresent()
                ? continuum.parcelCount(layout())
                : Arrays.stream(continuum.seaGrid().mask()).sum();
    }

    @Override
    public String noun() {
        return particles.isPresent() ? "particle" : "cell";
    }

    @Override
    public Map<String, String> description() {
        Grid grid = continuum.seaGrid().grid();
        return continuum.describe(
                "Grid",
                "%d by %d cells of %s"
                                .formatted(
                                        grid.columns(),
                                        grid.rows(),
                                        Words.length(continuum.seaGrid().spacing()))
                        + (particles.isPresent() ? ", with " + Words.count(count()) + " particles" : ""));
    }

    @Override
    public long stateBytes() {
        return (long) BYTES_PER_CELL * continuum.seaGrid().grid().cells()
                + (long) count() * (BYTES_PER_PARTICLE + continuum.columnBytes());
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new ContinuumModel(continuum, stableStep(), schedule, workspace, new GridScheme(this, workspace));
    }

    Constants constants() {
        return continuum
                .constants()
                .flag("PARTICLES", particles.isPresent())
                .flag("BILINEAR", particles.map(Particles::deposit).equals(Optional.of(Deposit.BILINEAR)))
                .exact("COUNTING_NOISE", countingNoise())
                .exact("CLOSED_COVER", ParticleAreas.CLOSED_COVER)
                .integer("IS_CLOSED", GatherFlags.IS_CLOSED)
                .integer("IS_OFFSHORE", GatherFlags.IS_OFFSHORE)
                .flag("INFLOW", inflow)
                .exact("MINIMUM_THICKNESS", minimumThickness)
                .exact("TYPICAL_THICKNESS", typicalThickness())
                .exact("TRACE_CONCENTRATION", Faces.TRACE_CONCENTRATION)
                .integer(
                        "LAYERS",
                        continuum.thermodynamics().map(ThermoParameters::layers).orElse(0));
    }
}
