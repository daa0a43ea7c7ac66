package org.nilas.geo.crs;

import java.util.Map;

/**
 * A map projection with every parameter explicit, so that no library's defaults apply. {@link DefinitionBuilder} makes one.
 *
 * @param values every parameter of the method, except that it has a latitude of true scale or a scale factor, and never both
 * @param unit the length of one unit of the axes, m
 * @param shiftedDatum whether its datum is known to differ from WGS 84 by more than a few metres
 */
public record ProjectionDefinition(
        ProjectionMethod method,
        Map<Parameter, Double> values,
        Ellipsoid ellipsoid,
        double unit,
        boolean shiftedDatum) {
    double get(Parameter parameter) {
        return values.getOrDefault(parameter, parameter.neutral());
    }

    boolean has(Parameter parameter) {
        return values.containsKey(parameter);
    }

    /** The same map with another unit on its axes, m. */
    public ProjectionDefinition withUnit(double metres) {
        return new ProjectionDefinition(method, values, ellipsoid, metres, shiftedDatum);
    }
}
