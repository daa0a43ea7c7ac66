package org.nilas.compute.cuda;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.Set;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.Memory;

/** An allocation on a CUDA device. Transfers pass through a page-locked buffer that the device's allocations share. */
final class CudaMemory implements Memory {
    static final int PINNED_BYTES = 1 << 20;

    final long size;

    private final CudaStream stream;
    private final Pointer pinned;
    private final Set<CudaMemory> live;
    private final CUdeviceptr pointer = new CUdeviceptr();

    /** Adds itself to {@code live} until it is closed. */
    CudaMemory(CudaStream stream, Pointer pinned, Set<CudaMemory> live, long bytes) {
        this.stream = stream;
        this.pinned = pinned;
        this.live = live;
        size = bytes;
        stream.call(() -> JCudaDriver.cuMemAlloc(pointer, bytes));
        live.add(this);
    }

    long address() {
        return new Exposed(pointer).address();
    }

    @Override
    public void write(long offset, ByteBuffer source) {
        OptionalInt held = stream.writes.hold(source);
        if (held.isPresent()) {
            Pointer from = stream.heldWrites.withByteOffset(held.getAsInt());
            stream.call(() -> JCudaDriver.cuMemcpyHtoDAsync(
                    pointer.withByteOffset(offset), from, source.remaining(), stream.handle()));
            return;
        }
        for (int done = 0; done < source.remaining(); done += PINNED_BYTES) {
            int bytes = Math.min(PINNED_BYTES, source.remaining() - done);
            CUdeviceptr target = pointer.withByteOffset(offset + done);
            pinned.getByteBuffer(0, bytes).put(source.slice(source.position() + done, bytes));
            stream.call(() -> JCudaDriver.cuMemcpyHtoDAsync(target, pinned, bytes, stream.handle()));
            stream.synchronize();
        }
    }

    @Override
    public void read(long offset, ByteBuffer target) {
        for (int done = 0; done < target.remaining(); done += PINNED_BYTES) {
            int bytes = Math.min(PINNED_BYTES, target.remaining() - done);
            CUdeviceptr source = pointer.withByteOffset(offset + done);
            stream.call(() -> JCudaDriver.cuMemcpyDtoHAsync(pinned, source, bytes, stream.handle()));
            stream.synchronize();
            target.slice(target.position() + done, bytes).put(pinned.getByteBuffer(0, bytes));
        }
    }

    @Override
    public void copyFrom(Memory source, long bytes) {
        stream.call(
                () -> JCudaDriver.cuMemcpyDtoDAsync(pointer, ((CudaMemory) source).pointer, bytes, stream.handle()));
    }

    @Override
    public void clear(long bytes) {
        stream.call(() -> JCudaDriver.cuMemsetD32Async(pointer, 0, bytes / Integer.BYTES, stream.handle()));
    }

    /** Drains the stream first, because cuMemFree need not wait for queued work that uses the memory. */
    @Override
    public void close() {
        if (live.remove(this)) {
            stream.drain();
            JCudaDriver.cuMemFree(pointer);
        }
    }

    /** JCuda shows a pointer's address only to subclasses. */
    private static final class Exposed extends Pointer {
        Exposed(Pointer pointer) {
            super(pointer);
        }

        long address() {
            return getNativePointer();
        }
    }
}
