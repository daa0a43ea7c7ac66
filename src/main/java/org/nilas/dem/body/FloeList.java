package org.nilas.dem.body;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;
import org.nilas.particles.Rows;

/** An unchangeable list of floes in flat arrays, a quarter of the size of their objects. Each floe is made anew when it is asked for. */
public final class FloeList extends AbstractList<Floe> implements RandomAccess {
    /** Position, thickness, velocity and spin. Each part then has the number of its corners, a spare value, and the corners. */
    private static final int HEAD = 6;

    private final List<Block> blocks;

    /** The index of each block's first floe, and then the size. */
    private final int[] firsts;

    /** The values of some floes, and where each floe's begin. */
    private record Block(double[] values, int[] starts) {
        static Block of(List<Floe> floes) {
            Packer values = new Packer();
            int[] starts = new int[floes.size() + 1];
            for (int index = 0; index < floes.size(); index++) {
                Floe floe = floes.get(index);
                values.add(floe.position()).add(floe.velocity()).add(floe.thickness(), floe.spin());
                for (ConvexPolygon part : floe.outline().parts()) {
                    values.add(part.size(), 0);
                    for (int corner = 0; corner < part.size(); corner++) {
                        values.add(part.corner(corner));
                    }
                }
                starts[index + 1] = values.size();
            }
            return new Block(values.toArray(), starts);
        }

        int size() {
            return starts.length - 1;
        }

        Floe get(int index) {
            int at = starts[index];
            List<ConvexPolygon> parts = new ArrayList<>(1);
            for (int part = at + HEAD; part < starts[index + 1]; part += 2 + 2 * (int) values[part]) {
                parts.add(ConvexPolygon.of(values, part / 2 + 1, (int) values[part]));
            }
            return new Floe(
                    new Outline(parts),
                    Vector.at(values, at / 2),
                    values[at + 4],
                    Vector.at(values, at / 2 + 1),
                    values[at + 5]);
        }
    }

    /** Makes some batches of floes on all cores, and joins them in order. */
    public FloeList(int batches, IntFunction<List<Floe>> batch) {
        blocks = IntStream.range(0, batches)
                .parallel()
                .mapToObj(index -> Block.of(batch.apply(index)))
                .filter(block -> block.size() > 0)
                .toList();
        firsts = Rows.starts(blocks.stream().mapToDouble(Block::size).toArray());
    }

    @Override
    public int size() {
        return firsts[blocks.size()];
    }

    @Override
    public Floe get(int index) {
        int found = Arrays.binarySearch(firsts, Objects.checkIndex(index, size()));
        int block = found >= 0 ? found : -found - 2;
        return blocks.get(block).get(index - firsts[block]);
    }
}
