// What differs where a floe meets a structure. Reference: StructureContact.java, which has the equations.

#include "dem/contact/law.cl"

typedef struct {
    real strength;  // Pa; 0 where ice does not crush on it
    real followsIso;
    real area;  // m²
    real padding;
} Structure;

#define STRUCTURE_PARAMETERS int freeBodies, GLOBAL const Structure *structures, GLOBAL real2 *channels
#define STRUCTURE_ARGUMENTS freeBodies, structures, channels

FUNCTION Reals magnificationOf(const PairKinematics* pair, Bodies bodies) {
    return pair->tracked ? maxEach(ALL(1), pair->size / (2 * gatherReals(bodies.radius, pair->slots.y))) : ALL(1);
}

FUNCTION Overlaps magnify(Overlaps overlap, Reals magnification) {
    overlap.face = times(overlap.face, magnification);
    overlap.area *= magnification;
    overlap.angleGradient *= magnification;
    return overlap;
}

FUNCTION real widthAcross(Parts parts, Body structure, real2 direction) {
    real2 across = unrotate2(makeReal2(-direction.y, direction.x), structure.heading);
    real least = INFINITY;
    real most = -INFINITY;
    for (int part = structure.parts.x; part < structure.parts.x + structure.parts.y; part++) {
        int2 ring = cornersOf(parts, part);
        for (int corner = ring.x; corner < ring.x + ring.y; corner++) {
            least = minReal(least, dot2(across, parts.corners[corner]));
            most = maxReal(most, dot2(across, parts.corners[corner]));
        }
    }
    return most - least;
}

FUNCTION real crushingPressure(Structure structure, real thickness, real width) {
    if (structure.followsIso == 0) return structure.strength;
    return structure.strength *
           (pow(thickness, minReal((real)-0.3, (real)-0.5 + thickness / 5)) * pow(width / thickness, (real)-0.16));
}

// Each lane's structure, as ice that comes along some direction meets it.
typedef struct {
    Reals width;
    Reals crushing;
    Reals area;
} Fronts;

FUNCTION Fronts frontsOf(Bodies bodies, const PairKinematics* pair, Points inward, STRUCTURE_PARAMETERS) {
    Fronts fronts = {ALL(1), ALL(0), ALL(INFINITY)};
    Ints slots = pair->slots.y;
    Reals thickness = pair->thickness;
    for (int lane = 0; lane < LANES; lane++) {
        Body body = bodyAt(bodies, INT_LANE(slots, lane));
        if (body.kind != BODY_TRACKED) continue;
        Structure structure = structures[INT_LANE(slots, lane) - freeBodies];
        LANE(fronts.width, lane) = widthAcross(bodies.parts, body, getLane(&inward, lane));
        LANE(fronts.crushing, lane) = crushingPressure(structure, LANE(thickness, lane), LANE(fronts.width, lane));
        LANE(fronts.area, lane) = structure.area;
    }
    return fronts;
}

FUNCTION Reals footprintOf(const PairKinematics* pair, Reals length) {
    return pair->thickness * length * length / pair->size;
}

// A channel is the way from its head to the structure, and the way from its head to its start.
FUNCTION ContactForces channelForce(
    Quads* channel,
    Bodies bodies,
    const PairKinematics* pair,
    Limited left,
    ContactForces contact,
    real elapsed,
    STRUCTURE_PARAMETERS) {
    Points heading = pair->first.heading;
    Points velocity = times(unrotateEach(relativeVelocity(pair, contact.point), heading), ALL(-1));
    Points stretch = plus(channel->first, times(velocity, ALL(elapsed)));
    Points start = channel->second;
    Reals share = dotEach(start, start) > 0
                      ? maxEach(ALL(0), minEach(dotEach(stretch, start) / dotEach(start, start), ALL(1)))
                      : ALL(0);
    Points nearest = times(start, share);
    Reals distance = lengthEach(minus(stretch, nearest));
    Points ahead = choose(distance > 0, times(minus(stretch, nearest), 1 / distance), pointsOf(ALL(1), ALL(0)));
    Points inward = rotateEach(ahead, heading);

    Reals magnification = magnificationOf(pair, bodies);
    Fronts front = frontsOf(bodies, pair, inward, STRUCTURE_ARGUMENTS);
    Reals most = (front.crushing > 0 ? front.crushing : magnification * greatestPressure(pair->thickness)) *
                 front.width * pair->thickness;
    Reals footprint = footprintOf(pair, magnification * front.width);
    Reals stiffness = left.stiffness * STIFFNESS * footprint;
    Reals elastic = minEach(distance, most / stiffness);
    Reals spring = stiffness * distance;
    Reals dashpot = maxEach(-spring, minEach(left.damping * footprint * dotEach(velocity, ahead), spring));
    Points force = times(inward, minEach(spring + dashpot, most));

    Mask grows = distance > elastic;
    Points tail = choose(share == 0, start, choose(share == 1, ZEROS, nearest));
    channel->first = choose(grows, times(ahead, elastic), stretch);
    channel->second = choose(grows, minus(minus(tail, nearest), times(ahead, distance - elastic)), start);
    ContactForces held = {
        force,
        pointsOf(crossEach(contact.point, force), -crossEach(plus(contact.point, pair->lever), force)),
        (STIFFNESS * elapsed + 2 * DAMPING) * elapsed * footprint,
        contact.point,
        times(inward, -magnification * front.width),
        contact.depth,
        stiffness * elastic * elastic / 2,
        ALL(LINK_CONTACT)};
    return held;
}

// The forces of pairs among which some touch a structure. It also updates the states and the channels.
FUNCTION ContactForces structureForce(
    Bodies bodies,
    Ints rows,
    const PairKinematics* pair,
    ContactStates* state,
    Overlaps overlap,
    real elapsed,
    STRUCTURE_PARAMETERS) {
    Mask touching = pair->tracked & (overlap.area > 0);
    Reals magnification = magnificationOf(pair, bodies);
    Reals length = lengthEach(overlap.face);
    Points inward = choose(length > 0, times(overlap.face, -1 / length), pointsOf(ALL(1), ALL(0)));
    Fronts front = frontsOf(bodies, pair, inward, STRUCTURE_ARGUMENTS);
    ContactForces contact = contactForce(state, pair, overlap, front.crushing / magnification, elapsed);
    Mask inside = touching & (overlap.area > ENCLOSED_SHARE * magnification * front.area);

    Limited left = limit(elasticSlope(contact.depth - state->restDepth), state->overload);
    Quads old = fetchQuads(channels, rows);
    Quads cut = old;
    ContactForces held = channelForce(&cut, bodies, pair, left, contact, elapsed, STRUCTURE_ARGUMENTS);
    state->restDepth = inside ? contact.depth : state->restDepth;
    state->slip = inside ? ALL(0) : state->slip;

    Reals stiffness = left.stiffness * STIFFNESS * footprintOf(pair, magnification * front.width);
    Points ahead = unrotateEach(inward, pair->first.heading);
    Quads next = {
        choose(
            inside, cut.first, choose(touching, times(ahead, dotEach(contact.force, inward) / stiffness), old.first)),
        choose(
            inside, cut.second,
            choose(touching, times(ahead, -2 * gatherReals(bodies.radius, pair->slots.y)), old.second))};
    putQuads((GLOBAL real*)channels, rows, next);
    return chooseForces(inside, held, contact);
}
