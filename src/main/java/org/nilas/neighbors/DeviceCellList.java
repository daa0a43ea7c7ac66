package org.nilas.neighbors;

import java.util.List;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Program;

/**
 * A cell list on a device. It reads the buffers bound as {@code position}, {@code radius} and {@code present}, and adds
 * {@code cellStart}, {@code cellMembers} and {@code order} to the bindings for other kernels to use.
 */
public final class DeviceCellList {
    private static final int MOST_CURVE_BITS = 13;

    private final Program program;
    private final DeviceArrays arrays;
    private final Bindings bindings;
    private final int cellCount;
    private final int curveBits;
    private final int curveKeys;
    private final Buffer curveStart;
    private final Buffer cellStart;
    private final Buffer cellMembers;
    private final Buffer cursor;
    private final Buffer order;

    public DeviceCellList(Device device, DeviceArrays arrays, Cells cells, int discs, Bindings bindings) {
        this.arrays = arrays;
        this.bindings = bindings;
        int bits = Math.min(MOST_CURVE_BITS, (Integer.SIZE - Integer.numberOfLeadingZeros(discs) + 1) / 2);
        Constants constants = cells.define(new Constants())
                .integer("CURVE_BITS", bits)
                .exact("CURVE_SPACING", cells.grid().extent().longerSide() / (1 << bits));
        program = new Program(device, KernelSource.load("neighbors/cell_list.cl", constants));
        cellCount = cells.grid().cells();
        curveBits = bits;
        curveKeys = 1 << (2 * bits);
        cellStart = bindings.allocate("cellStart", device, Element.INT, cellCount + 1);
        cellMembers = bindings.allocate("cellMembers", device, Element.INT, discs);
        cursor = bindings.allocate("cursor", device, Element.INT, cellCount);
        curveStart = bindings.allocate("curveStart", device, Element.INT, curveKeys + 1);
        order = bindings.allocate("order", device, Element.INT, discs);
    }

    /**
     * Sorts the first {@code discs} elements of each buffer along a space-filling curve, so that neighbours in the plane
     * are near in memory. Afterwards {@code order} holds the slot that each came from.
     */
    public void sortAlongCurve(int discs, List<Buffer> buffers) {
        order.reserve(discs);
        curveStart.clear();
        program.launch("countCurve", discs, bindings);
        arrays.countsToStarts(curveStart, curveKeys);
        program.launch("fillCurve", discs, bindings);
        buffers.forEach(buffer -> arrays.permute(buffer, order, discs));
    }

    /** The curve runs through a square of this many bits a side. */
    public int curveBits() {
        return curveBits;
    }

    /** Lists those of the first {@code discs} that are present. Entries are counted first, so the list cannot overflow. */
    public void build(int discs) {
        cellStart.clear();
        program.launch("countCells", discs, bindings);
        cellMembers.reserve(arrays.countsToStarts(cellStart, cellCount));
        cursor.copyFrom(cellStart, cellCount);
        program.launch("fillCells", discs, bindings);
    }
}
