// The strain rate, stress and motion of SPH particles. Reference, with units and equations: SphMotion.java.

#include "continuum/external_forcing.cl"
#include "continuum/sph/summation.cl"

// The host queues steps without waiting. Once a list of neighbours has overflowed they do nothing, until it has made
// room.
#define OVERFLOW_PARAMETERS int batchCapacity, GLOBAL const int *batchesNeeded
#define OVERFLOWED (*batchesNeeded > batchCapacity)

#define NEIGHBOR_PARAMETERS                                                                                           \
    OVERFLOW_PARAMETERS, GLOBAL const int *cellStart, GLOBAL const int *cellMembers, GLOBAL const double *sortedMass, \
        GLOBAL const Span *batchSpans, GLOBAL const int *batches, GLOBAL const real2 *batchGradients,                 \
        GLOBAL const real2 *landGradient

// The row in the sorted arrays of a batch's first lane.
FUNCTION int firstOf(int batch) {
    return batch >> 2;
}

// Only walls mirror a neighbour, so elsewhere the compiler can drop all that follows from this.
FUNCTION int mirrorOf(int batch) {
    return BOUNDARY == BOUNDARY_WALL ? batch & 3 : 0;
}

// The part of a velocity or a force that the coast acts on: the normal part, or all of it without slip.
FUNCTION real2 coastalPart(real2 vector, real2 landGradient) {
    return NO_SLIP || dot2(landGradient, landGradient) == 0
               ? vector
               : landGradient * (dot2(vector, landGradient) / dot2(landGradient, landGradient));
}

FUNCTION real2 corrected(Correction correction, real2 vector) {
    return correction.firstColumn * vector.x + correction.secondColumn * vector.y;
}

KERNEL strainParticles(
    int items,
    real substep,
    NEIGHBOR_PARAMETERS,
    GLOBAL const double2* sortedVelocity,
    GLOBAL const Correction* correction,
    GLOBAL const Material* material,
    GLOBAL real* stressState,
    GLOBAL real* stress,
    GLOBAL real* strain,
    GLOBAL real* strength,
    GLOBAL real* residual,
    GLOBAL real2* scaledStressX,
    GLOBAL real2* scaledStressY) {
    int first = ITEM * LANES;
    items = LISTED;
    if (first >= items || OVERFLOWED) return;
    DoublePoints own = loadDoublePoints(sortedVelocity + MARGIN + first);
    Points sumU = ZEROS;
    Points sumV = ZEROS;
    for (int entry = batchSpans[ITEM].start; entry < batchSpans[ITEM].end; entry += STRIDE) {
        int other = firstOf(batches[entry / LANES]);
        double2 sign = velocitySigns(mirrorOf(batches[entry / LANES]));
        Points difference = narrowEach(minusDoubles(timesSigns(loadDoublePoints(sortedVelocity + other), sign), own));
        Points weight = times(loadPoints(batchGradients + entry), toReals(loadDoubles(sortedMass + other)));
        sumU = plus(sumU, times(weight, difference.x));
        sumV = plus(sumV, times(weight, difference.y));
    }
    for (int lane = 0; lane < min(LANES, items - first); lane++) {
        int particle = cellMembers[first + lane];
        int index = MARGIN + first + lane;
        real2 slip = coastalPart(narrow(sortedVelocity[index]), landGradient[particle]);
        real2 ofU = getLane(&sumU, lane) - landGradient[particle] * slip.x;
        real2 ofV = getLane(&sumV, lane) - landGradient[particle] * slip.y;
        Correction inverse = correction[particle];
        Strain rate = strainOf(corrected(inverse, ofU), corrected(inverse, ofV));
        real compliance = material[particle].complianceRate * substep;
        Response response =
            respond(stressAt(stressState, particle), rate, material[particle].strength, compliance, substep);
        Stress acting = response.acting;
        real xx = acting.mean + acting.difference;
        real yy = acting.mean - acting.difference;
        storeStress(stressState, particle, response.state);
        stress[3 * particle] = xx;
        stress[3 * particle + 1] = yy;
        stress[3 * particle + 2] = acting.shear;
        strain[3 * particle] = (rate.divergence + rate.tension) / 2;
        strain[3 * particle + 1] = (rate.divergence - rate.tension) / 2;
        strain[3 * particle + 2] = rate.shear / 2;
        strength[particle] = material[particle].strength;
        residual[particle] = residualOf(response.state, rate);
        scaledStressX[index] = corrected(inverse, makeReal2(xx, acting.shear)) * (real)(1 / DENSITY);
        scaledStressY[index] = corrected(inverse, makeReal2(acting.shear, yy)) * (real)(1 / DENSITY);
    }
}

// S times a gradient, for the particles of a batch.
FUNCTION Points
scaledStressTimes(GLOBAL const real2* scaledStressX, GLOBAL const real2* scaledStressY, int other, Points gradient) {
    return pointsOf(
        dotEach(loadPoints(scaledStressX + other), gradient), dotEach(loadPoints(scaledStressY + other), gradient));
}

FUNCTION Points withSigns(Points points, double2 sign) {
    return pointsOf(points.x * (real)sign.x, points.y * (real)sign.y);
}

KERNEL kickParticles(
    int items,
    double substep,
    NEIGHBOR_PARAMETERS,
    GLOBAL const real* thickness,
    GLOBAL const real2* scaledStressX,
    GLOBAL const real2* scaledStressY,
    GLOBAL const real2* forcingSamples,
    GLOBAL const Ice* ice,
    GLOBAL double2* velocity,
    GLOBAL double2* sortedVelocity,
    GLOBAL double2* displacement) {
    int first = ITEM * LANES;
    items = LISTED;
    if (first >= items || OVERFLOWED) return;
    Points ownX = loadPoints(scaledStressX + MARGIN + first);
    Points ownY = loadPoints(scaledStressY + MARGIN + first);
    DoublePoints sum = {(Doubles)0.0, (Doubles)0.0};
    for (int entry = batchSpans[ITEM].start; entry < batchSpans[ITEM].end; entry += STRIDE) {
        int other = firstOf(batches[entry / LANES]);
        int mirror = mirrorOf(batches[entry / LANES]);
        Points gradient = loadPoints(batchGradients + entry);
        Points theirs = withSigns(
            scaledStressTimes(scaledStressX, scaledStressY, other, withSigns(gradient, positionSigns(mirror))),
            velocitySigns(mirror));
        sum.x += toDoubles(dotEach(ownX, gradient) + theirs.x) * loadDoubles(sortedMass + other);
        sum.y += toDoubles(dotEach(ownY, gradient) + theirs.y) * loadDoubles(sortedMass + other);
    }
    for (int lane = 0; lane < min(LANES, items - first); lane++) {
        int particle = cellMembers[first + lane];
        int index = MARGIN + first + lane;
        real2 fromLand = makeReal2(
            dot2(scaledStressX[index], landGradient[particle]), dot2(scaledStressY[index], landGradient[particle]));
        double2 internal = getDoubleLane(&sum, lane) + widen(coastalPart(fromLand, landGradient[particle]));
        Tendency tendency = tendencyAt(
            forcingSamples, particle, narrow(velocity[particle]), internal, 1 / ((real)DENSITY * thickness[particle]),
            (real)substep);
        double2 divisor = makeDouble2(tendency.implicitFactor, tendency.coriolis * substep / 2);
        double2 change = makeDouble2(
            tendency.acceleration.x * divisor.x + tendency.acceleration.y * divisor.y,
            tendency.acceleration.y * divisor.x - tendency.acceleration.x * divisor.y);
        velocity[particle] = velocity[particle] + change * (substep / (divisor.x * divisor.x + divisor.y * divisor.y));
        if (GROUNDING) {
            velocity[particle] =
                velocity[particle] * shareLeftByBed(
                                         forcingSamples, particle, velocity[particle], ice[particle].meanThickness,
                                         ice[particle].concentration, substep / lengthDouble(divisor));
        }
        sortedVelocity[index] = velocity[particle];
        displacement[particle] = displacement[particle] + velocity[particle] * substep;
    }
}

KERNEL moveParticles(
    int items,
    real stepLength,
    MOVE_PARAMETERS,
    OVERFLOW_PARAMETERS,
    GLOBAL const real2* surface,
    GLOBAL const Ice* ice,
    GLOBAL const NumberDensity* numberDensity,
    GLOBAL const real* strain,
    GLOBAL real* thickness,
    GLOBAL real* smoothingLength,
    GLOBAL double2* velocity,
    GLOBAL double2* displacement,
    GLOBAL int* idleSteps) {
    int particle = ITEM;
    if (particle == 0 && OVERFLOWED) ++*idleSteps;
    if (particle >= items || OVERFLOWED || !present[particle]) return;
    thickness[particle] = maxReal(
        thickness[particle], minReal(thickness[particle] * ice[particle].concentration, ice[particle].meanThickness));
    real ahead = DIVERGENCE_TERM ? 1 + stepLength / 2 * (strain[3 * particle] + strain[3 * particle + 1]) : 1;
    real adapted =
        (real)INITIAL_LENGTH * sqrt(numberDensity[particle].initial / numberDensity[particle].current) * ahead;
    smoothingLength[particle] = maxReal((real)SHORTEST_LENGTH, minReal((real)LONGEST_LENGTH, adapted));
    double2 move = displacement[particle] * (double)sample(surface, gridPositionOf(position[particle])).value.y;
    double2 allowed = moveParcel(particle, move, sea, position, present, unstableCell);
    velocity[particle] =
        makeDouble2(allowed.x == move.x ? velocity[particle].x : 0, allowed.y == move.y ? velocity[particle].y : 0);
    displacement[particle] = makeDouble2(0, 0);
}
