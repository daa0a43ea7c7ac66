// The SIMD types and operations for a single lane, as on a GPU.

typedef int Ints;
typedef real Reals;
typedef double Doubles;
typedef int Mask;
typedef int DoubleMask;
typedef int UnalignedInts;
typedef real UnalignedReals;
typedef double UnalignedDoubles;

#define toInts(value) ((int)(value))
#define toMask(value) (value)
#define toDoubleMask(value) (value)
#define toReals(value) ((real)(value))
#define toDoubles(value) ((double)(value))
#define copyTwo(Lanes, to, from) ((to)[0] = (from)->x, (to)[1] = (from)->y)
#define IN_MEMORY
#define LARGE_ITEMS
#define PREFETCH(address)
#define anyLane(mask) (mask)
#define evens(Lanes, early, late) (early)
#define odds(Lanes, early, late) (late)
#define interleave(early, late, a, b) ((early) = (a), (late) = (b))
