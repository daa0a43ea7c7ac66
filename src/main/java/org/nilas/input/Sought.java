package org.nilas.input;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.nilas.geo.VectorAxes;
import org.nilas.units.Dimension;

/** What a reader looks for in a file: its kind of quantity, and the standard and usual names that it goes by. */
public enum Sought {
    CONCENTRATION(Dimension.NUMBER, "sea_ice_area_fraction", "", "siconc ice_conc concentration sic aice ci"),
    THICKNESS(Dimension.LENGTH, "sea_ice_thickness", "", "sithick thickness sit"),
    WIND_U(Dimension.SPEED, "eastward_wind", "x_wind", "u10 uas uwnd wind_u u"),
    WIND_V(Dimension.SPEED, "northward_wind", "y_wind", "v10 vas vwnd wind_v v"),
    CURRENT_U(Dimension.SPEED, "eastward_sea_water_velocity", "sea_water_x_velocity x_sea_water_velocity", "uo u"),
    CURRENT_V(Dimension.SPEED, "northward_sea_water_velocity", "sea_water_y_velocity y_sea_water_velocity", "vo v"),
    ICE_U(Dimension.SPEED, "", "sea_ice_x_velocity", "siu u"),
    ICE_V(Dimension.SPEED, "", "sea_ice_y_velocity", "siv v"),
    SNOW(Dimension.LENGTH, "surface_snow_thickness", "", "sisnthick snow snow_depth"),
    AIR_TEMPERATURE(Dimension.TEMPERATURE, "air_temperature", "", "t2m tas temperature air_temperature temp"),
    HUMIDITY(Dimension.NUMBER, "relative_humidity", "", "hurs rh humidity relative_humidity"),
    SPECIFIC_HUMIDITY(Dimension.NUMBER, "specific_humidity", "", "huss specific_humidity"),
    CLOUD(Dimension.NUMBER, "cloud_area_fraction", "", "tcc clt cloud cloud_cover"),
    SHORTWAVE(Dimension.HEAT_FLUX, "surface_downwelling_shortwave_flux_in_air", "", "rsds msdwswrf shortwave"),
    LONGWAVE(Dimension.HEAT_FLUX, "surface_downwelling_longwave_flux_in_air", "", "rlds msdwlwrf longwave"),
    SNOWFALL(Dimension.MASS_FLUX, "snowfall_flux", "", "prsn msr snowfall"),
    OCEAN_HEAT_FLUX(Dimension.HEAT_FLUX, "upward_sea_ice_basal_heat_flux", "", "ocean_heat_flux"),
    SURFACE_TEMPERATURE(Dimension.TEMPERATURE, "sea_ice_surface_temperature", "", "sitemptop surface_temperature"),
    WATER_TEMPERATURE(Dimension.TEMPERATURE, "sea_surface_temperature", "", "sst tos water_temperature"),
    DEPTH(
            Dimension.LENGTH,
            "sea_floor_depth_below_mean_sea_level",
            "height_above_mean_sea_level sea_floor_depth_below_geoid",
            "depth deptho elevation z"),
    TRACER(Dimension.NUMBER, "", "", "tracer z ice_type"),
    COUNT(Dimension.NUMBER, "", "", "count"),
    DRIFT_X(Dimension.LENGTH, "", "sea_ice_x_displacement", "dx"),
    DRIFT_Y(Dimension.LENGTH, "", "sea_ice_y_displacement", "dy");

    private final Dimension dimension;
    private final String plainStandardName;
    private final String gridStandardNames;
    private final String usualNames;

    Sought(Dimension dimension, String plainStandardName, String gridStandardNames, String usualNames) {
        this.dimension = dimension;
        this.plainStandardName = plainStandardName;
        this.gridStandardNames = gridStandardNames;
        this.usualNames = usualNames;
    }

    public Dimension dimension() {
        return dimension;
    }

    /** For a vector's component, what its standard name says that it runs along. */
    Optional<VectorAxes> axesOf(String standardName) {
        if (standardName.isEmpty()) {
            return Optional.empty();
        }
        if (standardName.equals(plainStandardName)) {
            return Optional.of(VectorAxes.EAST_NORTH);
        }
        return Optional.of(VectorAxes.GRID)
                .filter(axes -> List.of(gridStandardNames.split(" ", -1)).contains(standardName));
    }

    boolean isStandardName(String name) {
        return axesOf(name).isPresent();
    }

    boolean isUsualName(String name) {
        return List.of(usualNames.split(" ", -1)).contains(name.toLowerCase(Locale.ROOT));
    }

    public String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
