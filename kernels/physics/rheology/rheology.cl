// The laws of stress. Twins, with units and equations: ViscousPlastic.java and ViscoelasticPlastic.java.

#include "geometry/vectors.cl"

typedef struct {
    real mean;
    real difference;
    real shear;
} Stress;

typedef struct {
    real divergence;
    real tension;
    real shear;
    real vorticity;
} Strain;

// What the law remembers until the next substep, and the stress that acts in this one.
typedef struct {
    Stress state;
    Stress acting;
} Response;

FUNCTION Stress stressOf(real mean, real difference, real shear) {
    Stress stress = {mean, difference, shear};
    return stress;
}

FUNCTION Stress plusStress(Stress a, Stress b) {
    return stressOf(a.mean + b.mean, a.difference + b.difference, a.shear + b.shear);
}

FUNCTION Stress timesStress(Stress a, real factor) {
    return stressOf(a.mean * factor, a.difference * factor, a.shear * factor);
}

// From the gradients of u and of v.
FUNCTION Strain strainOf(real2 ofU, real2 ofV) {
    Strain strain = {ofU.x + ofV.y, ofU.x - ofV.y, ofU.y + ofV.x, ofV.x - ofU.y};
    return strain;
}

#if RHEOLOGY == RHEOLOGY_VISCOUS_PLASTIC

FUNCTION real strengthOf(real concentration, real thickness) {
    return PEAK_STRENGTH * exp(-STRENGTH_DECAY * (1 - concentration));
}

// The step from the state toward the law, held back by a lag.
FUNCTION Stress approach(Stress state, Strain strain, real lag) {
    real rate = sqrt(
        strain.divergence * strain.divergence +
        (strain.tension * strain.tension + strain.shear * strain.shear) * FLATNESS);
    real bounded = greatest(rate, CREEP);
    Stress wanted = stressOf(
        strain.divergence - (REPLACEMENT ? rate : bounded), strain.tension * FLATNESS, strain.shear * FLATNESS);
    return timesStress(plusStress(wanted, timesStress(state, -2 * bounded)), 1 / (2 * bounded + lag));
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real pliancy, real time) {
    Stress next = plusStress(state, approach(state, strain, strength * (1 + FLATNESS) * pliancy));
    Response response = {next, timesStress(next, strength)};
    return response;
}

FUNCTION real residualOf(Stress state, Strain strain) {
    Stress gap = approach(state, strain, 0);
    return sqrt(gap.mean * gap.mean + gap.difference * gap.difference + gap.shear * gap.shear);
}

#elif RHEOLOGY == RHEOLOGY_VISCOELASTIC_PLASTIC

FUNCTION real strengthOf(real concentration, real thickness) {
    return WEIGHT * thickness * pow(concentration, COVER_EXPONENT);
}

FUNCTION Stress withinYield(Stress trial, real strength) {
    real pressure = -trial.mean;
    real radius = sqrt(trial.difference * trial.difference + trial.shear * trial.shear);
    if (pressure + radius <= PASSIVE * strength &&
        (pressure - radius) * PASSIVE >= greatest(strength, pressure + radius))
        return trial;
    real stretch = sqrt(BULK_MODULUS / RIGIDITY);
    real2 corners[4] = {
        makeReal2(1 / PASSIVE, 0), makeReal2((1 + 1 / PASSIVE) / 2, (1 - 1 / PASSIVE) / 2 * stretch),
        makeReal2((PASSIVE + 1) / 2, (PASSIVE - 1) / 2 * stretch), makeReal2(PASSIVE, 0)};
    real2 point = makeReal2(pressure, radius * stretch);
    real2 nearest = corners[0] * strength;
    for (int side = 0; side < 3; side++) {
        real2 from = corners[side] * strength;
        real2 along = corners[side + 1] - corners[side];
        real2 foot = from + along * greatest(0, least(strength, dot2(point - from, along) / dot2(along, along)));
        if (dot2(foot - nearest, foot + nearest - point * (real)2) < 0) nearest = foot;
    }
    real shrink = radius > 0 ? nearest.y / (radius * stretch) : 0;
    return stressOf(-nearest.x, trial.difference * shrink, trial.shear * shrink);
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real pliancy, real time) {
    real softening = 1 / greatest(1, pliancy * (time + 2 * RETARDATION) * (BULK_MODULUS + RIGIDITY));
    Stress rate = timesStress(
        stressOf(BULK_MODULUS * strain.divergence, RIGIDITY * strain.tension, RIGIDITY * strain.shear), softening);
    Stress turning = stressOf(0, -strain.vorticity * state.shear, strain.vorticity * state.difference);
    Stress next = withinYield(plusStress(state, timesStress(plusStress(rate, turning), time)), strength);
    Response response = {next, withinYield(plusStress(next, timesStress(rate, RETARDATION)), strength)};
    return response;
}

#else

FUNCTION real strengthOf(real concentration, real thickness) {
    return 0;
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real pliancy, real time) {
    Response response = {stressOf(0, 0, 0), stressOf(0, 0, 0)};
    return response;
}

#endif

#if RHEOLOGY != RHEOLOGY_VISCOUS_PLASTIC

FUNCTION real residualOf(Stress state, Strain strain) {
    return 0;
}

#endif

// An element of an array that holds the three parts of each stress in turn.
FUNCTION Stress stressAt(GLOBAL const real* values, int index) {
    return stressOf(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}

FUNCTION void storeStress(GLOBAL real* values, int index, Stress stress) {
    values[3 * index] = stress.mean;
    values[3 * index + 1] = stress.difference;
    values[3 * index + 2] = stress.shear;
}
