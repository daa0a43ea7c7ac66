package org.nilas.model;

import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Receives an output frame in parts, so that all its particles need not be in memory at once. */
public interface FrameSink {
    /** A model may save itself the work of a variable that is not wanted. Every rank must give the same answer. */
    default boolean wants(Variable variable) {
        return true;
    }

    /** Appends the next values of some variables. */
    void add(Map<Variable, double[]> part);

    /** Adds variables that are made one at a time, perhaps later and on another thread. What they are made from must not change. */
    default void addDerived(Map<Variable, Supplier<double[]>> makers) {
        new TreeMap<>(makers).forEach((variable, maker) -> add(Map.of(variable, maker.get())));
    }

    /** Whether values are best handed over compressed. Every rank must give the same answer. */
    default boolean compresses() {
        return false;
    }

    /** Appends chunks of {@link ChunkCodec#LENGTH} values. A variable that has any must have been given a multiple of that many so far. */
    default void addCompressed(Map<Variable, List<byte[]>> part) {
        part.forEach((variable, chunks) ->
                chunks.forEach(chunk -> add(Map.of(variable, ChunkCodec.decode(chunk, variable.isInteger())))));
    }

    /** Ends the frame, with its time, its totals and its remaining variables. */
    void finish(Snapshot rest);

    /** A sink that passes on to this one only some variables. */
    default FrameSink only(Predicate<Variable> wanted) {
        FrameSink whole = this;
        return new FrameSink() {
            @Override
            public boolean wants(Variable variable) {
                return wanted.test(variable);
            }

            @Override
            public void add(Map<Variable, double[]> part) {
                whole.add(Map.copyOf(Maps.filterKeys(part, wanted::test)));
            }

            @Override
            public void addDerived(Map<Variable, Supplier<double[]>> makers) {
                whole.addDerived(Map.copyOf(Maps.filterKeys(makers, wanted::test)));
            }

            @Override
            public boolean compresses() {
                return whole.compresses();
            }

            @Override
            public void addCompressed(Map<Variable, List<byte[]>> part) {
                whole.addCompressed(Map.copyOf(Maps.filterKeys(part, wanted::test)));
            }

            @Override
            public void finish(Snapshot rest) {
                whole.finish(new Snapshot(
                        rest.time(), Map.copyOf(Maps.filterKeys(rest.values(), wanted::test)), rest.totals()));
            }
        };
    }

    /** Collects the parts that {@code work} writes to a sink into one snapshot. */
    static Snapshot collect(Consumer<FrameSink> work) {
        Map<Variable, List<double[]>> parts = new TreeMap<>();
        List<Snapshot> ends = new ArrayList<>();
        work.accept(new FrameSink() {
            @Override
            public void add(Map<Variable, double[]> part) {
                part.forEach((variable, more) -> parts.computeIfAbsent(variable, key -> new ArrayList<>())
                        .add(more));
            }

            @Override
            public void finish(Snapshot rest) {
                add(rest.values());
                ends.add(rest);
            }
        });
        Map<Variable, double[]> values = new TreeMap<>();
        parts.forEach((variable, pieces) -> values.put(variable, Doubles.concat(pieces.toArray(double[][]::new))));
        // Only the root is given a frame.
        return ends.isEmpty()
                ? new Snapshot(0, values, Map.of())
                : new Snapshot(ends.get(0).time(), values, ends.get(0).totals());
    }
}
