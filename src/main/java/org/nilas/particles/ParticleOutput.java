package org.nilas.particles;

import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/**
 * What a frame holds of a store: the fields that were declared as output, variables derived from fields, and totals. A total
 * may also count the particles that have been removed. Their terms are summed exactly, so neither the time of a removal nor the
 * rank that made it changes a bit.
 */
public final class ParticleOutput {
    private static final String TOTAL = "total ";

    private final ParticleStore store;
    private final Map<Variable, Values> derived = new TreeMap<>();
    private final Map<Total, Values> ofPresent = new EnumMap<>(Total.class);
    private final Map<Total, Values> ofRemoved = new EnumMap<>(Total.class);
    private final Map<Total, BigDecimal> removed = new EnumMap<>(Total.class);

    /** Computes one value for each of some particles. */
    public interface Values {
        double[] of(Selection particles);
    }

    ParticleOutput(ParticleStore store) {
        this.store = store;
    }

    public ParticleOutput variable(Variable variable, Values values) {
        derived.put(variable, values);
        return this;
    }

    /** A sum over the particles that are in the store. Terms that are given for the same total add up. */
    public ParticleOutput total(Total total, Values terms) {
        ofPresent.merge(total, terms, ParticleOutput::sum);
        return this;
    }

    /** A sum over the particles that have been removed, as they then were. It adds to the other kind. */
    public ParticleOutput totalOfRemoved(Total total, Values terms) {
        ofRemoved.merge(total, terms, ParticleOutput::sum);
        removed.put(total, BigDecimal.ZERO);
        return this;
    }

    /** A sum over all the particles that there are or have been, of one component of a field. */
    public ParticleOutput budget(Total total, FieldArray field, int component) {
        Values terms = particles -> particles.component(field, component);
        return total(total, terms).totalOfRemoved(total, terms);
    }

    private static Values sum(Values first, Values second) {
        return particles -> {
            double[] one = first.of(particles);
            double[] other = second.of(particles);
            return particles.map(row -> one[row] + other[row]);
        };
    }

    /** This rank's exact sums over removed particles. A checkpoint saves them, and sets them again. */
    public Map<Total, BigDecimal> removed() {
        return removed;
    }

    void recordRemoval(Selection particles) {
        ofRemoved.forEach((total, terms) -> Arrays.stream(terms.of(particles))
                .forEach(term -> removed.merge(total, new BigDecimal(term), BigDecimal::add)));
    }

    private Map<Variable, Values> variables() {
        Map<Variable, Values> all = new TreeMap<>(derived);
        for (Table.Column column : store.columns) {
            for (Use use : column.uses()) {
                List<Variable> written = use instanceof Use.Output output
                        ? output.variables().apply(column.array().field())
                        : List.of();
                IntStream.range(0, written.size())
                        .forEach(part ->
                                all.put(written.get(part), particles -> particles.component(column.array(), part)));
            }
        }
        return all;
    }

    /** Some variables of some particles, and their terms of the totals. */
    public Rows describe(Selection particles, Set<Variable> wanted) {
        Rows rows = new Rows(particles.count());
        Maps.filterKeys(variables(), wanted::contains)
                .forEach((variable, values) -> rows.put(variable.fileName(), values.of(particles)));
        ofPresent.forEach((total, terms) -> rows.put(TOTAL + total, terms.of(particles)));
        return rows;
    }

    /** Some variables of the first slots, indexed by id, with NaN for the other ids.  */
    public Map<Variable, double[]> byId(int count, Set<Variable> wanted) {
        int[] ids = store.id.read(0, count);
        int[] slots = new int[store.nextId()];
        Arrays.fill(slots, -1);
        IntStream.range(0, count).forEach(slot -> slots[ids[slot]] = slot);
        int[] present =
                IntStream.range(0, slots.length).filter(id -> slots[id] >= 0).toArray();
        Selection inOrder =
                store.select(Arrays.stream(present).map(id -> slots[id]).toArray());
        Map<Variable, double[]> spread = new TreeMap<>();
        Maps.filterKeys(variables(), wanted::contains)
                .forEach((variable, values) ->
                        spread.put(variable, withGaps(values.of(inOrder), present, slots.length)));
        return spread;
    }

    private static double[] withGaps(double[] values, int[] places, int length) {
        if (places.length == length) {
            return values;
        }
        double[] spread = new double[length];
        Arrays.fill(spread, Double.NaN);
        IntStream.range(0, places.length).forEach(row -> spread[places[row]] = values[row]);
        return spread;
    }

    /** The variables that {@link #describe} can give. */
    public Set<Variable> written() {
        return variables().keySet();
    }

    /** The sums of the terms of described rows. */
    public Map<Total, Double> sums(Rows rows) {
        Map<Total, Double> sums = new EnumMap<>(Total.class);
        ofPresent
                .keySet()
                .forEach(total ->
                        sums.put(total, Arrays.stream(rows.get(TOTAL + total)).sum()));
        return sums;
    }
}
