package org.nilas.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.nilas.model.ChunkCodec;
import org.nilas.model.FrameSink;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/**
 * What one block of ids adds to a frame, and the message that takes it to the root.
 *
 * @param sums its terms of the totals
 * @param summary what else the method wants of it on the root
 */
record FramePart(Map<Variable, double[]> values, Map<Total, Double> sums, List<double[]> summary) {
    /** If {@code compressing}, the chunks of the file that a variable's values fill go compressed, and only the ends go as they are. */
    double[] encode(ToLongFunction<Variable.Over> first, boolean compressing) {
        Packer message = new Packer();
        values.entrySet().parallelStream()
                .map(entry -> encode(entry.getKey(), entry.getValue(), first, compressing))
                .forEachOrdered(message::add);
        sums.values().forEach(message::add);
        summary.forEach(message::addArray);
        return message.toArray();
    }

    private static double[] encode(
            Variable variable, double[] own, ToLongFunction<Variable.Over> first, boolean compressing) {
        int head = compressing
                ? Math.min(own.length, Math.floorMod(-first.applyAsLong(variable.over()), ChunkCodec.LENGTH))
                : own.length;
        int chunks = (own.length - head) / ChunkCodec.LENGTH;
        Packer message = new Packer().addArray(Arrays.copyOf(own, head)).add(chunks);
        for (int chunk = 0; chunk < chunks; chunk++) {
            message.addBytes(
                    ChunkCodec.encode(own, head + chunk * ChunkCodec.LENGTH, ChunkCodec.LENGTH, variable.isInteger()));
        }
        return message.addArray(Arrays.copyOfRange(own, head + chunks * ChunkCodec.LENGTH, own.length))
                .toArray();
    }

    /** Reads the message of a part that has the same variables and totals as this one. */
    void decode(double[] message, FrameSink sink, BiConsumer<Map<Total, Double>, List<double[]>> rest) {
        Unpacker in = new Unpacker(message);
        Map<Variable, double[]> heads = new TreeMap<>();
        Map<Variable, List<byte[]>> chunks = new TreeMap<>();
        Map<Variable, double[]> tails = new TreeMap<>();
        for (Variable variable : values.keySet()) {
            heads.put(variable, in.array());
            chunks.put(
                    variable,
                    IntStream.range(0, in.integer())
                            .mapToObj(chunk -> in.bytes())
                            .toList());
            tails.put(variable, in.array());
        }
        sink.add(heads);
        sink.addCompressed(chunks);
        sink.add(tails);
        Map<Total, Double> theirSums = new EnumMap<>(Total.class);
        sums.keySet().forEach(total -> theirSums.put(total, in.number()));
        List<double[]> theirSummary = new ArrayList<>();
        while (in.hasMore()) {
            theirSummary.add(in.array());
        }
        rest.accept(theirSums, theirSummary);
    }
}
