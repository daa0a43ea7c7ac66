package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Total;
import org.nilas.units.Dimension;

/**
 * A square metre of ice in equal layers, under snow that insulates but stores no heat. Twin: kernels/physics/thermo/column.cl.
 *
 * <p>Heat is conducted by backward Euler, solved for the layers' enthalpy by Newton's method together with the surface's
 * balance. Then the top and the base melt or grow, and the enthalpy is shared out over equal layers again.
 */
final class Column {
    /** kg/m³. */
    static final double SNOW_DENSITY = 330;

    /** Ice that melts to less than this is gone, m. */
    static final double THINNEST = 1e-3;

    /** W/m/K. */
    private static final double SNOW_CONDUCTIVITY = 0.3;

    /** The depth of snow that covers half the ice, m. */
    private static final double PATCHY_SNOW = 0.02;

    /** A step is divided so that the base grows by no more than this share of the thickness at once. */
    private static final double MOST_GROWTH = 0.01;

    private static final int MOST_DIVISIONS = 256;
    private static final int MOST_ITERATIONS = 50;

    /** K. */
    private static final double TOLERANCE = 1e-7;

    /** J/kg. */
    final double[] enthalpy;

    /** m. */
    double thickness;

    /** kg/m². */
    double snow;

    /** °C. */
    double surface;

    /** What has come in through the top and the base, J/m². */
    double heat;

    /** kg/m². */
    double grown;

    double melted;

    private final ThermoParameters parameters;
    private final SeaIce ice;
    private final Weather weather;
    private final int layers;

    Column(ThermoParameters parameters, Weather weather) {
        this.parameters = parameters;
        this.weather = weather;
        ice = new SeaIce(parameters);
        layers = parameters.layers();
        enthalpy = new double[layers];
    }

    /** J/m². */
    double energy() {
        double sum = 0;
        for (double layer : enthalpy) {
            sum += layer;
        }
        return parameters.density() * thickness * sum / layers - parameters.latentHeat() * snow;
    }

    private double snowCover() {
        return snow / (snow + PATCHY_SNOW * SNOW_DENSITY);
    }

    /** The sunlight that is not reflected, W/m². */
    private double sunlight() {
        ThermoParameters.Optics optics = parameters.optics();
        return weather.shortwave() * (1 - optics.albedo() - (optics.snowAlbedo() - optics.albedo()) * snowCover());
    }

    private double penetrating() {
        return sunlight() * parameters.optics().transmittance() * (1 - snowCover());
    }

    private double warmestSurface() {
        return snow > 0 ? 0 : parameters.meltingPoint(0);
    }

    private Surface exchange(double temperature) {
        return Surface.at(parameters, weather, Surface.Kind.ICE, temperature);
    }

    /** What a station sees of it, which is all NaN once it has melted. */
    Reading reading() {
        Surface air = parameters.isHeld() ? new Surface(0, 0, 0, 0) : exchange(surface);
        Map<Total, Double> values = new EnumMap<>(Map.of(
                Total.SNOW,
                Math.abs(snow) / SNOW_DENSITY,
                Total.SURFACE_TEMPERATURE,
                surface + Dimension.ZERO_CELSIUS,
                Total.SHORTWAVE_FLUX,
                sunlight(),
                Total.LONGWAVE_FLUX,
                air.longwave(),
                Total.SENSIBLE_FLUX,
                air.sensible(),
                Total.LATENT_FLUX,
                air.latent(),
                Total.NET_FLUX,
                sunlight() + air.sum(),
                Total.CONDUCTIVE_FLUX,
                baseFlux(),
                Total.OCEAN_FLUX,
                weather.oceanHeat()));
        values.replaceAll((total, value) -> thickness > 0 ? value : Double.NaN);
        return new Reading(
                values,
                IntStream.range(0, layers)
                        .mapToDouble(layer -> thickness > 0
                                ? ice.temperature(layer, enthalpy[layer]).x() + Dimension.ZERO_CELSIUS
                                : Double.NaN)
                        .toArray());
    }

    /** Upward from the base, W/m². */
    private double baseFlux() {
        double temperature = ice.temperature(layers - 1, enthalpy[layers - 1]).x();
        return 2
                * ice.conductivity(layers - 1, temperature)
                * layers
                / thickness
                * (parameters.freezingPoint() - temperature);
    }

    /** Gives the ice the straight profile that balances the weather. */
    void settle() {
        double insulation = snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
        double conductance = 1 / (insulation + thickness / SeaIce.FRESH_CONDUCTIVITY);
        surface = weather.temperature();
        for (int iteration = 0; iteration < MOST_ITERATIONS && !parameters.isHeld(); iteration++) {
            Surface air = exchange(surface);
            surface -= (air.sum() + sunlight() + conductance * (parameters.freezingPoint() - surface))
                    / (air.slope() - conductance);
        }
        surface = Math.min(surface, warmestSurface());
        double top = surface + (parameters.freezingPoint() - surface) * conductance * insulation;
        for (int layer = 0; layer < layers; layer++) {
            // A layer starts no warmer than the sea, so that it is never all brine.
            enthalpy[layer] = ice.enthalpy(
                    layer,
                    Math.min(
                            top + (parameters.freezingPoint() - top) * (layer + 0.5) / layers,
                            parameters.freezingPoint()));
        }
    }

    void advance(double seconds) {
        for (double left = seconds; left > 0 && thickness > 0; ) {
            double latent = -ice.frozen(layers - 1) * parameters.density() * thickness;
            double steady =
                    Math.abs(parameters.freezingPoint() - (parameters.isHeld() ? weather.temperature() : surface))
                            / (snow / SNOW_DENSITY / SNOW_CONDUCTIVITY + thickness / SeaIce.FRESH_CONDUCTIVITY);
            double time = steady * left <= MOST_GROWTH * latent
                    ? left
                    : Math.min(left, Math.max(MOST_GROWTH * latent / steady, seconds / MOST_DIVISIONS));
            snow += weather.snowfall() * time;
            heat -= parameters.latentHeat() * weather.snowfall() * time;
            changePhase(conduct(time).times(time));
            left -= time;
        }
    }

    /** Returns the heat that is left over to melt the top and the base, W/m². */
    private Vector conduct(double time) {
        double depth = thickness / layers;
        double inertia = parameters.density() * depth / time;
        double[] conductance = new double[layers + 1];
        double[] source = new double[layers];
        double above = snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
        double light = penetrating();
        double fading = Math.exp(-parameters.optics().extinction() * depth);
        for (int layer = 0; layer < layers; layer++) {
            double half = depth
                    / 2
                    / ice.conductivity(
                            layer, ice.temperature(layer, enthalpy[layer]).x());
            conductance[layer] = 1 / (above + half);
            above = half;
            source[layer] = inertia * enthalpy[layer] + light * (1 - fading);
            light *= fading;
        }
        conductance[layers] = 1 / above;
        double skin = conductance[0];
        double skinLight = sunlight() - penetrating();
        double[] solved = new double[layers];
        double topFlux = 0;
        double error = 1;
        for (int iteration = 0; iteration < MOST_ITERATIONS && error > TOLERANCE; iteration++) {
            // The linearised air acts as one more resistance, to the temperature at which it would give nothing.
            Surface air = exchange(surface);
            double neutral = surface - (air.sum() + skinLight) / air.slope();
            double first = ice.temperature(0, enthalpy[0]).x();
            boolean pinned = parameters.isHeld()
                    || (skin * first - air.slope() * neutral) / (skin - air.slope()) >= warmestSurface();
            double outside = parameters.isHeld()
                    ? Math.min(weather.temperature(), warmestSurface())
                    : pinned ? warmestSurface() : neutral;
            conductance[0] = pinned ? skin : skin * air.slope() / (air.slope() - skin);
            error = solveLayers(conductance, source, inertia, outside, solved);
            topFlux = conductance[0] * (outside - solved[0]);
            double next = pinned ? outside : solved[0] + topFlux / skin;
            error = Math.max(error, Math.abs(next - surface));
            surface = next;
        }
        double fromAir = parameters.isHeld() ? topFlux : exchange(surface).sum() + skinLight;
        heat += (fromAir + penetrating() - light + weather.oceanHeat()) * time;
        return new Vector(
                surface < warmestSurface() ? 0 : fromAir - topFlux,
                weather.oceanHeat() - conductance[layers] * (parameters.freezingPoint() - solved[layers - 1]));
    }

    /** One step of Newton's method, by Thomas's algorithm. Returns how far the temperatures that it assumed are off, K. */
    private double solveLayers(double[] conductance, double[] source, double inertia, double outside, double[] solved) {
        double[] slope = new double[layers];
        for (int layer = 0; layer < layers; layer++) {
            Vector state = ice.temperature(layer, enthalpy[layer]);
            solved[layer] = state.x();
            slope[layer] = state.y();
        }
        double[] upper = new double[layers];
        double[] change = new double[layers];
        for (int layer = 0; layer < layers; layer++) {
            boolean first = layer == 0;
            boolean last = layer == layers - 1;
            double imbalance = source[layer]
                    - inertia * enthalpy[layer]
                    + conductance[layer] * ((first ? outside : solved[layer - 1]) - solved[layer])
                    + conductance[layer + 1]
                            * ((last ? parameters.freezingPoint() : solved[layer + 1]) - solved[layer]);
            double lower = first ? 0 : conductance[layer] * slope[layer - 1];
            double pivot = inertia
                    + (conductance[layer] + conductance[layer + 1]) * slope[layer]
                    - (first ? 0 : lower * upper[layer - 1]);
            upper[layer] = last ? 0 : conductance[layer + 1] * slope[layer + 1] / pivot;
            change[layer] = (imbalance + (first ? 0 : lower * change[layer - 1])) / pivot;
        }
        double error = 0;
        double below = 0;
        for (int layer = layers - 1; layer >= 0; layer--) {
            below = change[layer] + upper[layer] * below;
            enthalpy[layer] += below;
            solved[layer] += slope[layer] * below;
            error = Math.max(
                    error, Math.abs(ice.temperature(layer, enthalpy[layer]).x() - solved[layer]));
        }
        return error;
    }

    /** Spends heat at the top and at the base, J/m². What is left when all the ice has gone returns to the sea. */
    private void changePhase(Vector spare) {
        double whole = parameters.density() * thickness;
        double[] mass = new double[layers + 1];
        double thawed = Math.min(snow, Math.max(spare.x(), 0) / parameters.latentHeat());
        snow -= thawed;
        double left = spare.x() - thawed * parameters.latentHeat();
        for (int layer = 0; layer < layers; layer++) {
            mass[layer] = whole / layers;
            left = melt(mass, layer, left);
        }
        left += spare.y();
        for (int layer = layers - 1; layer >= 0; layer--) {
            left = melt(mass, layer, left);
        }
        mass[layers] = Math.min(left, 0) / ice.frozen(layers - 1);
        heat -= Math.max(left, 0);
        grown += mass[layers];
        regrid(mass);
        if (thickness < THINNEST && parameters.density() * thickness < whole) {
            melted += parameters.density() * thickness;
            heat -= energy();
            thickness = 0;
            snow = 0;
        }
    }

    /** Melts as much of a layer as some heat can, and all of one that its own heat has melted. Returns what is left. */
    private double melt(double[] mass, int layer, double given) {
        double gone = enthalpy[layer] >= 0 ? mass[layer] : Math.min(mass[layer], Math.max(given, 0) / -enthalpy[layer]);
        mass[layer] -= gone;
        melted += gone;
        return given + gone * enthalpy[layer];
    }

    /** Shares unequal layers, and the new ice below them, out over equal ones. */
    private void regrid(double[] mass) {
        double whole = 0;
        for (double part : mass) {
            whole += part;
        }
        thickness = whole / parameters.density();
        double[] old = Arrays.copyOf(enthalpy, layers + 1);
        old[layers] = ice.frozen(layers - 1);
        int from = 0;
        for (int layer = 0; layer < layers && whole > 0; layer++) {
            double wanted = whole / layers;
            double sum = 0;
            for (; from < layers && mass[from] <= wanted; from++) {
                sum += mass[from] * old[from];
                wanted -= mass[from];
            }
            mass[from] -= wanted;
            enthalpy[layer] = (sum + wanted * old[from]) / (whole / layers);
        }
    }
}
