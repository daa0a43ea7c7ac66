package org.nilas.compute.opencl;

import java.util.Optional;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_program;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.SignalHandlers;
import org.nilas.fault.RunException;

/** Builds OpenCL programs, through the compile cache. */
record OpenClCompiler(OpenClAdapter adapter, cl_context context, CompileCache cache) {
    String options() {
        return "-cl-std=CL1.2 -w" + (adapter.roundsCorrectly() ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
    }

    String keyOf(String text) {
        return String.join("\n", adapter.name(), adapter.driver(), options(), text);
    }

    cl_program build(String text) {
        String key = keyOf(text);
        return SignalHandlers.preserving(
                () -> cache.find(key).flatMap(this::fromBinary).orElseGet(() -> fromSource(text, key)));
    }

    private Optional<cl_program> fromBinary(byte[] binary) {
        try {
            cl_device_id[] devices = {adapter.id()};
            return Optional.of(built(CL.clCreateProgramWithBinary(
                    context, 1, devices, new long[] {binary.length}, new byte[][] {binary}, null, null)));
        } catch (CLException | RunException exception) {
            return Optional.empty();
        }
    }

    private cl_program fromSource(String text, String key) {
        cl_program program = built(CL.clCreateProgramWithSource(context, 1, new String[] {text}, null, null));
        // PoCL has its own cache, and asking it for a binary would compile every kernel a second time.
        if (!adapter.isPocl()) {
            cache.store(key, binary(program));
        }
        return program;
    }

    static byte[] binary(cl_program program) {
        long[] size = new long[1];
        CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARY_SIZES, Sizeof.size_t, Pointer.to(size), null);
        byte[] binary = new byte[(int) size[0]];
        CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARIES, Sizeof.POINTER, Pointer.to(Pointer.to(binary)), null);
        return binary;
    }

    private cl_program built(cl_program program) {
        try {
            CL.clBuildProgram(program, 0, null, options(), null, null);
            return program;
        } catch (CLException exception) {
            String log = OpenClAdapter.queryText((size, value, needed) ->
                    CL.clGetProgramBuildInfo(program, adapter.id(), CL.CL_PROGRAM_BUILD_LOG, size, value, needed));
            CL.clReleaseProgram(program);
            throw new RunException(
                    adapter.name() + " could not compile a kernel. Try --backend reference.\n" + log, exception);
        }
    }
}
