package org.nilas.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.nilas.dem.Floe;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** A periodic honeycomb of floes. bench/floes.py gives LAMMPS the same one. */
final class Hexagons {
    /** Between centres, m. */
    static final double SPACING = 1000;

    /** Between rows, m. */
    static final double RISE = SPACING * Math.sqrt(3) / 2;

    /** The overlap of neighbours, as a share of the spacing. */
    private static final double SQUEEZE = 0.002;

    /** The most that each starts with along an axis, m/s. */
    private static final double JITTER = 0.01;

    private Hexagons() {}

    /** With an even number along each side. */
    static List<Floe> honeycomb(int across) {
        double radius = SPACING * (1 + SQUEEZE) / Math.sqrt(3);
        Outline outline = Outline.of(ConvexPolygon.of(IntStream.range(0, 6)
                .mapToObj(corner ->
                        Vector.heading(Math.PI / 6 + corner * Math.PI / 3).times(radius))
                .toList()));
        Random dice = new Random(1);
        List<Floe> floes = new ArrayList<>();
        for (int row = 0; row < across; row++) {
            for (int column = 0; column < across; column++) {
                Vector centre = new Vector((column + 0.25 + row % 2 * 0.5) * SPACING, (row + 0.5) * RISE);
                floes.add(new Floe(
                        outline,
                        centre,
                        1,
                        new Vector(dice.nextDouble(-JITTER, JITTER), dice.nextDouble(-JITTER, JITTER)),
                        0));
            }
        }
        return floes;
    }
}
