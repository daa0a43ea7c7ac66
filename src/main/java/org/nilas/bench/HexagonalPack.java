package org.nilas.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.nilas.dem.body.Floe;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** A periodic hexagonal lattice of floes. bench/floes.py builds the same one for LAMMPS. */
final class HexagonalPack {
    /** The distance between floe centres, m. */
    static final double SPACING = 1000;

    /** The distance between rows, m. */
    static final double ROW_SPACING = SPACING * Math.sqrt(3) / 2;

    /** The overlap of neighbours, as a fraction of the spacing. */
    private static final double OVERLAP = 0.002;

    /** The maximum initial velocity component, m/s. */
    private static final double JITTER = 0.01;

    private HexagonalPack() {}

    /** {@code across} is the number of floes along each side, and must be even. */
    static List<Floe> honeycomb(int across) {
        double radius = SPACING * (1 + OVERLAP) / Math.sqrt(3);
        Outline outline = Outline.of(ConvexPolygon.of(IntStream.range(0, 6)
                .mapToObj(corner ->
                        Vector.heading(Math.PI / 6 + corner * Math.PI / 3).times(radius))
                .toList()));
        Random rng = new Random(1);
        List<Floe> floes = new ArrayList<>();
        for (int row = 0; row < across; row++) {
            for (int column = 0; column < across; column++) {
                Vector centre = new Vector((column + 0.25 + row % 2 * 0.5) * SPACING, (row + 0.5) * ROW_SPACING);
                floes.add(new Floe(
                        outline,
                        centre,
                        1,
                        new Vector(rng.nextDouble(-JITTER, JITTER), rng.nextDouble(-JITTER, JITTER)),
                        0));
            }
        }
        return floes;
    }
}
