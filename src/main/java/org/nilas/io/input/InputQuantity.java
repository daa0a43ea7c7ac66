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
            "siconc ice_conc cdr_seaice_conc concentration sea_ice_concentration sic aice cice fice ci icec aice_d aice_h siarea"),
    THICKNESS(
            Dimension.LENGTH,
            "sea_ice_thickness",
            "",
            "sithick sithic thickness sea_ice_thickness sit hice hi hi_d hi_h sivol sivolu heff siheff"),
    WIND_U(Dimension.SPEED, "eastward_wind", "x_wind", "u10 u10m uas ugrd uwnd wind_u u_wind u u_10_mod u_10"),
    WIND_V(Dimension.SPEED, "northward_wind", "y_wind", "v10 v10m vas vgrd vwnd wind_v v_wind v v_10_mod v_10"),
    CURRENT_U(
            Dimension.SPEED,
            "eastward_sea_water_velocity",
            "sea_water_x_velocity x_sea_water_velocity",
            "uo water_u u uoce vozocrtx uos sozocrtx"),
    CURRENT_V(
            Dimension.SPEED,
            "northward_sea_water_velocity",
            "sea_water_y_velocity y_sea_water_velocity",
            "vo water_v v voce vomecrty vos somecrty"),
    ICE_U(Dimension.SPEED, "", "sea_ice_x_velocity", "siu u"),
    ICE_V(Dimension.SPEED, "", "sea_ice_y_velocity", "siv v"),
    SNOW(Dimension.LENGTH, "surface_snow_thickness", "", "sisnthick snow snow_depth hsnow snthic hs hs_d hs_h snvolu"),
    AIR_TEMPERATURE(
            Dimension.TEMPERATURE,
            "air_temperature",
            "",
            "t2m tas temperature air_temperature temp t_10_mod t_10 气温 温度"),
    HUMIDITY(Dimension.NUMBER, "relative_humidity", "", "hurs rh humidity relative_humidity 湿度 相对湿度"),
    DEW_POINT(Dimension.TEMPERATURE, "dew_point_temperature", "", "d2m dew_point dewpoint 露点"),
    SPECIFIC_HUMIDITY(Dimension.NUMBER, "specific_humidity", "", "huss specific_humidity q_10_mod q_10"),
    CLOUD(Dimension.NUMBER, "cloud_area_fraction", "", "tcc clt cloud cloud_cover 云量 总云量"),
    SHORTWAVE(
            Dimension.HEAT_FLUX,
            "surface_downwelling_shortwave_flux_in_air",
            "surface_downwelling_shortwave_flux integral_wrt_time_of_surface_downwelling_shortwave_flux_in_air "
                    + "integral_of_surface_downwelling_shortwave_flux_in_air_wrt_time",
            "rsds msdwswrf avg_sdswrf shortwave ssrd dswrf sdswrf swdn_mod"),
    LONGWAVE(
            Dimension.HEAT_FLUX,
            "surface_downwelling_longwave_flux_in_air",
            "surface_downwelling_longwave_flux integral_wrt_time_of_surface_downwelling_longwave_flux_in_air "
                    + "integral_of_surface_downwelling_longwave_flux_in_air_wrt_time",
            "rlds msdwlwrf avg_sdlwrf longwave strd dlwrf sdlwrf lwdn_mod"),
    SNOWFALL(
            Dimension.MASS_FLUX,
            "snowfall_flux",
            "snowfall_amount lwe_snowfall_rate lwe_thickness_of_snowfall_amount",
            "prsn msr avg_tsrwe snowfall sf"),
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
    TRACER(Dimension.NUMBER, "", "sea_ice_classification", "tracer z ice_type"),
    COUNT(Dimension.NUMBER, "", "", "count"),
    DRIFT_X(Dimension.LENGTH, "", "sea_ice_x_displacement", "dx"),
    DRIFT_Y(Dimension.LENGTH, "", "sea_ice_y_displacement", "dy");

    /**
     * The physical range of a quantity that cannot be negative.
     *
     * @param tolerance how far past it packing or interpolation may carry a file's values
     */
    public record Bounds(double most, double tolerance) {}

    private final Dimension dimension;
    private final String plainStandardName;
    private final String otherStandardNames;
    private final String commonNames;

    InputQuantity(Dimension dimension, String plainStandardName, String otherStandardNames, String commonNames) {
        this.dimension = dimension;
        this.plainStandardName = plainStandardName;
        this.otherStandardNames = otherStandardNames;
        this.commonNames = commonNames;
    }

    public Dimension dimension() {
        return dimension;
    }

    public Optional<Bounds> bounds() {
        return switch (this) {
            case CONCENTRATION -> Optional.of(new Bounds(1, 0.01));
            case CLOUD -> Optional.of(new Bounds(1, 0.05));
            case THICKNESS, SNOW -> Optional.of(new Bounds(Double.POSITIVE_INFINITY, 0.01));
            case SPECIFIC_HUMIDITY -> Optional.of(new Bounds(Double.POSITIVE_INFINITY, 2e-4));
            case SHORTWAVE -> Optional.of(new Bounds(Double.POSITIVE_INFINITY, 10));
            case SNOWFALL -> Optional.of(new Bounds(Double.POSITIVE_INFINITY, 1e-5));
            default -> Optional.empty();
        };
    }

    /** No product's valid range for this quantity is narrower, in SI units. */
    public double narrowestRange() {
        return switch (this) {
            case CONCENTRATION, CLOUD, HUMIDITY, CURRENT_U, CURRENT_V, ICE_U, ICE_V, SNOW -> 0.5;
            case THICKNESS -> 1.5;
            case WIND_U, WIND_V, AIR_TEMPERATURE, DEW_POINT, SURFACE_TEMPERATURE, WATER_TEMPERATURE -> 25;
            case SHORTWAVE, LONGWAVE -> 200;
            case SPECIFIC_HUMIDITY -> 1e-3;
            default -> 0;
        };
    }

    /** Whether it is read only at the start of a run. */
    public boolean isInitial() {
        return liesOnIce() || this == CONCENTRATION || this == ICE_U || this == ICE_V || this == DEPTH;
    }

    /** Whether a file may hold its sum over time. */
    public boolean isFlux() {
        return dimension == Dimension.HEAT_FLUX || dimension == Dimension.MASS_FLUX;
    }

    /** Whether it is a thickness that only the ice-covered part of a cell has. */
    public boolean liesOnIce() {
        return this == THICKNESS || this == SNOW;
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
                .filter(axes -> List.of(otherStandardNames.split(" ", -1)).contains(standardName));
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
        // A modifier, as in "sea_ice_thickness standard_error", makes it another quantity.
        String unmodified = standardName.split(" ", -1)[0];
        return Stream.of(values()).anyMatch(other -> other.isStandardName(unmodified)) && this != TRACER ? 0 : byName;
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
