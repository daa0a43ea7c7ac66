// What a pair of bodies remembers, and what it does to them. DeviceLinks.java knows these layouts.

#include "simd/lanes.cl"

// Twin: History.java.
typedef struct {
    real slip;   // the friction spring's force over the root of its stiffness, √J
    real rest;   // the depth at which the pressure is zero, m
    real ridge;  // ratchet: the depth ridged so far, m; hopkins: q − k_r, Pa
    real wake;   // the bodies cannot touch until their travel together reaches this, m
} History;

typedef struct {
    Reals slip;
    Reals rest;
    Reals ridge;
} Histories;

// Twin: Joint.java. The ends are in each floe's first axes, or on the map for land.
typedef struct {
    double2 firstEnd[2];
    double2 secondEnd[2];
    double holding[2];  // 1 while the end holds
    double span;        // L, m; 0 when there is no joint
    double quiet;       // how long the contact has been still, s
} Joint;

// A description of the pair, kept for output and ridging. Twin of this and the next: Push.java.
typedef struct {
    real2 point;  // from the first body's centroid, m
    real2 face;   // the normal, toward the second body, times the length, m
    real depth;   // δ, m
    real energy;  // elastic, J
    real kind;    // LINK_NONE and so on
    real unused;
} Record;

// What a pair does to one of its bodies. Each pair has two: its first body's, and then its second's.
typedef struct {
    real2 force;  // N
    real torque;  // N m
    real burden;  // K Δt² + 2 C Δt, kg: what the time step has to bear
} Load;

// Both loads and the record, of one pair a lane.
typedef struct {
    Points force;   // on the first body; the second takes the opposite
    Points torque;  // on the first body and on the second
    Reals burden;
    Points point;
    Points face;
    Reals depth;
    Reals energy;
    Reals kind;
} Pushes;

FUNCTION Pushes noPushes() {
    Pushes pushes = {ZEROS, ZEROS, ALL(0), ZEROS, ZEROS, ALL(0), ALL(0), ALL(LINK_NONE)};
    return pushes;
}

FUNCTION Pushes choosePushes(Mask first, Pushes a, Pushes b) {
    Pushes chosen = {choose(first, a.force, b.force), choose(first, a.torque, b.torque),
                     first ? a.burden : b.burden,     choose(first, a.point, b.point),
                     choose(first, a.face, b.face),   first ? a.depth : b.depth,
                     first ? a.energy : b.energy,     first ? a.kind : b.kind};
    return chosen;
}

FUNCTION Histories chooseHistories(Mask first, Histories a, Histories b) {
    Histories chosen = {first ? a.slip : b.slip, first ? a.rest : b.rest, first ? a.ridge : b.ridge};
    return chosen;
}

FUNCTION History noHistory() {
    History history = {0, 0, 0, 0};
    return history;
}

FUNCTION Joint noJoint() {
    double2 origin = makeDouble2(0, 0);
    Joint joint = {{origin, origin}, {origin, origin}, {0, 0}, 0, 0};
    return joint;
}
