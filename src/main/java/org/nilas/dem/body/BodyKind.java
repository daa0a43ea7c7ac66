package org.nilas.dem.body;

import java.util.List;

/** How a body moves. Every kind receives the loads of its contacts. The store keeps the kinds in this order. */
public enum BodyKind {
    /** A floe: its loads move it, and ridging may cut it. */
    FREE,
    /** A {@link Structure}, which follows its track whatever its loads. Every rank holds them all. */
    TRACKED,
    /** A convex piece of land or wall. Every rank holds them all. */
    STILL;

    private static final List<BodyKind> ALL = List.of(values());

    static BodyKind of(int ordinal) {
        return ALL.get(ordinal);
    }
}
