package org.nilas.model;

import java.util.Comparator;
import java.util.List;

/**
 * A quantity in the NetCDF output, with its CF description. The constants are those that the rest of the program reads. A
 * particle field can declare one of its own.
 *
 * @param fileName its name in particles.nc or fields.nc
 * @param units empty for a variable of whole numbers
 * @param standardName empty where CF has none
 */
public record Variable(Over over, String fileName, String units, String standardName, String longName)
        implements Comparable<Variable> {
    private static final String INDEX = "";
    private static final Comparator<Variable> ORDER =
            Comparator.comparing(Variable::over).thenComparing(Variable::fileName);

    public static final Variable X = particle("x", "m", "projection_x_coordinate", "x of the centroid");
    public static final Variable Y = particle("y", "m", "projection_y_coordinate", "y of the centroid");
    public static final Variable LON = particle("lon", "degrees_east", "longitude", "longitude of the centroid");
    public static final Variable LAT = particle("lat", "degrees_north", "latitude", "latitude of the centroid");
    public static final Variable U = particle("u", "m s-1", "sea_ice_x_velocity", "true velocity along x");
    public static final Variable V = particle("v", "m s-1", "sea_ice_y_velocity", "true velocity along y");
    public static final Variable THICKNESS = particle("thickness", "m", "sea_ice_thickness", "thickness");
    public static final Variable MASS = particle("mass", "kg", "sea_ice_mass", "mass");
    public static final Variable AREA = particle("area", "m2", "sea_ice_area", "true area");
    public static final Variable ANGLE = particle("angle", "rad", "", "counter-clockwise turn since the start");
    public static final Variable SHIFT_X =
            particle("shift_x", "m", "", "how far the centroid has moved through the ice, along the floe's own x");
    public static final Variable SHIFT_Y =
            particle("shift_y", "m", "", "how far the centroid has moved through the ice, along the floe's own y");
    public static final Variable PARENT = particle("parent", "1", "", "the floe that this one split from, or -1");
    public static final Variable YOUNG_FRACTION =
            particle("young_fraction", "1", "", "share of the floe's area that is young ice");
    public static final Variable OMEGA = particle("omega", "rad s-1", "", "counter-clockwise spin");
    public static final Variable FORCE_X = particle("force_x", "N", "", "force of contacts and bonds along x");
    public static final Variable FORCE_Y = particle("force_y", "N", "", "force of contacts and bonds along y");
    public static final Variable TORQUE =
            particle("torque", "N m", "", "torque of contacts and bonds about the centroid");
    public static final Variable STRESS_XX =
            particle("stress_xx", "Pa", "", "mean normal stress along x, tension positive");
    public static final Variable STRESS_YY =
            particle("stress_yy", "Pa", "", "mean normal stress along y, tension positive");
    public static final Variable STRESS_XY = particle("stress_xy", "Pa", "", "mean shear stress");
    public static final Variable STRAIN_XX = particle("strain_xx", "s-1", "", "normal strain rate along x");
    public static final Variable STRAIN_YY = particle("strain_yy", "s-1", "", "normal strain rate along y");
    public static final Variable STRAIN_XY =
            particle("strain_xy", "s-1", "", "shear strain rate, the tensor's own component");
    public static final Variable STRENGTH = particle("strength", "Pa", "", "size of the yield curve");
    public static final Variable CONCENTRATION =
            particle("concentration", "1", "sea_ice_area_fraction", "concentration around the particle");
    public static final Variable SNOW = particle("snow", "m", "surface_snow_thickness", "depth of snow");
    public static final Variable SURFACE_TEMPERATURE =
            particle("surface_temperature", "K", "sea_ice_surface_temperature", "temperature of the surface");
    public static final Variable TRACER = particle("tracer", "1", "", "value of the particle point");
    public static final Variable OUTLINE_START =
            particle("outline_start", INDEX, "", "index of the first corner of the outline");
    public static final Variable OUTLINE_COUNT =
            particle("outline_count", INDEX, "", "number of corners of the outline");
    public static final Variable OUTLINE_X =
            corner("outline_x", "m", "", "x of a corner; each outline runs counter-clockwise");
    public static final Variable OUTLINE_Y =
            corner("outline_y", "m", "", "y of a corner; each outline runs counter-clockwise");
    /** The four that make up the outlines. */
    public static final List<Variable> OUTLINE = List.of(OUTLINE_START, OUTLINE_COUNT, OUTLINE_X, OUTLINE_Y);

    public static final Variable RIDGE_FIRST = ridge("ridge_first", INDEX, "", "the floe on one side");
    public static final Variable RIDGE_SECOND =
            ridge("ridge_second", INDEX, "", "the floe on the other side, or -1 for land or a wall");
    public static final Variable RIDGE_X = ridge("ridge_x", "m", "", "x of the middle");
    public static final Variable RIDGE_Y = ridge("ridge_y", "m", "", "y of the middle");
    public static final Variable RIDGE_LENGTH = ridge("ridge_length", "m", "", "length");
    public static final Variable RIDGE_WIDTH = ridge("ridge_width", "m", "", "overlap area over length");
    public static final Variable RIDGE_ANGLE =
            ridge("ridge_angle", "rad", "", "direction of the crest from the x axis, 0 to pi");
    public static final Variable LEAD_FIRST = lead("lead_first", INDEX, "", "the floe on one side");
    public static final Variable LEAD_SECOND =
            lead("lead_second", INDEX, "", "the floe on the other side, or -1 for land");
    public static final Variable LEAD_X = lead("lead_x", "m", "", "x of the middle");
    public static final Variable LEAD_Y = lead("lead_y", "m", "", "y of the middle");
    public static final Variable LEAD_LENGTH = lead("lead_length", "m", "", "length of the bond that broke");
    public static final Variable LEAD_WIDTH = lead("lead_width", "m", "", "how far its two sides have parted");
    public static final Variable LEAD_ANGLE = lead("lead_angle", "rad", "", "direction from the x axis, 0 to pi");
    public static final Variable BODY_CORNERS =
            new Variable(Over.BODY, "body_corners", INDEX, "", "number of corners of the body's outline");
    public static final Variable BODY_FORCE_X =
            new Variable(Over.BODY, "body_force_x", "N", "", "force of the ice along x in the last step");
    public static final Variable BODY_FORCE_Y =
            new Variable(Over.BODY, "body_force_y", "N", "", "force of the ice along y in the last step");
    public static final Variable BODY_TORQUE =
            new Variable(Over.BODY, "body_torque", "N m", "", "torque of the ice in the last step");
    public static final Variable BODY_OUTLINE_X =
            new Variable(Over.BODY_CORNER, "body_outline_x", "m", "", "x of a corner; one body follows another");
    public static final Variable BODY_OUTLINE_Y =
            new Variable(Over.BODY_CORNER, "body_outline_y", "m", "", "y of a corner; one body follows another");

    /** Those of ships and platforms. */
    public static final List<Variable> BODIES =
            List.of(BODY_CORNERS, BODY_FORCE_X, BODY_FORCE_Y, BODY_TORQUE, BODY_OUTLINE_X, BODY_OUTLINE_Y);

    public static final Variable CELL_CONCENTRATION =
            cell("concentration", "1", "sea_ice_area_fraction", "share of the cell's sea that ice covers");
    public static final Variable CELL_LAND_FRACTION =
            cell("land_fraction", "1", "land_area_fraction", "share of the cell that is land");
    public static final Variable CELL_THICKNESS =
            cell("thickness", "m", "sea_ice_thickness", "mean thickness of the ice itself");
    public static final Variable CELL_U =
            cell("u", "m s-1", "sea_ice_x_velocity", "mass-weighted true velocity along x");
    public static final Variable CELL_V =
            cell("v", "m s-1", "sea_ice_y_velocity", "mass-weighted true velocity along y");
    public static final Variable CELL_DIVERGENCE =
            cell("divergence", "s-1", "divergence_of_sea_ice_velocity", "divergence");
    public static final Variable CELL_SHEAR =
            cell("shear", "s-1", "", "shear rate, the difference of the principal strain rates");
    public static final Variable CELL_STRESS_XX =
            cell("stress_xx", "Pa", "", "normal stress along x, tension positive");
    public static final Variable CELL_STRESS_YY =
            cell("stress_yy", "Pa", "", "normal stress along y, tension positive");
    public static final Variable CELL_STRESS_XY = cell("stress_xy", "Pa", "", "shear stress");
    public static final Variable CELL_STRENGTH = cell("strength", "Pa", "", "size of the yield curve");
    public static final Variable CELL_WATER_TEMPERATURE =
            cell("water_temperature", "K", "sea_surface_temperature", "temperature of the mixed layer");
    public static final Variable CELL_OCEAN_STRESS_X =
            cell("ocean_stress_x", "Pa", "", "stress of the ice on the water along x, over the cell's sea");
    public static final Variable CELL_OCEAN_STRESS_Y =
            cell("ocean_stress_y", "Pa", "", "stress of the ice on the water along y, over the cell's sea");
    public static final Variable CELL_WIND_STRESS_X =
            cell("wind_stress_x", "Pa", "", "stress of the air on the ice along x, over the cell's sea");
    public static final Variable CELL_WIND_STRESS_Y =
            cell("wind_stress_y", "Pa", "", "stress of the air on the ice along y, over the cell's sea");
    public static final Variable CELL_OCEAN_HEAT_FLUX =
            cell("ocean_heat_flux", "W m-2", "", "heat that the ice gives the mixed layer, over the cell's sea");
    public static final Variable CELL_FRESH_WATER_FLUX = cell(
            "fresh_water_flux",
            "kg m-2 s-1",
            "water_flux_into_sea_water_due_to_sea_ice_thermodynamics",
            "ice that melts less ice that forms, over the cell's sea");
    public static final Variable CELL_TRACER = cell("tracer", "1", "", "value of the tracer");
    public static final Variable CELL_ELEVATION =
            cell("elevation", "m", "sea_surface_height_above_mean_sea_level", "elevation of the sea's surface");
    public static final Variable CELL_WATER_U = cell("u", "m s-1", "sea_water_x_velocity", "true current along x");
    public static final Variable CELL_WATER_V = cell("v", "m s-1", "sea_water_y_velocity", "true current along y");
    public static final Variable CELL_M2_AMPLITUDE =
            cell("m2_amplitude", "m", "", "amplitude of M2, fitted up to this time");
    public static final Variable CELL_M2_PHASE =
            cell("m2_phase", "degree", "", "Greenwich phase lag of M2, fitted up to this time");
    public static final Variable CELL_S2_AMPLITUDE =
            cell("s2_amplitude", "m", "", "amplitude of S2, fitted up to this time");
    public static final Variable CELL_S2_PHASE =
            cell("s2_phase", "degree", "", "Greenwich phase lag of S2, fitted up to this time");
    public static final Variable CELL_N2_AMPLITUDE =
            cell("n2_amplitude", "m", "", "amplitude of N2, fitted up to this time");
    public static final Variable CELL_N2_PHASE =
            cell("n2_phase", "degree", "", "Greenwich phase lag of N2, fitted up to this time");
    public static final Variable CELL_K2_AMPLITUDE =
            cell("k2_amplitude", "m", "", "amplitude of K2, fitted up to this time");
    public static final Variable CELL_K2_PHASE =
            cell("k2_phase", "degree", "", "Greenwich phase lag of K2, fitted up to this time");
    public static final Variable CELL_K1_AMPLITUDE =
            cell("k1_amplitude", "m", "", "amplitude of K1, fitted up to this time");
    public static final Variable CELL_K1_PHASE =
            cell("k1_phase", "degree", "", "Greenwich phase lag of K1, fitted up to this time");
    public static final Variable CELL_O1_AMPLITUDE =
            cell("o1_amplitude", "m", "", "amplitude of O1, fitted up to this time");
    public static final Variable CELL_O1_PHASE =
            cell("o1_phase", "degree", "", "Greenwich phase lag of O1, fitted up to this time");
    public static final Variable CELL_P1_AMPLITUDE =
            cell("p1_amplitude", "m", "", "amplitude of P1, fitted up to this time");
    public static final Variable CELL_P1_PHASE =
            cell("p1_phase", "degree", "", "Greenwich phase lag of P1, fitted up to this time");
    public static final Variable CELL_Q1_AMPLITUDE =
            cell("q1_amplitude", "m", "", "amplitude of Q1, fitted up to this time");
    public static final Variable CELL_Q1_PHASE =
            cell("q1_phase", "degree", "", "Greenwich phase lag of Q1, fitted up to this time");

    /** What a variable has one value for, at each time. */
    public enum Over {
        PARTICLE,
        CORNER,
        RIDGE,
        LEAD,
        BODY,
        BODY_CORNER,
        CELL
    }

    private static Variable particle(String name, String units, String standardName, String longName) {
        return new Variable(Over.PARTICLE, name, units, standardName, longName);
    }

    private static Variable corner(String name, String units, String standardName, String longName) {
        return new Variable(Over.CORNER, name, units, standardName, longName);
    }

    private static Variable ridge(String name, String units, String standardName, String longName) {
        return new Variable(Over.RIDGE, name, units, standardName, longName);
    }

    private static Variable lead(String name, String units, String standardName, String longName) {
        return new Variable(Over.LEAD, name, units, standardName, longName);
    }

    private static Variable cell(String name, String units, String standardName, String longName) {
        return new Variable(Over.CELL, name, units, standardName, longName);
    }

    public boolean isInteger() {
        return units.equals(INDEX);
    }

    /** Two variables are the same if they have the same place in the files. A release may reword a description. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Variable variable && compareTo(variable) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * over.name().hashCode() + fileName.hashCode();
    }

    @Override
    public int compareTo(Variable other) {
        return ORDER.compare(this, other);
    }
}
