package org.nilas.continuum;

import java.util.OptionalInt;
import org.nilas.physics.rheology.Rheology;

/**
 * The parameters of a continuum model of the ice.
 *
 * @param density of the ice, kg/m³
 * @param noSlip whether coasts and walls hold the ice that touches them
 * @param geostrophic whether the sea's surface is tilted to balance the Coriolis force on the current
 * @param substeps of the stress in each step; absent to choose the number from the rheology
 */
public record ContinuumParameters(
        double density, Rheology rheology, boolean noSlip, boolean geostrophic, OptionalInt substeps) {}
