// Strain, stress and motion. Twin, with units and equations: SphMotion.java.

#include "continuum/drive.cl"
#include "sph/summation.cl"

#define NEIGHBOR_PARAMETERS                                                                \
    GLOBAL const int *present, GLOBAL const double *mass, GLOBAL const int *neighborStart, \
        GLOBAL const int *neighbors, GLOBAL const real2 *neighborVectors, GLOBAL const real2 *shore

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
    GLOBAL const double2* velocity,
    GLOBAL const real2* correction,
    GLOBAL const real2* stiffness,
    GLOBAL real* state,
    GLOBAL real* stress,
    GLOBAL real* strain,
    GLOBAL real* strength,
    GLOBAL real* residual,
    GLOBAL real2* traction) {
    int particle = ITEM;
    if (particle >= items || !present[particle]) return;
    double2 own = velocity[particle];
    real2 slip = held(narrow(own), shore[particle]);
    real2 ofU = shore[particle] * -slip.x;
    real2 ofV = shore[particle] * -slip.y;
    for (int entry = neighborStart[particle]; entry < neighborStart[particle + 1]; entry++) {
        int other = neighbors[entry] >> 2;
        double2 sign = mirror(flipsOf(neighbors[entry]));
        real2 difference = narrow(makeDouble2(velocity[other].x * sign.x, velocity[other].y * sign.y) - own);
        real2 weight = neighborVectors[entry] * (real)mass[other];
        ofU = ofU + weight * difference.x;
        ofV = ofV + weight * difference.y;
    }
    real2 first = correction[2 * particle];
    real2 second = correction[2 * particle + 1];
    Strain rate = strainOf(first * ofU.x + second * ofU.y, first * ofV.x + second * ofV.y);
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
    traction[2 * particle] = (first * xx + second * acting.shear) * (real)(1 / DENSITY);
    traction[2 * particle + 1] = (first * acting.shear + second * yy) * (real)(1 / DENSITY);
}

FUNCTION real2 tractionOf(GLOBAL const real2* traction, int particle, real2 slope) {
    return makeReal2(dot2(traction[2 * particle], slope), dot2(traction[2 * particle + 1], slope));
}

KERNEL kickParticles(
    int items,
    double substep,
    NEIGHBOR_PARAMETERS,
    GLOBAL const real* thickness,
    GLOBAL const real2* traction,
    GLOBAL const real2* drive,
    GLOBAL double2* velocity,
    GLOBAL double2* drift) {
    int particle = ITEM;
    if (particle >= items || !present[particle]) return;
    double2 push = widen(held(tractionOf(traction, particle, shore[particle]), shore[particle]));
    for (int entry = neighborStart[particle]; entry < neighborStart[particle + 1]; entry++) {
        int other = neighbors[entry] >> 2;
        int flips = flipsOf(neighbors[entry]);
        real2 slope = neighborVectors[entry];
        real2 theirs = each(tractionOf(traction, other, each(slope, narrow(signs(flips)))), narrow(mirror(flips)));
        push = push + widen(tractionOf(traction, particle, slope) + theirs) * mass[other];
    }
    Pull pull = pullOn(
        drive, particle, narrow(velocity[particle]), push, 1 / ((real)DENSITY * thickness[particle]), (real)substep);
    double2 resistance = makeDouble2(pull.resistance, pull.coriolis * substep / 2);
    double2 change = makeDouble2(
        pull.acceleration.x * resistance.x + pull.acceleration.y * resistance.y,
        pull.acceleration.y * resistance.x - pull.acceleration.x * resistance.y);
    velocity[particle] =
        velocity[particle] + change * (substep / (resistance.x * resistance.x + resistance.y * resistance.y));
    drift[particle] = drift[particle] + velocity[particle] * substep;
}

KERNEL moveParticles(
    int items,
    real stepLength,
    TRAVEL_PARAMETERS,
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
    double2 made = travel(particle, move, sea, position, present, fault);
    velocity[particle] =
        makeDouble2(made.x == move.x ? velocity[particle].x : 0, made.y == move.y ? velocity[particle].y : 0);
    drift[particle] = makeDouble2(0, 0);
}
