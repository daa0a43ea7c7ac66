package org.nilas.dem.diagnostics;

import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.parallel.Packer;
import org.nilas.particles.Rows;

/**
 * A table of a frame in which each floe has any number of lines, such as its corners or its ridges.
 *
 * @param width how many numbers a line has
 */
record FrameList(String name, int width) {
    private static final String VALUES = "values";

    /** The rows that a thread takes at a time. */
    private static final int BATCH = 512;

    /** Adds to the rows of some floes the lines that a function gives for each row. It is called from any thread. */
    void addTo(Rows rows, ObjIntConsumer<Packer> linesOfRow) {
        double[] lengths = new double[rows.count()];
        double[] all = Doubles.concat(IntStream.range(0, (rows.count() + BATCH - 1) / BATCH)
                .parallel()
                .mapToObj(batch -> {
                    Packer lines = new Packer();
                    for (int row = batch * BATCH; row < Math.min(rows.count(), (batch + 1) * BATCH); row++) {
                        int before = lines.size();
                        linesOfRow.accept(lines, row);
                        lengths[row] = (double) (lines.size() - before) / width;
                    }
                    return lines.toArray();
                })
                .toArray(double[][]::new));
        rows.putList(name, lengths, new Rows(all.length / width).put(VALUES, all));
    }

    /** All the lines, one after another. */
    double[] values(Rows rows) {
        return rows.list(name).get(VALUES);
    }

    /** Gives each of some variables one of the numbers of every line. */
    void write(Rows rows, List<Variable> variables, Map<Variable, double[]> part) {
        double[] values = values(rows);
        for (int column = 0; column < width; column++) {
            double[] own = new double[values.length / width];
            for (int line = 0; line < own.length; line++) {
                own[line] = values[line * width + column];
            }
            part.put(variables.get(column), own);
        }
    }

    /** Adds the line of a ridge or a lead. The other body's id is −1 unless it is a floe. */
    static void addFeature(Packer lines, int first, int second, Vector middle, Vector along, double width) {
        lines.add(first, second)
                .add(middle)
                .add(along.length(), width, (Math.atan2(along.y(), along.x()) + Math.PI) % Math.PI);
    }
}
