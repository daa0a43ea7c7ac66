// The constitutive laws. Reference, with units and equations: ViscousPlastic.java and ViscoelasticPlastic.java.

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

// The state that the law carries to the next substep, and the stress that acts in this one.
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

// The square of a stress in the norm in which the yield ellipse is a circle.
FUNCTION real normSquared(Stress stress) {
    return stress.mean * stress.mean +
           (stress.difference * stress.difference + stress.shear * stress.shear) * ELLIPSE_SQUARED;
}

// The state after a substep, by the backward Euler method. With no lag, this is the law's own.
FUNCTION Stress returnMapping(Stress state, Strain strain, real lag) {
    Stress rate =
        stressOf(strain.divergence, strain.tension * INVERSE_ELLIPSE_SQUARED, strain.shear * INVERSE_ELLIPSE_SQUARED);
    real inverse = 1 / (lag + 2 * MINIMUM_STRAIN_RATE);
    real creep = 2 * MINIMUM_STRAIN_RATE * inverse;
    Stress trial =
        plusStress(state, timesStress(plusStress(rate, timesStress(state, -2 * MINIMUM_STRAIN_RATE)), inverse));
    real square = normSquared(trial);
    real mean = (1 - creep) * trial.mean;
    real divisor = sqrt(mean * mean + creep * (2 - creep) * square) - mean;
    real pressure = REPLACEMENT ? 2 * square / maxReal(maxReal(divisor, 2 * square), TINY_DIVISOR) : 1;
    Stress fromCentre = plusStress(trial, stressOf((1 - creep) * pressure / 2, 0, 0));
    return plusStress(
        timesStress(fromCentre, 1 / maxReal(2 * sqrt(normSquared(fromCentre)), 1)), stressOf(-pressure / 2, 0, 0));
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real compliance, real time) {
    Stress next = returnMapping(state, strain, strength * (1 + INVERSE_ELLIPSE_SQUARED) * compliance);
    Response response = {next, timesStress(next, strength)};
    return response;
}

FUNCTION real residualOf(Stress state, Strain strain) {
    Stress gap = plusStress(returnMapping(stressOf(0, 0, 0), strain, 0), timesStress(state, -1));
    return sqrt(gap.mean * gap.mean + gap.difference * gap.difference + gap.shear * gap.shear);
}

#elif RHEOLOGY == RHEOLOGY_VISCOELASTIC_PLASTIC

FUNCTION real strengthOf(real concentration, real thickness) {
    return PRESSURE_PER_THICKNESS * thickness * pow(concentration, CONCENTRATION_EXPONENT);
}

FUNCTION Stress returnToYield(Stress trial, real strength) {
    real pressure = -trial.mean;
    real radius = sqrt(trial.difference * trial.difference + trial.shear * trial.shear);
    if (pressure + radius <= PASSIVE_COEFFICIENT * strength &&
        (pressure - radius) * PASSIVE_COEFFICIENT >= maxReal(strength, pressure + radius))
        return trial;
    real stretch = sqrt(BULK_MODULUS / SHEAR_MODULUS);
    real2 corners[4] = {
        makeReal2(1 / PASSIVE_COEFFICIENT, 0),
        makeReal2((1 + 1 / PASSIVE_COEFFICIENT) / 2, (1 - 1 / PASSIVE_COEFFICIENT) / 2 * stretch),
        makeReal2((PASSIVE_COEFFICIENT + 1) / 2, (PASSIVE_COEFFICIENT - 1) / 2 * stretch),
        makeReal2(PASSIVE_COEFFICIENT, 0)};
    real2 point = makeReal2(pressure, radius * stretch);
    real2 nearest = corners[0] * strength;
    for (int side = 0; side < 3; side++) {
        real2 from = corners[side] * strength;
        real2 along = corners[side + 1] - corners[side];
        real2 foot = from + along * maxReal(0, minReal(strength, dot2(point - from, along) / dot2(along, along)));
        if (dot2(foot - nearest, foot + nearest - point * (real)2) < 0) nearest = foot;
    }
    real shrink = radius > 0 ? nearest.y / (radius * stretch) : 0;
    return stressOf(-nearest.x, trial.difference * shrink, trial.shear * shrink);
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real compliance, real time) {
    real softening = 1 / maxReal(1, compliance * (time + 2 * RETARDATION) * (BULK_MODULUS + SHEAR_MODULUS));
    Stress rate = timesStress(
        stressOf(BULK_MODULUS * strain.divergence, SHEAR_MODULUS * strain.tension, SHEAR_MODULUS * strain.shear),
        softening);
    Stress rotation = stressOf(0, -strain.vorticity * state.shear, strain.vorticity * state.difference);
    Stress next = returnToYield(plusStress(state, timesStress(plusStress(rate, rotation), time)), strength);
    Response response = {next, returnToYield(plusStress(next, timesStress(rate, RETARDATION)), strength)};
    return response;
}

#else

FUNCTION real strengthOf(real concentration, real thickness) {
    return 0;
}

FUNCTION Response respond(Stress state, Strain strain, real strength, real compliance, real time) {
    Response response = {stressOf(0, 0, 0), stressOf(0, 0, 0)};
    return response;
}

#endif

#if RHEOLOGY != RHEOLOGY_VISCOUS_PLASTIC

FUNCTION real residualOf(Stress state, Strain strain) {
    return 0;
}

#endif

// Reads one stress from an array that holds the mean, difference and shear of each in turn.
FUNCTION Stress stressAt(GLOBAL const real* values, int index) {
    return stressOf(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}

FUNCTION void storeStress(GLOBAL real* values, int index, Stress stress) {
    values[3 * index] = stress.mean;
    values[3 * index + 1] = stress.difference;
    values[3 * index + 2] = stress.shear;
}
