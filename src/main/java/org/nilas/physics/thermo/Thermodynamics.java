package org.nilas.physics.thermo;

import java.util.OptionalInt;
import java.util.stream.Stream;
import org.nilas.compute.Archive;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowArrays;
import org.nilas.forcing.GivenFields;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ReadAhead;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Total;
import org.nilas.particles.Use;

/**
 * Grows and melts the {@link Column} of each floe, particle or cell, with a time step of its own.
 * Kernel: kernels/physics/thermo/thermo.cl.
 */
public final class Thermodynamics {
    /** Its row in the table of time by phase. */
    public static final String PHASE = "thermodynamics";

    private static final String CLOCK = "column_clock";

    private static final double WATER_ALBEDO = 0.07;
    private static final double DEFAULT_NEW_THICKNESS = 0.05;

    /** The mass that each element has grown and melted since the start, kg. */
    public final RealArray growth;

    /** The heat that each element has gained since the start, J. Whatever adds ice to an element must add its energy here. */
    public final RealArray heat;

    /** The heat that each element has taken from the mixed layer, J. That of frazil is negative. */
    public final RealArray fromWater;

    /** What the mixed layer gives each element's base in this step, on top of the weather's ocean heat, W/m². */
    public final RealArray baseFlux;

    private final ThermoParameters parameters;
    private final Environment environment;
    private final Workspace workspace;
    private final IceElements ice;
    private final boolean alone;
    private final ReadAhead<Double> climate;

    private final RealArray weather;
    private final ColumnState columns;
    private final double newIceEnthalpy;

    private final Scalar growthTime;
    private final KernelPair settleColumns;
    private final KernelPair growIce;

    /** The host's copy of the weather, for stations. */
    private double[] nodes = {};

    /** When the columns were last brought up to date, and the time of the weather that they then had, s. */
    private double reached;

    private double weatherTime;
    private long due;
    private Schedule schedule;

    /** Declares its fields and output on the ice's store, which may still be empty. A column that is {@code alone} is one square
     * metre, and freezes again after it has melted. */
    public Thermodynamics(
            ThermoParameters parameters,
            Environment environment,
            Schedule schedule,
            Workspace workspace,
            IceElements ice,
            boolean alone) {
        this.parameters = parameters;
        this.environment = environment;
        this.schedule = schedule;
        this.workspace = workspace;
        this.ice = ice;
        this.alone = alone;
        climate = new ReadAhead<>(new Climate(parameters, environment)::at);

        workspace
                .reals(Field.scalar("salinity", Element.DOUBLE, "1e-3", 1), parameters.layers())
                .write(parameters.salinities());
        weather = workspace.reals(Weather.FIELD, environment.grid().nodes());
        columns = new ColumnState(parameters, ice);
        newIceEnthalpy = columns.specificEnergy(columns::ofNewIce);
        growth = ice.store()
                .reals(
                        Field.of("growth", Element.DOUBLE)
                                .with("grown", "kg", 1e-3)
                                .with("melted", "kg", 1e-3),
                        Use.SAVED,
                        Use.EXTENSIVE);
        heat = ice.store().reals(Field.scalar("heat", Element.DOUBLE, "J", 1e3), Use.SAVED, Use.EXTENSIVE);
        fromWater = ice.store()
                .reals(Field.scalar("heatFromWater", Element.DOUBLE, "J", 1e3), Use.SAVED_OR_ZERO, Use.EXTENSIVE);
        baseFlux = ice.store().reals(Field.scalar("baseFlux", Element.DOUBLE, "W m-2", 1e-3), Use.SAVED_OR_ZERO);
        parameters
                .water()
                .filter(ThermoParameters.Water::meltsIce)
                .ifPresent(water -> ice.store().output().budget(Total.HEAT_FROM_WATER, fromWater, 0));
        new ColumnOutput(ice, columns, growth, heat).register();
        growthTime = workspace.scalar("growthTime");
        KernelModule module = ice.bindTo(workspace.load(
                "physics/thermo/thermo.cl",
                define(environment.define(new Constants())).flag("ALONE", alone)));
        settleColumns = module.pair("settleColumns", PHASE, this::settleColumn);
        growIce = module.pair("growIce", PHASE, this::growIce);
        due = schedule.nextPause(schedule.origin().step(), parameters.step());
        loadWeather(0);
    }

    /** Gives the first slots their initial snow, and the temperature profile that balances the initial weather. */
    public void initialize(int count) {
        columns.laySnow(
                count,
                new InitialField(
                        parameters.snow(), environment.domain(), environment.start(), InitialField.Gaps.NEAREST));
        settleColumns.run(count);
        environment
                .coupling()
                .given()
                .filter(given -> !alone)
                .ifPresent(given -> Stream.of(GivenFields.Key.WIND_U, GivenFields.Key.WIND_V)
                        .forEach(key -> given.use(key, () -> settleUnderGivenWind(count))));
    }

    /** A wind that is given before the first step is the initial one. */
    private void settleUnderGivenWind(int count) {
        if (reached == 0) {
            climate.forget();
            loadWeather(0);
            settleColumns.run(count);
        }
    }

    /** Adds the constants that sea_ice.cl needs besides those of the environment. */
    public Constants define(Constants constants) {
        return parameters
                .define(constants)
                .exact("WATER_ALBEDO", WATER_ALBEDO)
                .exact("NEW_THICKNESS", newThickness())
                .exact("NEW_ICE_ENTHALPY", newIceEnthalpy)
                .integer("THIN_ICE_ITERATIONS", ThinIce.ITERATIONS);
    }

    /** m. */
    public double newThickness() {
        return parameters.newIce().map(ThermoParameters.NewIce::thickness).orElse(DEFAULT_NEW_THICKNESS);
    }

    public ColumnState columns() {
        return columns;
    }

    public ThermoParameters parameters() {
        return parameters;
    }

    Environment environment() {
        return environment;
    }

    /** The middle of the last step, s. */
    double weatherTime() {
        return weatherTime;
    }

    /** Of ice that has just frozen, J/kg. */
    public double newIceEnthalpy() {
        return newIceEnthalpy;
    }

    /** For a reference method: the net heat flux into a bare sheet of thin ice in a slot, which stores no heat, W/m². */
    public double thinIceFlux(int slot, double thickness) {
        return ThinIce.flux(parameters, weatherOf(slot), thickness);
    }

    private Weather weatherOf(int slot) {
        return Weather.at(weather::get, environment, ice.position().vector(slot))
                .withMoreOceanHeat(baseFlux.get(slot));
    }

    /** The net heat flux into open water, W/m². With a prescribed surface temperature, it is that through a sheet of new ice. */
    public double openWaterFlux(Vector point, double temperature) {
        Weather here = Weather.at(weather::get, environment, point);
        return parameters.isHeld()
                ? here.oceanHeat() + SeaIce.FRESH_CONDUCTIVITY / newThickness() * (here.temperature() - temperature)
                : here.oceanHeat()
                        + (1 - WATER_ALBEDO) * here.shortwave()
                        + SurfaceFluxes.at(parameters, here, SurfaceFluxes.Kind.WATER, temperature)
                                .sum();
    }

    private void loadWeather(double time) {
        weatherTime = time;
        nodes = workspace.measure(FlowArrays.PHASE, () -> climate.get(time));
        weather.write(nodes);
    }

    /** The model's step after which the columns are next updated. They are always updated before a frame. */
    public long due() {
        return due;
    }

    /** Goes on from a step by another schedule. */
    public void reschedule(Schedule next, long step) {
        schedule = next;
        due = schedule.resumedPause(step, due, parameters.step());
    }

    /** Moves the clock to the step that is due, and loads the weather at the middle of that interval. */
    public void catchUp() {
        growthTime.set(schedule.time(due) - reached);
        loadWeather(reached + growthTime.get() / 2);
        reached = schedule.time(due);
        due = schedule.nextPause(due, parameters.step());
        // A program may still change the wind.
        if (schedule.time(due) > reached && environment.coupling().given().isEmpty()) {
            climate.expect(reached + (schedule.time(due) - reached) / 2);
        }
    }

    /** Steps the columns of a range of slots, ghosts included, over the time that {@link #catchUp} set. */
    public void grow(int first, int end) {
        growIce.run(first, end);
    }

    /** Saves the times of the last and the next update. The fields are saved with their store. */
    public void saveClock(Archive archive) {
        archive.append(CLOCK, reached, weatherTime, (double) due);
    }

    public void restoreClock(Archive.Saved saved, long step) {
        double[] clock = saved.read(CLOCK);
        reached = clock[0];
        loadWeather(clock[1]);
        due = schedule.resumedPause(step, (long) clock[2], parameters.step());
    }

    private Column loadColumn(int slot, double thickness) {
        return columns.loadColumn(component -> columns.values.get(slot, component), thickness, weatherOf(slot));
    }

    private void settleColumn(int slot) {
        if (ice.thickness().get(slot) > 0) {
            Column column = loadColumn(slot, ice.thickness().get(slot));
            column.settle();
            columns.storeColumn(slot, column);
        }
    }

    private void growIce(int slot) {
        if (!alone && ice.store().present.get(slot) == 0) {
            return;
        }
        double mass = ice.mass().get(slot);
        double area = alone ? 1 : mass / (parameters.density() * ice.thickness().get(slot));
        Column column = loadColumn(
                slot, alone ? mass / parameters.density() : ice.thickness().get(slot));
        if (alone
                && column.thickness == 0
                && openWaterFlux(ice.position().vector(slot), parameters.freezingPoint()) < 0) {
            column.thickness = Column.THINNEST;
            column.settle();
            column.grown = parameters.density() * Column.THINNEST;
            column.heat = column.energy();
        }
        column.advance(growthTime.get());
        columns.storeColumn(slot, column);
        ice.mass().set(slot, parameters.density() * column.thickness * area);
        ice.thickness().set(slot, column.thickness);
        ice.store().present.set(slot, column.thickness > 0 ? 1 : 0);
        growth.set(slot, growth.vector(slot).plus(new Vector(column.grown, column.melted).times(area)));
        heat.add(slot, column.heat * area);
    }

    /** The column in a slot under the weather of its last step, or all NaN if no slot is given. */
    public Reading read(OptionalInt slot) {
        if (slot.isEmpty()) {
            return new Column(parameters, new Weather(0, 0, 0, 0, 0, 0, 0)).reading();
        }
        return columns.read(
                        slot.getAsInt(),
                        Weather.at(
                                        index -> nodes[index],
                                        environment,
                                        Vector.at(ice.position().read(slot.getAsInt(), 1), 0))
                                .withMoreOceanHeat(baseFlux.read(slot.getAsInt(), 1)[0]))
                .reading();
    }
}
