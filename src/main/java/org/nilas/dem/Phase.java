package org.nilas.dem;

import java.util.Locale;

/** The rows of the table of time by phase. */
enum Phase {
    NEIGHBORS,
    CONTACTS,
    MOTION,
    RIDGING,
    FORCING,
    HALO,
    DIVISION;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
