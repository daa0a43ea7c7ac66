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

// Floes as a kick sees them, one a lane.
typedef struct {
    Reals coriolis;
    Reals scale;
    Samples wind;
    Samples current;
    Points slope;  // of the sea's surface
    Points velocity;
    Reals spin;
    Points heading;
    Points firstArm;
    Points secondArm;
    Reals thickness;
    Points push;  // the contacts' force per mass, m/s²
    Reals twist;  // their torque per mass, m²/s²
} Kicked;

// A kick adds time × (push + pull) × gain to the velocity, and time × (twist + wrench) × spinGain to the spin.
typedef struct {
    Points pull;
    Points gain;  // a complex number
    Reals wrench;
    Reals spinGain;
} Response;

// What quadratic drag adds to the implicit factor as it grows during the step; it keeps thin ice from overshooting.
FUNCTION Reals dragGrowth(Reals factor, Reals gain) {
    return gain / (sqrt(factor * factor / 4 + gain) + factor / 2);
}

FUNCTION Response respond(const Kicked* floes, real time) {
    Points firstArm = rotateEach(floes->firstArm, floes->heading);
    Points secondArm = rotateEach(floes->secondArm, floes->heading);
    Points velocity = times(floes->velocity, 1 / floes->scale);
    Reals spin = floes->spin * (1 / floes->scale);
    Drag drag = {ZEROS, ALL(0), ZEROS, ALL(0)};
    drag = addDrag(
        drag, floes->wind, AIR_GRIP, pointsOf(ALL(AIR_TURNING_X), ALL(AIR_TURNING_Y)), velocity, spin, firstArm,
        secondArm);
    drag = addDrag(
        drag, floes->current, WATER_GRIP, pointsOf(ALL(WATER_TURNING_X), ALL(WATER_TURNING_Y)), velocity, spin,
        firstArm, secondArm);

    Reals lightness = 1 / (DENSITY * floes->thickness);
    Reals gyration = (dotEach(floes->firstArm, floes->firstArm) + dotEach(floes->secondArm, floes->secondArm)) / 2;
    Points turned =
        times(perpendicularEach(GEOSTROPHIC ? minus(velocity, floes->current.value) : velocity), floes->coriolis);
    if (TIDAL) turned = plus(turned, times(floes->slope, ALL(GRAVITY)));
    Points pull = times(minus(times(drag.stress, lightness), turned), floes->scale);
    Reals wrench = drag.moment * lightness * floes->scale;

    Points factor = plus(times(drag.resistance, lightness * time), pointsOf(ALL(1), floes->coriolis * time / 2));
    Reals spinFactor = 1 + drag.spinResistance * (lightness * time) / gyration;
    Reals curvature = (AIR_GRIP + WATER_GRIP) * lightness * time * time;
    factor.x += dragGrowth(factor.x, curvature * lengthEach(plus(floes->push, pull)));
    spinFactor += dragGrowth(spinFactor, curvature * fabs(floes->twist + wrench) / sqrt(gyration));
    Response response = {
        pull, times(pointsOf(factor.x, -factor.y), 1 / dotEach(factor, factor)), wrench, 1 / (spinFactor * gyration)};
    return response;
}

// A floe's velocities after a kick, and the load that went into it.
typedef struct {
    double2 velocity;
    double spin;
    Load load;
} Motion;

#define KICK_PARAMETERS                                                                                           \
    double kickTime, real windFraction, real currentFraction, GLOBAL const real2 *surface,                        \
        GLOBAL const real2 *windBefore, GLOBAL const real2 *windAfter, GLOBAL const real2 *currentBefore,         \
        GLOBAL const real2 *currentAfter, GLOBAL const real2 *slopeBefore, GLOBAL const real2 *slopeAfter,        \
        GLOBAL const double *mass, GLOBAL const real *thickness, GLOBAL const real2 *firstArm,                    \
        GLOBAL const real2 *secondArm, GLOBAL double2 *position, GLOBAL real2 *heading, GLOBAL double2 *velocity, \
        GLOBAL double *spin
#define KICK_ARGUMENTS                                                                                                 \
    kickTime, windFraction, currentFraction, surface, windBefore, windAfter, currentBefore, currentAfter, slopeBefore, \
        slopeAfter, mass, thickness, firstArm, secondArm, position, heading, velocity, spin, pairStart, incomingStart, \
        incoming, pairForce, pairTorque, pairBurden

// Kicks the floes from first on. The contacts' share is added in double, so that momentum is kept in either precision.
FUNCTION void kick(Motion* motions, int first, int items, KICK_PARAMETERS, PAIR_LIST_PARAMETERS, LOAD_PARAMETERS) {
    Kicked floes;
    double2 pushes[LANES];
    double twists[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        int floe = min(first + lane, items - 1);
        Load load = gather(pairsOf(floe, pairStart, incomingStart, incoming), pairForce, pairTorque, pairBurden);
        Motion motion = {velocity[floe], spin[floe], load};
        motions[lane] = motion;
        pushes[lane] = load.force * (1 / mass[floe]);
        twists[lane] = load.torque * (1 / mass[floe]);
        Place place = placeOf(position[floe]);
        LANE(floes.coriolis, lane) = sample(surface, place).value.x;
        LANE(floes.scale, lane) = sample(surface, place).value.y;
        setSample(&floes.wind, lane, sampleFlow(windBefore, windAfter, WIND_IS_STEADY, windFraction, place));
        setSample(
            &floes.current, lane, sampleFlow(currentBefore, currentAfter, CURRENT_IS_STEADY, currentFraction, place));
        if (TIDAL)
            setLane(&floes.slope, lane, sampleFlow(slopeBefore, slopeAfter, false, currentFraction, place).value);
        setLane(&floes.velocity, lane, narrow(motion.velocity));
        LANE(floes.spin, lane) = (real)motion.spin;
        setLane(&floes.heading, lane, heading[floe]);
        setLane(&floes.firstArm, lane, firstArm[floe]);
        setLane(&floes.secondArm, lane, secondArm[floe]);
        LANE(floes.thickness, lane) = thickness[floe];
        setLane(&floes.push, lane, narrow(pushes[lane]));
        LANE(floes.twist, lane) = (real)twists[lane];
    }
    Response response = respond(&floes, (real)kickTime);
    for (int lane = 0; lane < LANES; lane++) {
        double2 acceleration = pushes[lane] + widen(getLane(&response.pull, lane));
        double2 gain = widen(getLane(&response.gain, lane));
        double2 change = makeDouble2(
            acceleration.x * gain.x - acceleration.y * gain.y, acceleration.x * gain.y + acceleration.y * gain.x);
        motions[lane].velocity = motions[lane].velocity + change * kickTime;
        motions[lane].spin += (twists[lane] + LANE(response.wrench, lane)) * LANE(response.spinGain, lane) * kickTime;
    }
}

KERNEL moveFloes(
    int items,
    double driftTime,
    KICK_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const real* radius,
    GLOBAL int* present,
    GLOBAL double* angle,
    GLOBAL double* travel,
    GLOBAL int* status) {
    int first = ITEM * LANES;
    if (first >= items || status[STATUS_HALTED] || min(status[STATUS_ENGULFED], status[STATUS_AGROUND]) != NO_FLOE)
        return;
    if (first == 0) status[STATUS_STEPS]++;
    Motion motions[LANES];
    kick(motions, first, items, KICK_ARGUMENTS);

    int lanes = min(LANES, items - first);
    Doubles angles = (Doubles)0.0;
    for (int lane = 0; lane < lanes; lane++) {
        int floe = first + lane;
        Motion motion = motions[lane];
        double speed = length2(narrow(motion.velocity)) + fabs(motion.spin) * radius[floe];
        bool unstable = motion.load.burden > MOST_BURDEN * mass[floe];
        bool moves = present[floe] && present[floe] != GHOST;
        if (moves && (unstable || !(speed <= SPEED_LIMIT))) {
            atomicMinInt(&status[unstable ? STATUS_UNSTABLE : STATUS_RUNAWAY], id[floe]);
            atomicAddInt(&status[STATUS_STALE], 1);
        } else if (moves) {
            velocity[floe] = motion.velocity;
            spin[floe] = motion.spin;
            position[floe] = wrap(position[floe] + motion.velocity * driftTime);
            angle[floe] += motion.spin * driftTime;
            if (BOUNDARY == BOUNDARY_OPEN && !insideExtent(position[floe])) present[floe] = 0;
            travel[floe] += speed * driftTime;
            if (travel[floe] > LONGEST_TRAVEL) atomicAddInt(&status[STATUS_STALE], 1);
        }
        ((double*)&angles)[lane] = angle[floe];
    }
    Doubles cosines = cos(angles);
    Doubles sines = sin(angles);
    for (int lane = 0; lane < lanes; lane++)
        heading[first + lane] = makeReal2(((double*)&cosines)[lane], ((double*)&sines)[lane]);
}

// Brings the velocities from the half step to the time of the positions, for output. The state is left as it is.
KERNEL observeFloes(
    int items,
    KICK_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    GLOBAL double2* seenVelocity,
    GLOBAL double2* seenForce,
    GLOBAL double2* seenSpinAndTorque) {
    int first = ITEM * LANES;
    if (first >= items) return;
    Motion motions[LANES];
    kick(motions, first, items, KICK_ARGUMENTS);
    for (int lane = 0; lane < LANES && first + lane < items; lane++) {
        seenVelocity[first + lane] = motions[lane].velocity;
        seenForce[first + lane] = motions[lane].load.force;
        seenSpinAndTorque[first + lane] = makeDouble2(motions[lane].spin, motions[lane].load.torque);
    }
}
