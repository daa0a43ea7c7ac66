package org.nilas.compute.cuda;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns CUDA source into machine code for one architecture. */
interface CudaCompiler {
    /** Finds NVRTC on the library path, or else nvcc. */
    static Optional<CudaCompiler> find() {
        return Nvrtc.find().or(Nvcc::find);
    }

    /** Its name and version. */
    String name();

    /** The major version of the toolkit that it belongs to. */
    int majorVersion();

    /** The supported architectures, such as 80 for sm_80. */
    Set<Integer> architectures();

    Result compile(String text, List<String> options);

    /** A cubin, which is empty if compilation failed, and the compiler's messages. */
    record Result(byte[] cubin, String log) {}

    /** Options for both compilers. Fused multiply-adds are off, as they would round differently from the reference. */
    static List<String> options(int architecture) {
        return List.of("--gpu-architecture=sm_" + architecture, "--fmad=false", "--std=c++17");
    }
}
