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
#define copyFour(Lanes, to, from) putFour(Lanes, to, from)
#define copyEight(to, from) putEight(to, from)
#define putEight(to, from) (putFour(Reals, to, from), putFour(Reals, (to) + 4, (from) + 4))
#define putFour(Lanes, to, from) ((to)[0] = (from)[0], (to)[1] = (from)[1], (to)[2] = (from)[2], (to)[3] = (from)[3])
#define IN_MEMORY
#define PREFETCH(address)
#define anyLane(mask) (mask)
#define evens(Lanes, early, late) (early)
#define odds(Lanes, early, late) (late)
#define interleave(early, late, a, b) ((early) = (a), (late) = (b))
