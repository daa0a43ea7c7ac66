package org.nilas.model;

import java.util.Locale;

/** A quantity in the NetCDF output, with its CF description. An empty standard name means that CF has none. */
public enum Variable {
    X(Over.PARTICLE, "m", "projection_x_coordinate", "x of the centroid"),
    Y(Over.PARTICLE, "m", "projection_y_coordinate", "y of the centroid"),
    LON(Over.PARTICLE, "degrees_east", "longitude", "longitude of the centroid"),
    LAT(Over.PARTICLE, "degrees_north", "latitude", "latitude of the centroid"),
    U(Over.PARTICLE, "m s-1", "sea_ice_x_velocity", "true velocity along x"),
    V(Over.PARTICLE, "m s-1", "sea_ice_y_velocity", "true velocity along y"),
    THICKNESS(Over.PARTICLE, "m", "sea_ice_thickness", "thickness"),
    MASS(Over.PARTICLE, "kg", "sea_ice_mass", "mass"),
    AREA(Over.PARTICLE, "m2", "sea_ice_area", "true area"),
    ANGLE(Over.PARTICLE, "rad", "", "counter-clockwise turn since the start"),
    OMEGA(Over.PARTICLE, "rad s-1", "", "counter-clockwise spin"),
    FORCE_X(Over.PARTICLE, "N", "", "force of contacts and joints along x"),
    FORCE_Y(Over.PARTICLE, "N", "", "force of contacts and joints along y"),
    TORQUE(Over.PARTICLE, "N m", "", "torque of contacts and joints about the centroid"),
    STRESS_XX(Over.PARTICLE, "Pa", "", "mean normal stress along x, tension positive"),
    STRESS_YY(Over.PARTICLE, "Pa", "", "mean normal stress along y, tension positive"),
    STRESS_XY(Over.PARTICLE, "Pa", "", "mean shear stress"),
    STRAIN_XX(Over.PARTICLE, "s-1", "", "normal strain rate along x"),
    STRAIN_YY(Over.PARTICLE, "s-1", "", "normal strain rate along y"),
    STRAIN_XY(Over.PARTICLE, "s-1", "", "shear strain rate, the tensor's own component"),
    STRENGTH(Over.PARTICLE, "Pa", "", "size of the yield curve"),
    CONCENTRATION(Over.PARTICLE, "1", "sea_ice_area_fraction", "concentration around the particle"),
    SNOW(Over.PARTICLE, "m", "surface_snow_thickness", "depth of snow"),
    SURFACE_TEMPERATURE(Over.PARTICLE, "K", "sea_ice_surface_temperature", "temperature of the surface"),
    TRACER(Over.PARTICLE, "1", "", "value of the particle point"),
    OUTLINE_START(Over.PARTICLE, Variable.INDEX, "", "index of the first corner of the outline"),
    OUTLINE_COUNT(Over.PARTICLE, Variable.INDEX, "", "number of corners of the outline"),
    OUTLINE_X(Over.CORNER, "m", "", "x of a corner; each outline runs counter-clockwise"),
    OUTLINE_Y(Over.CORNER, "m", "", "y of a corner; each outline runs counter-clockwise"),
    RIDGE_FIRST(Over.RIDGE, Variable.INDEX, "", "the floe on one side"),
    RIDGE_SECOND(Over.RIDGE, Variable.INDEX, "", "the floe on the other side, or -1 for land or a wall"),
    RIDGE_X(Over.RIDGE, "m", "", "x of the middle"),
    RIDGE_Y(Over.RIDGE, "m", "", "y of the middle"),
    RIDGE_LENGTH(Over.RIDGE, "m", "", "length"),
    RIDGE_WIDTH(Over.RIDGE, "m", "", "overlap area over length"),
    RIDGE_ANGLE(Over.RIDGE, "rad", "", "direction of the crest from the x axis, 0 to pi"),
    LEAD_FIRST(Over.LEAD, Variable.INDEX, "", "the floe on one side"),
    LEAD_SECOND(Over.LEAD, Variable.INDEX, "", "the floe on the other side, or -1 for land"),
    LEAD_X(Over.LEAD, "m", "", "x of the middle"),
    LEAD_Y(Over.LEAD, "m", "", "y of the middle"),
    LEAD_LENGTH(Over.LEAD, "m", "", "length of the joint that broke"),
    LEAD_WIDTH(Over.LEAD, "m", "", "how far its two sides have parted"),
    LEAD_ANGLE(Over.LEAD, "rad", "", "direction from the x axis, 0 to pi"),
    CELL_CONCENTRATION(Over.CELL, "1", "sea_ice_area_fraction", "share of the cell that ice covers"),
    CELL_THICKNESS(Over.CELL, "m", "sea_ice_thickness", "mean thickness of the ice itself"),
    CELL_U(Over.CELL, "m s-1", "sea_ice_x_velocity", "mass-weighted true velocity along x"),
    CELL_V(Over.CELL, "m s-1", "sea_ice_y_velocity", "mass-weighted true velocity along y"),
    CELL_DIVERGENCE(Over.CELL, "s-1", "divergence_of_sea_ice_velocity", "divergence"),
    CELL_SHEAR(Over.CELL, "s-1", "", "shear rate, the difference of the principal strain rates"),
    CELL_STRESS_XX(Over.CELL, "Pa", "", "normal stress along x, tension positive"),
    CELL_STRESS_YY(Over.CELL, "Pa", "", "normal stress along y, tension positive"),
    CELL_STRESS_XY(Over.CELL, "Pa", "", "shear stress"),
    CELL_STRENGTH(Over.CELL, "Pa", "", "size of the yield curve"),
    CELL_TRACER(Over.CELL, "1", "", "value of the tracer"),
    CELL_ELEVATION(Over.CELL, "m", "sea_surface_height_above_mean_sea_level", "elevation of the sea's surface"),
    CELL_WATER_U(Over.CELL, "m s-1", "sea_water_x_velocity", "true current along x"),
    CELL_WATER_V(Over.CELL, "m s-1", "sea_water_y_velocity", "true current along y"),
    CELL_M2_AMPLITUDE(Over.CELL, "m", "", "amplitude of M2, fitted up to this time"),
    CELL_M2_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of M2, fitted up to this time"),
    CELL_S2_AMPLITUDE(Over.CELL, "m", "", "amplitude of S2, fitted up to this time"),
    CELL_S2_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of S2, fitted up to this time"),
    CELL_N2_AMPLITUDE(Over.CELL, "m", "", "amplitude of N2, fitted up to this time"),
    CELL_N2_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of N2, fitted up to this time"),
    CELL_K2_AMPLITUDE(Over.CELL, "m", "", "amplitude of K2, fitted up to this time"),
    CELL_K2_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of K2, fitted up to this time"),
    CELL_K1_AMPLITUDE(Over.CELL, "m", "", "amplitude of K1, fitted up to this time"),
    CELL_K1_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of K1, fitted up to this time"),
    CELL_O1_AMPLITUDE(Over.CELL, "m", "", "amplitude of O1, fitted up to this time"),
    CELL_O1_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of O1, fitted up to this time"),
    CELL_P1_AMPLITUDE(Over.CELL, "m", "", "amplitude of P1, fitted up to this time"),
    CELL_P1_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of P1, fitted up to this time"),
    CELL_Q1_AMPLITUDE(Over.CELL, "m", "", "amplitude of Q1, fitted up to this time"),
    CELL_Q1_PHASE(Over.CELL, "degree", "", "Greenwich phase lag of Q1, fitted up to this time");

    /** In place of units, marks a variable of whole numbers. */
    private static final String INDEX = "";

    /** What a variable has one value for, at each time. */
    public enum Over {
        PARTICLE,
        CORNER,
        RIDGE,
        LEAD,
        CELL
    }

    private final Over over;
    private final String units;
    private final String standardName;
    private final String longName;

    Variable(Over over, String units, String standardName, String longName) {
        this.over = over;
        this.units = units;
        this.standardName = standardName;
        this.longName = longName;
    }

    public Over over() {
        return over;
    }

    public String fileName() {
        return name().replaceFirst("^CELL_(WATER_)?", "").toLowerCase(Locale.ROOT);
    }

    public boolean isInteger() {
        return units.equals(INDEX);
    }

    public String units() {
        return units;
    }

    public String standardName() {
        return standardName;
    }

    public String longName() {
        return longName;
    }
}
