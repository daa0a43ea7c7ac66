// What each pair of bodies does to each other: a joint while there is one, and otherwise a contact. Twin: Pair.java.
//
// The host queues many steps without waiting. When the pairs must be listed again, moveFloes sets STALE; pushPairs
// answers with HALTED; and the rest of the queue does nothing. No kernel reads a flag that it writes.

#include "dem/joint.cl"
#include "dem/law.cl"

// Covers the rounding of a clearance, so that a pair that is passed over would have been found apart.
#define WAKE_MARGIN (SKIN / 1000)

// At the start, freezes the faces that overlap when measured with a gap.
KERNEL freezeTouching(
    int items,
    int floes,
    BODY_PARAMETERS,
    GLOBAL const Overlap* overlaps,
    GLOBAL const int2* pairs,
    GLOBAL const int* partner,
    GLOBAL Joint* joints) {
    int pair = ITEM;
    if (pair >= items) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, pairs[pair].x);
    Body b = bodyAt(bodies, pairs[pair].y);
    Overlap overlap = overlaps[pair];
    Joint joint = noJoint();
    if (overlap.area > 0 && mayFreezeTo(b, partner[pair])) freeze(&joint, a, b, overlap);
    joints[pair] = joint;
}

#define PAIR_PARAMETERS                                                                                   \
    GLOBAL const int *id, GLOBAL const int *present, GLOBAL const int2 *pairs, GLOBAL const int *partner, \
        GLOBAL Joint *joints, GLOBAL int *status
#define PAIR_ARGUMENTS id, present, pairs, partner, joints, status

// Some pairs, by their places in the list. Lanes past their count repeat the last.
typedef struct {
    Ints pairs;
    int count;
} Chosen;

// A body wholly inside another feels no force, and would stay there.
FUNCTION void checkEngulfed(Bodies bodies, Chosen chosen, Reals area, PAIR_PARAMETERS) {
    for (int lane = 0; lane < chosen.count; lane++) {
        int2 slots = pairs[INT_LANE(chosen.pairs, lane)];
        bool fixed = slots.y >= bodies.floes;
        if (LANE(area, lane) >= ENGULFED_SHARE * bodies.size[slots.x] * bodies.size[slots.x]) {
            atomicMinInt(&status[fixed ? STATUS_AGROUND : STATUS_ENGULFED], id[slots.x]);
        } else if (!fixed && LANE(area, lane) >= ENGULFED_SHARE * bodies.size[slots.y] * bodies.size[slots.y]) {
            atomicMinInt(&status[STATUS_ENGULFED], id[slots.y]);
        }
    }
}

// Writes back the joints that have lost an end or broken, which are the lanes where `changed` is not 0.
FUNCTION void noteBreaks(Chosen chosen, Reals changed, Holds holds, PAIR_PARAMETERS) {
    for (int lane = 0; lane < chosen.count; lane++) {
        int pair = INT_LANE(chosen.pairs, lane);
        if (LANE(changed, lane) == 0) continue;
        for (int end = 0; end < 2; end++) joints[pair].holding[end] = LANE(holds.holding[end], lane);
        if (LANE(holds.span, lane) > 0) continue;
        joints[pair].span = 0;
        if (present[pairs[pair].x] != GHOST) atomicAddInt(&status[STATUS_LEADS], 1);
    }
}

// Sets the pushes of the pairs that stay joined, and returns which those are.
FUNCTION Mask pushJoints(
    Bodies bodies,
    Pushes* push,
    Histories* history,
    Chosen chosen,
    const Couples* couples,
    Overlaps overlap,
    real elapsed,
    PAIR_PARAMETERS) {
    Reals span = toReals(MEMBERS(span, chosen.pairs).x);
    Mask joined = (couples->size > 0) & (span > 0);
    if (!anyLane(joined)) return joined;
    Points holding = narrowEach(MEMBERS(holding[0], chosen.pairs));
    Holds holds = {{holding.x, holding.y}, span};
    Pushes held = jointPush(&holds, joints, chosen.pairs, couples, overlap, elapsed, bodies.position);
    Mask broken = joined & (holds.span == 0);
    Mask changed = broken | (joined & (holds.holding[0] + holds.holding[1] != holding.x + holding.y));
    if (anyLane(changed)) {
        noteBreaks(chosen, changed ? ALL(1) : ALL(0), holds, PAIR_ARGUMENTS);
        // The contact takes over no more energy than the joint had left.
        Reals stored = depthStoring(held.energy / (couples->thickness * couples->size));
        history->slip = broken ? ALL(0) : history->slip;
        history->rest = broken ? greatestEach(overlap.area / couples->size - stored, ALL(0)) : history->rest;
    }
    *push = choosePushes(joined & !broken, held, *push);
    return joined & !broken;
}

// Freezes the contacts that have been still for long enough. Where `still` is not 0, their clock runs on.
FUNCTION void refreeze(
    Bodies bodies, Chosen chosen, Reals still, Reals crushed, Overlaps overlap, real elapsed, PAIR_PARAMETERS) {
    for (int lane = 0; lane < chosen.count; lane++) {
        int pair = INT_LANE(chosen.pairs, lane);
        Body b = bodyAt(bodies, pairs[pair].y);
        joints[pair].quiet = LANE(still, lane) != 0 && mayFreezeTo(b, partner[pair]) ? joints[pair].quiet + elapsed : 0;
        if (joints[pair].quiet < FREEZE_TIME || LANE(crushed, lane) != 0) continue;
        Joint joint = joints[pair];
        freeze(&joint, bodyAt(bodies, pairs[pair].x), b, overlapIn(overlap, lane));
        joints[pair] = joint;
    }
}

// What some pairs do. It updates their histories and joints. Twin: Pair.pushPair.
FUNCTION Pushes pushLanes(
    Bodies bodies,
    Chosen chosen,
    const Couples* couples,
    Overlaps overlap,
    real elapsed,
    GLOBAL History* histories,
    PAIR_PARAMETERS) {
    Pushes push = noPushes();
    Histories history = {ALL(0), ALL(0), ALL(0)};
    Reals wake = couples->travel + overlap.clearance - WAKE_MARGIN;
    if (JOINTS || anyLane(overlap.area > 0)) {
        Quads stored = fetchQuads((GLOBAL const real2*)histories, chosen.pairs);
        Histories before = {stored.first.x, stored.first.y, stored.second.x};
        Mask touching = overlap.area > 0;
        if (JOINTS) {
            Mask joined = pushJoints(bodies, &push, &before, chosen, couples, overlap, elapsed, PAIR_ARGUMENTS);
            history = chooseHistories(joined, before, history);
            wake = joined ? ALL(0) : wake;
            touching &= !joined;
        }
        if (anyLane(touching)) {
            if (anyLane(touching & (overlap.area >= ENGULFED_SHARE * couples->size * couples->size)))
                checkEngulfed(bodies, chosen, touching ? overlap.area : ALL(0), PAIR_ARGUMENTS);
            push = choosePushes(touching, contactPush(&before, couples, overlap, elapsed), push);
            history = chooseHistories(touching, before, history);
        }
        if (REFREEZING) {
            Points velocity = relativeVelocity(couples, push.point);
            Reals still = touching & (dotEach(velocity, velocity) < FREEZE_SPEED * FREEZE_SPEED) ? ALL(1) : ALL(0);
            refreeze(
                bodies, chosen, still, isCrushed(couples, overlap) ? ALL(1) : ALL(0), overlap, elapsed, PAIR_ARGUMENTS);
        }
    }
    Quads kept = {{history.slip, history.rest}, {history.ridge, wake}};
    putQuads((GLOBAL real*)histories, chosen.pairs, kept);
    return push;
}

// A work-item takes a share of the list, and passes over the pairs that are known to be apart: their loads are already
// zero. The task is to push, to push and describe the pairs, or only to measure their overlaps. There, the first body
// is enlarged until its farthest corner has moved by the gap.
KERNEL pushPairs(
    int items,
    int share,
    int pairCount,
    int floes,
    int task,
    real gap,
    real elapsed,
    BODY_PARAMETERS,
    PAIR_PARAMETERS,
    GLOBAL const int* partPairStart,
    GLOBAL const int2* partPairBodies,
    GLOBAL const Window* windows,
    GLOBAL const Traits* traits,
    GLOBAL const double* travel,
    GLOBAL History* histories,
    GLOBAL Load* loads,
    GLOBAL Record* records,
    GLOBAL Overlap* overlaps) {
    if (ITEM >= items) return;
    if (status[STATUS_STALE]) {
        if (ITEM == 0) status[STATUS_HALTED] = 1;
        return;
    }
    int awake[LARGEST_SHARE + LANES];
    int count = 0;
    int end = min(pairCount, (ITEM + 1) * share);
    for (int pair = ITEM * share; pair < end; pair++) {
        awake[count] = pair;
        count += (real)(travel[pairs[pair].x] + travel[pairs[pair].y]) >= histories[pair].wake;
    }
    Overlap none = {ZERO, ZERO, 0, 0, 0, 0};
    Record blank = {ZERO, ZERO, 0, 0, LINK_NONE, 0};
    for (int pair = ITEM * share; pair < end && task == TASK_MEASURE; pair++) overlaps[pair] = none;
    for (int pair = ITEM * share; pair < end && task == TASK_RECORD; pair++) records[pair] = blank;
    for (int lane = 0; lane < LANES - 1 && count > 0; lane++) awake[count + lane] = awake[count - 1];

    Bodies bodies = BODIES;
    for (int done = 0; done < count; done += LANES) {
        Chosen chosen = {*(LooseInts*)(awake + done), min(LANES, count - done)};
        Couples couples = couplesAt(fetchIntPairs(pairs, chosen.pairs), floes, traits);
        Points ownHeading = couples.first.heading;
        if (JOINTS && task == TASK_MEASURE)
            ownHeading = times(ownHeading, 1 + gap / gatherReals(radius, couples.slots.x));
        Overlaps overlap = overlapsOf(chosen.pairs, &couples, ownHeading, position, PART_ARGUMENTS);
        if (task == TASK_MEASURE) {
            putOctets(
                (GLOBAL real*)overlaps, chosen.pairs,
                octetsOf(
                    overlap.face, overlap.moment, pointsOf(overlap.girth, overlap.area),
                    pointsOf(overlap.turning, ALL(0))));
            continue;
        }
        Pushes push = pushLanes(bodies, chosen, &couples, overlap, elapsed, histories, PAIR_ARGUMENTS);
        putOctets(
            (GLOBAL real*)loads, chosen.pairs,
            octetsOf(
                push.force, pointsOf(push.torque.x, push.burden), minus(ZEROS, push.force),
                pointsOf(push.torque.y, push.burden)));
        if (task == TASK_RECORD)
            putOctets(
                (GLOBAL real*)records, chosen.pairs,
                octetsOf(push.point, push.face, pointsOf(push.depth, push.energy), pointsOf(push.kind, ALL(0))));
    }
}
