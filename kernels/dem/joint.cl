// A frozen joint: two springs at the ends of a shared face. Twin: JointLaw.java, which has the equations.

#include "dem/links.cl"
#include "dem/overlap.cl"

FUNCTION double2 endAt(Body floe, real2 arm) {
    return widen(unrotate2(arm, floe.heading) + floe.shift);
}

// Joins the bodies along the face of their overlap, unless they meet at little more than a corner.
FUNCTION void freeze(Joint* joint, Body a, Body b, Overlap overlap) {
    real size = least(a.size, b.size);
    real length = length2(overlap.face);
    if (length < SHORTEST_JOINT * size) return;
    real2 point = overlap.moment * (1 / overlap.girth);
    real2 lever = leverOf(a, b);
    for (int end = 0; end < 2; end++) {
        real2 arm = point + perpendicular(overlap.face) * (end - (real)0.5);
        joint->firstEnd[end] = endAt(a, arm);
        joint->secondEnd[end] = b.fixed ? a.position + widen(arm) : endAt(b, arm + lever);
        joint->holding[end] = 1;
    }
    real span = (fabs(dot2(point, overlap.face)) + (b.fixed ? 0 : fabs(dot2(point + lever, overlap.face)))) / length;
    joint->span = greatest(span, SHORTEST_JOINT * size);
    joint->quiet = 0;
}

FUNCTION bool mayFreezeTo(Body b, int partner) {
    return !b.fixed || (LANDFAST && partner >= 0);
}

// One of the six pairs of doubles that a joint is made of, from each of some joints.
#define MEMBERS(member, pairs) gatherDoublePoints((GLOBAL const double2*)&joints->member, 6 * (pairs))

// What a step reads of a joint, and may change.
typedef struct {
    Reals holding[2];
    Reals span;
} Holds;

// From a floe's centroid to one of its joint ends, in the domain's axes.
FUNCTION Points armTo(Sides floe, DoublePoints end) {
    return rotateEach(minus(narrowEach(end), floe.shift), floe.heading);
}

FUNCTION Mask breaks(Reals normalStress, Reals shearStress) {
    Reals tension = greatestEach(normalStress, ALL(0)) / TENSILE_STRENGTH;
    Reals shearStrength = COHESION - normalStress * JOINT_FRICTION;
    return (shearStrength <= 0) |
           (shearStress * shearStress >= (1 - tension * tension) * shearStrength * shearStrength);
}

// A short joint is a hinge, about which the bodies could swing into each other with no contact to stop them.
FUNCTION Mask isCrushed(const Couples* couples, Overlaps overlap) {
    return overlap.area > JAM_DEPTH * couples->size * couples->size;
}

// Breaks the ends that are overloaded, and returns the force of what is left. Lanes with no joint get numbers that mean
// nothing.
FUNCTION Pushes jointPush(
    Holds* holds,
    GLOBAL const Joint* joints,
    Ints pairs,
    const Couples* couples,
    Overlaps overlap,
    real elapsed,
    GLOBAL const double2* position) {
    Points arms[2] = {
        armTo(couples->first, MEMBERS(firstEnd[0], pairs)), armTo(couples->first, MEMBERS(firstEnd[1], pairs))};
    Reals length = lengthEach(minus(arms[1], arms[0]));
    Points tangent = times(minus(arms[1], arms[0]), 1 / length);
    Points normal = times(perpendicularEach(tangent), ALL(-1));
    Reals area = couples->thickness * length / 2;
    Reals normalSlope = NORMAL_MODULUS / holds->span;
    Reals shearSlope = SHEAR_MODULUS / holds->span;

    Pushes push = noPushes();
    Mask torn = isCrushed(couples, overlap);
    UNROLLED for (int end = 0; end < 2; end++) {
        DoublePoints secondEnd = MEMBERS(secondEnd[end], pairs);
        Points point = minus(armTo(couples->second, secondEnd), couples->lever);
        if (anyLane(couples->fixed))
            point = choose(couples->fixed, minus(ZEROS, offsetsFrom(secondEnd, couples, position)), point);
        Points gap = minus(point, arms[end]);
        Reals opening = dotEach(gap, normal);
        Reals sliding = dotEach(gap, tangent);
        torn |= dotEach(gap, gap) > LONGEST_STRETCH * LONGEST_STRETCH;
        holds->holding[end] = breaks(normalSlope * opening, shearSlope * sliding) ? ALL(0) : holds->holding[end];

        // A broken end is a closed crack: it still bears compression.
        Mask whole = holds->holding[end] != 0;
        Reals normalStiffness = whole | (opening < 0) ? normalSlope * area : ALL(0);
        Reals shearStiffness = whole ? shearSlope * area : ALL(0);
        Points viscous = times(relativeVelocity(couples, point), whole ? ALL(JOINT_RELAXATION) : ALL(0));
        Points force = plus(
            times(normal, normalStiffness * (opening - dotEach(viscous, normal))),
            times(tangent, shearStiffness * (sliding - dotEach(viscous, tangent))));
        push.force = plus(push.force, force);
        push.torque =
            plus(push.torque, pointsOf(crossEach(point, force), -crossEach(plus(point, couples->lever), force)));
        push.burden += normalStiffness * (elapsed + 2 * JOINT_RELAXATION) * elapsed;
        push.energy += (normalStiffness * opening * opening + shearStiffness * sliding * sliding) / 2;
    }
    holds->span = torn | (holds->holding[0] + holds->holding[1] == 0) ? ALL(0) : holds->span;
    push.point = towardEach(arms[0], arms[1], ALL(0.5));
    push.face = times(normal, length);
    push.kind = ALL(LINK_JOINT);
    return push;
}
