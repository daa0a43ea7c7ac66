package org.nilas.io.input;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geo.VectorAxes;
import org.nilas.units.Dimension;

/** A physical quantity to read from a file, with its dimension, CF standard names and common variable names. */
public enum InputQuantity {
    CONCENTRATION(
            Dimension.NUMBER,
            "sea_ice_area_fraction",
            "",
            "siconc ice_conc cdr_seaice_conc concentration sea_ice_concentration sic aice cice fice ci icec"),
    THICKNESS(Dimension.LENGTH, "sea_ice_thickness", "", "sithick thickness sea_ice_thickness sit hice"),
    WIND_U(Dimension.SPEED, "eastward_wind", "x_wind", "u10 u10m uas ugrd uwnd wind_u u_wind u"),
    WIND_V(Dimension.SPEED, "northward_wind", "y_wind", "v10 v10m vas vgrd vwnd wind_v v_wind v"),
    CURRENT_U(
            Dimension.SPEED,
            "eastward_sea_water_velocity",
            "sea_water_x_velocity x_sea_water_velocity",
            "uo water_u u"),
    CURRENT_V(
            Dimension.SPEED,
            "northward_sea_water_velocity",
            "sea_water_y_velocity y_sea_water_velocity",
            "vo water_v v"),
    ICE_U(Dimension.SPEED, "", "sea_ice_x_velocity", "siu u"),
    ICE_V(Dimension.SPEED, "", "sea_ice_y_velocity", "siv v"),
    SNOW(Dimension.LENGTH, "surface_snow_thickness", "", "sisnthick snow snow_depth hsnow"),
    AIR_TEMPERATURE(Dimension.TEMPERATURE, "air_temperature", "", "t2m tas temperature air_temperature temp 气温 温度"),
    HUMIDITY(Dimension.NUMBER, "relative_humidity", "", "hurs rh humidity relative_humidity 湿度 相对湿度"),
    DEW_POINT(Dimension.TEMPERATURE, "dew_point_temperature", "", "d2m dew_point dewpoint 露点"),
    SPECIFIC_HUMIDITY(Dimension.NUMBER, "specific_humidity", "", "huss specific_humidity"),
    CLOUD(Dimension.NUMBER, "cloud_area_fraction", "", "tcc clt cloud cloud_cover 云量 总云量"),
    SHORTWAVE(
            Dimension.HEAT_FLUX, "surface_downwelling_shortwave_flux_in_air", "", "rsds msdwswrf avg_sdswrf shortwave"),
    LONGWAVE(Dimension.HEAT_FLUX, "surface_downwelling_longwave_flux_in_air", "", "rlds msdwlwrf avg_sdlwrf longwave"),
    SNOWFALL(Dimension.MASS_FLUX, "snowfall_flux", "", "prsn msr snowfall"),
    OCEAN_HEAT_FLUX(Dimension.HEAT_FLUX, "upward_sea_ice_basal_heat_flux", "", "ocean_heat_flux"),
    SURFACE_TEMPERATURE(Dimension.TEMPERATURE, "sea_ice_surface_temperature", "", "sitemptop surface_temperature"),
    WATER_TEMPERATURE(
            Dimension.TEMPERATURE,
            "sea_surface_temperature",
            "sea_water_temperature sea_water_potential_temperature",
            "sst tos water_temperature"),
    DEPTH(
            Dimension.LENGTH,
            "sea_floor_depth_below_mean_sea_level",
            "height_above_mean_sea_level sea_floor_depth_below_geoid sea_floor_depth_below_sea_level",
            "depth deptho elevation z"),
    TRACER(Dimension.NUMBER, "", "", "tracer z ice_type"),
    COUNT(Dimension.NUMBER, "", "", "count"),
    DRIFT_X(Dimension.LENGTH, "", "sea_ice_x_displacement", "dx"),
    DRIFT_Y(Dimension.LENGTH, "", "sea_ice_y_displacement", "dy");

    private final Dimension dimension;
    private final String plainStandardName;
    private final String gridStandardNames;
    private final String commonNames;

    InputQuantity(Dimension dimension, String plainStandardName, String gridStandardNames, String commonNames) {
        this.dimension = dimension;
        this.plainStandardName = plainStandardName;
        this.gridStandardNames = gridStandardNames;
        this.commonNames = commonNames;
    }

    public Dimension dimension() {
        return dimension;
    }

    /** The axes that a vector component's standard name implies. */
    public Optional<VectorAxes> axesOf(String standardName) {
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

    /** Scores how well a variable's names match: 0 is no match. A standard name outscores any common name. */
    int score(String name, String standardName) {
        List<String> common = List.of(commonNames.split(" ", -1));
        int index = common.indexOf(name.toLowerCase(Locale.ROOT).replace(' ', '_'));
        int byName = index < 0 ? 0 : common.size() - index;
        if (isStandardName(standardName)) {
            return common.size() + 1 + byName;
        }
        return Stream.of(values()).anyMatch(other -> other.isStandardName(standardName)) && this != TRACER ? 0 : byName;
    }

    /** The candidates with the highest score; empty if none matches. */
    public <T> List<T> bestMatches(List<T> candidates, Function<T, String> name, Function<T, String> standardName) {
        ToIntFunction<T> score = candidate -> score(name.apply(candidate), standardName.apply(candidate));
        int bestMatches = candidates.stream().mapToInt(score).max().orElse(0);
        return candidates.stream()
                .filter(candidate -> bestMatches > 0 && score.applyAsInt(candidate) == bestMatches)
                .toList();
    }

    /** The error for a file in which no variable, or more than one, matches. */
    public InputException ambiguousIn(Path path, Collection<String> names) {
        return new InputException(
                "%s does not say which variable is the %s. Name one of %s with { file = \"...\", variable = \"...\" }."
                        .formatted(path, label(), names));
    }

    public boolean isOceanic() {
        return this == CURRENT_U || this == CURRENT_V || this == WATER_TEMPERATURE;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
