package org.nilas.thermo;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.device.Constants;
import org.nilas.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.twin.Library;
import org.nilas.twin.Numbers;
import org.nilas.twin.Routine;
import org.nilas.twin.Scalar;
import org.nilas.twin.Workspace;
import org.nilas.units.Dimension;

/** The columns of a method's floes, particles or cells, stepped at their own pace. Twin: kernels/thermo/thermo.cl. */
public final class Thermodynamics {
    /** Its row in the table of time by phase. */
    public static final String PHASE = "thermodynamics";

    private static final double WATER_ALBEDO = 0.07;
    private static final double USUAL_NEW_THICKNESS = 0.05;

    private final ThermoParameters parameters;
    private final Environment environment;
    private final Schedule schedule;
    private final Workspace workspace;
    private final Carriers carriers;
    private final boolean alone;
    private final Climate climate;
    private final SeaIce ice;
    private final int layers;
    private final Numbers weather;
    private final Numbers columns;
    private final Numbers growth;
    private final Numbers heat;
    private final Scalar growthTime;
    private final Routine growIce;
    private double[] nodes = {};
    private long done;

    /** A column that is {@code alone} is a square metre, and freezes again after it has melted. */
    public Thermodynamics(
            ThermoParameters parameters,
            Environment environment,
            Schedule schedule,
            Workspace workspace,
            Carriers carriers,
            int count,
            boolean alone) {
        this.parameters = parameters;
        this.environment = environment;
        this.schedule = schedule;
        this.workspace = workspace;
        this.carriers = carriers;
        this.alone = alone;
        climate = new Climate(parameters, environment);
        ice = new SeaIce(parameters);
        layers = parameters.layers();
        workspace.named("icePlace", carriers.position());
        workspace.named("iceMass", carriers.mass());
        workspace.named("iceThickness", carriers.thickness());
        workspace.named("icePresent", carriers.present());
        workspace.named("iceOwner", carriers.ids().orElseGet(() -> workspace.integers("noOwners", 1)));
        workspace.numbers("salinity", Element.DOUBLE, layers).write(parameters.salinities());
        weather = workspace.numbers(
                "weather",
                Element.DOUBLE,
                (long) Weather.SIZE * environment.grid().nodes());
        columns = workspace.numbers("columns", Element.DOUBLE, (long) count * columnSize());
        growth = workspace.numbers("growth", Element.DOUBLE2, count);
        heat = workspace.numbers("heat", Element.DOUBLE, count);
        growthTime = workspace.scalar("growthTime");
        Library library = workspace.load(
                "thermo/thermo.cl",
                define(environment.define(new Constants()))
                        .flag("ALONE", alone)
                        .flag("RENUMBERED", carriers.ids().isPresent()));
        growIce = library.routine("growIce", PHASE, this::growIce);
        loadWeather(0);
        laySnow(count);
        library.routine("settleColumns", PHASE, this::settleColumn).run(count);
    }

    /** Adds the constants that sea_ice.cl needs besides those of the environment. */
    public Constants define(Constants constants) {
        return parameters.define(constants).exact("WATER_ALBEDO", WATER_ALBEDO).exact("NEW_THICKNESS", newThickness());
    }

    private double newThickness() {
        return parameters.newIce().map(ThermoParameters.NewIce::thickness).orElse(USUAL_NEW_THICKNESS);
    }

    /** How many numbers are kept of a column, all per kg of ice: each layer's enthalpy, the snow's, and the surface's temperature. */
    public int columnSize() {
        return layers + 2;
    }

    /** By id. */
    public Numbers columns() {
        return columns;
    }

    /** By id, all the energy that has come in since the start, J. */
    public Numbers heat() {
        return heat;
    }

    /** One of the numbers that are kept of ice that has just frozen. */
    public double newColumn(int slot) {
        return slot < layers ? ice.frozen(slot) : slot == layers ? 0 : parameters.freezingPoint();
    }

    /** J/kg, from the numbers that are kept of a column. */
    public double specificEnergy(IntToDoubleFunction column) {
        double sum = 0;
        for (int layer = 0; layer < layers; layer++) {
            sum += column.applyAsDouble(layer);
        }
        return sum / layers + column.applyAsDouble(layers);
    }

    /** What open water of some temperature gains, W/m². Under a held surface it is taken to bear a skin of new ice. */
    public double openWaterFlux(Vector point, double temperature) {
        Weather here = Weather.at(weather::get, environment, point);
        return parameters.isHeld()
                ? here.oceanHeat() + SeaIce.FRESH_CONDUCTIVITY / newThickness() * (here.temperature() - temperature)
                : here.oceanHeat()
                        + (1 - WATER_ALBEDO) * here.shortwave()
                        + Surface.at(parameters, here, Surface.Kind.WATER, temperature)
                                .sum();
    }

    private void laySnow(int count) {
        InitialField snow = new InitialField(
                parameters.snow(), environment.domain(), environment.start(), InitialField.Gaps.NEAREST);
        double[] position = carriers.position().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] ids = ids(count);
        double[] kept = new double[count * columnSize()];
        IntStream.range(0, count)
                .parallel()
                .filter(slot -> thickness[slot] > 0)
                .forEach(slot -> kept[ids[slot] * columnSize() + layers] =
                        -snow.at(Vector.at(position, slot), depth -> depth >= 0, "Snow must be 0 m deep or more.")
                                * Column.SNOW_DENSITY
                                * parameters.latentHeat()
                                / (parameters.density() * thickness[slot]));
        columns.write(kept);
    }

    private int[] ids(int count) {
        return carriers.ids()
                .map(ids -> ids.read(0, count))
                .orElseGet(() -> IntStream.range(0, count).toArray());
    }

    private void loadWeather(double time) {
        nodes = workspace.measure("forcing", () -> climate.at(time));
        weather.write(nodes);
    }

    /** The count of steps after which the columns next catch up, as they always do for a frame. */
    public long due() {
        return schedule.nextPause(done, parameters.step());
    }

    /** Takes the weather at the middle of the time that is due, for {@link #grow} and for open water. */
    public void catchUp() {
        double from = schedule.time(done);
        done = due();
        growthTime.set(schedule.time(done) - from);
        loadWeather(from + growthTime.get() / 2);
    }

    public void grow(int count) {
        growIce.run(count);
    }

    /** Makes room for more carriers. */
    public void extend(int count) {
        columns.extend((long) count * columnSize());
        growth.extend(count);
        heat.extend(count);
    }

    private Column load(IntToDoubleFunction kept, double thickness, Weather here) {
        Column column = new Column(parameters, here);
        Arrays.setAll(column.enthalpy, kept);
        column.thickness = thickness;
        column.snow = -kept.applyAsDouble(layers) / parameters.latentHeat() * parameters.density() * thickness;
        column.surface = kept.applyAsDouble(layers + 1);
        return column;
    }

    private int owner(int slot) {
        return carriers.ids().isPresent() ? carriers.ids().get().get(slot) : slot;
    }

    private Column loadColumn(int slot, double thickness) {
        int first = owner(slot) * columnSize();
        return load(
                part -> columns.get(first + part),
                thickness,
                Weather.at(weather::get, environment, carriers.position().vector(slot)));
    }

    private void storeColumn(int slot, Column column) {
        int first = owner(slot) * columnSize();
        for (int layer = 0; layer < layers; layer++) {
            columns.set(first + layer, column.enthalpy[layer]);
        }
        columns.set(
                first + layers,
                column.snow > 0
                        ? -column.snow * parameters.latentHeat() / (parameters.density() * column.thickness)
                        : 0);
        columns.set(first + layers + 1, column.surface);
    }

    private void settleColumn(int slot) {
        if (carriers.thickness().get(slot) > 0) {
            Column column = loadColumn(slot, carriers.thickness().get(slot));
            column.settle();
            storeColumn(slot, column);
        }
    }

    private void growIce(int slot) {
        if (!alone && carriers.present().get(slot) == 0) {
            return;
        }
        double mass = carriers.mass().get(slot);
        double area =
                alone ? 1 : mass / (parameters.density() * carriers.thickness().get(slot));
        Column column = loadColumn(
                slot, alone ? mass / parameters.density() : carriers.thickness().get(slot));
        if (alone
                && column.thickness == 0
                && openWaterFlux(carriers.position().vector(slot), parameters.freezingPoint()) < 0) {
            column.thickness = Column.THINNEST;
            column.settle();
            column.grown = parameters.density() * Column.THINNEST;
            column.heat = column.energy();
        }
        column.advance(growthTime.get());
        storeColumn(slot, column);
        carriers.mass().set(slot, parameters.density() * column.thickness * area);
        carriers.thickness().set(slot, column.thickness);
        carriers.present().set(slot, column.thickness > 0 ? 1 : 0);
        growth.set(owner(slot), growth.vector(owner(slot)).plus(new Vector(column.grown, column.melted).times(area)));
        heat.add(owner(slot), column.heat * area);
    }

    /** Adds the budgets, and returns by id the depth of each carrier's snow and the temperature of its surface. */
    public Map<Variable, double[]> report(int count, Map<Total, Double> totals) {
        int[] ids = ids(count);
        int[] slots = new int[count];
        IntStream.range(0, count).forEach(slot -> slots[ids[slot]] = slot);
        double[] mass = carriers.mass().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] present = carriers.present().read(0, count);
        double[] kept = columns.read(0, count * columnSize());
        IntToDoubleFunction energy = id -> mass[slots[id]] * specificEnergy(part -> kept[id * columnSize() + part]);
        double[] changes = growth.read(0, count);
        totals.put(
                Total.GROWN_MASS,
                IntStream.range(0, count).mapToDouble(id -> changes[2 * id]).sum());
        totals.put(
                Total.MELTED_MASS,
                IntStream.range(0, count).mapToDouble(id -> changes[2 * id + 1]).sum());
        totals.put(
                Total.ICE_ENERGY,
                IntStream.range(0, count)
                        .filter(id -> present[slots[id]] != 0)
                        .mapToDouble(energy)
                        .sum());
        totals.put(
                Total.HEAT_INPUT,
                Arrays.stream(heat.read(0, count)).sum()
                        - IntStream.range(0, count)
                                .filter(id -> present[slots[id]] == 0)
                                .mapToDouble(energy)
                                .sum());
        Function<IntToDoubleFunction, double[]> each = value -> IntStream.range(0, count)
                .mapToDouble(id -> present[slots[id]] != 0 ? value.applyAsDouble(id) : Double.NaN)
                .toArray();
        return Map.of(
                Variable.SNOW,
                each.apply(id -> Math.abs(kept[id * columnSize() + layers])
                        / parameters.latentHeat()
                        * parameters.density()
                        * thickness[slots[id]]
                        / Column.SNOW_DENSITY),
                Variable.SURFACE_TEMPERATURE,
                each.apply(id -> kept[id * columnSize() + layers + 1] + Dimension.ZERO_CELSIUS));
    }

    /** The column in a slot under the weather of its last step, or nothing but NaN without one. */
    public Reading read(OptionalInt slot) {
        Column column = new Column(parameters, new Weather(0, 0, 0, 0, 0, 0, 0));
        Weather here = new Weather(0, 0, 0, 0, 0, 0, 0);
        if (slot.isPresent()) {
            int id = carriers.ids().map(ids -> ids.read(slot.getAsInt(), 1)[0]).orElse(slot.getAsInt());
            double[] kept = columns.read(id * columnSize(), columnSize());
            here = Weather.at(
                    index -> nodes[index],
                    environment,
                    Vector.at(carriers.position().read(slot.getAsInt(), 1), 0));
            column = load(part -> kept[part], carriers.thickness().read(slot.getAsInt(), 1)[0], here);
        }
        Map<Total, Double> values = new EnumMap<>(Total.class);
        Surface air = parameters.isHeld() ? new Surface(0, 0, 0, 0) : column.exchange(column.surface);
        values.putAll(Map.of(
                Total.SNOW,
                Math.abs(column.snow) / Column.SNOW_DENSITY,
                Total.SURFACE_TEMPERATURE,
                column.surface + Dimension.ZERO_CELSIUS,
                Total.SHORTWAVE_FLUX,
                column.sunlight(),
                Total.LONGWAVE_FLUX,
                air.longwave(),
                Total.SENSIBLE_FLUX,
                air.sensible(),
                Total.LATENT_FLUX,
                air.latent(),
                Total.NET_FLUX,
                column.sunlight() + air.sum(),
                Total.CONDUCTIVE_FLUX,
                column.baseFlux(),
                Total.OCEAN_FLUX,
                here.oceanHeat()));
        boolean frozen = column.thickness > 0;
        values.replaceAll((total, value) -> frozen ? value : Double.NaN);
        double[] enthalpy = column.enthalpy;
        return new Reading(
                values,
                IntStream.range(0, layers)
                        .mapToDouble(layer -> frozen
                                ? ice.temperature(layer, enthalpy[layer]).x() + Dimension.ZERO_CELSIUS
                                : Double.NaN)
                        .toArray());
    }
}
