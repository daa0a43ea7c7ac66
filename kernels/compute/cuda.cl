// The kernel dialect as CUDA C++. Compile with --fmad=false, so that it rounds as the reference does.

#define KERNEL extern "C" __global__ void
#define FUNCTION static __device__ __forceinline__
#define GLOBAL
#define ITEM ((int)(blockIdx.x * blockDim.x + threadIdx.x))
#define ITEM_IN_GROUP ((int)threadIdx.x)
#define SHARED __shared__
#define BARRIER __syncthreads()

// NVRTC has no math.h.
#ifndef INFINITY
#define INFINITY __int_as_float(0x7f800000)
#endif

typedef unsigned int word;
#if MIXED_PRECISION
typedef float real;
typedef float2 real2;
#else
typedef double real;
typedef double2 real2;
#endif

#include "simd/one_lane.cl"

#define makeInt2(x, y) (int2{(x), (y)})
#define makeReal2(x, y) (real2{(real)(x), (real)(y)})
#define makeDouble2(x, y) (double2{(double)(x), (double)(y)})

#define makeDouble4(x, y, z, w) (double4{(double)(x), (double)(y), (double)(z), (double)(w)})
#define lowestBit(bits) (__ffs(bits) - 1)

#define atomicAddInt(address, value) atomicAdd(address, value)
#define atomicMinInt(address, value) atomicMin(address, value)
#define atomicMaxInt(address, value) atomicMax(address, value)

// OpenCL has these built in.
#define VECTOR_OPERATORS(Vector, Scalar)                     \
    inline __device__ Vector operator+(Vector a, Vector b) { \
        return Vector{a.x + b.x, a.y + b.y};                 \
    }                                                        \
    inline __device__ Vector operator-(Vector a, Vector b) { \
        return Vector{a.x - b.x, a.y - b.y};                 \
    }                                                        \
    inline __device__ Vector operator*(Vector a, Scalar b) { \
        return Vector{a.x * b, a.y * b};                     \
    }

VECTOR_OPERATORS(float2, float)
VECTOR_OPERATORS(double2, double)

inline __device__ double4 operator+(double4 a, double4 b) {
    return double4{a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}

inline __device__ double4 operator-(double4 a, double4 b) {
    return double4{a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
}

inline __device__ double4 operator*(double4 a, double b) {
    return double4{a.x * b, a.y * b, a.z * b, a.w * b};
}

// Values that lie side by side and aligned, so that one instruction moves up to 16 bytes of them.
template <typename Scalar, int count>
struct alignas(count * sizeof(Scalar) < 16 ? count * sizeof(Scalar) : 16) Run {
    Scalar values[count];
};

template <int count, typename Scalar>
FUNCTION void loadRun(Scalar* to, const Scalar* from) {
    Run<Scalar, count> run = *(const Run<Scalar, count>*)from;
    _Pragma("unroll") for (int index = 0; index < count; index++) to[index] = run.values[index];
}

template <int count, typename Scalar>
FUNCTION void storeRun(Scalar* to, const Scalar* from) {
    Run<Scalar, count> run;
    _Pragma("unroll") for (int index = 0; index < count; index++) run.values[index] = from[index];
    *(Run<Scalar, count>*)to = run;
}

// Four values that are read may begin at any pair.
#define copyFour(Lanes, to, from) (loadRun<2>(to, from), loadRun<2>((to) + 2, (from) + 2))
#define putFour(Lanes, to, from) storeRun<4>(to, from)
#define copyEight(to, from) loadRun<8>(to, from)
#define putEight(to, from) storeRun<8>(to, from)
