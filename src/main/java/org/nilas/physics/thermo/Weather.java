package org.nilas.physics.thermo;

import java.util.function.IntToDoubleFunction;
import org.nilas.compute.Field;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;

/**
 * The atmospheric and oceanic forcing of a column, at one place and time.
 * Kernel: kernels/physics/thermo/surface_fluxes.cl.
 *
 * @param temperature of the air, or of the surface where that is held, °C
 * @param humidity specific, kg/kg
 * @param wind m/s
 * @param shortwave downward, W/m²
 * @param longwave downward, W/m²
 * @param snowfall kg/m²/s
 * @param oceanHeat W/m²
 */
public record Weather(
        double temperature,
        double humidity,
        double wind,
        double shortwave,
        double longwave,
        double snowfall,
        double oceanHeat) {
    /** The number of components. */
    static final int SIZE = 7;

    /** The weather at each node of the forcing grid. */
    static final Field FIELD = Field.of("weather", Element.DOUBLE)
            .with("temperature", "degC", 1)
            .with("humidity", "kg kg-1", 1e-5)
            .with("wind", "m s-1", 1e-2)
            .with("shortwave", "W m-2", 1)
            .with("longwave", "W m-2", 1)
            .with("snowfall", "kg m-2 s-1", 1e-8)
            .with("oceanHeat", "W m-2", 1);

    /** Interpolates in an array that holds the numbers of each node of the environment's grid in turn. */
    static Weather at(IntToDoubleFunction nodes, Environment environment, Vector point) {
        Environment.GridPosition place = environment.gridPositionOf(point);
        int above = SIZE * (environment.grid().columns() + 1);
        IntToDoubleFunction blend = part -> {
            int index = SIZE * place.node() + part;
            Vector left = new Vector(nodes.applyAsDouble(index), nodes.applyAsDouble(index + above));
            Vector across = left.toward(
                    new Vector(nodes.applyAsDouble(index + SIZE), nodes.applyAsDouble(index + above + SIZE)),
                    place.rightward());
            return across.x() + (across.y() - across.x()) * place.upward();
        };
        return new Weather(
                blend.applyAsDouble(0),
                blend.applyAsDouble(1),
                blend.applyAsDouble(2),
                blend.applyAsDouble(3),
                blend.applyAsDouble(4),
                blend.applyAsDouble(5),
                blend.applyAsDouble(6));
    }

    Weather withMoreOceanHeat(double flux) {
        return new Weather(temperature, humidity, wind, shortwave, longwave, snowfall, oceanHeat + flux);
    }

    void store(double[] nodes, int node) {
        System.arraycopy(
                new double[] {temperature, humidity, wind, shortwave, longwave, snowfall, oceanHeat},
                0,
                nodes,
                SIZE * node,
                SIZE);
    }
}
