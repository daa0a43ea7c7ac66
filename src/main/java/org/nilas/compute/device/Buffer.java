package org.nilas.compute.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array of numbers on a device. Lengths and offsets count elements. */
public final class Buffer implements AutoCloseable {
    private static final int STAGING_BYTES = 1 << 20;
    private static final ThreadLocal<ByteBuffer> STAGING = ThreadLocal.withInitial(
            () -> ByteBuffer.allocateDirect(STAGING_BYTES).order(ByteOrder.nativeOrder()));

    private final Device device;
    private final Element element;
    private final int elementBytes;
    private final Storage storage;

    /** The memory that a buffer shares with its views. {@code bytes} leaves out the padding at its end. */
    private static final class Storage {
        Memory memory;
        long bytes;

        Storage(Memory memory, long bytes) {
            this.memory = memory;
            this.bytes = bytes;
        }
    }

    /** Moves {@code count} values, from index {@code first} of a host array, through the staging buffer. */
    private interface Transfer {
        void move(ByteBuffer staging, long offset, int first, int count);
    }

    /** A buffer of zeros. */
    public Buffer(Device device, Element element, int length) {
        this.device = device;
        this.element = element;
        elementBytes = element.bytes(device.precision());
        long bytes = bytes(Math.max(1, length));
        storage = new Storage(allocateZeros(bytes), bytes);
    }

    private Buffer(Buffer whole, Element element) {
        device = whole.device;
        this.element = element;
        elementBytes = element.bytes(device.precision());
        storage = whole.storage;
    }

    public Element element() {
        return element;
    }

    /** The same memory as at least {@code length} elements of another type. The contents are lost if it has to grow. */
    public Buffer viewFor(Element other, long length) {
        Buffer view = new Buffer(this, other);
        long wanted = view.bytes(length);
        if (wanted > storage.bytes) {
            storage.memory.close();
            storage.bytes = view.bytes(length + length / 32);
            storage.memory = allocateZeros(storage.bytes);
        }
        return view;
    }

    /** Grows to hold rows of some width, and keeps the contents. What is added is zero. A SIMD load may start at the last row. */
    public void extend(int rows, int width) {
        long wanted = bytes((rows + device.lanes() - 1L) * width);
        if (wanted > storage.bytes) {
            try (Memory old = storage.memory) {
                storage.memory = allocateZeros(wanted);
                storage.memory.copyFrom(old, storage.bytes);
                storage.bytes = wanted;
            }
        }
    }

    public void clear() {
        storage.memory.clear(padded(storage.bytes));
    }

    /** Copies the first elements of a buffer of the same type. */
    public void copyFrom(Buffer source, int count) {
        if (count > 0) {
            storage.memory.copyFrom(source.memory(), bytes(count));
        }
    }

    public Buffer write(int[] values) {
        return write(0, values);
    }

    public Buffer write(int start, int[] values) {
        transfer(true, start, values.length, (staging, offset, first, count) -> {
            staging.asIntBuffer().put(values, first, count);
            storage.memory.write(offset, staging);
        });
        return this;
    }

    public Buffer write(double[] values) {
        return write(0, values);
    }

    /** Rounds to float where the buffer holds floats. */
    public Buffer write(int start, double[] values) {
        transfer(false, start, values.length, (staging, offset, first, count) -> {
            if (elementBytes == Float.BYTES) {
                for (int index = 0; index < count; index++) {
                    staging.putFloat(Float.BYTES * index, (float) values[first + index]);
                }
            } else {
                staging.asDoubleBuffer().put(values, first, count);
            }
            storage.memory.write(offset, staging);
        });
        return this;
    }

    public int[] readInts(int start, int length) {
        int[] values = new int[length];
        transfer(true, start, length, (staging, offset, first, count) -> {
            storage.memory.read(offset, staging);
            staging.asIntBuffer().get(values, first, count);
        });
        return values;
    }

    public double[] readDoubles(int start, int length) {
        double[] values = new double[length];
        transfer(false, start, length, (staging, offset, first, count) -> {
            storage.memory.read(offset, staging);
            if (elementBytes == Float.BYTES) {
                for (int index = 0; index < count; index++) {
                    values[first + index] = staging.getFloat(Float.BYTES * index);
                }
            } else {
                staging.asDoubleBuffer().get(values, first, count);
            }
        });
        return values;
    }

    private void transfer(boolean integers, int start, int length, Transfer transfer) {
        if (integers != element.isInteger() || bytes(start) + bytes(length) > storage.bytes) {
            throw new IllegalArgumentException(length + " values at " + start + " do not fit " + element + "["
                    + storage.bytes / elementBytes + "]");
        }
        int piece = STAGING_BYTES / elementBytes;
        for (int first = 0; first < length; first += piece) {
            int count = Math.min(piece, length - first);
            transfer.move(STAGING.get().clear().limit(count * elementBytes), bytes(start) + bytes(first), first, count);
        }
    }

    Memory memory() {
        return storage.memory;
    }

    private Memory allocateZeros(long bytes) {
        Memory memory = device.allocate(padded(bytes));
        memory.clear(padded(bytes));
        return memory;
    }

    /** Adds padding, so that a SIMD load of any type may start at the last element. */
    private long padded(long bytes) {
        return bytes + (device.lanes() - 1L) * Double.BYTES;
    }

    private long bytes(long elements) {
        return elements * elementBytes;
    }

    @Override
    public void close() {
        storage.memory.close();
    }
}
