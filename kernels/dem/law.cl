// The force of an overlap: pressure by one of three laws, and friction. Twin: ContactLaw.java, which has the equations.

#include "dem/links.cl"
#include "dem/overlap.cl"

FUNCTION real elasticPressure(real depth) {
    return STIFFNESS * (EXPONENT == 2 || depth <= 0 ? depth : pow(depth, EXPONENT - 1));
}

// The slope of the elastic pressure. Below an exponent of 2 it has no bound at first touch, where its value at 1 m
// stands in.
FUNCTION real elasticSlope(real depth) {
    if (EXPONENT == 2) return STIFFNESS;
    return STIFFNESS * (EXPONENT - 1) * pow(greatest(depth, EXPONENT < 2 ? 1 : 0), EXPONENT - 2);
}

// The depth at which the contact stores a given energy per section, J/m².
FUNCTION real depthStoring(real energy) {
    return pow(EXPONENT * energy / STIFFNESS, 1 / EXPONENT);
}

FUNCTION real hardeningOf(real thickness) {
    return HARDENING + HARDENING_PER_THICKNESS * thickness;
}

FUNCTION real limitOf(real thickness) {
    return LIMITED ? greatest(RIDGE_STRENGTH, LIMIT + LIMIT_PER_ROOT_THICKNESS * sqrt(thickness)) : INFINITY;
}

FUNCTION real hopkins(History* history, real trial, real thickness, real elapsed) {
    real hardening = hardeningOf(thickness);
    if (elapsed > 0) {
        history->ridge = (DAMPING * history->ridge + elapsed * hardening * (trial - RIDGE_STRENGTH)) /
                         (DAMPING + elapsed * (STIFFNESS + hardening));
    }
    return least(trial, least(RIDGE_STRENGTH + history->ridge, limitOf(thickness)));
}

FUNCTION real ratchet(History* history, real trial, real slope, real thickness, real size, real elapsed) {
    if (trial <= RIDGE_STRENGTH || history->rest >= JAM_DEPTH * size) return trial;
    real hardening = hardeningOf(thickness);
    real limit = limitOf(thickness);
    real growing = RIDGE_STRENGTH + hardening * history->ridge;
    real yield = least(growing, limit);
    if (trial <= yield) return trial;
    real rise = growing < limit ? hardening : 0;
    real flow = elapsed > 0 ? (trial - yield) * elapsed / ((slope + rise) * elapsed + DAMPING) : 0;
    history->rest += flow;
    history->ridge += flow;
    return yield + rise * flow;
}

// Returns the friction force along the tangent, against the slip.
FUNCTION real friction(History* history, real slipped, real depth, real size, real footprint, real normalForce) {
    real root = sqrt(SHEAR_STIFFNESS * footprint * sqrt(least(depth / (SHEAR_DEPTH * size), 1)));
    real most = FRICTION * normalForce / root;
    history->slip = greatest(-most, least(history->slip + root * slipped, most));
    return root * history->slip;
}

FUNCTION Push contactPush(History* history, Body a, Body b, Overlap overlap, real elapsed) {
    real thickness = least(a.thickness, b.thickness);
    real size = least(a.size, b.size);
    real2 lever = leverOf(a, b);
    real2 turning = makeReal2(overlap.turning, -overlap.turning - cross2(lever, overlap.face));
    real depth = overlap.area / size;
    real rate = (dot2(overlap.face, narrow(a.velocity - b.velocity)) + turning.x * a.spin + turning.y * b.spin) / size;

    real slope = elasticSlope(depth - history->rest);
    real trial = elasticPressure(depth - history->rest) + DAMPING * rate;
    real pressure = trial;
    if (LAW == LAW_HOPKINS) pressure = hopkins(history, trial, thickness, elapsed);
    if (LAW == LAW_RATCHET) pressure = ratchet(history, trial, slope, thickness, size, elapsed);
    bool ridged = LAW == LAW_RATCHET ? history->ridge > 0 : pressure < trial;
    real lineLoad = greatest(pressure, 0) * thickness;

    real2 point = pointOf(overlap);
    real length = length2(overlap.face);
    real footprint = thickness * length * length / size;
    real2 shear = ZERO;
    if (FRICTION > 0 && footprint > 0) {
        real2 tangent = perpendicular(overlap.face) * (1 / length);
        real slipped = dot2(relativeVelocity(a, b, point), tangent) * elapsed;
        shear = tangent * -friction(history, slipped, depth, size, footprint, lineLoad * length);
    }

    real elastic = greatest(depth - history->rest, 0);
    real energy = thickness * size * elasticPressure(elastic) * elastic / EXPONENT + history->slip * history->slip / 2;
    Push push = {
        shear - overlap.face * lineLoad,
        makeReal2(cross2(point, shear), -cross2(point + lever, shear)) - turning * lineLoad,
        (slope * elapsed + 2 * DAMPING) * elapsed * footprint,
        {point, overlap.face, depth, energy, (real)(ridged ? LINK_RIDGE : LINK_CONTACT), 0}};
    return push;
}
