package org.nilas.dem.body;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.forcing.Environment;
import org.nilas.parallel.Communicator;
import org.nilas.particles.Rows;

/** The means and extremes of the first floes, over all ranks. They do not depend on how the ranks share the floes. */
public final class PackSummary {
    /** Means are summed in whole multiples of the largest term over this, which no order of summing can change. */
    private static final double QUANTA = 1 << 26;

    /** How many floes there are, and the id of this rank's first. */
    public final int count;

    public final int firstId;

    /** On the map, m². */
    public final Spread area;

    public final Spread trueArea;
    public final Spread radius;
    public final Spread thickness;

    /** Of a floe's fastest point, m/s. */
    public final Spread speed;

    /** Of a floe's part that has the most. */
    public final Spread corners;

    /** With no floes the least is infinite, the most is 0, and the mean is NaN. */
    public record Spread(double least, double mean, double most) {}

    public PackSummary(List<Floe> floes, Environment environment, Communicator world) {
        int[] firsts = Rows.starts(Doubles.concat(world.allGather(floes.size())));
        firstId = firsts[world.rank()];
        count = firsts[world.size()];
        double[][] values = new double[6][floes.size()];
        IntStream.range(0, floes.size()).parallel().forEach(index -> {
            Floe floe = floes.get(index);
            values[0][index] = floe.outline().area();
            values[1][index] = floe.trueArea(environment);
            values[2][index] = floe.outline().radius();
            values[3][index] = floe.thickness();
            values[4][index] = floe.velocity().length() + Math.abs(floe.spin()) * values[2][index];
            values[5][index] = floe.outline().mostCorners();
        });
        area = spread(values[0], world);
        trueArea = spread(values[1], world);
        radius = spread(values[2], world);
        thickness = spread(values[3], world);
        speed = spread(values[4], world);
        corners = spread(values[5], world);
    }

    private Spread spread(double[] values, Communicator world) {
        DoubleSummaryStatistics own = Arrays.stream(values).summaryStatistics();
        double[] ends = world.max(-own.getMin(), Math.max(0, own.getMax()));
        double quantum = ends[1] / QUANTA;
        double quanta = world.sum(Arrays.stream(values)
                .map(value -> Math.rint(value / quantum))
                .sum())[0];
        return new Spread(-ends[0], quanta / count * quantum, ends[1]);
    }
}
