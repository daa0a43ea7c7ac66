package org.nilas.compute.device;

import java.util.HashMap;
import java.util.Map;

/** Values for kernel parameters, by name. A kernel ignores the names that it has no parameter for. */
public final class Bindings {
    private final Map<String, Buffer> buffers = new HashMap<>();
    private final Map<String, Integer> integers = new HashMap<>();
    private final Map<String, Double> numbers = new HashMap<>();

    public Bindings with(String name, Buffer buffer) {
        buffers.put(name, buffer);
        return this;
    }

    public Bindings with(String name, int value) {
        integers.put(name, value);
        return this;
    }

    public Bindings with(String name, double value) {
        numbers.put(name, value);
        return this;
    }

    public Buffer buffer(String name) {
        return bound(buffers, name);
    }

    Argument argument(KernelSource.Parameter parameter, Precision precision) {
        if (parameter.array()) {
            Buffer buffer = buffer(parameter.name());
            if (!parameter.accepts(buffer.element())) {
                throw new IllegalArgumentException(parameter + " is bound to a buffer of " + buffer.element());
            }
            return new Argument.Address(buffer.memory());
        }
        Element element = parameter.element().orElseThrow();
        if (element.isInteger()) {
            return new Argument.Int32(bound(integers, parameter.name()));
        }
        double value = bound(numbers, parameter.name());
        return element.bytes(precision) == Float.BYTES
                ? new Argument.Float32((float) value)
                : new Argument.Float64(value);
    }

    private static <T> T bound(Map<String, T> values, String name) {
        T value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("nothing of the right type is bound to " + name);
        }
        return value;
    }
}
