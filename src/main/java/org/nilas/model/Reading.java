package org.nilas.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The values at a station at one time. Properties of the ice are NaN where there is no ice.
 *
 * @param temperatures of the ice's layers from the top down, K
 */
public record Reading(Map<Total, Double> values, double[] temperatures) {
    /** Interpolates toward a later reading. If ice came or went between them, it is the nearer of the two. */
    public Reading toward(Reading later, double share) {
        Map<Total, Double> between = new EnumMap<>(Total.class);
        values.forEach((total, value) ->
                between.put(total, value + (later.values.getOrDefault(total, Double.NaN) - value) * share));
        boolean alike = temperatures.length == later.temperatures.length
                && values.keySet().equals(later.values.keySet())
                && values.entrySet().stream()
                        .allMatch(entry -> entry.getValue().isNaN()
                                == later.values
                                        .getOrDefault(entry.getKey(), Double.NaN)
                                        .isNaN());
        if (!alike) {
            return share < 0.5 ? this : later;
        }
        return new Reading(
                between,
                IntStream.range(0, temperatures.length)
                        .mapToDouble(layer ->
                                temperatures[layer] + (later.temperatures[layer] - temperatures[layer]) * share)
                        .toArray());
    }
}
