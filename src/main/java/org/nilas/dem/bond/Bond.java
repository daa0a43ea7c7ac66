package org.nilas.dem.bond;

import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Vector;

/** The bond of one pair, or its wait to freeze, as a reference method reads and writes it. Kernels: kernels/dem/bond/bond.cl. */
public record Bond(RealArray bonds, int row) {
    private static final int SECOND_ENDS = 4;
    private static final int INTACT = 8;
    private static final int SPAN = 10;
    private static final int STILL_TIME = 11;

    public static Field field(double typicalSize) {
        return Field.of("bonds", Element.DOUBLE)
                .withArray("firstEnds", 4, "m", typicalSize)
                .withArray("secondEnds", 4, "m", typicalSize)
                .withCount("intact[0]")
                .withCount("intact[1]")
                .with("span", "m", typicalSize)
                .with("stillTime", "s", 1);
    }

    /** The numbers of a bond's row, once its floes have changed places. */
    public static double[] reversed(double[] row) {
        return IntStream.of(6, 7, 4, 5, 2, 3, 0, 1, INTACT + 1, INTACT, SPAN, STILL_TIME)
                .mapToDouble(index -> row[index])
                .toArray();
    }

    public boolean exists() {
        return span() > 0;
    }

    /** One of the two ends of the face, in the axes that the first floe had before any ridging. */
    public Vector firstEnd(int end) {
        return bonds.vector(row, 2 * end);
    }

    /** The same for the second floe, or on the map for land. */
    public Vector secondEnd(int end) {
        return bonds.vector(row, SECOND_ENDS + 2 * end);
    }

    void freezeEnd(int end, Vector first, Vector second) {
        bonds.set(row, 2 * end, first);
        bonds.set(row, SECOND_ENDS + 2 * end, second);
        bonds.set(row, INTACT + end, 1);
    }

    boolean isIntact(int end) {
        return bonds.get(row, INTACT + end) != 0;
    }

    public void breakEnd(int end) {
        bonds.set(row, INTACT + end, 0);
    }

    /** L, the sum of the centroids' distances to the face, m; 0 when there is no bond. */
    double span() {
        return bonds.get(row, SPAN);
    }

    void setSpan(double span) {
        bonds.set(row, SPAN, span);
    }

    /** How long the contact has been still, s. */
    double stillTime() {
        return bonds.get(row, STILL_TIME);
    }

    void setStillTime(double seconds) {
        bonds.set(row, STILL_TIME, seconds);
    }
}
