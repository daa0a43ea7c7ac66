package org.nilas.model;

import java.util.Map;

/**
 * The values at a station at one time. Properties of the ice are NaN where there is no ice.
 *
 * @param temperatures of the ice's layers from the top down, K
 */
public record Reading(Map<Total, Double> values, double[] temperatures) {}
