// Leapfrog motion of the floes. Twin: Motion.java, which has the equations.

#include "dem/drag.cl"
#include "dem/pairs.cl"

typedef struct {
    double2 force;
    double torque;
    double burden;
} Load;

#define LOAD_PARAMETERS GLOBAL const real2 *pairForce, GLOBAL const real2 *pairTorque, GLOBAL const real *pairBurden

FUNCTION Load gather(PairList list, LOAD_PARAMETERS) {
    Load load = {makeDouble2(0, 0), 0, 0};
    for (int index = 0; index < list.incomingCount; index++) {
        int pair = list.incoming[index];
        load.force = load.force - widen(pairForce[pair]);
        load.torque += pairTorque[pair].y;
        load.burden += pairBurden[pair];
    }
    for (int pair = list.firstOwned; pair < list.firstOwned + list.count - list.incomingCount; pair++) {
        load.force = load.force + widen(pairForce[pair]);
        load.torque += pairTorque[pair].x;
        load.burden += pairBurden[pair];
    }
    return load;
}

typedef struct {
    real coriolis;
    real scale;
    Sample wind;
    Sample current;
} Surroundings;

#define FORCING_PARAMETERS                                                                                \
    real windFraction, real currentFraction, GLOBAL const real2 *surface, GLOBAL const real2 *windBefore, \
        GLOBAL const real2 *windAfter, GLOBAL const real2 *currentBefore, GLOBAL const real2 *currentAfter
#define SURROUNDINGS(point)                                                 \
    {                                                                       \
        sample(surface, point).value.x, sample(surface, point).value.y,     \
            sampleFlow(windBefore, windAfter, windFraction, point),         \
            sampleFlow(currentBefore, currentAfter, currentFraction, point) \
    }

typedef struct {
    double2 velocity;
    double spin;
} Motion;

// What quadratic drag adds to the implicit factor as it grows during the step; it keeps thin ice from overshooting.
FUNCTION real dragGrowth(real factor, real gain) {
    return gain / (sqrt(factor * factor / 4 + gain) + factor / 2);
}

FUNCTION Motion kick(
    Motion motion,
    Load load,
    Surroundings around,
    double mass,
    real thickness,
    real2 firstArm,
    real2 secondArm,
    double time) {
    real2 velocity = narrow(motion.velocity) * (1 / around.scale);
    real spin = (real)motion.spin * (1 / around.scale);
    Drag drag = noDrag();
    if (AIR_GRIP > 0)
        drag = addDrag(
            drag, around.wind, AIR_GRIP, makeReal2(AIR_TURNING_X, AIR_TURNING_Y), velocity, spin, firstArm, secondArm);
    if (WATER_GRIP > 0)
        drag = addDrag(
            drag, around.current, WATER_GRIP, makeReal2(WATER_TURNING_X, WATER_TURNING_Y), velocity, spin, firstArm,
            secondArm);

    real lightness = 1 / (DENSITY * thickness);
    real gyration = (dot2(firstArm, firstArm) + dot2(secondArm, secondArm)) / 2;
    real2 turned = perpendicular(GEOSTROPHIC ? velocity - around.current.value : velocity) * around.coriolis;
    double2 acceleration = load.force * (1 / mass) + widen((drag.stress * lightness - turned) * around.scale);
    double spinUp = (load.torque * (1 / mass) + drag.moment * lightness * around.scale) / gyration;

    real step = (real)time;
    real2 factor = drag.resistance * (lightness * step) + makeReal2(1, around.coriolis * step / 2);
    real spinFactor = 1 + drag.spinResistance * (lightness * step) / gyration;
    real curvature = (AIR_GRIP + WATER_GRIP) * lightness * step * step;
    if (AIR_GRIP + WATER_GRIP > 0) {
        factor.x += dragGrowth(factor.x, curvature * length2(narrow(acceleration)));
        spinFactor += dragGrowth(spinFactor, curvature * fabs((real)spinUp) * sqrt(gyration));
    }

    // The complex quotient acceleration / factor, in double so that momentum is kept in either precision.
    double2 divisor = widen(factor);
    double2 change = makeDouble2(
        acceleration.x * divisor.x + acceleration.y * divisor.y,
        acceleration.y * divisor.x - acceleration.x * divisor.y);
    motion.velocity = motion.velocity + change * (time / (divisor.x * divisor.x + divisor.y * divisor.y));
    motion.spin += spinUp * time / spinFactor;
    return motion;
}

#define INERTIA_PARAMETERS \
    GLOBAL const double *mass, GLOBAL const real *thickness, GLOBAL const real2 *firstArm, GLOBAL const real2 *secondArm

KERNEL moveFloes(
    int items,
    double kickTime,
    double driftTime,
    FORCING_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    INERTIA_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const real* radius,
    GLOBAL int* present,
    GLOBAL double2* position,
    GLOBAL double* angle,
    GLOBAL real2* heading,
    GLOBAL double2* velocity,
    GLOBAL double* spin,
    GLOBAL double* travel,
    GLOBAL int* status) {
    int floe = ITEM;
    if (floe >= items || status[STATUS_HALTED] || min(status[STATUS_ENGULFED], status[STATUS_AGROUND]) != NO_FLOE)
        return;
    if (floe == 0) status[STATUS_STEPS]++;
    if (!present[floe]) return;

    double2 centre = position[floe];
    Load load = gather(pairsOf(floe, pairStart, incomingStart, incoming), pairForce, pairTorque, pairBurden);
    Surroundings around = SURROUNDINGS(centre);
    Motion motion = {velocity[floe], spin[floe]};
    motion = kick(
        motion, load, around, mass[floe], thickness[floe], rotate2(firstArm[floe], heading[floe]),
        rotate2(secondArm[floe], heading[floe]), kickTime);

    double speed = length2(narrow(motion.velocity)) + fabs(motion.spin) * radius[floe];
    bool unstable = load.burden > MOST_BURDEN * mass[floe];
    if (unstable || !(speed <= SPEED_LIMIT)) {
        atomicMinInt(&status[unstable ? STATUS_UNSTABLE : STATUS_RUNAWAY], id[floe]);
        atomicAddInt(&status[STATUS_STALE], 1);
        return;
    }

    velocity[floe] = motion.velocity;
    spin[floe] = motion.spin;
    position[floe] = centre = wrap(centre + motion.velocity * driftTime);
    angle[floe] += motion.spin * driftTime;
    heading[floe] = makeReal2(cos(angle[floe]), sin(angle[floe]));
    if (BOUNDARY == BOUNDARY_OPEN && !insideExtent(centre)) present[floe] = 0;
    travel[floe] += speed * driftTime;
    if (travel[floe] > LONGEST_TRAVEL) atomicAddInt(&status[STATUS_STALE], 1);
}

// Brings the velocities from the half step to the time of the positions, for output. The state is left as it is.
KERNEL observeFloes(
    int items,
    double kickTime,
    FORCING_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    INERTIA_PARAMETERS,
    GLOBAL const double2* position,
    GLOBAL const real2* heading,
    GLOBAL const double2* velocity,
    GLOBAL const double* spin,
    GLOBAL double2* seenVelocity,
    GLOBAL double2* seenForce,
    GLOBAL double2* seenSpinAndTorque) {
    int floe = ITEM;
    if (floe >= items) return;
    double2 centre = position[floe];
    Load load = gather(pairsOf(floe, pairStart, incomingStart, incoming), pairForce, pairTorque, pairBurden);
    Surroundings around = SURROUNDINGS(centre);
    Motion motion = {velocity[floe], spin[floe]};
    motion = kick(
        motion, load, around, mass[floe], thickness[floe], rotate2(firstArm[floe], heading[floe]),
        rotate2(secondArm[floe], heading[floe]), kickTime);
    seenVelocity[floe] = motion.velocity;
    seenForce[floe] = load.force;
    seenSpinAndTorque[floe] = makeDouble2(motion.spin, load.torque);
}
