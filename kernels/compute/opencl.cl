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

#define CONCATENATE(type, lanes) type##lanes
#define VECTOR_OF(type, lanes) CONCATENATE(type, lanes)

#if LANES > 1
#if MIXED_PRECISION
#define REAL_VECTOR(lanes) VECTOR_OF(float, lanes)
#define toReals VECTOR_OF(convert_float, LANES)
#define toMask toInts
typedef VECTOR_OF(int, LANES) Mask;
#else
#define REAL_VECTOR(lanes) VECTOR_OF(double, lanes)
#define toReals VECTOR_OF(convert_double, LANES)
#define toMask VECTOR_OF(convert_long, LANES)
typedef VECTOR_OF(long, LANES) Mask;
#endif
#define toDoubleMask VECTOR_OF(convert_long, LANES)
#define toDoubles VECTOR_OF(convert_double, LANES)
#define toInts VECTOR_OF(convert_int, LANES)
typedef VECTOR_OF(int, LANES) Ints;
typedef VECTOR_OF(double, LANES) Doubles;
typedef REAL_VECTOR(LANES) Reals;
typedef VECTOR_OF(long, LANES) DoubleMask;

// Vector types for unaligned loads and stores.
typedef Ints UnalignedInts __attribute__((aligned(4)));
typedef Reals UnalignedReals __attribute__((aligned(4)));
typedef Doubles UnalignedDoubles __attribute__((aligned(4)));
typedef int4 FourInts __attribute__((aligned(4)));
typedef REAL_VECTOR(4) FourReals __attribute__((aligned(4)));
typedef double4 FourDoubles __attribute__((aligned(4)));
typedef REAL_VECTOR(8) EightReals __attribute__((aligned(4)));
typedef int2 TwoInts;
typedef real2 TwoReals;
typedef double2 TwoDoubles;

#define copyTwo(Lanes, to, from) (*(Two##Lanes*)(to) = *(from))
#define copyFour(Lanes, to, from) (*(Four##Lanes*)(to) = *(GLOBAL const Four##Lanes*)(from))
#define copyEight(to, from) (*(EightReals*)(to) = *(GLOBAL const EightReals*)(from))
#define putEight(to, from) (*(GLOBAL EightReals*)(to) = *(EightReals*)(from))
#define putFour(Lanes, to, from) (*(GLOBAL Four##Lanes*)(to) = *(Four##Lanes*)(from))
#define IN_MEMORY volatile
// A kernel whose work-items each do much runs faster on a CPU in groups of one, where it keeps its variables in
// registers.
#define LARGE_ITEMS __attribute__((reqd_work_group_size(1, 1, 1)))

// PoCL's any() tests the lanes one by one.
#if defined(__clang__) && __clang_major__ >= 14
#define REDUCES_LANES
// PoCL's prefetch() does nothing. The builtin is safe with any address.
#define PREFETCH(address) __builtin_prefetch(address)
#define anyLane(mask) (__builtin_reduce_or(mask) != 0)
#else
#define PREFETCH(address)
#define anyLane(mask) any(mask)
#endif

#define evens(Lanes, early, late) ((Lanes)((early).even, (late).even))
#define odds(Lanes, early, late) ((Lanes)((early).odd, (late).odd))
#define interleave(early, late, a, b) \
    ((early).even = (a).lo, (early).odd = (b).lo, (late).even = (a).hi, (late).odd = (b).hi)

// Reads the index of the lowest bit from the exponent of a float, since clz may not be vectorized.
#define lowestBit(bits) ((VECTOR_OF(as_int, LANES)(VECTOR_OF(convert_float, LANES)((bits) & -(bits))) >> 23) - 127)
#else
#include "simd/one_lane.cl"
#define copyFour(Lanes, to, from) vstore4(vload4(0, from), 0, to)
#define putFour(Lanes, to, from) vstore4(vload4(0, from), 0, to)
#define copyEight(to, from) vstore8(vload8(0, from), 0, to)
#define putEight(to, from) vstore8(vload8(0, from), 0, to)
#define lowestBit(bits) (31 - clz((bits) & -(bits)))
#endif

#define makeInt2(x, y) ((int2)((x), (y)))
#define makeReal2(x, y) ((real2)((real)(x), (real)(y)))
#define makeDouble2(x, y) ((double2)((double)(x), (double)(y)))

#define makeDouble4(x, y, z, w) ((double4)((double)(x), (double)(y), (double)(z), (double)(w)))
#define atomicAddInt(address, value) atomic_add(address, value)
#define atomicMinInt(address, value) atomic_min(address, value)
#define atomicMaxInt(address, value) atomic_max(address, value)
