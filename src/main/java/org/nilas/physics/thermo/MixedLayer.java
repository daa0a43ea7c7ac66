package org.nilas.physics.thermo;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.forcing.ChangingField;
import org.nilas.forcing.Environment;
import org.nilas.forcing.ForcingArrays;
import org.nilas.forcing.GivenFields;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.units.Dimension;

/**
 * A slab of water under each cell of a grid. Kernel: kernels/physics/thermo/mixed_layer.cl.
 *
 * <p>Its heat above the freezing point, H = C (T − Tf), follows dH/dt = (1 − A) Q − A (Fw + Fs) + C (Tref − T) / τ, where Q is open
 * water's heat balance. Fw = ρ c ch u* (T − Tf) melts the ice's base and Fs its edges, and neither cools the water below Tf. Negative H
 * is frazil, which the method turns into ice. Each method fills {@link #cover}, and gives its ice what {@link #melt} then holds.
 */
public final class MixedLayer {
    /** The components of {@link #cover}. */
    public static final int AREA = 0;

    public static final int ENERGY = 1;
    public static final int VELOCITY = 2;
    public static final int CONCENTRATION = 4;

    /** ch. */
    private static final double TRANSFER = 0.006;

    /** The least u*, m/s. */
    private static final double LEAST_FRICTION_VELOCITY = 5e-4;

    /** Edges retreat at w = 1.6e-6 (T − Tf)^1.36 m/s, and real floes 300 m across lose π w / (0.66 × 300 m) of their area a second. */
    private static final double EDGE_RATE = Math.PI * 1.6e-6 / (0.66 * 300);

    private static final double EDGE_EXPONENT = 1.36;

    /** The most of its area that ice loses in one step. */
    private static final double MOST_EDGE_MELT = 0.5;

    /** Fresh shelf seas freeze at up to this temperature, °C. */
    private static final double FRESH_FREEZING_POINT = -0.5;

    public final Grid grid;

    /** The true area of each cell, and of the sea in it, m². */
    public final RealArray areas;

    /** The ice in each cell: its true area, the heat that would melt it all, its true velocity, and its share of the sea. */
    public final RealArray cover;

    /** What the last step gave the ice: heat for each square metre of its base, and the share of it that melted at the edges. */
    public final RealArray melt;

    /** H, J/m². */
    public final RealArray heat;

    /** What the air, the deep ocean and the restoring have given each cell, J/m². */
    public final RealArray input;

    private final ThermoParameters parameters;
    private final ThermoParameters.Water water;
    private final Environment environment;
    private final Thermodynamics thermodynamics;
    private final ForcingArrays forcing;
    private final double[] cellAreas;

    /** −H of the thickest frazil that open water holds, J/m². */
    private final double mostFrazil;

    /** Tref, °C. */
    private final RealArray reference;

    private Optional<ChangingField> restoredTo;
    private final Supplier<Sites> centres;
    private final Scalar growthTime;
    private final Scalar restoredShare;

    /** 1 where the temperature is that of a real sea, or else 0. */
    private final Scalar mayBeFresh;

    private final KernelPair exchangeHeat;

    /** Open water stops losing heat once its frazil would be {@code thickestFrazil} metres thick, which may be infinite. */
    public MixedLayer(
            Thermodynamics thermodynamics,
            ForcingArrays forcing,
            Grid grid,
            double[] seaFraction,
            double thickestFrazil,
            Workspace workspace) {
        this.thermodynamics = thermodynamics;
        this.forcing = forcing;
        this.grid = grid;
        parameters = thermodynamics.parameters();
        environment = thermodynamics.environment();
        water = parameters.water().orElseThrow();
        mostFrazil = parameters.newIce().isEmpty()
                ? 0
                : -Math.min(thickestFrazil, 1e6) * parameters.density() * thermodynamics.newIceEnthalpy();
        int count = grid.cells();
        double area = grid.cellWidth() * grid.cellHeight();
        cellAreas = new double[2 * count];
        Arrays.setAll(
                cellAreas,
                index -> (index % 2 == 0 ? 1 : seaFraction[index / 2])
                        * area
                        / Math.pow(environment.scaleAt(grid.cellCentre(index / 2)), 2));
        areas = workspace
                .reals(
                        Field.of("cellAreas", Element.DOUBLE)
                                .with("whole", "m2", area)
                                .with("sea", "m2", area),
                        count)
                .write(cellAreas);
        cover = workspace.reals(
                Field.of("cellCover", Element.DOUBLE)
                        .with("area", "m2", 1e-3 * area)
                        .with("energy", "J", 1e4 * area)
                        .withVector("velocity", "m s-1", 1e-3)
                        .with("concentration", "1", 1e-2),
                count);
        melt = workspace.reals(
                Field.of("cellMelt", Element.DOUBLE).with("base", "J m-2", 1).with("edges", "1", 1e-9), count);
        heat = workspace.reals(Field.scalar("mixedLayerHeat", Element.DOUBLE, "J m-2", 1e3), count);
        input = workspace.reals(Field.scalar("waterInput", Element.DOUBLE, "J m-2", 1e3), count);
        reference = workspace.reals(Field.scalar("referenceTemperature", Element.DOUBLE, "degC", 1), count);
        workspace.keep("water_warmth", heat).keepOrZero("water_input", input);
        centres = Suppliers.memoize(() -> Sites.centres(environment.domain(), grid));
        restoredTo = restoringTo(water.temperature());
        environment
                .coupling()
                .given()
                .ifPresent(given -> given.use(GivenFields.Key.WATER_TEMPERATURE, () -> replaceTemperature(given)));
        growthTime = workspace.scalar("growthTime");
        restoredShare = workspace.scalar("restoredShare");
        mayBeFresh = workspace.scalar("mayBeFresh");
        mayBeFresh.set(water.mayBeFresh() ? 1 : 0);
        exchangeHeat = workspace
                .load("physics/thermo/mixed_layer.cl", define(environment.define(new Constants())))
                .pair("exchangeHeat", Thermodynamics.PHASE, this::exchangeHeat);
    }

    private Optional<ChangingField> restoringTo(ScalarField temperature) {
        return water.restoringTime().stream()
                .mapToObj(time ->
                        new ChangingField(temperature, centres.get(), environment.start(), environment.duration()))
                .findFirst();
    }

    /** Like the case's own field, a given one is the water at the start, and what it is restored to. */
    private void replaceTemperature(GivenFields given) {
        ScalarField temperature = given.field(GivenFields.Key.WATER_TEMPERATURE);
        restoredTo = restoringTo(temperature);
        if (water.meltsIce()) {
            mayBeFresh.set(1);
            given.note(ThermoParameters.Water.FRESH_NOTE);
        }
        if (thermodynamics.weatherTime() == 0) {
            initialize(temperature);
        } else if (restoredTo.isEmpty()) {
            given.note(
                    "thermodynamics.water_temperature has no effect after the start, unless thermodynamics.water_restoring is given");
        }
    }

    /** Adds the constants that water_cells.cl and mixed_layer.cl need besides those of the environment. */
    public Constants define(Constants constants) {
        return thermodynamics
                .define(constants)
                .integer("WATER_COLUMNS", grid.columns())
                .integer("WATER_ROWS", grid.rows())
                .exact("WATER_CELL_WIDTH", grid.cellWidth())
                .exact("WATER_CELL_HEIGHT", grid.cellHeight())
                .exact("MIXED_LAYER_CAPACITY", water.heatCapacity())
                .exact("BASE_TRANSFER", baseTransfer())
                .exact("ROOT_WATER_DRAG", rootDrag())
                .exact("LEAST_FRICTION_VELOCITY", LEAST_FRICTION_VELOCITY)
                .exact("EDGE_RATE", EDGE_RATE)
                .exact("EDGE_EXPONENT", EDGE_EXPONENT)
                .exact("MOST_EDGE_MELT", MOST_EDGE_MELT)
                .exact("MOST_FRAZIL", mostFrazil)
                .exact("FRESH_FREEZING_POINT", FRESH_FREEZING_POINT)
                .flag("MELTS_ICE", water.meltsIce());
    }

    /** ρ c ch, J/m³/K. */
    private double baseTransfer() {
        return TRANSFER * water.heatCapacity() / water.depth();
    }

    /** u* over the ice's speed through the water. */
    private double rootDrag() {
        return Math.sqrt(environment.water().drag());
    }

    /** Gives the water its first heat. The cover must be up to date. */
    public void initialize() {
        initialize(water.temperature());
    }

    private void initialize(ScalarField temperature) {
        InitialField given =
                new InitialField(temperature, environment.domain(), environment.start(), InitialField.Gaps.NEAREST);
        double[] ice = cover.read(0, grid.cells());
        int width = cover.field().width();
        heat.write(IntStream.range(0, grid.cells())
                .parallel()
                .mapToDouble(cell -> seaArea(cell) == 0
                        ? 0
                        : heatAt(
                                given.at(grid.cellCentre(cell), Climate::isEarthly, Climate.EARTHLY_RULE)
                                        - Dimension.ZERO_CELSIUS,
                                ice[cell * width + CONCENTRATION]))
                .toArray());
    }

    /** True m². */
    public double seaArea(int cell) {
        return cellAreas[2 * cell + 1];
    }

    public double seaFraction(int cell) {
        return seaArea(cell) / cellAreas[2 * cell];
    }

    /** H for a given temperature, °C. Under ice, a real sea that reads well below 0 °C is fresh and at its own freezing point. */
    private double heatAt(double temperature, double concentration) {
        double fresh = mayBeFresh.get()
                * Math.min(concentration, 1)
                * Math.max(0, Math.min(temperature / FRESH_FREEZING_POINT, 1));
        return water.heatCapacity() * Math.max(0, temperature - parameters.freezingPoint()) * (1 - fresh);
    }

    /** Advances over the time of the columns' next step. The cover must be up to date. */
    public void exchange() {
        restoredTo.ifPresent(field -> {
            reference.write(
                    Arrays.stream(field.at(thermodynamics.weatherTime(), Climate::isEarthly, Climate.EARTHLY_RULE))
                            .map(kelvin -> kelvin - Dimension.ZERO_CELSIUS)
                            .toArray());
            restoredShare.set(
                    -Math.expm1(-growthTime.get() / water.restoringTime().orElseThrow()));
        });
        exchangeHeat.run(grid.cells());
    }

    private void exchangeHeat(int cell) {
        double sea = seaArea(cell);
        if (sea == 0) {
            return;
        }
        double time = growthTime.get();
        double before = heat.get(cell);
        double warmth = Math.max(before, 0) / water.heatCapacity();
        double concentration = cover.get(cell, CONCENTRATION);
        double open = Math.max(1 - concentration, 0);
        Vector centre = grid.cellCentre(cell);
        double gain = thermodynamics.openWaterFlux(centre, parameters.freezingPoint() + warmth) * time * open
                + (heatAt(reference.get(cell), concentration) - Math.max(before, 0)) * restoredShare.get();
        double after = Math.max(before + gain, Math.min(before, -mostFrazil * open));
        input.add(cell, after - before);

        Vector slip = cover.vector(cell, VELOCITY).minus(forcing.currentAt(environment.gridPositionOf(centre)));
        double base = baseTransfer() * Math.max(rootDrag() * slip.length(), LEAST_FRICTION_VELOCITY) * warmth * time;
        double edges = Math.min(EDGE_RATE * Math.pow(warmth, EDGE_EXPONENT) * time, MOST_EDGE_MELT);
        double wanted = (base * cover.get(cell, AREA) + edges * cover.get(cell, ENERGY)) / sea;
        double share = water.meltsIce() && wanted > 0 ? Math.min(Math.max(after, 0) / wanted, 1) : 0;
        melt.set(cell, new Vector(base, edges).times(share));
        heat.set(cell, after - wanted * share);
    }

    /** Adds the water's temperature on an output grid, and its heat budget, to a frame. */
    public void report(Grid output, Map<Variable, double[]> values, Map<Total, Double> totals) {
        double[] held = heat.read(0, grid.cells());
        double[] gained = input.read(0, grid.cells());
        // Otherwise series.csv keeps the columns of release 0.1.0, whose runs go on that way.
        if (water.meltsIce()) {
            totals.put(
                    Total.WATER_HEAT,
                    IntStream.range(0, held.length)
                            .mapToDouble(cell -> held[cell] * seaArea(cell))
                            .sum());
            totals.put(
                    Total.WATER_HEAT_INPUT,
                    IntStream.range(0, held.length)
                            .mapToDouble(cell -> gained[cell] * seaArea(cell))
                            .sum());
        }
        values.put(
                Variable.CELL_WATER_TEMPERATURE,
                CellMeans.regrid(
                        grid,
                        output,
                        cell -> seaArea(cell) == 0
                                ? Double.NaN
                                : Dimension.ZERO_CELSIUS
                                        + parameters.freezingPoint()
                                        + Math.max(held[cell], 0) / water.heatCapacity()));
    }
}
