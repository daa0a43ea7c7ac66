package org.nilas.compute;

import java.util.Optional;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Element;

/**
 * An array of a workspace. On a device it is a buffer, and has values on the host only while a kernel is audited; on the
 * reference it has only those. So a model uses {@code read} and {@code write}, and only a twin takes single values.
 */
public abstract sealed class FieldArray permits RealArray, IntArray {
    final Element element;
    final Optional<Buffer> buffer;
    int length;

    FieldArray(Element element, int length, Optional<Buffer> buffer) {
        this.element = element;
        this.length = length;
        this.buffer = buffer;
    }

    /** Makes room for at least this many elements, and keeps the contents. What is added is zero. */
    public void extend(long wanted) {
        if (wanted > length) {
            long room = Workspace.checkedLength(wanted + wanted / 8, element);
            length = (int) room;
            buffer.ifPresentOrElse(held -> held.extend(length), this::extendOnHost);
        }
    }

    void save(Archive archive, String name) {
        for (long first = 0; first < Math.max(1, length); first += Archive.PIECE) {
            archive.append(name, readAsNumbers((int) first, (int) Math.min(Archive.PIECE, length - first)));
        }
    }

    /** Either side may have more spare room than the other, which is all zeros. */
    void restore(Archive.Saved saved, String name) {
        int width = element.components();
        long count = Math.min(length, saved.length(name) / width);
        for (long first = 0; first < count; first += Archive.PIECE) {
            writeAsNumbers(
                    (int) first, saved.read(name, first * width, (int) Math.min(Archive.PIECE, count - first) * width));
        }
    }

    abstract double[] readAsNumbers(int first, int count);

    abstract void writeAsNumbers(int first, double[] given);

    abstract void extendOnHost();

    /** Gives the host a copy of the device's values, for a twin to work on. */
    abstract void fetch();

    /** Compares what a twin left on the host with what the kernel left on the device, wherever either changed a value. */
    abstract void check(Audit audit, String kernel, String field, int items);
}
