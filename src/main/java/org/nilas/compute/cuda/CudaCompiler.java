package org.nilas.compute.cuda;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns CUDA source into machine code for one architecture. */
interface CudaCompiler {
    /** NVRTC where the library loader finds it, and otherwise nvcc. */
    static Optional<CudaCompiler> find() {
        return Nvrtc.find().or(Nvcc::find);
    }

    /** Its name and version. */
    String name();

    /** The major version of the toolkit that it belongs to. */
    int majorVersion();

    /** The architectures that it knows, such as 80 for sm_80. */
    Set<Integer> architectures();

    Result compile(String text, List<String> options);

    /** A cubin, which is empty if compilation failed, and the compiler's messages. */
    record Result(byte[] cubin, String log) {}

    /** Both compilers take these. Fused multiply-adds would round differently from the reference. */
    static List<String> options(int architecture) {
        return List.of("--gpu-architecture=sm_" + architecture, "--fmad=false", "--std=c++17");
    }
}
