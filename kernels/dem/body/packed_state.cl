// A copy of what a pair reads of each body, side by side so that one read fetches it. In mixed precision it is one
// cache line. The reference has no such copy, and PackedBodyState.java checks this one.
#include "simd/lanes.cl"

typedef struct {
    double2 position;
    double2 velocity;
    real2 heading;
    real spin;
    real size;  // 0 where the body is not present
    real ridgingThickness;
    real overload;
    real thickness;
    real travel;
} PackedBody;

// The real members of a PackedBody, for one body a lane.
typedef struct {
    Points heading;
    Reals spin;
    Reals size;
    Reals ridgingThickness;
    Reals overload;
    Reals thickness;
    Reals travel;
} BodyLanes;

// For all bodies, or for those in some chosen slots.
KERNEL packBodies(
    int items,
    int chosenOnly,
    GLOBAL const int* chosenBodies,
    GLOBAL const double2* position,
    GLOBAL const double2* velocity,
    GLOBAL const real2* heading,
    GLOBAL const double* spin,
    GLOBAL const int* present,
    GLOBAL const real* size,
    GLOBAL const real* ridgingThickness,
    GLOBAL const real* overload,
    GLOBAL const real* thickness,
    GLOBAL const double* travel,
    GLOBAL PackedBody* packedBodies) {
    if (ITEM >= items) return;
    int body = chosenOnly ? chosenBodies[ITEM] : ITEM;
    PackedBody packed = {
        position[body],         velocity[body], heading[body],   (real)spin[body],  present[body] ? size[body] : 0,
        ridgingThickness[body], overload[body], thickness[body], (real)travel[body]};
    packedBodies[body] = packed;
}

// The same from lanes, for the bodies from first on.
FUNCTION void storePacked(GLOBAL PackedBody* first, DoublePoints position, DoublePoints velocity, BodyLanes body) {
    DoubleQuads motion = {position, velocity};
    motion = zipDoubleQuads(motion);
    Octets reals = zipOctets(octetsOf(
        body.heading, pointsOf(body.spin, body.size), pointsOf(body.ridgingThickness, body.overload),
        pointsOf(body.thickness, body.travel)));
    EACH_LANE (lane) {
        putFour(Doubles, (GLOBAL double*)(first + lane), (double*)&motion + 4 * lane);
        putEight((GLOBAL real*)&first[lane].heading, (real*)&reals + 8 * lane);
    }
}

// Fetches one body a lane. Its position and velocity go to `motion` as rows, as they lie in memory, since a pair needs
// only their differences and so has half as many to unzip.
FUNCTION BodyLanes gatherPacked(GLOBAL const PackedBody* packedBodies, Ints slots, DoubleQuads* motion) {
    IN_MEMORY Ints held = slots;
    Octets rows;
    EACH_LANE (lane) {
        GLOBAL const PackedBody* own = packedBodies + INDEX(held, lane);
        copyFour(Doubles, (double*)motion + 4 * lane, (GLOBAL const double*)own);
        copyEight((real*)&rows + 8 * lane, (GLOBAL const real*)&own->heading);
    }
    Octets members = unzipOctets(rows);
    Quads front = members.front;
    Quads back = members.back;
    BodyLanes body = {front.first,  front.second.x, front.second.y, back.first.x,
                      back.first.y, back.second.x,  back.second.y};
    return body;
}
