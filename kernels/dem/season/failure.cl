// Finds the floes that must split or be removed. Reference, with the criteria: Failure.java.

#include "dem/contact/stress.cl"

// The direction of a symmetric tensor's greater eigenvalue, from (xx − yy) / 2 and xy.
FUNCTION double2 principalAxis(double2 deviator) {
    double length = lengthDouble(deviator);
    double2 axis =
        deviator.x >= 0 ? makeDouble2(length + deviator.x, deviator.y) : makeDouble2(deviator.y, length - deviator.x);
    return length > 0 ? axis * (1 / lengthDouble(axis)) : makeDouble2(1, 0);
}

KERNEL judgeFloes(
    int items,
    PAIR_LIST_PARAMETERS,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactRecord* records,
    GLOBAL const Load* loads,
    GLOBAL const int* id,
    GLOBAL const int* kind,
    GLOBAL const double2* position,
    GLOBAL const real2* heading,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const real* size,
    GLOBAL const real* minimumArea,
    GLOBAL const real2* firstArm,
    GLOBAL const real2* secondArm,
    GLOBAL real2* crack,
    GLOBAL int* receiver) {
    int floe = ITEM;
    if (floe >= items) return;
    double area = (double)size[floe] * size[floe];
    int pressing = -1;
    double hardest = 0;
    bool jammed = false;
    double heaviest = 0;
    double2 towardStructure = makeDouble2(0, 0);
    PairList list = pairsOf(floe, PAIR_LIST_ARGUMENTS);
    for (int index = 0; index < list.count; index++) {
        int row = pairAt(list, index);
        bool owned = pairBodies[row].x == floe;
        int other = owned ? pairBodies[row].y : pairBodies[row].x;
        jammed |=
            records[row].depth > JAM_DEPTH * minReal(size[floe], size[other]) && thickness[floe] <= thickness[other];
        double2 force = widen(loads[2 * row].force);
        if (kind[other] == BODY_FREE && mass[other] > mass[floe] && dotDouble(force, force) > hardest) {
            pressing = id[other];
            hardest = dotDouble(force, force);
        }
        if (dotDouble(force, force) > heaviest) {
            heaviest = dotDouble(force, force);
            towardStructure = kind[other] == BODY_TRACKED ? widen(records[row].point) : makeDouble2(0, 0);
        }
    }
    bool small = area < LEAST_AREA_TO_SPLIT;
    bool crushed = area < CRUSHED_AREA * minimumArea[floe] || (jammed && small);
    receiver[floe] = GROWING && crushed ? pressing : -1;
    if (small || dot2(crack[floe], crack[floe]) > 0) return;
    MeanStress stress = meanStress(floe, area * thickness[floe], list, pairBodies, records, loads, position);
    double2 deviator = makeDouble2((stress.xx - stress.yy) / 2, stress.xy);
    if (SPLITTING && lengthDouble(deviator) > SHEAR_STRENGTH - (stress.xx + stress.yy) / 2 * FRICTION_SINE) {
        double2 turn = makeDouble2(COULOMB_X, id[floe] % 2 == 0 ? COULOMB_Y : -COULOMB_Y);
        double2 normal = lengthDouble(towardStructure) > 0
                             ? makeDouble2(-towardStructure.y, towardStructure.x) * (1 / lengthDouble(towardStructure))
                             : rotateDouble(principalAxis(deviator), turn);
        crack[floe] = narrow(unrotateDouble(normal, widen(heading[floe])));
    } else if (GROWING && (jammed || area > GREATEST_AREA)) {
        // Squared as complex numbers, the arms give the deviator of the second moments.
        double2 first = widen(firstArm[floe]);
        double2 second = widen(secondArm[floe]);
        crack[floe] = narrow(principalAxis(rotateDouble(first, first) + rotateDouble(second, second)));
    }
}
