package org.nilas.model;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A number that a run reports against time: a column of series.csv or of stations.csv. */
public enum Total {
    ICE_MASS("kg"),
    KINETIC_ENERGY("J"),
    ELASTIC_ENERGY("J"),
    OUTFLOW_MASS("kg"),
    ICE_AREA("m²"),
    PARTICLES(""),
    CONTACTS(""),
    RIDGES(""),
    BONDS(""),
    LEADS(""),
    RIDGE_LENGTH("m"),
    LEAD_LENGTH("m"),
    LEAD_AREA("m²"),
    DEEPEST_OVERLAP(""),
    INFLOW_MASS("kg"),
    GROWN_MASS("kg"),
    MELTED_MASS("kg"),
    NEW_ICE_MASS("kg"),
    ICE_ENERGY("J"),
    HEAT_INPUT("J"),
    HEAT_FROM_WATER("J"),
    WATER_HEAT("J"),
    WATER_HEAT_INPUT("J"),
    ICE_EXTENT("m²"),
    THICKNESS("m"),
    CONCENTRATION(""),
    U("m/s"),
    V("m/s"),
    RESIDUAL(""),
    SNOW("m"),
    SURFACE_TEMPERATURE("K"),
    SHORTWAVE_FLUX("W/m²"),
    LONGWAVE_FLUX("W/m²"),
    SENSIBLE_FLUX("W/m²"),
    LATENT_FLUX("W/m²"),
    NET_FLUX("W/m²"),
    CONDUCTIVE_FLUX("W/m²"),
    OCEAN_FLUX("W/m²"),
    ELEVATION("m"),
    WATER_VOLUME("m³"),
    WATER_ENERGY("J"),
    TRACER_AREA("m²"),
    AREA_ERROR(""),
    SOFTENED_CONTACTS("");

    private final String unit;

    Total(String unit) {
        this.unit = unit;
    }

    /** The mass of the ice, minus all its gains and plus all its losses, kg. It is conserved. */
    public static double massBudget(Map<Total, Double> totals) {
        ToDoubleFunction<Total> term = total -> totals.getOrDefault(total, 0.0);
        return Stream.of(ICE_MASS, OUTFLOW_MASS, MELTED_MASS).mapToDouble(term).sum()
                - Stream.of(INFLOW_MASS, GROWN_MASS, NEW_ICE_MASS)
                        .mapToDouble(term)
                        .sum();
    }

    public boolean isCount() {
        return EnumSet.of(PARTICLES, CONTACTS, RIDGES, BONDS, LEADS, SOFTENED_CONTACTS)
                .contains(this);
    }

    public String unit() {
        return unit;
    }

    public String columnName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
