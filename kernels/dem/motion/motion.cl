// Leapfrog motion of the bodies. Reference: Motion.java, which has the equations.

#include "dem/body/packed_state.cl"
#include "dem/motion/drag.cl"
#include "dem/motion/grounding.cl"
#include "dem/motion/load_sums.cl"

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
    Points contactAcceleration;  // the contacts' force per mass, m/s²
    Reals contactTorque;         // their torque per mass, m²/s²
} FloeLanes;

// What drag and the Coriolis force add to the contacts' share. A kick adds time × their sum × gain to the velocity, and
// time × the sum of the torques × spinGain to the spin.
typedef struct {
    Points externalAcceleration;
    Points gain;  // a complex number
    Reals dragTorque;
    Reals spinGain;
    Points waterKick;  // the explicit drag's change of the true velocity
    Points airKick;
    Points resistance;  // the drag's part of the implicit factor, over the map's scale
} Response;

// What quadratic drag adds to the implicit factor as it grows during the step; it keeps thin ice from overshooting.
FUNCTION Reals dragGrowth(Reals factor, Reals gain) {
    return gain / (sqrt(factor * factor / 4 + gain) + factor / 2);
}

FUNCTION Reals gyrationOf(const FloeLanes* floes) {
    return (dotEach(floes->firstArm, floes->firstArm) + dotEach(floes->secondArm, floes->secondArm)) / 2;
}

FUNCTION Response respond(const FloeLanes* floes, real time) {
    Points firstArm = rotateEach(floes->firstArm, floes->heading);
    Points secondArm = rotateEach(floes->secondArm, floes->heading);
    Points velocity = times(floes->velocity, 1 / floes->scale);
    Reals spin = floes->spin * (1 / floes->scale);
    Drag drag = {ZEROS, ALL(0), ZEROS, ALL(0)};
    drag = addDrag(
        drag, floes->wind, AIR_DRAG_FACTOR, pointsOf(ALL(AIR_TURNING_X), ALL(AIR_TURNING_Y)), velocity, spin, firstArm,
        secondArm);
    Points airStress = drag.stress;
    drag = addDrag(
        drag, floes->current, WATER_DRAG_FACTOR, pointsOf(ALL(WATER_TURNING_X), ALL(WATER_TURNING_Y)), velocity, spin,
        firstArm, secondArm);

    Reals areaPerMass = 1 / (DENSITY * floes->thickness);
    Reals gyration = gyrationOf(floes);
    Points deflection =
        times(perpendicularEach(GEOSTROPHIC ? minus(velocity, floes->current.value) : velocity), floes->coriolis);
    if (TIDAL) deflection = plus(deflection, times(floes->slope, ALL(GRAVITY)));
    Points externalAcceleration = times(minus(times(drag.stress, areaPerMass), deflection), floes->scale);
    Reals dragTorque = drag.moment * areaPerMass * floes->scale;

    Points factor = plus(times(drag.resistance, areaPerMass * time), pointsOf(ALL(1), floes->coriolis * time / 2));
    Reals spinFactor = 1 + drag.spinResistance * (areaPerMass * time) / gyration;
    Reals curvature = (AIR_DRAG_FACTOR + WATER_DRAG_FACTOR) * areaPerMass * time * time;
    factor.x += dragGrowth(factor.x, curvature * lengthEach(plus(floes->contactAcceleration, externalAcceleration)));
    spinFactor += dragGrowth(spinFactor, curvature * fabs(floes->contactTorque + dragTorque) / sqrt(gyration));
    Response response = {
        externalAcceleration,
        times(pointsOf(factor.x, -factor.y), 1 / dotEach(factor, factor)),
        dragTorque,
        1 / (spinFactor * gyration),
        times(minus(drag.stress, airStress), areaPerMass * time),
        times(airStress, areaPerMass * time),
        times(minus(factor, pointsOf(ALL(1), floes->coriolis * time / 2)), 1 / floes->scale)};
    return response;
}

// The floes' velocities after a kick, and the loads that went into it.
typedef struct {
    DoublePoints velocity;
    Doubles spin;
    LoadSums load;
    DoublePoints fromWater;  // true impulses. Reference: DragImpulses.java
    DoublePoints fromAir;
} Motions;

#define KICK_PARAMETERS                                                                                    \
    int freeBodies, double kickTime, real windFraction, real currentFraction, GLOBAL const real2 *surface, \
        GLOBAL const real2 *windBefore, GLOBAL const real2 *windAfter, GLOBAL const real2 *currentBefore,  \
        GLOBAL const real2 *currentAfter, GLOBAL const real2 *slopeBefore, GLOBAL const real2 *slopeAfter, \
        GLOBAL const double *mass, GLOBAL const real *thickness, GLOBAL const real2 *firstArm,             \
        GLOBAL const real2 *secondArm, GLOBAL const real *bedDeceleration
#define POSE_PARAMETERS                                                                          \
    GLOBAL const double2 *position, GLOBAL const real2 *heading, GLOBAL const double2 *velocity, \
        GLOBAL const double *spin
#define KICK_ARGUMENTS                                                                                                \
    freeBodies, kickTime, windFraction, currentFraction, surface, windBefore, windAfter, currentBefore, currentAfter, \
        slopeBefore, slopeAfter, mass, thickness, firstArm, secondArm, bedDeceleration, position, heading, velocity,  \
        spin, PAIR_LIST_ARGUMENTS, pairCount, loads

FUNCTION DoublePoints impulseOf(DoubleMask isFree, Doubles mass, Points explicitKick, Points takenBack) {
    DoublePoints impulse = {
        isFree ? toDoubles(explicitKick.x - takenBack.x) * mass : (Doubles)0,
        isFree ? toDoubles(explicitKick.y - takenBack.y) * mass : (Doubles)0};
    return impulse;
}

// Stores the sum of the impulses so far and some more.
FUNCTION void addImpulses(GLOBAL double2* sums, GLOBAL const double2* soFar, DoubleMask counted, DoublePoints more) {
    DoublePoints before = loadDoublePoints(soFar);
    DoublePoints after = {before.x + more.x, before.y + more.y};
    storeDoublePoints(sums, chooseDoubles(counted, after, before));
}

// Kicks the free floes among the bodies from first on. The contacts' share is added in double, so that momentum is kept
// in either precision.
FUNCTION Motions kick(int first, int items, KICK_PARAMETERS, POSE_PARAMETERS, PAIR_LIST_PARAMETERS, LOAD_PARAMETERS) {
    Motions motion = {
        loadDoublePoints(velocity + first), loadDoubles(spin + first),
        sumLoads(first, items, PAIR_LIST_ARGUMENTS, pairCount, loads)};
    Doubles inverseMass = 1 / loadDoubles(mass + first);
    DoublePoints contactAcceleration = {motion.load.force.x * inverseMass, motion.load.force.y * inverseMass};
    Doubles contactTorque = motion.load.torque * inverseMass;
    GridPositions places = gridPositionsOf(loadDoublePoints(position + first));
    Points here = sampleFlowEach(surface, surface, true, SURFACE_IS_UNIFORM, 0, places).value;
    FloeLanes floes = {
        here.x,
        here.y,
        sampleFlowEach(windBefore, windAfter, WIND_IS_STEADY, WIND_IS_UNIFORM, windFraction, places),
        sampleFlowEach(currentBefore, currentAfter, CURRENT_IS_STEADY, CURRENT_IS_UNIFORM, currentFraction, places),
        TIDAL ? sampleFlowEach(slopeBefore, slopeAfter, false, false, currentFraction, places).value : ZEROS,
        narrowEach(motion.velocity),
        toReals(motion.spin),
        loadPoints(heading + first),
        loadPoints(firstArm + first),
        loadPoints(secondArm + first),
        loadReals(thickness + first),
        narrowEach(contactAcceleration),
        toReals(contactTorque)};
    Response response = respond(&floes, (real)kickTime);
    DoublePoints acceleration = {
        contactAcceleration.x + toDoubles(response.externalAcceleration.x),
        contactAcceleration.y + toDoubles(response.externalAcceleration.y)};
    DoublePoints gain = {toDoubles(response.gain.x), toDoubles(response.gain.y)};
    DoubleMask isFree = toDoubles(countFrom(first)) < freeBodies;
    DoublePoints kicked = {
        motion.velocity.x + (acceleration.x * gain.x - acceleration.y * gain.y) * kickTime,
        motion.velocity.y + (acceleration.x * gain.y + acceleration.y * gain.x) * kickTime};
    if (MEAN_FLUXES) {
        Points takenBack = rotateEach(narrowEach(minusDoubles(kicked, motion.velocity)), response.resistance);
        motion.fromWater =
            impulseOf(isFree, loadDoubles(mass + first), response.waterKick, times(takenBack, ALL(WATER_SHARE)));
        motion.fromAir =
            impulseOf(isFree, loadDoubles(mass + first), response.airKick, times(takenBack, ALL(1 - WATER_SHARE)));
    }
    motion.velocity = chooseDoubles(isFree, kicked, motion.velocity);
    motion.spin = isFree ? motion.spin + (contactTorque + toDoubles(response.dragTorque)) *
                                             toDoubles(response.spinGain) * kickTime
                         : motion.spin;
    if (GROUNDING) {
        // Dry friction takes from the root-mean-square speed over the bed, so sliding and spin stop together.
        Doubles taken =
            toDoubles(loadReals(bedDeceleration + first) * floes.scale * lengthEach(response.gain)) * kickTime;
        Doubles speed = sqrt(
            motion.velocity.x * motion.velocity.x + motion.velocity.y * motion.velocity.y +
            toDoubles(gyrationOf(&floes)) * (motion.spin * motion.spin));
        Doubles left = isFree & (taken > 0) ? (speed > taken ? 1 - taken / speed : (Doubles)0) : (Doubles)1;
        motion.velocity.x *= left;
        motion.velocity.y *= left;
        motion.spin *= left;
    }
    return motion;
}

// Tells the host of each floe whose fault is a word of the status.
FUNCTION void blame(Ints faults, GLOBAL const int* id, GLOBAL int* status) {
    for (int lane = 0; lane < LANES; lane++) {
        if (INT_LANE(faults, lane)) atomicMinInt(&status[INT_LANE(faults, lane)], id[lane]);
    }
}

// Taylor's series, after whole quarter turns are taken off in double. That is faster than a driver's own sine and
// cosine, and the same on every device.
FUNCTION Points headingsOf(Doubles angles) {
    Doubles quarters = rint(angles * (4 / TURN));
    Reals rest = toReals(angles - TURN / 4 * quarters);
    Points series = {ALL(1), ALL(1)};
    UNROLLED for (int power = MIXED_PRECISION ? 10 : 16; power > 0; power -= 2) {
        series.x = 1 - series.x * (rest * rest) * (real)(1.0 / (power * (power - 1)));
        series.y = 1 - series.y * (rest * rest) * (real)(1.0 / (power * (power + 1)));
    }
    series.y *= rest;
    Ints quadrant = toInts(quarters);
    Points turned = choose(toMask((quadrant & 1) != 0), perpendicularEach(series), series);
    return choose(toMask((quadrant & 2) != 0), minus(ZEROS, turned), turned);
}

KERNEL moveBodies(
    int items,
    double driftTime,
    KICK_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const int* ghost,
    GLOBAL const real* radius,
    GLOBAL const real* size,
    GLOBAL const real* ridgingThickness,
    GLOBAL real* overload,
    GLOBAL double2* position,
    GLOBAL real2* heading,
    GLOBAL double2* velocity,
    GLOBAL double* spin,
    GLOBAL int* present,
    GLOBAL double* angle,
    GLOBAL double* travel,
    GLOBAL double* age,
    GLOBAL double2* waterImpulse,
    GLOBAL double2* airImpulse,
    GLOBAL PackedBody* packedBodies,
    GLOBAL int* status) {
    if (status[STATUS_HALTED] || min(status[STATUS_ENGULFED], status[STATUS_AGROUND]) != NO_FLOE) return;
    if (ITEM == 0) status[STATUS_STEPS]++;
    int first = ITEM * LANES;
    if (first >= items) return;
    // A CPU does not foresee so many streams by itself.
    PREFETCH_LANES(position + first);
    PREFETCH_LANES(velocity + first);
    PREFETCH_LANES(spin + first);
    PREFETCH_LANES(mass + first);
    PREFETCH_LANES(heading + first);
    PREFETCH_LANES(firstArm + first);
    PREFETCH_LANES(secondArm + first);
    PREFETCH_LANES(thickness + first);
    PREFETCH_LANES(radius + first);
    PREFETCH_LANES(angle + first);
    PREFETCH_LANES(travel + first);
    PREFETCH_LANES(size + first);
    PREFETCH_LANES(present + first);
    PREFETCH_LANES(ghost + first);
    PREFETCH_LANES(age + first);
    PREFETCH_LANES(ridgingThickness + first);
    if (LIMITING) PREFETCH_LANES(overload + first);
    PREFETCH_LANES(packedBodies + first);
    for (int lane = 0; LANES > 1 && lane < LANES; lane += 2) {
        int node = gridPositionOf(position[min(first + 2 * LANES + lane, items)]).node;
        prefetchFlow(surface, surface, true, SURFACE_IS_UNIFORM, node);
        prefetchFlow(windBefore, windAfter, WIND_IS_STEADY, WIND_IS_UNIFORM, node);
        prefetchFlow(currentBefore, currentAfter, CURRENT_IS_STEADY, CURRENT_IS_UNIFORM, node);
    }
    Motions motion = kick(first, items, KICK_ARGUMENTS);
    Doubles speed =
        toDoubles(lengthEach(narrowEach(motion.velocity))) + fabs(motion.spin) * toDoubles(loadReals(radius + first));
    Ints presence = loadInts(present + first);
    DoubleMask own = toDoubles((countFrom(first) < items) & (loadInts(ghost + first) == 0) ? presence : (Ints)0) > 0;
    Doubles stiffest = LIMITING ? (Doubles)INFINITY : STABILITY_LIMIT * loadDoubles(mass + first);
    DoubleMask unstable = motion.load.stabilityNumber > stiffest;
    DoubleMask moves = own & !unstable & (speed <= SPEED_LIMIT);
    if (anyLane(own != moves)) {
        Doubles fault = unstable ? (Doubles)STATUS_UNSTABLE : (Doubles)STATUS_RUNAWAY;
        blame(toInts(own != moves ? fault : (Doubles)0), id + first, status);
    }

    DoublePoints from = loadDoublePoints(position + first);
    DoublePoints ahead = {from.x + motion.velocity.x * driftTime, from.y + motion.velocity.y * driftTime};
    DoublePoints to = wrapEach(ahead);
    Doubles angles = loadDoubles(angle + first);
    Doubles travelled = loadDoubles(travel + first);
    angles = moves ? angles + motion.spin * driftTime : angles;
    travelled = moves ? travelled + speed * driftTime : travelled;
    DoublePoints positions = chooseDoubles(moves, to, from);
    DoublePoints velocities = chooseDoubles(moves, motion.velocity, loadDoublePoints(velocity + first));
    Doubles spins = moves ? motion.spin : loadDoubles(spin + first);
    Points headings = choose(toMask(moves), headingsOf(angles), loadPoints(heading + first));
    if (BOUNDARY == BOUNDARY_OPEN && anyLane(moves & OUTSIDE(to))) {
        presence =
            toInts(moves & OUTSIDE(to) & (toDoubles(countFrom(first)) < freeBodies) ? (Doubles)0 : toDoubles(presence));
        storeInts(present + first, presence);
    }
    storeDoublePoints(position + first, positions);
    storeDoublePoints(velocity + first, velocities);
    storeDoubles(spin + first, spins);
    storeDoubles(angle + first, angles);
    storeDoubles(travel + first, travelled);
    storePoints(heading + first, headings);
    storeDoubles(age + first, loadDoubles(age + first) + (moves ? (Doubles)driftTime : (Doubles)0));
    if (MEAN_FLUXES) {
        addImpulses(waterImpulse + first, waterImpulse + first, moves, motion.fromWater);
        addImpulses(airImpulse + first, airImpulse + first, moves, motion.fromAir);
    }
    Reals overloads = ALL(0);
    if (LIMITING) {
        overloads = toReals(motion.load.stabilityNumber) / (STABLE_SUM * toReals(loadDoubles(mass + first)));
        overloads = toMask(moves) ? overloads : loadReals(overload + first);
        storeReals(overload + first, overloads);
    }
    BodyLanes body = {
        headings,
        toReals(spins),
        toReals(presence) > 0 ? loadReals(size + first) : ALL(0),
        loadReals(ridgingThickness + first),
        overloads,
        loadReals(thickness + first),
        toReals(travelled)};
    storePacked(packedBodies + first, positions, velocities, body);
    if (anyLane((own != moves) | (moves & (travelled > LONGEST_TRAVEL)))) atomicMaxInt(&status[STATUS_STALE], 1);
}

// Brings the velocities from the half step to the time of the positions, for output. The state is left as it is.
KERNEL observeBodies(
    int items,
    int movingBodies,
    KICK_PARAMETERS,
    POSE_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    LOAD_PARAMETERS,
    GLOBAL const double2* waterImpulse,
    GLOBAL const double2* airImpulse,
    GLOBAL double2* waterImpulseObserved,
    GLOBAL double2* airImpulseObserved,
    GLOBAL double2* observedVelocity,
    GLOBAL double* observedSpin,
    GLOBAL double2* bodyForce,
    GLOBAL double* bodyTorque) {
    int first = ITEM * LANES;
    if (first >= items) return;
    Motions motion = kick(first, items, KICK_ARGUMENTS);
    storeDoublePoints(observedVelocity + first, motion.velocity);
    storeDoubles(observedSpin + first, motion.spin);
    if (MEAN_FLUXES) {
        DoubleMask all = toDoubles(countFrom(first)) < items;
        addImpulses(waterImpulseObserved + first, waterImpulse + first, all, motion.fromWater);
        addImpulses(airImpulseObserved + first, airImpulse + first, all, motion.fromAir);
    }
    storeDoublePoints(bodyForce + first, motion.load.force);
    storeDoubles(bodyTorque + first, toDoubles(countFrom(first)) < movingBodies ? motion.load.torque : (Doubles)0);
}
