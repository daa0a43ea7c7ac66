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
    WIND_U(Dimension.SPEED, "eastward_wind", "x_wind", "u10 uas uwnd u"),
    WIND_V(Dimension.SPEED, "northward_wind", "y_wind", "v10 vas vwnd v"),
    CURRENT_U(Dimension.SPEED, "eastward_sea_water_velocity", "sea_water_x_velocity x_sea_water_velocity", "uo u"),
    CURRENT_V(Dimension.SPEED, "northward_sea_water_velocity", "sea_water_y_velocity y_sea_water_velocity", "vo v"),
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

    String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
