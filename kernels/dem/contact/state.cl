// What a contact keeps from step to step, and what it does to its bodies. Reference: Contacts.java.
#include "simd/lanes.cl"

typedef struct {
    real slip;       // the friction spring's force over the root of its stiffness, √J
    real restDepth;  // the depth at which the pressure is zero, m
    real ridge;      // ratchet: the depth ridged so far, m; hopkins: q − k_r, Pa
    real overload;   // the greatest that either floe has had since they touched
} ContactState;

// A description of the contact, for output and ridging.
typedef struct {
    real2 point;  // from the first body's centroid, m
    real2 face;   // the normal, toward the second body, times the length, m
    real depth;   // δ, m
    real energy;  // elastic, J
    real kind;    // LINK_NONE and so on
    real padding;
} ContactRecord;

// What a pair does to one of its bodies. Each pair has two: its first body's, and then its second's.
typedef struct {
    real2 force;           // N
    real torque;           // N m
    real stabilityNumber;  // K Δt² + 2 C Δt, kg
} Load;

// The state of one contact a lane.
typedef struct {
    Reals slip;
    Reals restDepth;
    Reals ridge;
    Reals overload;
} ContactStates;

// Both loads and the record, of one pair a lane.
typedef struct {
    Points force;   // on the first body; the second takes the opposite
    Points torque;  // on the first body and on the second
    Reals stabilityNumber;
    Points point;
    Points face;
    Reals depth;
    Reals energy;
    Reals kind;
} ContactForces;

FUNCTION ContactForces noForces() {
    ContactForces none = {ZEROS, ZEROS, ALL(0), ZEROS, ZEROS, ALL(0), ALL(0), ALL(LINK_NONE)};
    return none;
}

FUNCTION ContactForces chooseForces(Mask first, ContactForces a, ContactForces b) {
    ContactForces chosen = {
        choose(first, a.force, b.force),
        choose(first, a.torque, b.torque),
        first ? a.stabilityNumber : b.stabilityNumber,
        choose(first, a.point, b.point),
        choose(first, a.face, b.face),
        first ? a.depth : b.depth,
        first ? a.energy : b.energy,
        first ? a.kind : b.kind};
    return chosen;
}

FUNCTION ContactStates chooseStates(Mask first, ContactStates a, ContactStates b) {
    ContactStates chosen = {
        first ? a.slip : b.slip, first ? a.restDepth : b.restDepth, first ? a.ridge : b.ridge,
        first ? a.overload : b.overload};
    return chosen;
}

FUNCTION ContactStates loadStates(GLOBAL const ContactState* contactStates, Ints rows) {
    Quads stored = fetchQuads((GLOBAL const real2*)contactStates, rows);
    ContactStates states = {stored.first.x, stored.first.y, stored.second.x, stored.second.y};
    return states;
}

FUNCTION void storeStates(GLOBAL ContactState* contactStates, Ints rows, ContactStates states) {
    Quads stored = {{states.slip, states.restDepth}, {states.ridge, states.overload}};
    putQuads((GLOBAL real*)contactStates, rows, stored);
}

FUNCTION void storeLoads(GLOBAL Load* loads, Ints rows, ContactForces contact) {
    putOctets(
        (GLOBAL real*)loads, rows,
        octetsOf(
            contact.force, pointsOf(contact.torque.x, contact.stabilityNumber), minus(ZEROS, contact.force),
            pointsOf(contact.torque.y, contact.stabilityNumber)));
}

FUNCTION void storeRecords(GLOBAL ContactRecord* records, Ints rows, ContactForces contact) {
    putOctets(
        (GLOBAL real*)records, rows,
        octetsOf(contact.point, contact.face, pointsOf(contact.depth, contact.energy), pointsOf(contact.kind, ALL(0))));
}
