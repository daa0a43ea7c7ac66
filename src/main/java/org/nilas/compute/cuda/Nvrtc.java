package org.nilas.compute.cuda;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nilas.fault.BackendException;

/** NVIDIA's compiler library. It is bound through JNA, since JCuda's own binding loads only one major version of it. */
record Nvrtc(NativeLibrary library) implements CudaCompiler {
    private static final List<String> LIBRARIES = List.of("libnvrtc.so.13", "libnvrtc.so.12", "libnvrtc.so.11.2");
    private static final int COMPILATION_ERROR = 6;

    static Optional<CudaCompiler> find() {
        return LIBRARIES.stream().flatMap(name -> load(name).stream()).findFirst();
    }

    private static Optional<CudaCompiler> load(String name) {
        try {
            return Optional.of(new Nvrtc(NativeLibrary.getInstance(name)));
        } catch (UnsatisfiedLinkError error) {
            return Optional.empty();
        }
    }

    private int[] version() {
        int[] major = new int[1];
        int[] minor = new int[1];
        call("nvrtcVersion", major, minor);
        return new int[] {major[0], minor[0]};
    }

    @Override
    public String name() {
        return "NVRTC " + version()[0] + "." + version()[1];
    }

    @Override
    public int majorVersion() {
        return version()[0];
    }

    @Override
    public Set<Integer> architectures() {
        int[] count = new int[1];
        call("nvrtcGetNumSupportedArchs", count);
        int[] architectures = new int[count[0]];
        call("nvrtcGetSupportedArchs", architectures);
        return Arrays.stream(architectures).boxed().collect(Collectors.toSet());
    }

    @Override
    public Result compile(String text, List<String> options) {
        PointerByReference program = new PointerByReference();
        call("nvrtcCreateProgram", program, text, "nilas.cu", 0, null, null);
        try {
            boolean compiled =
                    call("nvrtcCompileProgram", program.getValue(), options.size(), options.toArray(String[]::new));
            String log = new String(fetch(program.getValue(), "nvrtcGetProgramLog"), StandardCharsets.UTF_8).trim();
            return new Result(compiled ? fetch(program.getValue(), "nvrtcGetCUBIN") : new byte[0], log);
        } finally {
            call("nvrtcDestroyProgram", program);
        }
    }

    private byte[] fetch(Pointer program, String getter) {
        long[] size = new long[1];
        call(getter + "Size", program, size);
        byte[] bytes = new byte[Math.max(1, (int) size[0])];
        call(getter, program, bytes);
        return bytes;
    }

    /** Returns false for a compilation error, and throws for any other failure. */
    private boolean call(String function, @Nullable Object... arguments) {
        int result = library.getFunction(function).invokeInt(arguments);
        if (result != 0 && result != COMPILATION_ERROR) {
            String message = library.getFunction("nvrtcGetErrorString").invokeString(new Object[] {result}, false);
            throw new BackendException(
                    function + " failed with " + message + ". Check the CUDA toolkit's installation.");
        }
        return result == 0;
    }
}
