package org.nilas.dem.body;

import java.util.Locale;

/** The floes' own rows in the table of time by phase. */
public enum Phase {
    CONTACTS,
    MOTION,
    RIDGING,
    /** Leads that freeze, and floes that are born, split or removed. */
    RESHAPING;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
