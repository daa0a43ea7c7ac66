package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** The columns of a method's floes, particles or cells, stepped at their own pace. Twin: kernels/physics/thermo/thermo.cl. */
public final class Thermodynamics {
    /** Its row in the table of time by phase. */
    public static final String PHASE = "thermodynamics";

    private static final String CLOCK = "column_clock";

    private static final double WATER_ALBEDO = 0.07;
    private static final double USUAL_NEW_THICKNESS = 0.05;

    private final ThermoParameters parameters;
    private final Environment environment;
    private final Schedule schedule;
    private final Workspace workspace;
    private final Carriers carriers;
    private final boolean alone;
    private final Climate climate;

    private final RealArray weather;
    private final ColumnStore store;
    private final RealArray growth;
    private final RealArray heat;
    private final Scalar growthTime;
    private final KernelPair growIce;
    private double[] nodes = {};

    /** When the columns were last brought up to date, and the time of the weather that they then had, s. */
    private double reached;

    private double weatherTime;
    private long due;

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

        workspace.named("icePlace", carriers.position());
        workspace.named("iceMass", carriers.mass());
        workspace.named("iceThickness", carriers.thickness());
        workspace.named("icePresent", carriers.present());
        workspace.named("iceOwner", carriers.ids().orElseGet(() -> workspace.integers("noOwners", 1)));
        workspace.numbers("salinity", Element.DOUBLE, parameters.layers()).write(parameters.salinities());
        weather = workspace.numbers(
                "weather",
                Element.DOUBLE,
                (long) Weather.SIZE * environment.grid().nodes());
        store = new ColumnStore(parameters, carriers, count, workspace);
        growth = workspace.numbers("growth", Element.DOUBLE2, count);
        heat = workspace.numbers("heat", Element.DOUBLE, count);
        workspace.keep("columns", store.values).keep("column_growth", growth).keep("column_heat", heat);
        growthTime = workspace.scalar("growthTime");
        KernelModule module = workspace.load(
                "physics/thermo/thermo.cl",
                define(environment.define(new Constants()))
                        .flag("ALONE", alone)
                        .flag("RENUMBERED", carriers.ids().isPresent()));
        growIce = module.pair("growIce", PHASE, this::growIce);
        due = schedule.nextPause(schedule.origin().step(), parameters.step());
        loadWeather(0);
        store.laySnow(
                count,
                new InitialField(
                        parameters.snow(), environment.domain(), environment.start(), InitialField.Gaps.NEAREST));
        module.pair("settleColumns", PHASE, this::settleColumn).run(count);
    }

    /** Adds the constants that sea_ice.cl needs besides those of the environment. */
    public Constants define(Constants constants) {
        return parameters.define(constants).exact("WATER_ALBEDO", WATER_ALBEDO).exact("NEW_THICKNESS", newThickness());
    }

    private double newThickness() {
        return parameters.newIce().map(ThermoParameters.NewIce::thickness).orElse(USUAL_NEW_THICKNESS);
    }

    public ColumnStore columns() {
        return store;
    }

    /** By id, all the energy that has come in since the start, J. */
    public RealArray heat() {
        return heat;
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

    private void loadWeather(double time) {
        weatherTime = time;
        nodes = workspace.measure("forcing", () -> climate.at(time));
        weather.write(nodes);
    }

    /** The count of steps after which the columns next catch up, as they always do for a frame. */
    public long due() {
        return due;
    }

    /** Takes the weather at the middle of the time that is due, for {@link #grow} and for open water. */
    public void catchUp() {
        growthTime.set(schedule.time(due) - reached);
        loadWeather(reached + growthTime.get() / 2);
        reached = schedule.time(due);
        due = schedule.nextPause(due, parameters.step());
    }

    public void grow(int count) {
        growIce.run(count);
    }

    /** Saves where the columns stand in time. Their numbers go with their carriers, or with the workspace. */
    public void saveClock(Archive archive) {
        archive.append(CLOCK, reached, weatherTime, (double) due);
    }

    public void restoreClock(Archive.Saved saved, long step) {
        double[] clock = saved.read(CLOCK);
        reached = clock[0];
        loadWeather(clock[1]);
        due = schedule.resumedPause(step, (long) clock[2], parameters.step());
    }

    /** A copy of each carrier's column and budgets, by id. */
    public Ledgers ledgers(int count) {
        return new Ledgers(
                store, store.values.read(0, count * store.size()), growth.read(0, count), heat.read(0, count));
    }

    /** Replaces them all with what {@link Ledgers#of} gave. */
    public void adopt(int count, IntFunction<double[]> ledgers) {
        extend(count);
        int size = store.size();
        BiFunction<Integer, Integer, double[]> parts = (from, to) -> IntStream.range(0, count)
                .mapToObj(ledgers)
                .flatMapToDouble(ledger -> Arrays.stream(ledger, from, to))
                .toArray();
        store.values.write(parts.apply(0, size));
        growth.write(parts.apply(size, size + 2));
        heat.write(parts.apply(size + 2, size + 3));
    }

    /** Makes room for more carriers. */
    public void extend(int count) {
        store.values.reserve((long) count * store.size());
        growth.reserve(count);
        heat.reserve(count);
    }

    private Column loadColumn(int slot, double thickness) {
        return store.load(
                slot,
                thickness,
                Weather.at(weather::get, environment, carriers.position().vector(slot)));
    }

    private void settleColumn(int slot) {
        if (carriers.thickness().get(slot) > 0) {
            Column column = loadColumn(slot, carriers.thickness().get(slot));
            column.settle();
            store.keep(slot, column);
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
        store.keep(slot, column);
        carriers.mass().set(slot, parameters.density() * column.thickness * area);
        carriers.thickness().set(slot, column.thickness);
        carriers.present()
                .set(slot, column.thickness > 0 ? Math.max(carriers.present().get(slot), 1) : 0);
        growth.set(
                store.owner(slot),
                growth.vector(store.owner(slot)).plus(new Vector(column.grown, column.melted).times(area)));
        heat.add(store.owner(slot), column.heat * area);
    }

    /** Adds the budgets, and returns by id the depth of each carrier's snow and the temperature of its surface. */
    public Map<Variable, double[]> report(int count, Map<Total, Double> totals) {
        double[] changes = growth.read(0, count);
        totals.put(
                Total.GROWN_MASS,
                IntStream.range(0, count).mapToDouble(id -> changes[2 * id]).sum());
        totals.put(
                Total.MELTED_MASS,
                IntStream.range(0, count).mapToDouble(id -> changes[2 * id + 1]).sum());
        return store.report(count, Arrays.stream(heat.read(0, count)).sum(), totals);
    }

    /** The column in a slot under the weather of its last step, or nothing but NaN without one. */
    public Reading read(OptionalInt slot) {
        if (slot.isEmpty()) {
            return new Column(parameters, new Weather(0, 0, 0, 0, 0, 0, 0)).reading();
        }
        return store.read(
                        slot.getAsInt(),
                        Weather.at(
                                index -> nodes[index],
                                environment,
                                Vector.at(carriers.position().read(slot.getAsInt(), 1), 0)))
                .reading();
    }
}
