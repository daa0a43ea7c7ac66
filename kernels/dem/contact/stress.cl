// The stress in a floe. Reference: Contacts.java.
#include "dem/contact/state.cl"
#include "dem/neighbor/pairs.cl"

typedef struct {
    double xx;
    double yy;
    double xy;
} MeanStress;

// Love's mean stress, Pa. The forces must have been recorded.
FUNCTION MeanStress meanStress(
    int floe,
    double volume,
    PairList list,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactRecord* records,
    GLOBAL const Load* loads,
    GLOBAL const double2* position) {
    MeanStress stress = {0, 0, 0};
    for (int index = 0; index < list.count; index++) {
        int row = pairAt(list, index);
        bool owned = pairBodies[row].x == floe;
        double2 arm = widen(records[row].point);
        if (!owned) arm = arm + nearestImage(position[pairBodies[row].x] - position[floe]);
        double2 force = widen(loads[2 * row].force) * ((owned ? 1 : -1) / volume);
        stress.xx += arm.x * force.x;
        stress.yy += arm.y * force.y;
        stress.xy += (arm.x * force.y + arm.y * force.x) / 2;
    }
    return stress;
}
