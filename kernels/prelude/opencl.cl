// The kernel dialect as OpenCL C 1.2.

#pragma OPENCL EXTENSION cl_khr_fp64 : enable
// A fused multiply-add rounds differently, and a compiler may fuse at one work-group size and not at another.
#pragma OPENCL FP_CONTRACT OFF

#define KERNEL __kernel void
#define FUNCTION static inline __attribute__((always_inline))
#define GLOBAL __global
#define ITEM ((int)get_global_id(0))
#define ITEM_IN_GROUP ((int)get_local_id(0))
#define SHARED __local
#define BARRIER barrier(CLK_LOCAL_MEM_FENCE)

typedef unsigned int word;
#if MIXED_PRECISION
typedef float real;
typedef float2 real2;
#else
typedef double real;
typedef double2 real2;
#endif

#define JOINED(type, lanes) type##lanes
#define VECTOR_OF(type, lanes) JOINED(type, lanes)
#if LANES == 1
typedef int Ints;
typedef real Reals;
typedef double Doubles;
#else
typedef VECTOR_OF(int, LANES) Ints;
typedef VECTOR_OF(double, LANES) Doubles;
#if MIXED_PRECISION
typedef VECTOR_OF(float, LANES) Reals;
#else
typedef Doubles Reals;
#endif
#endif

#define makeInt2(x, y) ((int2)((x), (y)))
#define makeReal2(x, y) ((real2)((real)(x), (real)(y)))
#define makeDouble2(x, y) ((double2)((double)(x), (double)(y)))

#define countBits(bits) popcount(bits)
#define lowestBit(bits) (31 - clz((bits) & -(bits)))

#define atomicAddInt(address, value) atomic_add(address, value)
#define atomicMinInt(address, value) atomic_min(address, value)
