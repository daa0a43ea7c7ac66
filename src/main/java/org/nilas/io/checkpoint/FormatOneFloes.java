package org.nilas.io.checkpoint;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * The part of {@link FormatOne} that reads floes. Format 1 held a record for each floe, in id order, in the array "floes", and the
 * lengths of its blocks in "floe_blocks". A record and each list in it begin with their length. Only a few blocks are in memory
 * at a time, since millions of floes take gigabytes.
 */
final class FormatOneFloes {
    /** A read of the store's arrays spans at most three blocks. */
    private static final int CACHED_BLOCKS = 4;

    private static final int BOND_WIDTH = 12;
    private static final String PARTS = "bodyParts";
    private static final String PAIRS = "ownedPairs";
    private static final String FACES = "leadFaces";

    /** The arrays of lists, which exist even if every list is empty. */
    private static final List<String> PAIR_AND_FACE_FIELDS = List.of(
            PAIRS + ".partner",
            PAIRS + ".contactStates",
            PAIRS + ".loads",
            PAIRS + ".records",
            PAIRS + ".bonds",
            FACES + ".leadPartner",
            FACES + ".leadEnds");

    private final double time;
    private final LoadingCache<Integer, Map<String, double[]>> blocks;

    /** For each field, where each block's values begin, and after the last the total. */
    private final Map<String, long[]> starts = new HashMap<>();

    FormatOneFloes(Archive.Saved old, double time) {
        this.time = time;
        double[] lengths = old.read("floe_blocks");
        blocks = CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(CACHED_BLOCKS)
                .build(CacheLoader.from(block -> convert(old.read(
                        "floes", (long) Arrays.stream(lengths, 0, block).sum(), (int) lengths[block]))));
        for (int block = 0; block < lengths.length; block++) {
            for (Map.Entry<String, double[]> field : blocks.getUnchecked(block).entrySet()) {
                long[] ends = starts.computeIfAbsent(field.getKey(), key -> new long[lengths.length + 1]);
                ends[block + 1] = ends[block] + field.getValue().length;
            }
        }
    }

    int count() {
        return (int) Longs.max(starts.getOrDefault("id", new long[1]));
    }

    /** The arrays of the store "floes". */
    Map<String, FormatOne.View> views() {
        Map<String, FormatOne.View> views = new HashMap<>();
        starts.forEach((field, offsets) -> views.put(
                "floes." + field,
                new FormatOne.View(Longs.max(offsets), (first, count) -> read(field, offsets, first, count))));
        return views;
    }

    private double[] read(String field, long[] offsets, long first, int count) {
        double[] values = new double[count];
        for (int block = 0; block + 1 < offsets.length; block++) {
            long from = Math.max(first, offsets[block]);
            long to = Math.min(first + count, offsets[block + 1]);
            if (from < to) {
                System.arraycopy(
                        Objects.requireNonNull(blocks.getUnchecked(block).get(field)),
                        (int) (from - offsets[block]),
                        values,
                        (int) (from - first),
                        (int) (to - from));
            }
        }
        return values;
    }

    private Map<String, double[]> convert(double[] block) {
        Map<String, Packer> fields = new HashMap<>();
        Function<String, Packer> out = field -> fields.computeIfAbsent(field, key -> new Packer());
        PAIR_AND_FACE_FIELDS.forEach(field -> fields.put(field, new Packer()));
        for (Unpacker records = new Unpacker(block); records.hasMore(); ) {
            Unpacker in = new Unpacker(records.array());
            out.apply("id").add(in.number());
            // The floe's weight in load balancing, which is now counted again.
            in.number();
            convertOutline(in, out);
            for (String field : List.of("position", "velocity", "heading", "centroidShift", "firstArm", "secondArm")) {
                out.apply(field).add(in.vector());
            }
            for (String field :
                    List.of("angle", "spin", "mass", "size", "thickness", "radius", "minimumArea", "present")) {
                out.apply(field).add(in.number());
            }
            // Every floe was free, and had been there from the start.
            out.apply("kind").add(0);
            out.apply("age").add(time);
            convertList(in, out.apply(PAIRS), () -> convertPair(in, out));
            convertList(in, out.apply(FACES), () -> {
                out.apply(FACES + ".leadPartner").add(in.number());
                out.apply(FACES + ".leadEnds").add(in.vector(), in.vector(), in.vector(), in.vector());
            });
            convertColumn(in.array(), out);
        }
        return Map.copyOf(Maps.transformValues(fields, Packer::toArray));
    }

    private static void convertList(Unpacker in, Packer lengths, Runnable convertItem) {
        int length = in.integer();
        lengths.add(length);
        IntStream.range(0, length).forEach(item -> convertItem.run());
    }

    /** The corners of each part, and then the most corners that each may have. A ring now ends with its first corner again. */
    private static void convertOutline(Unpacker in, Function<String, Packer> out) {
        double[][] rings = new double[in.integer()][];
        Arrays.setAll(
                rings,
                part -> DoubleStream.generate(in::number)
                        .limit(2L * in.integer())
                        .toArray());
        double[] rooms = in.array();
        out.apply(PARTS).add(rings.length);
        for (int part = 0; part < rings.length; part++) {
            double[] ring = rings[part];
            out.apply(PARTS + ".cornerCount").add(ring.length / 2.0);
            out.apply(PARTS + ".partCorners").add(rooms[part] + 1);
            out.apply(PARTS + ".partCorners.corners")
                    .add(Arrays.copyOf(Doubles.concat(ring, Arrays.copyOf(ring, 2)), 2 * ((int) rooms[part] + 1)));
        }
    }

    private static void convertPair(Unpacker in, Function<String, Packer> out) {
        out.apply(PAIRS + ".partner").add(in.number());
        out.apply(PAIRS + ".contactStates").add(in.number(), in.number(), in.number(), 0);
        Vector force = in.vector();
        double firstTorque = in.number();
        double secondTorque = in.number();
        double stabilityNumber = in.number();
        out.apply(PAIRS + ".loads")
                .add(force)
                .add(firstTorque, stabilityNumber)
                .add(Vector.ZERO.minus(force))
                .add(secondTorque, stabilityNumber);
        out.apply(PAIRS + ".records").add(in.array());
        out.apply(PAIRS + ".bonds").add(Arrays.copyOf(in.array(), BOND_WIDTH));
    }

    /** The column, the masses grown and melted, and the heat. It is empty without thermodynamics. */
    private static void convertColumn(double[] values, Function<String, Packer> out) {
        if (values.length > 0) {
            int width = values.length - 3;
            out.apply("columns").add(Arrays.copyOf(values, width));
            out.apply("growth").add(values[width], values[width + 1]);
            out.apply("heat").add(values[width + 2]);
        }
    }
}
