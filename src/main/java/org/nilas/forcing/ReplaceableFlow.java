package org.nilas.forcing;

import com.google.common.base.Suppliers;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.VectorAxes;

/** A case's wind or current, either of whose components a program may replace. */
final class ReplaceableFlow implements Flow {
    private final Flow own;
    private final GivenFields given;
    private final List<GivenFields.Key> components;
    private final Supplier<Flow> replacement;

    ReplaceableFlow(Flow own, GivenFields given, GivenFields.Key u, GivenFields.Key v, Sites sites, Gaps gaps) {
        this.own = own;
        this.given = given;
        components = List.of(u, v);
        replacement = Suppliers.memoize(
                () -> new GriddedFlow(given.field(u), given.field(v), VectorAxes.GRID, sites, Instant.EPOCH, 0, gaps));
    }

    @Override
    public SliceTimes times() {
        return own.times();
    }

    @Override
    public int version() {
        return given.version();
    }

    @Override
    public double[] slice(int index) {
        if (components.stream().noneMatch(given::has)) {
            return own.slice(index);
        }
        double[] values = replacement.get().slice(0);
        if (!components.stream().allMatch(given::has)) {
            double[] kept = own.slice(index);
            Arrays.setAll(values, at -> given.has(components.get(at % 2)) ? values[at] : kept[at]);
        }
        return values;
    }
}
