package org.nilas.fault;

import java.util.Locale;

/** Input size limits, checked before memory is allocated. A test checks the manual against them. */
public enum Limit {
    FLOES(1e8, "floes", "Use a coarser domain.resolution."),
    PARTICLES(5e8, "particles", "Use a coarser domain.resolution, or fewer particles in each cell."),
    CELLS(5e7, "cells", "Use a coarser one."),
    FRAMES(1e6, "frames", "Lengthen output.every."),
    STEPS(1e12, "steps", "Lengthen the step, or soften the ice."),
    FLOE_VERTICES(2e4, "vertices in one floe", "Simplify its outline."),
    VERTICES(2e7, "vertices in one file", "Simplify it, or cut it down to the domain."),
    GRID_POINTS(2.5e8, "points in one slice or image", "Cut it down to the domain."),
    IMAGE_EDGES(5e6, "pixel edges between labels", "Remove its specks, or make it coarser."),
    FILES(1e5, "files for one field", "Narrow the pattern."),
    FILE_BYTES(1e9, "bytes in a table, image or file of polygons", "Cut it down."),
    CASE_BYTES(1e6, "bytes in a case file", "Check that it is the case, and keep data in files of its own."),
    FORMULA_CHARACTERS(2000, "characters in a formula", "Name its parts under [define]."),
    FORMULA_OPERATIONS(1e4, "operations in a formula", "Give the field as a file."),
    FORMULA_DEPTH(250, "levels of nesting in a formula", "Give the field as a file.");

    private final long most;
    private final String things;
    private final String remedy;

    Limit(double most, String things, String remedy) {
        this.most = (long) most;
        this.things = things;
        this.remedy = remedy;
    }

    public long most() {
        return most;
    }

    /** What is counted, as the manual names it. */
    public String things() {
        return things;
    }

    /** Throws if {@code count} exceeds the limit. {@code subject} begins the message, as in "wind.nc has". */
    public void check(String subject, double count) {
        if (!(count <= most)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    count < 1e15 ? "%s %,.0f %s, and the limit is %,d. %s" : "%s %.1e %s, and the limit is %,d. %s",
                    subject,
                    count,
                    things,
                    most,
                    remedy));
        }
    }

    /** Throws if a lower bound on the memory needed exceeds Java's heap. The remedy is a coarser domain. */
    public static void checkMemory(String subject, double leastBytes) {
        checkMemory(subject, leastBytes, "domain.resolution");
    }

    /** The same, where the key {@code resolution} sets the size. */
    public static void checkMemory(String subject, double leastBytes, String resolution) {
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (leastBytes > heap) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s would need at least %.1f GB, and Java has %.1f GB. "
                            + "Use a coarser %s, or raise the limit: NILAS_JAVA_OPTIONS=-Xmx64g.",
                    subject,
                    leastBytes / 1e9,
                    heap / 1e9,
                    resolution));
        }
    }
}
