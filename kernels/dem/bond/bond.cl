// A frozen bond: two springs at the ends of a shared face. Reference: BondLaw.java, which has the equations.

#include "dem/contact/state.cl"
#include "dem/contact/overlap.cl"

// The ends are in the axes that each floe had before any ridging, or on the map for land. Reference: Bond.java.
typedef struct {
    double2 firstEnd[2];
    double2 secondEnd[2];
    double intact[2];  // 1 until the end breaks
    double span;       // L, m; 0 when there is no bond
    double stillTime;  // how long the contact has been still, s
} Bond;

FUNCTION double2 endAt(Body floe, real2 arm) {
    return widen(unrotate2(arm, floe.heading) + floe.centroidShift);
}

// Bonds the bodies along the face of their overlap, unless they meet at little more than a corner.
FUNCTION void freeze(GLOBAL Bond* bond, Body a, Body b, Overlap overlap) {
    real size = minReal(a.size, b.size);
    real length = length2(overlap.face);
    if (length < SHORTEST_BOND * size) return;
    real2 point = overlap.moment * (1 / overlap.perimeter);
    real2 lever = leverOf(a, b);
    bool still = b.kind == BODY_STILL;
    for (int end = 0; end < 2; end++) {
        real2 arm = point + perpendicular(overlap.face) * (end - (real)0.5);
        bond->firstEnd[end] = endAt(a, arm);
        bond->secondEnd[end] = still ? a.position + widen(arm) : endAt(b, arm + lever);
        bond->intact[end] = 1;
    }
    real span = (fabs(dot2(point, overlap.face)) + (still ? 0 : fabs(dot2(point + lever, overlap.face)))) / length;
    bond->span = maxReal(span, SHORTEST_BOND * size);
    bond->stillTime = 0;
}

FUNCTION bool mayFreezeTo(Body b, int partner) {
    return b.kind == BODY_FREE || (LANDFAST && partner <= FIRST_LAND);
}

// One of the six pairs of doubles that a bond is made of, from each of some bonds.
#define BOND_MEMBERS(member, rows) gatherDoublePoints((GLOBAL const double2*)&bonds->member, 6 * (rows))

// What a step reads of a bond, and may change.
typedef struct {
    Reals intact[2];
    Reals span;
} BondStates;

// From a floe's centroid to one of its bond ends, in the domain's axes.
FUNCTION Points armTo(BodyLanes floe, Points centroidShift, DoublePoints end) {
    return rotateEach(minus(narrowEach(end), centroidShift), floe.heading);
}

FUNCTION Mask breaks(Reals normalStress, Reals shearStress) {
    Reals tension = maxEach(normalStress, ALL(0)) / TENSILE_STRENGTH;
    Reals shearStrength = COHESION - normalStress * BOND_FRICTION;
    return (shearStrength <= 0) |
           (shearStress * shearStress >= (1 - tension * tension) * shearStrength * shearStrength);
}

// A short bond is a hinge, about which the bodies could swing into each other with no contact to stop them.
FUNCTION Mask isCrushed(const PairKinematics* pair, Overlaps overlap) {
    return overlap.area > JAM_DEPTH * pair->size * pair->size;
}

// Breaks the ends that are overloaded, and returns the force of what is left. Lanes with no bond get numbers that mean
// nothing.
FUNCTION ContactForces bondForce(
    BondStates* state,
    GLOBAL const Bond* bonds,
    Ints rows,
    const PairKinematics* pair,
    Overlaps overlap,
    real elapsed,
    Bodies bodies) {
    Points firstShift = gatherPoints(bodies.centroidShift, pair->slots.x);
    Points secondShift = gatherPoints(bodies.centroidShift, pair->slots.y);
    Points arms[2] = {
        armTo(pair->first, firstShift, BOND_MEMBERS(firstEnd[0], rows)),
        armTo(pair->first, firstShift, BOND_MEMBERS(firstEnd[1], rows))};
    Reals length = lengthEach(minus(arms[1], arms[0]));
    Points tangent = times(minus(arms[1], arms[0]), 1 / length);
    Points normal = times(perpendicularEach(tangent), ALL(-1));
    Reals area = pair->thickness * length / 2;
    Reals normalSlope = NORMAL_MODULUS / state->span;
    Reals shearSlope = SHEAR_MODULUS / state->span;

    ContactForces sum = noForces();
    Mask torn = isCrushed(pair, overlap);
    UNROLLED for (int end = 0; end < 2; end++) {
        DoublePoints secondEnd = BOND_MEMBERS(secondEnd[end], rows);
        Points point = minus(armTo(pair->second, secondShift, secondEnd), pair->lever);
        if (anyLane(pair->still))
            point = choose(pair->still, minus(ZEROS, offsetsFrom(secondEnd, pair, bodies.position)), point);
        Points gap = minus(point, arms[end]);
        Reals opening = dotEach(gap, normal);
        Reals sliding = dotEach(gap, tangent);
        torn |= dotEach(gap, gap) > LONGEST_STRETCH * LONGEST_STRETCH;
        state->intact[end] = breaks(normalSlope * opening, shearSlope * sliding) ? ALL(0) : state->intact[end];

        // A broken end is a closed crack: it still bears compression.
        Mask intact = state->intact[end] != 0;
        Reals normalStiffness = intact | (opening < 0) ? normalSlope * area : ALL(0);
        Reals shearStiffness = intact ? shearSlope * area : ALL(0);
        Points viscous = times(relativeVelocity(pair, point), intact ? ALL(BOND_RELAXATION) : ALL(0));
        Points force = plus(
            times(normal, normalStiffness * (opening - dotEach(viscous, normal))),
            times(tangent, shearStiffness * (sliding - dotEach(viscous, tangent))));
        sum.force = plus(sum.force, force);
        sum.torque = plus(sum.torque, pointsOf(crossEach(point, force), -crossEach(plus(point, pair->lever), force)));
        sum.stabilityNumber += normalStiffness * (elapsed + 2 * BOND_RELAXATION) * elapsed;
        sum.energy += (normalStiffness * opening * opening + shearStiffness * sliding * sliding) / 2;
    }
    state->span = torn | (state->intact[0] + state->intact[1] == 0) ? ALL(0) : state->span;
    sum.point = towardEach(arms[0], arms[1], ALL(0.5));
    sum.face = times(normal, length);
    sum.kind = ALL(LINK_BOND);
    return sum;
}
