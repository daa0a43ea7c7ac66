// What a frame needs of each floe's contacts. Reference: ContactSums.java.
#include "dem/contact/law.cl"
#include "dem/contact/stress.cl"

typedef struct {
    real stress[3];
    real deepest;
    real energy;
    real contacts;
    real ridges;
    real bonds;
    real softened;
} ContactSum;

KERNEL sumContacts(
    int items,
    PAIR_LIST_PARAMETERS,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactState* contactStates,
    GLOBAL const ContactRecord* records,
    GLOBAL const Load* loads,
    GLOBAL const int* kind,
    GLOBAL const double2* position,
    GLOBAL const real* thickness,
    GLOBAL const real* size,
    GLOBAL ContactSum* contactSums) {
    int floe = ITEM;
    if (floe >= items) return;
    PairList list = pairsOf(floe, PAIR_LIST_ARGUMENTS);
    MeanStress stress =
        meanStress(floe, (double)size[floe] * size[floe] * thickness[floe], list, pairBodies, records, loads, position);
    ContactSum sum = {{(real)stress.xx, (real)stress.yy, (real)stress.xy}, 0, 0, 0, 0, 0, 0};
    for (int index = list.incomingCount; index < list.count; index++) {
        int row = pairAt(list, index);
        int other = pairBodies[row].y;
        ContactRecord record = records[row];
        bool touches = record.kind == LINK_CONTACT || record.kind == LINK_RIDGE;
        Reals left =
            limit(elasticSlope(ALL(record.depth - contactStates[row].restDepth)), ALL(contactStates[row].overload))
                .stiffness;
        sum.deepest = maxReal(
            sum.deepest, record.depth / (kind[other] == BODY_FREE ? minReal(size[floe], size[other]) : size[floe]));
        sum.energy += record.energy;
        sum.contacts += touches;
        sum.ridges += record.kind == LINK_RIDGE && dot2(record.face, record.face) > 0;
        sum.bonds += record.kind == LINK_BOND;
        sum.softened += touches && LANE(left, 0) < 1;
    }
    contactSums[floe] = sum;
}
