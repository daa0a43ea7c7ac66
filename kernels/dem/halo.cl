// What ranks tell each other about the floes along their borders. Twin: Halo.java.

#include "dem/ridging.cl"

KERNEL packHalo(
    int items,
    int haloKind,
    GLOBAL const int* sentSlots,
    GLOBAL const double2* position,
    GLOBAL const double2* velocity,
    GLOBAL const real2* heading,
    GLOBAL const double* spin,
    GLOBAL const double* angle,
    GLOBAL const int* present,
    GLOBAL const Cut* cuts,
    GLOBAL double* halo) {
    int index = ITEM;
    if (index >= items) return;
    int floe = sentSlots[index];
    if (haloKind == HALO_CUTS) {
        double values[CUTS_WIDTH] = {cuts[floe].point.x, cuts[floe].point.y, cuts[floe].normal.x, cuts[floe].normal.y};
        for (int part = 0; part < CUTS_WIDTH; part++) halo[CUTS_WIDTH * index + part] = values[part];
    } else {
        double values[MOTION_WIDTH] = {position[floe].x, position[floe].y, velocity[floe].x,
                                       velocity[floe].y, heading[floe].x,  heading[floe].y,
                                       spin[floe],       angle[floe],      present[floe] ? 1.0 : 0.0};
        for (int part = 0; part < MOTION_WIDTH; part++) halo[MOTION_WIDTH * index + part] = values[part];
    }
}

KERNEL unpackHalo(
    int items,
    int haloKind,
    double driftTime,
    GLOBAL const int* ghostSlots,
    GLOBAL const double* halo,
    GLOBAL const real* radius,
    GLOBAL const real* size,
    GLOBAL const real2* shift,
    GLOBAL const real* thickness,
    GLOBAL Traits* traits,
    GLOBAL double2* position,
    GLOBAL double2* velocity,
    GLOBAL real2* heading,
    GLOBAL double* spin,
    GLOBAL double* angle,
    GLOBAL int* present,
    GLOBAL double* travel,
    GLOBAL Cut* cuts,
    GLOBAL int* status) {
    int index = ITEM;
    if (index >= items) return;
    int floe = ghostSlots[index];
    if (haloKind == HALO_CUTS) {
        GLOBAL const double* values = halo + CUTS_WIDTH * index;
        Cut cut = {makeReal2(values[0], values[1]), makeReal2(values[2], values[3])};
        cuts[floe] = cut;
        return;
    }
    GLOBAL const double* values = halo + MOTION_WIDTH * index;
    position[floe] = makeDouble2(values[0], values[1]);
    velocity[floe] = makeDouble2(values[2], values[3]);
    heading[floe] = makeReal2(values[4], values[5]);
    spin[floe] = values[6];
    angle[floe] = values[7];
    if (values[8] == 0) present[floe] = 0;
    if (present[floe]) travel[floe] += (length2(narrow(velocity[floe])) + fabs(spin[floe]) * radius[floe]) * driftTime;
    if (travel[floe] > LONGEST_TRAVEL) atomicAddInt(&status[STATUS_STALE], 1);
    Traits own = TRAITS_OF(floe);
    traits[floe] = own;
}
