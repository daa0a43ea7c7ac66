package org.nilas.forcing;

import java.util.function.UnaryOperator;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;

/**
 * The two time slices of a flow that lie around a model's time, as arrays for its kernels and reference methods. Kernels know
 * them by the flow's name and Before or After.
 */
public final class FlowArrays {
    /** The row for loading and sampling the forcing in the table of time by phase. */
    public static final String PHASE = "forcing";

    /** As good as zero, for a velocity in m/s or a slope. */
    private static final double SCALE = 1e-9;

    public final RealArray before;
    public final RealArray after;
    private final FlowWindow window;
    private final Workspace workspace;
    private final UnaryOperator<double[]> convert;

    /** {@code convert} turns each slice into what the arrays hold. */
    public FlowArrays(
            String name,
            Element type,
            int sites,
            FlowWindow window,
            UnaryOperator<double[]> convert,
            Workspace workspace) {
        this.window = window;
        this.convert = convert;
        this.workspace = workspace;
        before = workspace.reals(Field.vector(name + "Before", type, "", SCALE), sites);
        after = workspace.reals(Field.vector(name + "After", type, "", SCALE), sites);
    }

    /** Loads the slices for a time, unless they are there already. */
    public void moveTo(double time) {
        if (workspace.measure(PHASE, () -> window.moveTo(time))) {
            before.write(convert.apply(window.before()));
            after.write(convert.apply(window.after()));
        }
    }

    public FlowWindow window() {
        return window;
    }
}
