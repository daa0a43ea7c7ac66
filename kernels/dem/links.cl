// What a pair of bodies remembers, and what it does to them. DeviceLinks.java knows these layouts.

#include "common/vectors.cl"

// Twin: History.java.
typedef struct {
    real slip;   // the friction spring's force over the root of its stiffness, √J
    real rest;   // the depth at which the pressure is zero, m
    real ridge;  // ratchet: the depth ridged so far, m; hopkins: q − k_r, Pa
} History;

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

typedef struct {
    real2 force;   // on the first body, N; the second takes the opposite
    real2 torque;  // on the first body and on the second, N m
    real burden;   // K Δt² + 2 C Δt, kg: what the time step has to bear
    Record record;
} Push;

FUNCTION Push noPush() {
    Push push = {ZERO, ZERO, 0, {ZERO, ZERO, 0, 0, LINK_NONE, 0}};
    return push;
}

FUNCTION History noHistory() {
    History history = {0, 0, 0};
    return history;
}

FUNCTION Joint noJoint() {
    double2 origin = makeDouble2(0, 0);
    Joint joint = {{origin, origin}, {origin, origin}, {0, 0}, 0, 0};
    return joint;
}
