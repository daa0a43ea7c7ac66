// As much of CUDA C++ as the kernel dialect may use, for the host's compiler. Like NVRTC, it offers no standard header.
// The threads of a block take turns as coroutines, and each runs until the next barrier.

#pragma once

#include <ucontext.h>

#include <type_traits>
#include <utility>

#include "module.h"

#define __global__
#define __device__
#define __forceinline__ inline
#define __shared__ static

struct alignas(8) int2 {
    int x, y;
};
struct alignas(8) float2 {
    float x, y;
};
struct alignas(16) double2 {
    double x, y;
};

struct alignas(16) double4 {
    double x, y, z, w;
};

static struct { unsigned x; } threadIdx, blockIdx, blockDim;

#define STANDIN_MATH(name)                    \
    static inline float name(float value) {   \
        return __builtin_##name##f(value);    \
    }                                         \
    static inline double name(double value) { \
        return __builtin_##name(value);       \
    }

namespace device {
STANDIN_MATH(sqrt)
STANDIN_MATH(fabs)
STANDIN_MATH(floor)
STANDIN_MATH(rint)
STANDIN_MATH(sin)
STANDIN_MATH(cos)
STANDIN_MATH(exp)
static inline float pow(float base, float exponent) {
    return __builtin_powf(base, exponent);
}
static inline double pow(double base, double exponent) {
    return __builtin_pow(base, exponent);
}
static inline float fma(float a, float b, float c) {
    return __builtin_fmaf(a, b, c);
}
static inline double fma(double a, double b, double c) {
    return __builtin_fma(a, b, c);
}
static inline int min(int a, int b) {
    return a < b ? a : b;
}
static inline int max(int a, int b) {
    return a > b ? a : b;
}
static inline int __popc(unsigned bits) {
    return __builtin_popcount(bits);
}
static inline int __ffs(int bits) {
    return __builtin_ffs(bits);
}
static inline float __int_as_float(int bits) {
    return __builtin_bit_cast(float, bits);
}
static inline int atomicAdd(int* address, int value) {
    return std::exchange(*address, *address + value);
}
static inline int atomicMax(int* address, int value) {
    return std::exchange(*address, max(*address, value));
}
static inline int atomicMin(int* address, int value) {
    return std::exchange(*address, min(*address, value));
}
}  // namespace device
using namespace device;

namespace standin {

constexpr size_t STACK_BYTES = 1 << 16;

struct Thread {
    ucontext_t context;
    bool done;
    char stack[STACK_BYTES];
};

static ucontext_t scheduler;
static Thread* threads;
static void (*body)(const char*);
static const char* arguments;

// Whether this module has a barrier anywhere. Without one, threads are plain calls.
static bool hasBarrier;

template <int = 0>
struct Barrier {
    static inline const bool used = hasBarrier = true;

    static void wait() {
        if (used) swapcontext(&threads[threadIdx.x].context, &scheduler);
    }
};

static void runThread() {
    body(arguments);
    threads[threadIdx.x].done = true;
}

static void runBlockInTurns() {
    threads = new Thread[blockDim.x];
    for (Thread* thread = threads; thread < threads + blockDim.x; thread++) {
        getcontext(&thread->context);
        thread->context.uc_stack = {thread->stack, 0, STACK_BYTES};
        thread->context.uc_link = &scheduler;
        thread->done = false;
        makecontext(&thread->context, runThread, 0);
    }
    for (bool running = true; std::exchange(running, false);) {
        for (threadIdx.x = blockDim.x; threadIdx.x-- > 0;) {
            if (!threads[threadIdx.x].done) swapcontext(&scheduler, &threads[threadIdx.x].context);
            running |= !threads[threadIdx.x].done;
        }
    }
    delete[] threads;
}

// Blocks and threads run last first, so that code which counts on the usual order shows it.
template <void (*call)(const char*)>
void run(const char* packed, unsigned blocks, unsigned blockSize) {
    body = call;
    arguments = packed;
    blockDim.x = blockSize;
    for (blockIdx.x = blocks; blockIdx.x-- > 0;) {
        if (hasBarrier) runBlockInTurns();
        for (threadIdx.x = blockSize; !hasBarrier && threadIdx.x-- > 0;) call(packed);
    }
}

// Where the next parameter lies in the packed arguments.
template <typename Parameter>
size_t place(size_t& end) {
    end = (end + alignof(Parameter) - 1) / alignof(Parameter) * alignof(Parameter) + sizeof(Parameter);
    return end - sizeof(Parameter);
}

template <auto kernel>
struct Entry;

template <typename... Parameters, void (*kernel)(Parameters...)>
struct Entry<kernel> {
    // Braces fix the order in which the arguments are taken.
    struct Call {
        Call(Parameters... values) {
            kernel(values...);
        }
    };

    static void call(const char* packed) {
        size_t end = 0;
        Call{*(const Parameters*)(packed + place<Parameters>(end))...};
    }

    static StandInKernel describe() {
        StandInKernel entry = {0, 0, {}, run<call>};
        ((entry.arrayOffsets[entry.arrays] = place<Parameters>(entry.argumentBytes),
          entry.arrays += std::is_pointer_v<Parameters>),
         ...);
        return entry;
    }
};

}  // namespace standin

#define __syncthreads() standin::Barrier<>::wait()
#define STANDIN_ENTRY(name) extern "C" const StandInKernel entry_##name = standin::Entry<name>::describe();
