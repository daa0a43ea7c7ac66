package org.nilas.compute.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUfunction_attribute;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.Argument;
import org.nilas.compute.device.Kernel;

/** A kernel of a loaded module. Its arguments go as one packed buffer, whose size the driver can check. */
final class CudaKernel implements Kernel {
    private static final int BLOCK_SIZE = 128;
    private static final int MAX_ARGUMENT_BYTES = 4096;

    private final CudaStream stream;
    private final String name;
    private final CUfunction function = new CUfunction();
    private final int blockSize;
    private final ByteBuffer packed =
            ByteBuffer.allocateDirect(MAX_ARGUMENT_BYTES).order(ByteOrder.nativeOrder());
    private final ByteBuffer packedSize = ByteBuffer.allocateDirect(Long.BYTES).order(ByteOrder.nativeOrder());
    private final Pointer extra = Pointer.to(
            JCudaDriver.CU_LAUNCH_PARAM_BUFFER_POINTER,
            Pointer.to(packed),
            JCudaDriver.CU_LAUNCH_PARAM_BUFFER_SIZE,
            Pointer.to(packedSize),
            JCudaDriver.CU_LAUNCH_PARAM_END);

    CudaKernel(CudaStream stream, CUmodule module, String name) {
        this.stream = stream;
        this.name = name;
        int[] max = new int[1];
        stream.call(() -> JCudaDriver.cuModuleGetFunction(function, module, name));
        stream.call(() -> JCudaDriver.cuFuncGetAttribute(
                max, CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK, function));
        blockSize = Math.min(BLOCK_SIZE, max[0]);
    }

    @Override
    public void launch(int items, List<Argument> arguments) {
        launch((items + blockSize - 1) / blockSize, blockSize, arguments);
    }

    /** The driver copies the arguments before it returns, so the buffer can be used again at once. */
    void launch(int blocks, int threads, List<Argument> arguments) {
        packed.clear();
        for (Argument argument : arguments) {
            if (argument instanceof Argument.Address address) {
                aligned(Long.BYTES).putLong(((CudaMemory) address.memory()).address());
            } else if (argument instanceof Argument.Int32 integer) {
                aligned(Integer.BYTES).putInt(integer.value());
            } else if (argument instanceof Argument.Float32 single) {
                aligned(Float.BYTES).putFloat(single.value());
            } else if (argument instanceof Argument.Float64 wide) {
                aligned(Double.BYTES).putDouble(wide.value());
            }
        }
        packedSize.putLong(0, packed.position());
        stream.timed(
                name,
                () -> JCudaDriver.cuLaunchKernel(
                        function, blocks, 1, 1, threads, 1, 1, 0, stream.handle(), null, extra));
    }

    private ByteBuffer aligned(int bytes) {
        return packed.position((packed.position() + bytes - 1) / bytes * bytes);
    }
}
