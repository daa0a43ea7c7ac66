// The force between the bodies of each pair: that of a bond while there is one, and otherwise a contact's. Reference:
// PairForces.java.
//
// The host queues many steps without waiting. When the neighbour list must be rebuilt, moveBodies sets STALE,
// computePairForces answers with HALTED, and the rest of the queue does nothing. No kernel reads a flag that it writes.
#include "dem/bond/bond.cl"
#include "dem/contact/law.cl"
#include "dem/contact/penetration.cl"
#include "dem/contact/structure.cl"

// Covers the rounding of a clearance, so that a pair that is passed over would have been found apart.
#define CLEARANCE_MARGIN (SKIN / 1000)

// At the start, bonds the faces that overlap when measured with a gap.
KERNEL freezeTouching(
    int items,
    BODY_PARAMETERS,
    GLOBAL const Overlap* overlaps,
    GLOBAL const int2* pairBodies,
    GLOBAL const int* partner,
    GLOBAL Bond* bonds) {
    int row = ITEM;
    if (row >= items) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, pairBodies[row].x);
    Body b = bodyAt(bodies, pairBodies[row].y);
    if (overlaps[row].area > 0 && mayFreezeTo(b, partner[row])) freeze(bonds + row, a, b, overlaps[row]);
}

// Gives each contact the elastic depth that it had at its last record, whatever its overlap now measures. If it is
// energyLimited, that is no more than stores the energy that it had.
KERNEL keepElasticDepths(
    int items,
    int energyLimited,
    GLOBAL const real* size,
    GLOBAL const real* thickness,
    GLOBAL const Overlap* overlaps,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactRecord* records,
    GLOBAL const Bond* bonds,
    GLOBAL ContactState* contactStates) {
    int row = ITEM;
    if (row >= items || (BONDS && bonds[row].span > 0)) return;
    int2 slots = pairBodies[row];
    real smaller = minReal(size[slots.x], size[slots.y]);
    real depth = overlaps[row].area / smaller;
    ContactState state = contactStates[row];
    real rest = maxReal(state.restDepth + (depth - records[row].depth), 0);
    if (energyLimited) {
        real energy = maxReal(records[row].energy - state.slip * state.slip / 2, 0);
        Reals left = limit(elasticSlope(ALL(depth - rest)), ALL(state.overload)).stiffness;
        Reals stored = depthStoring(energy / (minReal(thickness[slots.x], thickness[slots.y]) * smaller) / left);
        rest = maxReal(rest, depth - LANE(stored, 0));
    }
    contactStates[row].restDepth = rest;
}

#define PAIR_PARAMETERS                                                                                      \
    GLOBAL const int *id, GLOBAL const int *ghost, GLOBAL const int2 *pairBodies, GLOBAL const int *partner, \
        GLOBAL Bond *bonds, GLOBAL int *status
#define PAIR_ARGUMENTS id, ghost, pairBodies, partner, bonds, status

// Some rows of the neighbour list, one a lane. Lanes past their count repeat the last.
typedef struct {
    Ints rows;
    int count;
} Batch;

// A body wholly inside another feels no force, and would stay there.
FUNCTION void checkEngulfed(Bodies bodies, Batch batch, Reals area, PAIR_PARAMETERS) {
    for (int lane = 0; lane < batch.count; lane++) {
        int2 slots = pairBodies[INT_LANE(batch.rows, lane)];
        if (bodies.kind[slots.y] == BODY_TRACKED) continue;
        bool isFloe = bodies.kind[slots.y] == BODY_FREE;
        if (LANE(area, lane) >= ENGULFED_SHARE * bodies.size[slots.x] * bodies.size[slots.x]) {
            atomicMinInt(&status[isFloe ? STATUS_ENGULFED : STATUS_AGROUND], id[slots.x]);
        } else if (isFloe && LANE(area, lane) >= ENGULFED_SHARE * bodies.size[slots.y] * bodies.size[slots.y]) {
            atomicMinInt(&status[STATUS_ENGULFED], id[slots.y]);
        }
    }
}

// Writes back the bonds that have lost an end or broken, which are the lanes where `changed` is not 0.
FUNCTION void storeBreaks(Batch batch, Reals changed, BondStates state, PAIR_PARAMETERS) {
    for (int lane = 0; lane < batch.count; lane++) {
        int row = INT_LANE(batch.rows, lane);
        if (LANE(changed, lane) == 0) continue;
        for (int end = 0; end < 2; end++) bonds[row].intact[end] = LANE(state.intact[end], lane);
        if (LANE(state.span, lane) > 0) continue;
        bonds[row].span = 0;
        if (!ghost[pairBodies[row].x]) atomicAddInt(&status[STATUS_BROKEN_BONDS], 1);
    }
}

// Sets the forces of the pairs that stay bonded, and returns which those are.
FUNCTION Mask applyBonds(
    Bodies bodies,
    ContactForces* force,
    ContactStates* state,
    Batch batch,
    const PairKinematics* pair,
    Overlaps overlap,
    real elapsed,
    PAIR_PARAMETERS) {
    Reals span = toReals(BOND_MEMBERS(span, batch.rows).x);
    Mask bonded = (pair->size > 0) & (span > 0);
    if (!anyLane(bonded)) return bonded;
    Points intact = narrowEach(BOND_MEMBERS(intact[0], batch.rows));
    BondStates bond = {{intact.x, intact.y}, span};
    ContactForces held = bondForce(&bond, bonds, batch.rows, pair, overlap, elapsed, bodies);
    Mask broken = bonded & (bond.span == 0);
    Mask changed = broken | (bonded & (bond.intact[0] + bond.intact[1] != intact.x + intact.y));
    if (anyLane(changed)) {
        storeBreaks(batch, changed ? ALL(1) : ALL(0), bond, PAIR_ARGUMENTS);
        // The contact takes over no more energy than the bond had left.
        Reals stored = depthStoring(held.energy / (pair->thickness * pair->size));
        state->slip = broken ? ALL(0) : state->slip;
        state->restDepth = broken ? maxEach(overlap.area / pair->size - stored, ALL(0)) : state->restDepth;
    }
    *force = chooseForces(bonded & !broken, held, *force);
    return bonded & !broken;
}

// Freezes the contacts that have been still for long enough. Where `slow` is not 0, their clock runs on.
FUNCTION void refreeze(
    Bodies bodies, Batch batch, Reals slow, Reals crushed, Overlaps overlap, real elapsed, PAIR_PARAMETERS) {
    for (int lane = 0; lane < batch.count; lane++) {
        int row = INT_LANE(batch.rows, lane);
        Body b = bodyAt(bodies, pairBodies[row].y);
        bool still = LANE(slow, lane) != 0 && mayFreezeTo(b, partner[row]);
        bonds[row].stillTime = still ? bonds[row].stillTime + elapsed : 0;
        if (still && bonds[row].stillTime >= FREEZE_TIME && LANE(crushed, lane) == 0)
            freeze(bonds + row, bodyAt(bodies, pairBodies[row].x), b, overlapIn(overlap, lane));
    }
}

// Also updates the pairs' contact states and bonds, and how far they may travel before they need to be looked at again.
FUNCTION ContactForces pairForce(
    Bodies bodies,
    Batch batch,
    const PairKinematics* pair,
    Overlaps overlap,
    real elapsed,
    GLOBAL ContactState* contactStates,
    GLOBAL real* safeTravel,
    STRUCTURE_PARAMETERS,
    PAIR_PARAMETERS) {
    ContactForces force = noForces();
    ContactStates kept = {ALL(0), ALL(0), ALL(0), ALL(0)};
    Reals safe = overlap.clearance > 0 ? pair->travel + overlap.clearance - CLEARANCE_MARGIN : ALL(0);
    if (BONDS || anyLane(overlap.area > 0)) {
        ContactStates state = loadStates(contactStates, batch.rows);
        Mask touching = overlap.area > 0;
        if (BONDS) {
            Mask bonded = applyBonds(bodies, &force, &state, batch, pair, overlap, elapsed, PAIR_ARGUMENTS);
            kept = chooseStates(bonded, state, kept);
            safe = bonded ? ALL(0) : safe;
            touching &= !bonded;
        }
        if (anyLane(touching)) {
            if (anyLane(touching & (overlap.area >= ENGULFED_SHARE * pair->size * pair->size)))
                checkEngulfed(bodies, batch, touching ? overlap.area : ALL(0), PAIR_ARGUMENTS);
            if (STRUCTURES && anyLane(touching & pair->tracked)) {
                force = chooseForces(
                    touching, structureForce(bodies, batch.rows, pair, &state, overlap, elapsed, STRUCTURE_ARGUMENTS),
                    force);
            } else {
                force = chooseForces(touching, contactForce(&state, pair, overlap, ALL(0), elapsed), force);
            }
            kept = chooseStates(touching, state, kept);
        }
        if (REFREEZING) {
            Points velocity = relativeVelocity(pair, force.point);
            Reals slow = touching & (dotEach(velocity, velocity) < FREEZE_SPEED * FREEZE_SPEED) ? ALL(1) : ALL(0);
            refreeze(bodies, batch, slow, isCrushed(pair, overlap) ? ALL(1) : ALL(0), overlap, elapsed, PAIR_ARGUMENTS);
        }
    }
    storeStates(contactStates, batch.rows, kept);
    putReals(safeTravel, batch.rows, safe);
    return force;
}

// On a CPU, starts to fetch the scattered data of a pair of the next batch.
FUNCTION void prefetchPair(
    int row,
    GLOBAL const int2* pairBodies,
    GLOBAL const PackedBody* packedBodies,
    GLOBAL const int* partPairStart,
    GLOBAL const EdgeMask* edgeMasks,
    GLOBAL const real2* corners) {
    PREFETCH_RANGE(packedBodies + pairBodies[row].y, 0, 1);
    PREFETCH_RANGE(corners + edgeMasks[2 * partPairStart[row] + 1].firstCorner, 0, 9);
}

// 1 for each of the pairs from first on whose bodies may have used up their clearance, and otherwise 0.
FUNCTION Ints
mayTouch(int first, GLOBAL const int2* pairBodies, GLOBAL const double* travel, GLOBAL const real* safeTravel) {
    Reals safe = loadReals(safeTravel + first);
    if (!anyLane(safe > 0)) return (Ints)1;
    IntPairs slots = loadIntPairs(pairBodies + first);
    Reals travelled = toReals(gatherDoubles(travel, slots.x) + gatherDoubles(travel, slots.y));
    return toInts(toDoubles(travelled >= safe ? ALL(1) : ALL(0)));
}

// A work-item takes a share of the list, and passes over the pairs that are known to be apart: their loads are already
// zero. To measure overlaps with a gap, the first body is enlarged until its farthest corner has moved that far.
// Unless the region is negative, only its pairs are computed.
LARGE_ITEMS KERNEL computePairForces(
    int items,
    int share,
    int movingBodies,
    int task,
    int region,
    real gap,
    real elapsed,
    BODY_PARAMETERS,
    PAIR_PARAMETERS,
    STRUCTURE_PARAMETERS,
    GLOBAL const int* pairRegion,
    GLOBAL const int* partPairStart,
    GLOBAL const PartPair* partPairs,
    GLOBAL const EdgeMask* edgeMasks,
    GLOBAL const PackedBody* packedBodies,
    GLOBAL const double* travel,
    GLOBAL ContactState* contactStates,
    GLOBAL real* safeTravel,
    GLOBAL Load* loads,
    GLOBAL ContactRecord* records,
    GLOBAL Overlap* overlaps) {
    if (status[STATUS_STALE]) {
        if (ITEM == 0) status[STATUS_HALTED] = 1;
        return;
    }
    if (ITEM > items / share) return;
    int near[LARGEST_SHARE + LANES];
    int count = 0;
    int end = min(items, (ITEM + 1) * share);
    for (int first = ITEM * share; first < end; first += LANES) {
        PREFETCH_LANES(pairBodies + first);
        PREFETCH_LANES(safeTravel + first);
        Ints chosen = (countFrom(first) < end) & (region < 0 ? (Ints)-1 : loadInts(pairRegion + first) == region);
        if (!anyLane(chosen != 0)) continue;
        chosen = mayTouch(first, pairBodies, travel, safeTravel) & chosen;
        if (!anyLane(chosen == 0)) {
            *(UnalignedInts*)(near + count) = countFrom(first);
            count += LANES;
            continue;
        }
        EACH_LANE (lane) {
            near[count] = first + lane;
            count += INT_LANE(chosen, lane);
        }
    }
    Overlap none = {ZERO, ZERO, 0, 0, 0, 0};
    ContactRecord blank = {ZERO, ZERO, 0, 0, LINK_NONE, 0};
    for (int row = ITEM * share; row < end && task == TASK_MEASURE; row++) overlaps[row] = none;
    for (int row = ITEM * share; row < end && task == TASK_RECORD; row++) records[row] = blank;
    for (int lane = 0; lane < LANES - 1 && count > 0; lane++) near[count + lane] = near[count - 1];
    Bodies bodies = BODIES;
    for (int done = 0; done < count; done += LANES) {
        Batch batch = {*(UnalignedInts*)(near + done), min(LANES, count - done)};
        for (int next = done + LANES; LANES > 1 && next < min(done + 2 * LANES, count); next++)
            prefetchPair(near[next], pairBodies, packedBodies, partPairStart, edgeMasks, corners);
        PairKinematics pair =
            kinematicsOf(fetchIntPairs(pairBodies, batch.rows), freeBodies, movingBodies, packedBodies);
        Points ownHeading = pair.first.heading;
        if (BONDS && task == TASK_MEASURE) ownHeading = times(ownHeading, 1 + gap / gatherReals(radius, pair.slots.x));
        Ints touching;
        Overlaps overlap = overlapsOf(batch.rows, &pair, ownHeading, &touching, position, PART_ARGUMENTS);
        if (LAND && anyLane(pair.still & (overlap.area > 0)))
            overlap = deepenOnLand(overlap, batch.rows, touching, pair.size, bodies, partner, partPairStart, partPairs);
        if (STRUCTURES && anyLane(pair.tracked)) overlap = magnify(overlap, magnificationOf(&pair, bodies));
        if (task == TASK_MEASURE) {
            storeOverlaps(overlaps, batch.rows, overlap);
            continue;
        }
        ContactForces force = pairForce(
            bodies, batch, &pair, overlap, elapsed, contactStates, safeTravel, STRUCTURE_ARGUMENTS, PAIR_ARGUMENTS);
        storeLoads(loads, batch.rows, force);
        if (task == TASK_RECORD) storeRecords(records, batch.rows, force);
    }
}
