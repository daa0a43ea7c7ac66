package org.nilas.compute.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The compiled kernels of one source, launched with their arguments bound by name. */
public final class Program {
    /** Every kernel has this parameter, the number of items to process. Surplus work-items return at once. */
    private static final String ITEMS = "items";

    private final Precision precision;
    private final int lanes;
    private final Map<String, Kernel> kernels;
    private final Map<String, List<KernelSource.Parameter>> parameters;

    public Program(Device device, KernelSource source) {
        precision = device.precision();
        lanes = device.lanes();
        kernels = device.compile(source);
        parameters = source.kernels();
    }

    /** Launches one work-item for each item. */
    public void launch(String kernel, int items, Bindings bindings) {
        launch(kernel, items, items, bindings);
    }

    /** Launches a kernel in which each work-item processes one item in each SIMD lane. */
    public void launchInLanes(String kernel, int items, Bindings bindings) {
        launch(kernel, items, (items + lanes - 1) / lanes, bindings);
    }

    /** A kernel's parameters, except {@code items}. */
    public List<KernelSource.Parameter> parameters(String kernel) {
        return Objects.requireNonNull(parameters.get(kernel), kernel).stream()
                .filter(parameter -> !parameter.name().equals(ITEMS))
                .toList();
    }

    /** Launches some number of work-items, which divide the items among themselves. */
    public void launch(String kernel, int items, int workItems, Bindings bindings) {
        if (workItems == 0) {
            return;
        }
        List<Argument> arguments = new ArrayList<>();
        for (KernelSource.Parameter parameter : Objects.requireNonNull(parameters.get(kernel), kernel)) {
            arguments.add(
                    parameter.name().equals(ITEMS)
                            ? new Argument.Int32(items)
                            : bindings.argument(parameter, precision));
        }
        Objects.requireNonNull(kernels.get(kernel), kernel).launch(workItems, arguments);
    }
}
