package org.nilas.compute.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A typed array on a device. Host arrays list the components of each element in turn. */
public final class Buffer implements AutoCloseable {
    private static final int STAGING_BYTES = 1 << 20;
    private static final ThreadLocal<ByteBuffer> STAGING = ThreadLocal.withInitial(
            () -> ByteBuffer.allocateDirect(STAGING_BYTES).order(ByteOrder.nativeOrder()));

    private final Device device;
    private final Element element;
    private final Buffer owner;
    private Memory memory;
    private int length;

    private interface Transfer {
        void move(ByteBuffer staging, long offset, int first, int count);
    }

    /** A buffer of zeros. */
    public Buffer(Device device, Element element, int length) {
        this.device = device;
        this.element = element;
        owner = this;
        this.length = Math.max(1, length);
        this.memory = device.allocate(room(this.length));
        clear();
    }

    private Buffer(Buffer whole, Element element) {
        device = whole.device;
        owner = whole;
        this.element = element;
        memory = whole.memory;
        length = (int) (whole.bytes() / elementBytes());
    }

    /** The same memory as other elements, until this buffer grows. The view must not grow or be closed. */
    public Buffer as(Element other) {
        return new Buffer(this, other);
    }

    /** A view with room for some number of elements. It loses what the buffer held. */
    public Buffer viewFor(Element other, long elements) {
        reserve(Math.toIntExact((elements * other.bytes(device.precision()) + elementBytes() - 1) / elementBytes()));
        return as(other);
    }

    public Element element() {
        return element;
    }

    /** The size of one element. */
    public int elementBytes() {
        return element.bytes(device.precision());
    }

    long bytes() {
        return bytes(length);
    }

    Memory memory() {
        return owner.memory;
    }

    /** Makes room for {@code wanted} elements. The contents are lost if the buffer has to grow. */
    public void reserve(int wanted) {
        if (wanted > length) {
            memory.close();
            length = (int) Math.min(Integer.MAX_VALUE, wanted + wanted / 32L);
            memory = device.allocate(room(length));
            clear();
        }
    }

    /** Makes room for rows of some width, and keeps the contents. What is added is zero. Lanes may start at the last row. */
    public void extend(int rows, int width) {
        int wanted = (rows + device.lanes() - 1) * width;
        if (wanted > length) {
            try (Memory old = memory) {
                memory = device.allocate(room(wanted));
                memory.clear(room(wanted));
                memory.copyFrom(old, bytes(length));
                length = wanted;
            }
        }
    }

    public void clear() {
        memory.clear(room(length));
    }

    /** Copies as many bytes as {@code elements} of this buffer take. */
    public void copyFrom(Buffer source, int elements) {
        if (elements > 0) {
            memory().copyFrom(source.memory(), bytes(elements));
        }
    }

    public Buffer write(int[] values) {
        return write(0, values);
    }

    /** The same, from some element on. */
    public Buffer write(int start, int[] values) {
        transfer(true, start, values.length, (staging, offset, first, count) -> {
            staging.asIntBuffer().put(values, first, count);
            memory().write(offset, staging);
        });
        return this;
    }

    /** Rounds to float where the buffer holds floats. */
    public Buffer write(double[] values) {
        return write(0, values);
    }

    /** The same, from some element on. */
    public Buffer write(int start, double[] values) {
        transfer(false, start, values.length, (staging, offset, first, count) -> {
            if (holdsFloats()) {
                for (int index = 0; index < count; index++) {
                    staging.putFloat(Float.BYTES * index, (float) values[first + index]);
                }
            } else {
                staging.asDoubleBuffer().put(values, first, count);
            }
            memory().write(offset, staging);
        });
        return this;
    }

    public int[] readInts(int start, int elements) {
        int[] values = new int[elements * element.components()];
        transfer(true, start, values.length, (staging, offset, first, count) -> {
            memory().read(offset, staging);
            staging.asIntBuffer().get(values, first, count);
        });
        return values;
    }

    public double[] readDoubles(int start, int elements) {
        double[] values = new double[elements * element.components()];
        transfer(false, start, values.length, (staging, offset, first, count) -> {
            memory().read(offset, staging);
            if (holdsFloats()) {
                for (int index = 0; index < count; index++) {
                    values[first + index] = staging.getFloat(Float.BYTES * index);
                }
            } else {
                staging.asDoubleBuffer().get(values, first, count);
            }
        });
        return values;
    }

    private void transfer(boolean integers, int start, int components, Transfer transfer) {
        int width = element.componentBytes(device.precision());
        if (integers != element.isInteger() || bytes(start) + (long) components * width > owner.bytes()) {
            throw new IllegalArgumentException(
                    components + " values at " + start + " do not fit " + element + "[" + length + "]");
        }
        for (int first = 0; first < components; first += STAGING_BYTES / width) {
            int count = Math.min(STAGING_BYTES / width, components - first);
            transfer.move(
                    STAGING.get().clear().limit(count * width), bytes(start) + (long) first * width, first, count);
        }
    }

    private boolean holdsFloats() {
        return element.componentBytes(device.precision()) == Float.BYTES;
    }

    /** With spare elements, so that a set of lanes may start at the last. */
    private long room(int elements) {
        return bytes(elements) + bytes(device.lanes() - 1);
    }

    private long bytes(int elements) {
        return (long) elements * elementBytes();
    }

    @Override
    public void close() {
        memory.close();
    }
}
