package org.nilas.physics.thermo;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.forcing.ChangingField;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.LonLat;
import org.nilas.geo.Vector3;
import org.nilas.geometry.Vector;
import org.nilas.units.Dimension;

/** Computes the {@link Weather} at each node of the forcing grid from the fields of a case, and checks their ranges. */
public final class Climate {

    /** The message for a temperature that fails {@link #isEarthly}. */
    public static final String EARTHLY_RULE =
            "A bare temperature is in kelvin, from 150 to 350. Write Celsius as \"-20 degC\", or add 273.15 to a formula.";

    /** Values in packed files may lie a little outside their physical range. */
    private static final double SLACK = 0.05;

    private final ThermoParameters parameters;
    private final Environment environment;
    private final FlowWindow wind;

    /** The vertical at each node, for the height of the sun. */
    private final List<Vector3> up;

    private final IdentityHashMap<ScalarField, ChangingField> fields = new IdentityHashMap<>();

    public Climate(ThermoParameters parameters, Environment environment) {
        this.parameters = parameters;
        this.environment = environment;
        wind = new FlowWindow(environment.wind());
        Optional<LonLat> given = parameters.top() instanceof ThermoParameters.Air air ? air.place() : Optional.empty();
        up = environment.sites().all().stream()
                .map(site -> given.orElse(site.place()).direction())
                .toList();
    }

    private double[] values(ScalarField field, double time, DoublePredicate valid, String rule) {
        return fields.computeIfAbsent(
                        field,
                        key -> new ChangingField(key, environment.sites(), environment.start(), environment.duration()))
                .at(time, valid, rule);
    }

    /** Whether a temperature could be that of air, ice or water. */
    public static boolean isEarthly(double kelvin) {
        return kelvin >= 150 && kelvin <= 350;
    }

    private double[] radiation(ScalarField field, double time) {
        return values(field, time, flux -> flux >= -10 && flux <= 1500, "Give the downward flux, from 0 to 1500 W/m2.");
    }

    /** The numbers of each node's {@link Weather} in turn. */
    public double[] at(double time) {
        double[] oceanHeat =
                values(parameters.oceanHeatFlux(), time, flux -> Math.abs(flux) <= 1e4, "Give it in W/m2.");
        IntFunction<Weather> weather;
        if (parameters.top() instanceof ThermoParameters.Air air) {
            weather = airWeather(air, time, oceanHeat);
        } else {
            double[] held = values(
                    ((ThermoParameters.Held) parameters.top()).temperature(), time, Climate::isEarthly, EARTHLY_RULE);
            weather = node -> new Weather(held[node] - Dimension.ZERO_CELSIUS, 0, 0, 0, 0, 0, oceanHeat[node]);
        }
        double[] nodes = new double[Weather.SIZE * oceanHeat.length];
        IntStream.range(0, oceanHeat.length)
                .parallel()
                .forEach(node -> weather.apply(node).store(nodes, node));
        return nodes;
    }

    /** The specific humidity of air that is saturated over water, kg/kg. */
    private double saturation(double kelvin) {
        return SurfaceFluxes.Kind.WATER.saturation(kelvin, parameters.transfer().airDensity());
    }

    private IntFunction<Weather> airWeather(ThermoParameters.Air air, double time, double[] oceanHeat) {
        double[] kelvin = values(air.temperature(), time, Climate::isEarthly, EARTHLY_RULE);
        double[] humidity = air.moisture() == ThermoParameters.Moisture.DEW_POINT
                ? values(air.humidity(), time, Climate::isEarthly, EARTHLY_RULE)
                : air.moisture() == ThermoParameters.Moisture.SPECIFIC
                        ? values(
                                air.humidity(),
                                time,
                                share -> share >= -1e-5 && share <= SLACK,
                                "Give it in kg/kg, from 0 to 0.05.")
                        : values(
                                air.humidity(),
                                time,
                                share -> share >= 0.01 && share <= 1.5,
                                "Give it as a share of saturation, such as 0.8 or \"80 %\"; or use air.specific_humidity.");
        double[] cloud = values(
                air.cloud(),
                time,
                share -> Math.abs(share - 0.5) <= 0.5 + SLACK,
                "Give it from 0 to 1, or with its unit: \"30 %\" or \"3 tenths\".");
        double[] snowfall = values(
                air.snowfall(), time, rate -> rate >= -1e-9 && rate <= 0.1, "Give it in kg/m2/s, from 0 to 0.1.");
        Optional<double[]> shortwave = air.shortwave().map(field -> radiation(field, time));
        Optional<double[]> longwave = air.longwave().map(field -> radiation(field, time));
        double[] velocity = wind.at(time);
        Radiation radiation = new Radiation(environment.start().plusMillis(Math.round(time * 1e3)));
        return node -> new Weather(
                kelvin[node] - Dimension.ZERO_CELSIUS,
                switch (air.moisture()) {
                    case SPECIFIC -> humidity[node];
                    case RELATIVE -> humidity[node] * saturation(kelvin[node]);
                    case DEW_POINT -> saturation(humidity[node]);
                },
                Vector.at(velocity, node).length(),
                shortwave.isPresent()
                        ? Math.max(0, shortwave.get()[node])
                        : radiation.shortwave(up.get(node), cloud[node]),
                longwave.isPresent() ? longwave.get()[node] : Radiation.longwave(kelvin[node], cloud[node]),
                Math.max(0, snowfall[node]),
                oceanHeat[node]);
    }
}
