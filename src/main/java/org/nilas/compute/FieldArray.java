package org.nilas.compute;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.nilas.compute.device.Buffer;
import org.nilas.fault.RunException;

/**
 * The values of a field, row after row. On the reference they are a Java array. On a device they are a buffer, and the host
 * has a copy only after {@link #fetch}. So a model uses {@code read} and {@code write}, and a reference method {@code get} and
 * {@code set}. Rows that are not in use hold zeros.
 */
public abstract sealed class FieldArray permits RealArray, IntArray {
    private static final long MOST_VALUES = Integer.MAX_VALUE - 4096;

    private final Field field;
    final int width;
    final Optional<Buffer> buffer;
    int capacity;

    /** Whether the host's copy is that of the device, and whether a reference method has set a value since it was. */
    boolean fetched;

    boolean changedOnHost;

    /** Whether other arrays share its memory on the device, and so may change it. */
    boolean temporary;

    private IntUnaryOperator particleOfRow = row -> row;

    FieldArray(Field field, Optional<Buffer> buffer) {
        this.field = field;
        this.buffer = buffer;
        width = field.width();
    }

    public Field field() {
        return field;
    }

    /** How many rows it has room for. */
    public int capacity() {
        return capacity;
    }

    /** Says which particle a row belongs to, for the message of a failed comparison. */
    public void identifyRows(IntUnaryOperator particle) {
        particleOfRow = particle;
    }

    public int particleOf(int row) {
        return particleOfRow.applyAsInt(row);
    }

    /** Makes room for at least this many rows, and keeps the contents. */
    public void reserve(long rows) {
        if (rows > capacity) {
            long room = capacity <= 1 ? rows : rows + rows / 16;
            if (room * width > MOST_VALUES) {
                throw new RunException(
                        "the case needs an array of more than two billion values. Use more ranks, or a coarser domain.resolution.");
            }
            capacity = (int) room;
            fetched = false;
            buffer.ifPresentOrElse(
                    held -> held.extend(capacity, width),
                    () -> resizeOnHost(field.deviceOnly() ? 0 : capacity * width));
        }
    }

    public void clear() {
        fetched = false;
        buffer.ifPresentOrElse(Buffer::clear, this::clearOnHost);
    }

    /** Takes the first rows of an array of the same type and width. */
    public void copyFrom(FieldArray source, int rows) {
        fetched = false;
        buffer.ifPresentOrElse(
                held -> held.copyFrom(source.buffer.orElseThrow(), rows * width),
                () -> System.arraycopy(source.hostValues(), 0, hostValues(), 0, rows * width));
    }

    /** For a reference method: takes one row of an array of the same type and width. */
    public void setRow(int row, FieldArray source, int sourceRow) {
        noteChange();
        System.arraycopy(source.hostValues(), sourceRow * width, hostValues(), row * width, width);
    }

    /** Copies a device's values to the host, so that {@code get} may be used until the next kernel writes them. */
    public void fetch() {
        if (buffer.isPresent() && !fetched) {
            fetchFromDevice();
            fetched = true;
        }
        changedOnHost = false;
    }

    /** Frees the copy that {@link #fetch} made. */
    public void release() {
        if (buffer.isPresent()) {
            resizeOnHost(0);
            fetched = false;
        }
    }

    /** Tests before it writes, since a flag that every thread wrote would make them fight over its cache line. */
    final void noteChange() {
        if (!changedOnHost) {
            changedOnHost = true;
        }
    }

    /** A copy of some rows, whatever their type. */
    public abstract double[] readNumbers(int first, int rows);

    public abstract void writeNumbers(int first, double[] values);

    /** One value on the host, whatever its type. */
    public abstract double number(int row, int component);

    public abstract void setNumber(int row, int component, double value);

    abstract Object hostValues();

    abstract void resizeOnHost(int length);

    abstract void clearOnHost();

    abstract void fetchFromDevice();
}
