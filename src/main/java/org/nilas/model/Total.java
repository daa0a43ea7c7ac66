package org.nilas.model;

import java.util.Locale;

/** A sum over the whole domain: a column of series.csv. */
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
    DEEPEST_OVERLAP("");

    private final String unit;

    Total(String unit) {
        this.unit = unit;
    }

    public String unit() {
        return unit;
    }

    public String columnName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
