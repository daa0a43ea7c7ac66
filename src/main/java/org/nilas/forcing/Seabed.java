package org.nilas.forcing;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.fault.InputException;
import org.nilas.geometry.Grid;

/**
 * The dry friction of keels on the sea bed, after Lemieux et al. (2015): Tb = k2 max(0, V − A d / k1) exp(−20 (1 − A)), Pa, for ice of
 * mean thickness V and concentration A in water of depth d. Kernel: kernels/forcing/seabed.cl.
 */
public final class Seabed {
    /** The depth at each node of the forcing grid. */
    static final Field FIELD =
            Field.of("seabed", Element.REAL).with("depth", "m", 1).paddedTo(2);

    /** No keel reaches deeper, m. */
    private static final double DEEPEST_KEEL = 30;

    /** k1, the depth of the keels over the thickness. */
    private static final double KEEL_RATIO = 7.5;

    /** k2, N/m³. */
    private static final double FRICTION = 15;

    private static final double DECAY = 20;

    private Seabed() {}

    /** Tb, Pa. */
    public static double stress(double meanThickness, double concentration, double depth) {
        double cover = Math.min(concentration, 1);
        double excess = meanThickness - cover * depth / KEEL_RATIO;
        return depth < DEEPEST_KEEL && excess > 0 ? FRICTION * excess * Math.exp(-DECAY * (1 - cover)) : 0;
    }

    /** The share of a speed that is left after friction has taken some of it. So friction can stop ice, but never reverse it. */
    public static double shareLeft(double speed, double taken) {
        return taken == 0 ? 1 : speed > taken ? 1 - taken / speed : 0;
    }

    /** Two values for each node: the depth, which is 0 on land, and padding. */
    static double[] depths(ScalarField depth, Domain domain, Grid grid, Instant start) {
        InitialField given = new InitialField(depth, domain, start, InitialField.Gaps.NEAREST);
        double[] values = new double[2 * grid.nodes()];
        IntStream.range(0, grid.nodes())
                .parallel()
                .forEach(node -> values[2 * node] =
                        Math.max(0, given.at(grid.node(node), metres -> metres < 12_000, "No sea is so deep.")));
        if (Arrays.stream(values).allMatch(metres -> metres == 0)) {
            throw new InputException(
                    depth.origin() + " is nowhere more than 0 m. Give the depth as positive downward.");
        }
        return values;
    }

    static Constants define(Constants constants, boolean grounding) {
        return constants
                .flag("GROUNDING", grounding)
                .real("DEEPEST_KEEL", DEEPEST_KEEL)
                .real("KEEL_RATIO", KEEL_RATIO)
                .real("BED_FRICTION", FRICTION)
                .real("BED_DECAY", DECAY);
    }
}
