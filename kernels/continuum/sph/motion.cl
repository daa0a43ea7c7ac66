// Strain, stress and motion. Twin, with units and equations: SphMotion.java.

#include "continuum/external_forcing.cl"
#include "continuum/sph/summation.cl"

#define NEIGHBOR_PARAMETERS                                                                                    \
    int lined, GLOBAL const int *cellMembers, GLOBAL const double *linedMass, GLOBAL const int *neighborSpans, \
        GLOBAL const int *neighbors, GLOBAL const real2 *neighborSlopes, GLOBAL const real2 *shore

// Only walls mirror a neighbour, so elsewhere the compiler can drop all that follows from this.
FUNCTION int flipsOf(int entry) {
    return BOUNDARY == BOUNDARY_WALL ? entry & 3 : 0;
}

// The part of a velocity or a force that the shore takes.
FUNCTION real2 held(real2 vector, real2 shore) {
    return NO_SLIP || dot2(shore, shore) == 0 ? vector : shore * (dot2(vector, shore) / dot2(shore, shore));
}

KERNEL strainParticles(
    int items,
    real substep,
    NEIGHBOR_PARAMETERS,
    GLOBAL const double2* linedVelocity,
    GLOBAL const real2* correction,
    GLOBAL const real2* stiffness,
    GLOBAL real* state,
    GLOBAL real* stress,
    GLOBAL real* strain,
    GLOBAL real* strength,
    GLOBAL real* residual,
    GLOBAL real2* tractionX,
    GLOBAL real2* tractionY) {
    int first = ITEM * LANES;
    if (first >= lined) return;
    DoublePoints own = loadDoublePoints(linedVelocity + MARGIN + first);
    Points sumU = ZEROS;
    Points sumV = ZEROS;
    for (int entry = neighborSpans[2 * ITEM]; entry < neighborSpans[2 * ITEM + 1]; entry += STRIDE) {
        int place = neighbors[entry / LANES] >> 2;
        double2 sign = mirror(flipsOf(neighbors[entry / LANES]));
        Points difference = narrowEach(minusDoubles(timesSigns(loadDoublePoints(linedVelocity + place), sign), own));
        Points weight = times(loadPoints(neighborSlopes + entry), toReals(loadDoubles(linedMass + place)));
        sumU = plus(sumU, times(weight, difference.x));
        sumV = plus(sumV, times(weight, difference.y));
    }
    for (int lane = 0; lane < min(LANES, lined - first); lane++) {
        int particle = cellMembers[first + lane];
        int place = MARGIN + first + lane;
        real2 slip = held(narrow(linedVelocity[place]), shore[particle]);
        real2 ofU = getLane(&sumU, lane) - shore[particle] * slip.x;
        real2 ofV = getLane(&sumV, lane) - shore[particle] * slip.y;
        real2 left = correction[2 * particle];
        real2 right = correction[2 * particle + 1];
        Strain rate = strainOf(left * ofU.x + right * ofU.y, left * ofV.x + right * ofV.y);
        Response response =
            respond(stressAt(state, particle), rate, stiffness[particle].x, stiffness[particle].y * substep, substep);
        Stress acting = response.acting;
        real xx = acting.mean + acting.difference;
        real yy = acting.mean - acting.difference;
        storeStress(state, particle, response.state);
        stress[3 * particle] = xx;
        stress[3 * particle + 1] = yy;
        stress[3 * particle + 2] = acting.shear;
        strain[3 * particle] = (rate.divergence + rate.tension) / 2;
        strain[3 * particle + 1] = (rate.divergence - rate.tension) / 2;
        strain[3 * particle + 2] = rate.shear / 2;
        strength[particle] = stiffness[particle].x;
        residual[particle] = residualOf(response.state, rate);
        tractionX[place] = (left * xx + right * acting.shear) * (real)(1 / DENSITY);
        tractionY[place] = (left * acting.shear + right * yy) * (real)(1 / DENSITY);
    }
}

FUNCTION Points tractionsOf(GLOBAL const real2* tractionX, GLOBAL const real2* tractionY, int place, Points slope) {
    return pointsOf(dotEach(loadPoints(tractionX + place), slope), dotEach(loadPoints(tractionY + place), slope));
}

FUNCTION Points withSigns(Points points, double2 sign) {
    return pointsOf(points.x * (real)sign.x, points.y * (real)sign.y);
}

KERNEL kickParticles(
    int items,
    double substep,
    NEIGHBOR_PARAMETERS,
    GLOBAL const real* thickness,
    GLOBAL const real2* tractionX,
    GLOBAL const real2* tractionY,
    GLOBAL const real2* forcingSamples,
    GLOBAL double2* velocity,
    GLOBAL double2* linedVelocity,
    GLOBAL double2* drift) {
    int first = ITEM * LANES;
    if (first >= lined) return;
    Points ownX = loadPoints(tractionX + MARGIN + first);
    Points ownY = loadPoints(tractionY + MARGIN + first);
    DoublePoints sum = {(Doubles)0.0, (Doubles)0.0};
    for (int entry = neighborSpans[2 * ITEM]; entry < neighborSpans[2 * ITEM + 1]; entry += STRIDE) {
        int place = neighbors[entry / LANES] >> 2;
        int flips = flipsOf(neighbors[entry / LANES]);
        Points slope = loadPoints(neighborSlopes + entry);
        Points theirs =
            withSigns(tractionsOf(tractionX, tractionY, place, withSigns(slope, signs(flips))), mirror(flips));
        sum.x += toDoubles(dotEach(ownX, slope) + theirs.x) * loadDoubles(linedMass + place);
        sum.y += toDoubles(dotEach(ownY, slope) + theirs.y) * loadDoubles(linedMass + place);
    }
    for (int lane = 0; lane < min(LANES, lined - first); lane++) {
        int particle = cellMembers[first + lane];
        int place = MARGIN + first + lane;
        real2 ashore = makeReal2(dot2(tractionX[place], shore[particle]), dot2(tractionY[place], shore[particle]));
        double2 push = getDoubleLane(&sum, lane) + widen(held(ashore, shore[particle]));
        Tendency pull = tendencyAt(
            forcingSamples, particle, narrow(velocity[particle]), push, 1 / ((real)DENSITY * thickness[particle]),
            (real)substep);
        double2 resistance = makeDouble2(pull.implicitFactor, pull.coriolis * substep / 2);
        double2 change = makeDouble2(
            pull.acceleration.x * resistance.x + pull.acceleration.y * resistance.y,
            pull.acceleration.y * resistance.x - pull.acceleration.x * resistance.y);
        velocity[particle] =
            velocity[particle] + change * (substep / (resistance.x * resistance.x + resistance.y * resistance.y));
        linedVelocity[place] = velocity[particle];
        drift[particle] = drift[particle] + velocity[particle] * substep;
    }
}

KERNEL moveParticles(
    int items,
    real stepLength,
    MOVE_PARAMETERS,
    GLOBAL const real2* surface,
    GLOBAL const real2* ice,
    GLOBAL const real2* crowding,
    GLOBAL const real* strain,
    GLOBAL real* thickness,
    GLOBAL real* smoothing,
    GLOBAL double2* velocity,
    GLOBAL double2* drift) {
    int particle = ITEM;
    if (particle >= items || !present[particle]) return;
    thickness[particle] = greatest(thickness[particle], least(thickness[particle] * ice[particle].y, ice[particle].x));
    real ahead = DIVERGENCE_TERM ? 1 + stepLength / 2 * (strain[3 * particle] + strain[3 * particle + 1]) : 1;
    smoothing[particle] = greatest(
        (real)SHORTEST_LENGTH,
        least((real)LONGEST_LENGTH, (real)USUAL_LENGTH * sqrt(crowding[particle].y / crowding[particle].x) * ahead));
    double2 move = drift[particle] * (double)sample(surface, placeOf(position[particle])).value.y;
    double2 made = moveParcel(particle, move, sea, position, present, unstableCell);
    velocity[particle] =
        makeDouble2(made.x == move.x ? velocity[particle].x : 0, made.y == move.y ? velocity[particle].y : 0);
    drift[particle] = makeDouble2(0, 0);
}
