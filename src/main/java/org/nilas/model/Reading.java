package org.nilas.model;

import java.util.Map;

/**
 * What a station sees at one time. A quantity is NaN where there is no ice to have it.
 *
 * @param temperatures of the ice's layers from the top down, K
 */
public record Reading(Map<Total, Double> values, double[] temperatures) {}
