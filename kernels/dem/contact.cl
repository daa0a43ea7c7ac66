// What each pair of bodies does to each other: a joint while there is one, and otherwise a contact. Twin: Pair.java.
//
// The host queues many steps without waiting. When the pairs must be listed again, moveFloes sets STALE; pushPairs
// answers with HALTED; and the rest of the queue does nothing. No kernel reads a flag that it writes.

#include "dem/joint.cl"
#include "dem/law.cl"

// At the start, freezes the faces that overlap when measured with a gap.
KERNEL freezeTouching(
    int items,
    int floes,
    BODY_PARAMETERS,
    OVERLAP_PARAMETERS,
    GLOBAL const int2* pairs,
    GLOBAL const int* partner,
    GLOBAL Joint* joints) {
    int pair = ITEM;
    if (pair >= items) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, pairs[pair].x);
    Body b = bodyAt(bodies, pairs[pair].y);
    Overlap overlap = overlapOf(pair, least(a.size, b.size), partPairStart, overlaps);
    Joint joint = noJoint();
    if (overlap.area > 0 && mayFreezeTo(b, partner[pair])) freeze(&joint, a, b, overlap);
    joints[pair] = joint;
}

// A body wholly inside another feels no force, and would stay there.
FUNCTION void checkEngulfed(Body a, Body b, Overlap overlap, int firstId, int secondId, GLOBAL int* status) {
    if (overlap.area >= ENGULFED_SHARE * a.size * a.size) {
        atomicMinInt(&status[b.fixed ? STATUS_AGROUND : STATUS_ENGULFED], firstId);
    } else if (!b.fixed && overlap.area >= ENGULFED_SHARE * b.size * b.size) {
        atomicMinInt(&status[STATUS_ENGULFED], secondId);
    }
}

KERNEL pushPairs(
    int items,
    int floes,
    int pairCount,
    real elapsed,
    int recording,
    BODY_PARAMETERS,
    OVERLAP_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const int* present,
    GLOBAL const int2* pairs,
    GLOBAL const int* partner,
    GLOBAL History* histories,
    GLOBAL Joint* joints,
    GLOBAL real2* pairForce,
    GLOBAL real2* pairTorque,
    GLOBAL real* pairBurden,
    GLOBAL Record* records,
    GLOBAL int* status) {
    int pair = ITEM;
    if (status[STATUS_STALE]) {
        if (pair == 0) status[STATUS_HALTED] = 1;
        return;
    }
    if (pair >= pairCount) return;
    Bodies bodies = BODIES;
    int2 slots = pairs[pair];
    Body a = bodyAt(bodies, slots.x);
    Body b = bodyAt(bodies, slots.y);
    Push push = noPush();
    if (present[slots.x] && present[slots.y]) {
        Joint joint = JOINTS ? joints[pair] : noJoint();
        real smaller = least(a.size, b.size);
        Overlap overlap = overlapOf(pair, smaller, partPairStart, overlaps);
        bool wasJoined = joint.span > 0;
        if (wasJoined) push = jointPush(&joint, a, b, overlap, elapsed);
        if (joint.span == 0) {
            History history = overlap.area > 0 ? histories[pair] : noHistory();
            if (wasJoined) {
                // The contact takes over no more energy than the joint had left.
                real section = least(a.thickness, b.thickness) * smaller;
                history.slip = 0;
                history.rest = greatest(overlap.area / smaller - depthStoring(push.record.energy / section), 0);
                if (present[slots.x] != GHOST) atomicAddInt(&status[STATUS_LEADS], 1);
            }
            push = noPush();
            if (overlap.area > 0) {
                checkEngulfed(a, b, overlap, id[slots.x], id[slots.y], status);
                push = contactPush(&history, a, b, overlap, elapsed);
                if (REFREEZING && mayFreezeTo(b, partner[pair]))
                    refreeze(&joint, a, b, overlap, push.record.point, elapsed);
            } else {
                joint.quiet = 0;
            }
            histories[pair] = history;
        }
        if (JOINTS) joints[pair] = joint;
    }
    pairForce[pair] = push.force;
    pairTorque[pair] = push.torque;
    pairBurden[pair] = push.burden;
    if (recording) records[pair] = push.record;
}
