package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.model.Reading;
import org.nilas.model.Total;
import org.nilas.units.Dimension;

/**
 * One square metre of ice in equal layers, under snow that insulates but stores no heat, after Wang et al. (2007).
 * Kernel: kernels/physics/thermo/column.cl.
 *
 * <p>ρ ∂q/∂t = ∂/∂z (k ∂T/∂z) − ∂I/∂z, with the enthalpy q and the penetrating shortwave I. It is stepped by backward Euler, and
 * solved by Newton's method together with the surface energy balance. Then the top and the base melt or grow, and the enthalpy is
 * remapped onto equal layers.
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

    /** A step is split into substeps, so that the base grows by no more than this share of the thickness at once. */
    private static final double MOST_GROWTH = 0.01;

    private static final int MOST_SUBSTEPS = 256;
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

    /** The heat gained through the top and the base, J/m². */
    double heat;

    /** kg/m². */
    double grown;

    double melted;

    private final ThermoParameters parameters;
    private final SeaIce ice;
    private final Weather weather;
    private final int layers;

    /** The heat flux that conduction leaves over to melt the top and the base, W/m². At the base, a negative one freezes. */
    private record ExcessHeat(double top, double base) {}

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
    private double absorbedShortwave() {
        ThermoParameters.Optics optics = parameters.optics();
        return weather.shortwave() * (1 - optics.albedo() - (optics.snowAlbedo() - optics.albedo()) * snowCover());
    }

    private double penetratingShortwave() {
        return absorbedShortwave() * parameters.optics().transmittance() * (1 - snowCover());
    }

    private double surfaceMeltingPoint() {
        return snow > 0 ? 0 : parameters.meltingPoint(0);
    }

    private SurfaceFluxes surfaceFluxes(double temperature) {
        return SurfaceFluxes.at(parameters, weather, SurfaceFluxes.Kind.ICE, temperature);
    }

    /** Its values for a station. They are all NaN once it has melted. */
    Reading reading() {
        SurfaceFluxes air = parameters.isHeld() ? new SurfaceFluxes(0, 0, 0, 0) : surfaceFluxes(surface);
        Map<Total, Double> values = new EnumMap<>(Map.of(
                Total.SNOW,
                Math.abs(snow) / SNOW_DENSITY,
                Total.SURFACE_TEMPERATURE,
                surface + Dimension.ZERO_CELSIUS,
                Total.SHORTWAVE_FLUX,
                absorbedShortwave(),
                Total.LONGWAVE_FLUX,
                air.longwave(),
                Total.SENSIBLE_FLUX,
                air.sensible(),
                Total.LATENT_FLUX,
                air.latent(),
                Total.NET_FLUX,
                absorbedShortwave() + air.sum(),
                Total.CONDUCTIVE_FLUX,
                baseFlux(),
                Total.OCEAN_FLUX,
                weather.oceanHeat()));
        values.replaceAll((total, value) -> thickness > 0 ? value : Double.NaN);
        return new Reading(
                values,
                IntStream.range(0, layers)
                        .mapToDouble(layer -> thickness > 0
                                ? ice.temperature(layer, enthalpy[layer]).value() + Dimension.ZERO_CELSIUS
                                : Double.NaN)
                        .toArray());
    }

    /** Upward from the base, W/m². */
    private double baseFlux() {
        double temperature = ice.temperature(layers - 1, enthalpy[layers - 1]).value();
        return 2
                * ice.conductivity(layers - 1, temperature)
                * layers
                / thickness
                * (parameters.freezingPoint() - temperature);
    }

    /** Sets the linear temperature profile that is in balance with the weather. */
    void settle() {
        double insulation = snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
        double conductance = 1 / (insulation + thickness / SeaIce.FRESH_CONDUCTIVITY);
        surface = weather.temperature();
        for (int iteration = 0; iteration < MOST_ITERATIONS && !parameters.isHeld(); iteration++) {
            SurfaceFluxes air = surfaceFluxes(surface);
            surface -= (air.sum() + absorbedShortwave() + conductance * (parameters.freezingPoint() - surface))
                    / (air.slope() - conductance);
        }
        surface = Math.min(surface, surfaceMeltingPoint());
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
                    : Math.min(left, Math.max(MOST_GROWTH * latent / steady, seconds / MOST_SUBSTEPS));
            snow += weather.snowfall() * time;
            heat -= parameters.latentHeat() * weather.snowfall() * time;
            changePhase(conduct(time), time);
            left -= time;
        }
    }

    /** Conducts heat for some seconds. */
    private ExcessHeat conduct(double time) {
        double depth = thickness / layers;
        double inertia = parameters.density() * depth / time;
        double[] conductance = new double[layers + 1];
        double[] source = new double[layers];
        double above = snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
        double light = penetratingShortwave();
        double transmission = Math.exp(-parameters.optics().extinction() * depth);
        for (int layer = 0; layer < layers; layer++) {
            double resistance = depth
                    / 2
                    / ice.conductivity(
                            layer, ice.temperature(layer, enthalpy[layer]).value());
            conductance[layer] = 1 / (above + resistance);
            above = resistance;
            source[layer] = inertia * enthalpy[layer] + light * (1 - transmission);
            light *= transmission;
        }
        conductance[layers] = 1 / above;
        double topConductance = conductance[0];
        double surfaceLight = absorbedShortwave() - penetratingShortwave();
        double[] solved = new double[layers];
        double topFlux = 0;
        double error = 1;
        for (int iteration = 0; iteration < MOST_ITERATIONS && error > TOLERANCE; iteration++) {
            // The linearised fluxes act as one more resistance, to the temperature at which they are zero.
            SurfaceFluxes air = surfaceFluxes(surface);
            double neutral = surface - (air.sum() + surfaceLight) / air.slope();
            double first = ice.temperature(0, enthalpy[0]).value();
            boolean fixedSurface = parameters.isHeld()
                    || (topConductance * first - air.slope() * neutral) / (topConductance - air.slope())
                            >= surfaceMeltingPoint();
            double outside = parameters.isHeld()
                    ? Math.min(weather.temperature(), surfaceMeltingPoint())
                    : fixedSurface ? surfaceMeltingPoint() : neutral;
            conductance[0] =
                    fixedSurface ? topConductance : topConductance * air.slope() / (air.slope() - topConductance);
            error = solveLayers(conductance, source, inertia, outside, solved);
            topFlux = conductance[0] * (outside - solved[0]);
            double next = fixedSurface ? outside : solved[0] + topFlux / topConductance;
            error = Math.max(error, Math.abs(next - surface));
            surface = next;
        }
        double fromAir = parameters.isHeld() ? topFlux : surfaceFluxes(surface).sum() + surfaceLight;
        heat += (fromAir + penetratingShortwave() - light + weather.oceanHeat()) * time;
        return new ExcessHeat(
                surface < surfaceMeltingPoint() ? 0 : fromAir - topFlux,
                weather.oceanHeat() - conductance[layers] * (parameters.freezingPoint() - solved[layers - 1]));
    }

    /** One step of Newton's method, by the Thomas algorithm. Returns the largest error of its linearised temperatures, K. */
    private double solveLayers(double[] conductance, double[] source, double inertia, double outside, double[] solved) {
        double[] slope = new double[layers];
        for (int layer = 0; layer < layers; layer++) {
            SeaIce.Temperature state = ice.temperature(layer, enthalpy[layer]);
            solved[layer] = state.value();
            slope[layer] = state.slope();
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
                    error, Math.abs(ice.temperature(layer, enthalpy[layer]).value() - solved[layer]));
        }
        return error;
    }

    /** Melts the top, and melts or grows the base. Heat that is left when all the ice has melted returns to the sea. */
    private void changePhase(ExcessHeat excess, double time) {
        double whole = parameters.density() * thickness;
        double[] mass = new double[layers + 1];
        double meltedSnow = Math.min(snow, Math.max(excess.top() * time, 0) / parameters.latentHeat());
        snow -= meltedSnow;
        double left = excess.top() * time - meltedSnow * parameters.latentHeat();
        for (int layer = 0; layer < layers; layer++) {
            mass[layer] = whole / layers;
            left = melt(mass, layer, left);
        }
        left += excess.base() * time;
        for (int layer = layers - 1; layer >= 0; layer--) {
            left = melt(mass, layer, left);
        }
        mass[layers] = Math.min(left, 0) / ice.frozen(layers - 1);
        heat -= Math.max(left, 0);
        grown += mass[layers];
        remap(mass);
        if (thickness < THINNEST && parameters.density() * thickness < whole) {
            melted += parameters.density() * thickness;
            heat -= energy();
            thickness = 0;
            snow = 0;
        }
    }

    /** Melts part of a layer with some heat, or all of it if its enthalpy is not negative. Returns the heat that is left. */
    private double melt(double[] mass, int layer, double given) {
        double meltedMass =
                enthalpy[layer] >= 0 ? mass[layer] : Math.min(mass[layer], Math.max(given, 0) / -enthalpy[layer]);
        mass[layer] -= meltedMass;
        melted += meltedMass;
        return given + meltedMass * enthalpy[layer];
    }

    /** Remaps the enthalpy of unequal layers, and of the new ice below them, onto equal layers. */
    private void remap(double[] mass) {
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
