// Moves the structures along their tracks, and sums their loads. References: StructureMotion.java and
// StructureLoads.java.

#include "dem/motion/motion.cl"

typedef struct {
    double2 position;
    double time;
    double angle;
} Fix;

// The span is the first fix of a track, and their number.
FUNCTION Fix fixAt(GLOBAL const Fix* fixes, int2 span, double time) {
    int low = span.x;
    for (int high = span.x + span.y - 1; high - low > 1;) {
        int middle = (low + high) / 2;
        if (fixes[middle].time <= time) {
            low = middle;
        } else {
            high = middle;
        }
    }
    Fix from = fixes[low];
    Fix to = fixes[low + 1];
    double fraction = (time - from.time) / (to.time - from.time);
    Fix fix = {
        from.position + (to.position - from.position) * fraction, time,
        from.angle + (to.angle - from.angle) * fraction};
    return fix;
}

KERNEL placeStructures(
    int items,
    int firstStructure,
    int stepping,
    double placeTime,
    double lastStep,
    GLOBAL const Fix* trackFixes,
    GLOBAL const int2* trackSpans,
    GLOBAL const real* radius,
    GLOBAL double2* position,
    GLOBAL double2* velocity,
    GLOBAL double* angle,
    GLOBAL real2* heading,
    GLOBAL double* spin,
    GLOBAL double* travel,
    GLOBAL PackedBody* packedBodies,
    GLOBAL int* status) {
    if (ITEM >= items || (stepping && status[STATUS_HALTED])) return;
    int slot = firstStructure + ITEM;
    Fix before = fixAt(trackFixes, trackSpans[ITEM], placeTime - lastStep);
    Fix now = fixAt(trackFixes, trackSpans[ITEM], placeTime);
    position[slot] = wrap(now.position);
    velocity[slot] = (now.position - before.position) * (1 / lastStep);
    angle[slot] = now.angle;
    heading[slot] = makeReal2(cos(now.angle), sin(now.angle));
    spin[slot] = (now.angle - before.angle) / lastStep;
    if (!stepping) return;
    travel[slot] += lengthDouble(now.position - before.position) + fabs(now.angle - before.angle) * radius[slot];
    if (travel[slot] > LONGEST_TRAVEL) atomicMaxInt(&status[STATUS_STALE], 1);
    packedBodies[slot].position = position[slot];
    packedBodies[slot].velocity = velocity[slot];
    packedBodies[slot].heading = heading[slot];
    packedBodies[slot].spin = (real)spin[slot];
    packedBodies[slot].travel = (real)travel[slot];
}

// The force and the torque from this rank's own floes, as whole numbers of their units.
KERNEL sumStructureLoads(
    int items,
    int freeBodies,
    int loadRow,
    GLOBAL const int* incomingStart,
    GLOBAL const int* incomingMembers,
    GLOBAL const int2* pairBodies,
    GLOBAL const int* ghost,
    GLOBAL const Load* loads,
    GLOBAL double* structureLoads) {
    if (ITEM >= items) return;
    int slot = freeBodies + ITEM;
    double sums[3] = {0, 0, 0};
    for (int entry = incomingStart[slot]; entry < incomingStart[slot + 1]; entry++) {
        int row = incomingMembers[entry];
        if (ghost[pairBodies[row].x]) continue;
        sums[0] += rint(loads[2 * row + 1].force.x / FORCE_UNIT);
        sums[1] += rint(loads[2 * row + 1].force.y / FORCE_UNIT);
        sums[2] += rint(loads[2 * row + 1].torque / TORQUE_UNIT);
    }
    for (int part = 0; part < 3; part++) structureLoads[3 * (loadRow * items + ITEM) + part] = sums[part];
}
