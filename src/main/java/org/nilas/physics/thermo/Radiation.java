package org.nilas.physics.thermo;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.nilas.geo.LonLat;
import org.nilas.geo.Vector3;
import org.nilas.units.Dimension;

/** Downward shortwave and longwave radiation, W/m², for cases that give none. The cloud fraction runs from 0 to 1. */
final class Radiation {
    private static final double SOLAR_CONSTANT = 1361;

    /** The share of sunlight that clear air lets through from straight above. */
    private static final double TRANSPARENCY = 0.83;

    private final double sunlight;

    /** Straight up at the place that has the sun overhead. */
    private final Vector3 sun;

    Radiation(Instant time) {
        OffsetDateTime utc = time.atOffset(ZoneOffset.UTC);
        double dayShare = utc.toLocalTime().toSecondOfDay() / 86_400.0;
        double day = utc.getDayOfYear() + dayShare - 0.5;
        sunlight = SOLAR_CONSTANT * (1 + 0.033 * Math.cos(2 * Math.PI * day / 365));
        double declination = 23.44 * Math.sin(2 * Math.PI * (284 + day) / 365);
        sun = new LonLat(-360 * (dayShare - 0.5), declination).direction();
    }

    /** I sin β a^(1 / sin β) (1 − 0.0065 C²), with the solar elevation β and the cloud C in tenths. */
    double shortwave(Vector3 up, double cloud) {
        double height = up.dot(sun);
        return height > 0 ? sunlight * height * Math.pow(TRANSPARENCY, 1 / height) * (1 - 0.65 * cloud * cloud) : 0;
    }

    /** (1 + 0.275 C²) εₐ σ T⁴, with the clear air's emissivity of Parkinson and Washington. */
    static double longwave(double kelvin, double cloud) {
        double celsius = kelvin - Dimension.ZERO_CELSIUS;
        double emissivity = 1 - 0.261 * Math.exp(-7.77e-4 * celsius * celsius);
        return (1 + 0.275 * cloud * cloud)
                * emissivity
                * SurfaceFluxes.STEFAN_BOLTZMANN
                * (kelvin * kelvin)
                * (kelvin * kelvin);
    }
}
