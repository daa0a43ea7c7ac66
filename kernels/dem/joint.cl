// A frozen joint: two springs at the ends of a shared face. Twin: JointLaw.java, which has the equations.

#include "dem/links.cl"
#include "dem/overlap.cl"

// From a floe's centroid to one of its joint ends, in the domain's axes.
FUNCTION real2 armTo(Body floe, double2 end) {
    return rotate2(narrow(end) - floe.shift, floe.heading);
}

FUNCTION double2 endAt(Body floe, real2 arm) {
    return widen(unrotate2(arm, floe.heading) + floe.shift);
}

// Joins the bodies along the face of their overlap, unless they meet at little more than a corner.
FUNCTION void freeze(Joint* joint, Body a, Body b, Overlap overlap) {
    real size = least(a.size, b.size);
    real length = length2(overlap.face);
    if (length < SHORTEST_JOINT * size) return;
    real2 point = pointOf(overlap);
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

FUNCTION bool breaks(real normalStress, real shearStress) {
    real tension = greatest(normalStress, 0) / TENSILE_STRENGTH;
    real shearStrength = COHESION - normalStress * JOINT_FRICTION;
    return shearStrength <= 0 || shearStress * shearStress >= (1 - tension * tension) * shearStrength * shearStrength;
}

// A short joint is a hinge, about which the bodies could swing into each other with no contact to stop them.
FUNCTION bool isCrushed(Body a, Body b, Overlap overlap) {
    real size = least(a.size, b.size);
    return overlap.area > JAM_DEPTH * size * size;
}

// Breaks the ends that are overloaded, and returns the force of what is left.
FUNCTION Push jointPush(Joint* joint, Body a, Body b, Overlap overlap, real elapsed) {
    real2 lever = leverOf(a, b);
    real2 arms[2] = {armTo(a, joint->firstEnd[0]), armTo(a, joint->firstEnd[1])};
    real length = length2(arms[1] - arms[0]);
    real2 tangent = (arms[1] - arms[0]) * (1 / length);
    real2 normal = perpendicular(tangent) * (real)-1;
    real area = least(a.thickness, b.thickness) * length / 2;
    real normalSlope = NORMAL_MODULUS / (real)joint->span;
    real shearSlope = SHEAR_MODULUS / (real)joint->span;

    Push push = noPush();
    bool torn = isCrushed(a, b, overlap);
    for (int end = 0; end < 2; end++) {
        real2 point = b.fixed ? narrow(nearestImage(joint->secondEnd[end] - a.position))
                              : armTo(b, joint->secondEnd[end]) - lever;
        real2 gap = point - arms[end];
        real opening = dot2(gap, normal);
        real sliding = dot2(gap, tangent);
        torn |= dot2(gap, gap) > LONGEST_STRETCH * LONGEST_STRETCH;
        if (breaks(normalSlope * opening, shearSlope * sliding)) joint->holding[end] = 0;

        // A broken end is a closed crack: it still bears compression.
        bool holds = joint->holding[end] != 0;
        real normalStiffness = holds || opening < 0 ? normalSlope * area : 0;
        real shearStiffness = holds ? shearSlope * area : 0;
        real2 viscous = relativeVelocity(a, b, point) * (holds ? JOINT_RELAXATION : 0);
        real2 force = normal * (normalStiffness * (opening - dot2(viscous, normal))) +
                      tangent * (shearStiffness * (sliding - dot2(viscous, tangent)));
        push.force = push.force + force;
        push.torque = push.torque + makeReal2(cross2(point, force), -cross2(point + lever, force));
        push.burden += normalStiffness * (elapsed + 2 * JOINT_RELAXATION) * elapsed;
        push.record.energy += (normalStiffness * opening * opening + shearStiffness * sliding * sliding) / 2;
    }
    if (torn || joint->holding[0] + joint->holding[1] == 0) joint->span = 0;
    push.record.point = toward(arms[0], arms[1], (real)0.5);
    push.record.face = normal * length;
    push.record.kind = LINK_JOINT;
    return push;
}

FUNCTION bool mayFreezeTo(Body b, int partner) {
    return !b.fixed || (LANDFAST && partner >= 0);
}

// Freezes a contact that has been still for long enough.
FUNCTION void refreeze(Joint* joint, Body a, Body b, Overlap overlap, real2 point, real elapsed) {
    real2 velocity = relativeVelocity(a, b, point);
    joint->quiet = dot2(velocity, velocity) < FREEZE_SPEED * FREEZE_SPEED ? joint->quiet + elapsed : 0;
    if (joint->quiet >= FREEZE_TIME && !isCrushed(a, b, overlap)) freeze(joint, a, b, overlap);
}
