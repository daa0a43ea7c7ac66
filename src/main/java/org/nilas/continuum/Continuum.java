package org.nilas.continuum;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.compute.device.Constants;
import org.nilas.fault.Limit;
import org.nilas.forcing.Environment;
import org.nilas.forcing.SeaGrid;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * Everything that a continuum method starts from.
 *
 * @param passenger a tracer that rides on the ice
 */
public record Continuum(
        Environment environment,
        ContinuumParameters parameters,
        SeaGrid basin,
        InitialCover cover,
        Optional<ThermoParameters> thermodynamics,
        Optional<PassiveTracer.Factory> passenger) {
    /** Ice may cross a cell in no fewer than four steps at a quarter of this speed, m/s. */
    private static final double SLOWEST_SIGNAL = 6;

    /** What Java holds of a parcel while a frame is written. */
    private static final int LEAST_PARCEL_BYTES = 64;

    private static final double LONGEST_STEP = 1800;
    private static final double LONGEST_TIDAL_STEP = 600;

    /** f Δt, radians. */
    private static final double MOST_CORIOLIS_TURN = 0.1;

    /** Strength is held through a step, so a change of it may travel no more than a cell in one. */
    public double stableStep() {
        double thickest = Arrays.stream(cover.thickness()).max().orElse(0);
        double fastest = Arrays.stream(cover.velocity()).map(Math::abs).max().orElse(0);
        double signal = Math.max(
                Math.max(SLOWEST_SIGNAL, 8 * fastest), parameters.rheology().plasticWaveSpeed(2 * thickest));
        double cell = Math.min(basin.grid().cellWidth(), basin.grid().cellHeight());
        return DoubleStream.of(
                        cell / signal,
                        MOST_CORIOLIS_TURN / environment.peakCoriolis(),
                        environment.isTidal() ? LONGEST_TIDAL_STEP : LONGEST_STEP)
                .min()
                .orElseThrow();
    }

    /** How many substeps a step takes, where the pliancy is usually {@code pliancyRate} times the substep. */
    public int substeps(double step, double pliancyRate) {
        return parameters.substeps().orElse((int)
                Math.max(1, Math.ceil(step / parameters.rheology().longestSubstep(pliancyRate))));
    }

    /** Map metres per true metre at the centre of each cell. */
    public double[] scales() {
        return IntStream.range(0, basin.grid().cells())
                .parallel()
                .mapToDouble(cell -> environment.scaleAt(basin.grid().cellCentre(cell)))
                .toArray();
    }

    /** The mass of the ice in a cell at the start, kg. */
    public double mass(int cell) {
        return parameters.density()
                * cover.concentration()[cell]
                * cover.thickness()[cell]
                * basin.cellArea()
                / Math.pow(environment.scaleAt(basin.grid().cellCentre(cell)), 2);
    }

    /** How many parcels a layout gives the ice at the start. */
    public int parcels(Layout layout) {
        long count = cover.frozen().mapToLong(layout::count).sum();
        Limit.PARTICLES.check("the ice would need", (double) count);
        Limit.checkMemory(Words.count(count) + " particles", (double) LEAST_PARCEL_BYTES * count);
        return (int) count;
    }

    /** The bytes that thermodynamics adds to each carrier. */
    public int columnBytes() {
        return thermodynamics.map(ThermoParameters::columnBytes).orElse(0);
    }

    /** Rows for {@link Setup#description}, after one about the method's own particles or cells. */
    public Map<String, String> describe(String label, String text) {
        Map<String, String> rows = new LinkedHashMap<>(Map.of(label, text));
        DoubleSummaryStatistics thickness =
                cover.frozen().mapToDouble(cell -> cover.thickness()[cell]).summaryStatistics();
        double area = cover.frozen()
                .mapToDouble(cell -> mass(cell) / parameters.density() / cover.thickness()[cell])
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
        return rheology.define(basin.define(environment.define(new Constants())))
                .ordinals("RHEOLOGY_", Rheology.Kind.values())
                .integer("RHEOLOGY", rheology.kind().ordinal())
                .exact("DENSITY", parameters.density())
                .flag("NO_SLIP", parameters.noSlip())
                .flag("GEOSTROPHIC", parameters.geostrophic());
    }
}
