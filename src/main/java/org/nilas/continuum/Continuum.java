package org.nilas.continuum;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.fault.Limit;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Strips;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * Everything that a continuum method starts from.
 *
 * @param tracer a tracer that the ice advects
 */
public record Continuum(
        Environment environment,
        ContinuumParameters parameters,
        SeaGrid seaGrid,
        InitialCover initialCover,
        Optional<ThermoParameters> thermodynamics,
        Optional<PassiveTracer.Factory> tracer,
        Communicator world) {
    /** The least signal speed that limits the step, m/s. Ice at a quarter of it crosses a cell in four steps. */
    private static final double SLOWEST_SIGNAL = 6;

    /** A lower bound on the host's memory for one parcel, in bytes. */
    private static final int LEAST_PARCEL_BYTES = 64;

    private static final double LONGEST_STEP = 1800;
    private static final double LONGEST_TIDAL_STEP = 600;

    /** f Δt, radians. */
    private static final double MOST_CORIOLIS_TURN = 0.1;

    /** The longest stable step, s. Strength is constant during a step, so a plastic wave may cross at most one cell in it. */
    public double stableStep() {
        double thickest = Arrays.stream(initialCover.thickness()).max().orElse(0);
        double fastest =
                Arrays.stream(initialCover.velocity()).map(Math::abs).max().orElse(0);
        double signal = Math.max(
                Math.max(SLOWEST_SIGNAL, 8 * fastest), parameters.rheology().plasticWaveSpeed(2 * thickest));
        double cell = Math.min(seaGrid.grid().cellWidth(), seaGrid.grid().cellHeight());
        return DoubleStream.of(
                        cell / signal,
                        MOST_CORIOLIS_TURN / environment.peakCoriolis(),
                        environment.isTidal() ? LONGEST_TIDAL_STEP : LONGEST_STEP)
                .min()
                .orElseThrow();
    }

    /** How many substeps a step takes, where the compliance is usually {@code complianceRate} times the substep. */
    public int substeps(double step, double complianceRate) {
        return parameters.substeps().orElse((int)
                Math.max(1, Math.ceil(step / parameters.rheology().longestSubstep(complianceRate))));
    }

    /** Map metres per true metre at the centre of each cell. */
    public double[] mapScales() {
        return IntStream.range(0, seaGrid.grid().cells())
                .parallel()
                .mapToDouble(cell -> environment.scaleAt(seaGrid.grid().cellCentre(cell)))
                .toArray();
    }

    /** The mass of the ice in a cell at the start, kg. */
    public double initialMass(int cell) {
        return parameters.density()
                * initialCover.concentration()[cell]
                * initialCover.thickness()[cell]
                * seaGrid.cellArea()
                / Math.pow(environment.scaleAt(seaGrid.grid().cellCentre(cell)), 2);
    }

    /** How many parcels a layout gives the ice at the start. */
    public int parcelCount(Layout layout) {
        long count = initialCover.cellsWithIce().mapToLong(layout::count).sum();
        Limit.PARTICLES.check("the ice would need", (double) count);
        Limit.checkMemory(Words.count(count) + " particles", (double) LEAST_PARCEL_BYTES * count);
        return (int) count;
    }

    /** Shares the rows among the ranks, by the work of their cells and of the initial ice's parcels. */
    Strips strips(Layout layout, double cellWork, Workspace workspace) {
        Grid grid = seaGrid.grid();
        double[] work = new double[grid.rows()];
        Arrays.fill(work, cellWork * grid.columns());
        initialCover.cellsWithIce().forEach(cell -> work[cell / grid.columns()] += layout.count(cell));
        return new Strips(world, grid, seaGrid.domain().boundary() == Domain.Boundary.PERIODIC, work, workspace);
    }

    /** The bytes that thermodynamics adds to each parcel or cell. */
    public int columnBytes() {
        return thermodynamics.map(ThermoParameters::columnBytes).orElse(0);
    }

    /** Rows for {@link org.nilas.model.Setup#description}, after one about the method's own particles or cells. */
    public Map<String, String> describe(String label, String text) {
        Map<String, String> rows = new LinkedHashMap<>(Map.of(label, text));
        DoubleSummaryStatistics thickness = initialCover
                .cellsWithIce()
                .mapToDouble(cell -> initialCover.thickness()[cell])
                .summaryStatistics();
        double area = initialCover
                .cellsWithIce()
                .mapToDouble(cell ->
                        initialMass(cell) / parameters.density() / initialCover.thickness()[cell])
                .sum();
        rows.put("Ice", area > 0 ? Words.ice(area, thickness) : "none at the start");
        rows.put(
                "Rheology",
                parameters.rheology().kind().name().toLowerCase(Locale.ROOT).replace('_', '-')
                        + (parameters.noSlip() ? ", no slip" : ", free slip"));
        return rows;
    }

    /** The constants of the files in kernels/continuum and kernels/physics/rheology. */
    public Constants constants() {
        Rheology rheology = parameters.rheology();
        return rheology.define(seaGrid.define(environment.define(new Constants())))
                .ordinals("RHEOLOGY_", Rheology.Kind.values())
                .integer("RHEOLOGY", rheology.kind().ordinal())
                .exact("DENSITY", parameters.density())
                .flag("NO_SLIP", parameters.noSlip())
                .flag("GEOSTROPHIC", parameters.geostrophic());
    }
}
