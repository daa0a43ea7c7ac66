// Loads and stores between memory and SIMD lanes.
//
// Memory holds arrays of structs, which a GPU's one lane moves whole. On a CPU they are loaded unchanged and then
// transposed ("unzipped"), so that each member has a register of its own. Every buffer is padded with zeros, so a load
// may start at any item.

#define UNROLLED _Pragma("unroll")
#define EACH_LANE(lane) UNROLLED for (int lane = 0; lane < LANES; lane++)
#define LANE(reals, lane) (((real*)&(reals))[lane])
#define INT_LANE(ints, lane) (((int*)&(ints))[lane])

// On a CPU, reading a lane's index from memory is faster than extracting it from a register, or a gather instruction.
#define INDEX(held, lane) (((IN_MEMORY word*)&(held))[lane])

// Prefetching on a CPU: of a range of items, or of the lanes that lie PREFETCH_DISTANCE items ahead.
#define PREFETCH_DISTANCE 64
#define PREFETCH_RANGE(items, from, to)                                                            \
    for (int ahead = 0; LANES > 1 && ahead < ((to) - (from)) * (int)sizeof(*(items)); ahead += 64) \
    PREFETCH((GLOBAL const char*)((items) + (from)) + ahead)
#define PREFETCH_LANES(item) PREFETCH_RANGE(item, PREFETCH_DISTANCE, PREFETCH_DISTANCE + LANES)

// The indices first, first + 1 and so on.
FUNCTION Ints countFrom(int first) {
    Ints numbers;
    EACH_LANE (lane) INT_LANE(numbers, lane) = lane;
    return numbers + first;
}

// Whether the indices are consecutive, as they mostly are in a dense pack. One load or store then moves all items.
FUNCTION bool isRun(Ints items) {
    return !anyLane(items != countFrom(INT_LANE(items, 0)));
}

// For one vector type: the structs of two and of four vectors, and the loads, stores and gathers for items of one, two
// and four members.
#define LANE_ACCESS(Lanes, Pairs, Fours, Scalar, Pair)                                                             \
    typedef struct {                                                                                               \
        Lanes x;                                                                                                   \
        Lanes y;                                                                                                   \
    } Pairs;                                                                                                       \
    typedef struct {                                                                                               \
        Pairs first;                                                                                               \
        Pairs second;                                                                                              \
    } Fours;                                                                                                       \
    FUNCTION Pairs unzip##Pairs(Pairs rows) {                                                                      \
        Pairs pairs = {evens(Lanes, rows.x, rows.y), odds(Lanes, rows.x, rows.y)};                                 \
        return pairs;                                                                                              \
    }                                                                                                              \
    FUNCTION Pairs zip##Pairs(Lanes x, Lanes y) {                                                                  \
        Pairs rows;                                                                                                \
        interleave(rows.x, rows.y, x, y);                                                                          \
        return rows;                                                                                               \
    }                                                                                                              \
    FUNCTION Fours unzip##Fours(Fours rows) {                                                                      \
        Pairs early = unzip##Pairs(rows.first);                                                                    \
        Pairs late = unzip##Pairs(rows.second);                                                                    \
        Fours fours = {                                                                                            \
            {evens(Lanes, early.x, late.x), evens(Lanes, early.y, late.y)},                                        \
            {odds(Lanes, early.x, late.x), odds(Lanes, early.y, late.y)}};                                         \
        return fours;                                                                                              \
    }                                                                                                              \
    FUNCTION Fours zip##Fours(Fours fours) {                                                                       \
        Pairs xs = zip##Pairs(fours.first.x, fours.second.x);                                                      \
        Pairs ys = zip##Pairs(fours.first.y, fours.second.y);                                                      \
        Fours rows = {zip##Pairs(xs.x, ys.x), zip##Pairs(xs.y, ys.y)};                                             \
        return rows;                                                                                               \
    }                                                                                                              \
    FUNCTION Lanes load##Lanes(GLOBAL const Scalar* first) {                                                       \
        return *(GLOBAL const Unaligned##Lanes*)first;                                                             \
    }                                                                                                              \
    FUNCTION void store##Lanes(GLOBAL Scalar* first, Lanes values) {                                               \
        *(GLOBAL Unaligned##Lanes*)first = values;                                                                 \
    }                                                                                                              \
    FUNCTION Pairs load##Pairs(GLOBAL const Pair* first) {                                                         \
        Pair one = *first;                                                                                         \
        Pairs only = {(Lanes)one.x, (Lanes)one.y};                                                                 \
        if (LANES == 1) return only;                                                                               \
        Pairs rows = {load##Lanes((GLOBAL const Scalar*)first), load##Lanes((GLOBAL const Scalar*)first + LANES)}; \
        return unzip##Pairs(rows);                                                                                 \
    }                                                                                                              \
    FUNCTION void store##Pairs(GLOBAL Pair* first, Pairs pairs) {                                                  \
        Pair one = {*(Scalar*)&pairs.x, *(Scalar*)&pairs.y};                                                       \
        if (LANES == 1) {                                                                                          \
            *first = one;                                                                                          \
            return;                                                                                                \
        }                                                                                                          \
        Pairs rows = zip##Pairs(pairs.x, pairs.y);                                                                 \
        store##Lanes((GLOBAL Scalar*)first, rows.x);                                                               \
        store##Lanes((GLOBAL Scalar*)first + LANES, rows.y);                                                       \
    }                                                                                                              \
    FUNCTION Lanes gather##Lanes(GLOBAL const Scalar* values, Ints items) {                                        \
        IN_MEMORY Ints held = items;                                                                               \
        Lanes found;                                                                                               \
        EACH_LANE (lane) ((Scalar*)&found)[lane] = ((GLOBAL IN_MEMORY const Scalar*)values)[INDEX(held, lane)];    \
        return found;                                                                                              \
    }                                                                                                              \
    FUNCTION Pairs gather##Pairs(GLOBAL const Pair* values, Ints items) {                                          \
        IN_MEMORY Ints held = items;                                                                               \
        Pairs rows;                                                                                                \
        EACH_LANE (lane) copyTwo(Lanes, (Scalar*)&rows + 2 * lane, values + INDEX(held, lane));                    \
        return unzip##Pairs(rows);                                                                                 \
    }                                                                                                              \
    /* The four values from each index on, not transposed. */                                                      \
    FUNCTION Fours rowsOf##Fours(GLOBAL const Pair* values, Ints indices) {                                        \
        IN_MEMORY Ints held = indices;                                                                             \
        Fours rows;                                                                                                \
        EACH_LANE (lane)                                                                                           \
            copyFour(Lanes, (Scalar*)&rows + 4 * lane, (GLOBAL const Scalar*)(values + INDEX(held, lane)));        \
        return rows;                                                                                               \
    }                                                                                                              \
    FUNCTION Fours gather##Fours(GLOBAL const Pair* values, Ints indices) {                                        \
        return unzip##Fours(rowsOf##Fours(values, indices));                                                       \
    }                                                                                                              \
    /* These three gather, or load if the indices are consecutive. */                                              \
    FUNCTION Lanes fetch##Lanes(GLOBAL const Scalar* values, Ints items) {                                         \
        return isRun(items) ? load##Lanes(values + INT_LANE(items, 0)) : gather##Lanes(values, items);             \
    }                                                                                                              \
    FUNCTION Pairs fetch##Pairs(GLOBAL const Pair* values, Ints items) {                                           \
        return isRun(items) ? load##Pairs(values + INT_LANE(items, 0)) : gather##Pairs(values, items);             \
    }                                                                                                              \
    FUNCTION Fours fetch##Fours(GLOBAL const Pair* values, Ints items) {                                           \
        if (LANES == 1 || !isRun(items)) return gather##Fours(values, 2 * items);                                  \
        GLOBAL const Scalar* first = (GLOBAL const Scalar*)(values + 2 * INT_LANE(items, 0));                      \
        Fours rows = {                                                                                             \
            {load##Lanes(first), load##Lanes(first + LANES)},                                                      \
            {load##Lanes(first + 2 * LANES), load##Lanes(first + 3 * LANES)}};                                     \
        return unzip##Fours(rows);                                                                                 \
    }

LANE_ACCESS(Ints, IntPairs, IntQuads, int, int2)
LANE_ACCESS(Reals, Points, Quads, real, real2)
LANE_ACCESS(Doubles, DoublePoints, DoubleQuads, double, double2)

// Items of eight reals.
typedef struct {
    Quads front;
    Quads back;
} Octets;

FUNCTION Octets unzipOctets(Octets rows) {
    Points a = unzipPoints(rows.front.first);
    Points b = unzipPoints(rows.front.second);
    Points c = unzipPoints(rows.back.first);
    Points d = unzipPoints(rows.back.second);
    Quads xs = {{a.x, b.x}, {c.x, d.x}};
    Quads ys = {{a.y, b.y}, {c.y, d.y}};
    xs = unzipQuads(xs);
    ys = unzipQuads(ys);
    Octets octets = {
        {{xs.first.x, ys.first.x}, {xs.first.y, ys.first.y}}, {{xs.second.x, ys.second.x}, {xs.second.y, ys.second.y}}};
    return octets;
}

FUNCTION Octets zipOctets(Octets octets) {
    Quads xs = {{octets.front.first.x, octets.front.second.x}, {octets.back.first.x, octets.back.second.x}};
    Quads ys = {{octets.front.first.y, octets.front.second.y}, {octets.back.first.y, octets.back.second.y}};
    xs = zipQuads(xs);
    ys = zipQuads(ys);
    Octets rows = {
        {zipPoints(xs.first.x, ys.first.x), zipPoints(xs.first.y, ys.first.y)},
        {zipPoints(xs.second.x, ys.second.x), zipPoints(xs.second.y, ys.second.y)}};
    return rows;
}

FUNCTION void putReals(GLOBAL real* values, Ints items, Reals reals) {
    if (isRun(items)) {
        storeReals(values + INT_LANE(items, 0), reals);
        return;
    }
    IN_MEMORY Ints held = items;
    EACH_LANE (lane) values[INDEX(held, lane)] = LANE(reals, lane);
}

FUNCTION void putQuads(GLOBAL real* values, Ints items, Quads quads) {
    Quads rows = zipQuads(quads);
    if (LANES > 1 && isRun(items)) {
        UNROLLED for (int part = 0; part < 4; part++)
            storeReals(values + 4 * (size_t)INT_LANE(items, 0) + part * LANES, ((Reals*)&rows)[part]);
        return;
    }
    IN_MEMORY Ints held = items;
    EACH_LANE (lane) putFour(Reals, values + 4 * (size_t)INDEX(held, lane), (real*)&rows + 4 * lane);
}

FUNCTION void putOctets(GLOBAL real* values, Ints items, Octets octets) {
    Octets rows = zipOctets(octets);
    IN_MEMORY Ints held = items;
    EACH_LANE (lane) putEight(values + 8 * (size_t)INDEX(held, lane), (real*)&rows + 8 * lane);
}
