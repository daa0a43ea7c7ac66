// The force of an overlap: pressure by one of three laws, and friction. Reference: ContactLaw.java, which has the
// equations.

#include "dem/contact/state.cl"
#include "dem/contact/overlap.cl"

FUNCTION Reals elasticPressure(Reals depth) {
    if (EXPONENT == 2) return STIFFNESS * depth;
    return STIFFNESS * (depth <= 0 ? depth : powerEach(depth, EXPONENT - 1));
}

// The slope of the elastic pressure. Below an exponent of 2 it has no bound at first touch, where its value at 1 m
// stands in.
FUNCTION Reals elasticSlope(Reals depth) {
    if (EXPONENT == 2) return ALL(STIFFNESS);
    return STIFFNESS * (EXPONENT - 1) * powerEach(maxEach(depth, ALL(EXPONENT < 2 ? 1 : 0)), EXPONENT - 2);
}

// The depth at which the contact stores a given energy per section, J/m².
FUNCTION Reals depthStoring(Reals energy) {
    if (EXPONENT == 2) return sqrt(EXPONENT * energy / STIFFNESS);
    return powerEach(EXPONENT * energy / STIFFNESS, 1 / EXPONENT);
}

// The share of its stiffness that a contact keeps, and its damping. Reference: ContactLimiter.java.
typedef struct {
    Reals stiffness;
    Reals damping;
} Limited;

FUNCTION Limited limit(Reals slope, Reals overload) {
    Limited left = {ALL(1), ALL(DAMPING)};
    if (!LIMITING) return left;
    Reals allowed = (slope * LIMITED_STEP + 2 * DAMPING) / maxEach(overload, ALL(1));
    left.stiffness = minEach(allowed / (slope * LIMITED_STEP + 2 * LEAST_DAMPING * DAMPING), ALL(1));
    left.damping = (allowed - left.stiffness * slope * LIMITED_STEP) / 2;
    return left;
}

FUNCTION Reals ownOverload(Reals slope, Reals length, Reals size) {
    return (slope * LIMITED_STEP + 2 * DAMPING) * LIMITED_STEP * (length * length) /
           (STABLE_SUM * DENSITY * (size * size * size));
}

FUNCTION Reals hardeningOf(Reals thickness) {
    return HARDENING + HARDENING_PER_THICKNESS * thickness;
}

FUNCTION Reals limitOf(Reals thickness) {
    if (!LIMITED) return ALL(INFINITY);
    return maxEach(ALL(RIDGE_STRENGTH), LIMIT + LIMIT_PER_ROOT_THICKNESS * sqrt(thickness));
}

FUNCTION Reals greatestPressure(Reals thickness) {
    return LAW == LAW_VISCOELASTIC ? ALL(INFINITY) : limitOf(thickness);
}

FUNCTION Reals hopkins(ContactStates* state, Reals trial, Reals thickness, real elapsed) {
    Reals hardening = hardeningOf(thickness);
    if (elapsed > 0) {
        state->ridge = (DAMPING * state->ridge + elapsed * hardening * (trial - RIDGE_STRENGTH)) /
                       (DAMPING + elapsed * (STIFFNESS + hardening));
    }
    return minEach(trial, minEach(RIDGE_STRENGTH + state->ridge, limitOf(thickness)));
}

// The pressure at which ice yields under the ratchet law, once some depth has been ridged.
FUNCTION Reals ridgingPressure(Reals thickness, Reals ridged) {
    return minEach(RIDGE_STRENGTH + hardeningOf(thickness) * ridged, limitOf(thickness));
}

FUNCTION Reals
ratchet(ContactStates* state, Reals trial, Reals slope, Reals damping, const PairKinematics* pair, real elapsed) {
    Reals share = GROWING ? pair->ridgingIce / pair->thickness : ALL(1);
    Reals jam = STRUCTURES ? (pair->tracked ? ALL(INFINITY) : JAM_DEPTH * pair->size) : JAM_DEPTH * pair->size;
    Mask sliding = (trial > share * RIDGE_STRENGTH) & (state->restDepth < jam);
    if (!anyLane(sliding)) return trial;
    Reals pressure = ridgingPressure(pair->ridgingIce, state->ridge);
    Reals yield = share * pressure;
    sliding &= trial > yield;
    Reals rise = pressure < limitOf(pair->ridgingIce) ? share * hardeningOf(pair->ridgingIce) : ALL(0);
    Reals flow = ALL(0);
    if (elapsed > 0) flow = sliding ? (trial - yield) * elapsed / ((slope + rise) * elapsed + damping) : flow;
    state->restDepth += flow;
    state->ridge += flow;
    return sliding ? yield + rise * flow : trial;
}

// Only the lanes with a crushing pressure change.
FUNCTION Reals crush(ContactStates* state, Reals trial, Reals slope, Reals damping, Reals crushing, real elapsed) {
    Reals flow = ALL(0);
    if (elapsed > 0)
        flow = (crushing > 0) & (trial > crushing) ? (trial - crushing) * elapsed / (slope * elapsed + damping) : flow;
    state->restDepth += flow;
    state->ridge += flow;
    return minEach(trial, crushing);
}

// Returns the friction force along the tangent, against the slip.
FUNCTION Reals
friction(ContactStates* state, Reals slipped, Reals depth, Reals size, Reals footprint, Reals normalForce) {
    Reals root = sqrt(SHEAR_STIFFNESS * footprint * sqrt(minEach(depth / (SHEAR_DEPTH * size), ALL(1))));
    Reals most = FRICTION * normalForce / root;
    state->slip = footprint > 0 ? maxEach(-most, minEach(state->slip + root * slipped, most)) : state->slip;
    return root * state->slip;
}

// Lanes with no overlap get numbers that mean nothing.
FUNCTION ContactForces
contactForce(ContactStates* state, const PairKinematics* pair, Overlaps overlap, Reals crushing, real elapsed) {
    Reals thickness = pair->thickness;
    Reals size = pair->size;
    Points gradients = pointsOf(overlap.angleGradient, -overlap.angleGradient - crossEach(pair->lever, overlap.face));
    Reals depth = overlap.area / size;
    Reals rate =
        (dotEach(overlap.face, pair->velocity) + gradients.x * pair->first.spin + gradients.y * pair->second.spin) /
        size;

    Reals slope = elasticSlope(depth - state->restDepth);
    Reals length = lengthEach(overlap.face);
    if (LIMITING) {
        Reals floes = elapsed > 0 ? maxEach(pair->first.overload, pair->second.overload) : ALL(0);
        state->overload = maxEach(state->overload, maxEach(floes, ownOverload(slope, length, size)));
    }
    Limited left = limit(slope, state->overload);
    Reals trial = left.stiffness * elasticPressure(depth - state->restDepth) + left.damping * rate;
    Reals pressure = trial;
    if (STRUCTURES) pressure = crushing > 0 ? ALL(0) : trial;
    if (LAW == LAW_HOPKINS) pressure = hopkins(state, pressure, thickness, elapsed);
    if (LAW == LAW_RATCHET) pressure = ratchet(state, pressure, left.stiffness * slope, left.damping, pair, elapsed);
    if (STRUCTURES) {
        Reals crushed = crush(state, trial, left.stiffness * slope, left.damping, crushing, elapsed);
        pressure = crushing > 0 ? crushed : pressure;
    }
    // Hopkins's ridge would yield for ever, and let a floe through narrow land.
    Reals jammed = depth - state->restDepth - JAM_DEPTH * size;
    if (LAW == LAW_HOPKINS)
        pressure = pair->still & (jammed > 0)
                       ? minEach(trial, pressure + left.stiffness * elasticPressure(jammed) + left.damping * rate)
                       : pressure;
    Mask ridged = LAW == LAW_RATCHET ? state->ridge > 0 : pressure < trial;
    if (STRUCTURES) ridged = pair->tracked ? (Mask)0 : ridged;
    Reals lineLoad = maxEach(pressure, ALL(0)) * thickness;

    Points point = times(overlap.moment, 1 / overlap.perimeter);
    Reals footprint = thickness * length * length / size;
    Points shear = ZEROS;
    if (FRICTION > 0) {
        Points tangent = times(perpendicularEach(overlap.face), 1 / length);
        Reals slipped = dotEach(relativeVelocity(pair, point), tangent) * elapsed;
        shear = times(tangent, -friction(state, slipped, depth, size, left.stiffness * footprint, lineLoad * length));
        shear = choose(footprint > 0, shear, ZEROS);
    }

    Reals elastic = maxEach(depth - state->restDepth, ALL(0));
    Reals energy = thickness * size * (left.stiffness * elasticPressure(elastic)) * elastic / EXPONENT +
                   state->slip * state->slip / 2;
    ContactForces contact = {
        minus(shear, times(overlap.face, lineLoad)),
        minus(
            pointsOf(crossEach(point, shear), -crossEach(plus(point, pair->lever), shear)), times(gradients, lineLoad)),
        (slope * elapsed + 2 * DAMPING) * elapsed * footprint,
        point,
        overlap.face,
        depth,
        energy,
        ridged ? ALL(LINK_RIDGE) : ALL(LINK_CONTACT)};
    return contact;
}
