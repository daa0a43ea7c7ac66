// New ice in open water. Reference: OpenWater.java and Layout.java.

#include "forcing/sea_grid.cl"
#include "physics/thermo/sea_ice.cl"

// A row of frazil holds the mass for each element of the cell in x, and the total in y.
KERNEL shareFrazil(
    int items,
    int firstItem,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const int* cellStart,
    GLOBAL const int* parcelsPerSide,
    GLOBAL double* mixedLayerHeat,
    GLOBAL double2* frazil,
    GLOBAL int* births) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    births[cell] = 0;
    if (!sea[cell]) return;
    double heat = mixedLayerHeat[cell];
    double massPerArea = minDouble(heat, 0) / NEW_ICE_ENTHALPY;
    int elements = EULERIAN ? 1 : cellStart[cell + 1] - cellStart[cell];
    if (elements == 0 && massPerArea >= LEAST_COVER * ICE_DENSITY * NEW_THICKNESS) {
        elements = parcelsPerSide[cell] * parcelsPerSide[cell];
        births[cell] = elements;
    }
    double mass = elements > 0 ? massPerArea * CELL_AREA / (cellScale[cell] * cellScale[cell]) : 0;
    frazil[cell] = makeDouble2(mass / max(elements, 1), frazil[cell].y + mass);
    mixedLayerHeat[cell] = elements > 0 ? maxDouble(heat, 0) : heat;
}

// Between 0 and 1, from a counter through the finishing mix of MurmurHash3.
FUNCTION double uniformRandom(int counter) {
    word bits = (word)counter * 0x9e3779b9u + (word)SEED;
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35u;
    return (((bits ^ (bits >> 16)) >> 8) + 0.5) / (1 << 24);
}

// Where one of a cell's parcels starts.
FUNCTION double2 layoutPosition(int cell, int side, int index, int id) {
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    if (LAYOUT == LAYOUT_RANDOM) return pointAt(column + uniformRandom(2 * id), row + uniformRandom(2 * id + 1));
    int line = index / side;
    double stagger = LAYOUT == LAYOUT_DIAMOND ? (row * side + line) % 2 * 0.5 - 0.25 : 0;
    return pointAt(column + (index % side + 0.5 + stagger) / side, row + (line + 0.5) / side);
}

// The new parcels have no mass until addFrazil.
KERNEL seedParcels(
    int items,
    int firstNewSlot,
    GLOBAL const int* id,
    GLOBAL const int* births,
    GLOBAL const int* parcelsPerSide,
    GLOBAL const double2* cellVelocity,
    GLOBAL double2* position,
    GLOBAL double2* velocity,
    GLOBAL int* cellKey) {
    int cell = ITEM;
    if (cell >= items) return;
    for (int index = 0; index < births[cell + 1] - births[cell]; index++) {
        int parcel = firstNewSlot + births[cell] + index;
        position[parcel] = layoutPosition(cell, parcelsPerSide[cell], index, id[parcel]);
        velocity[parcel] = cellVelocity[cell];
        cellKey[parcel] = cell;
    }
}

KERNEL addFrazil(
    int items,
    GLOBAL const int* cellKey,
    GLOBAL const double2* frazil,
    GLOBAL const double* salinity,
    GLOBAL double* iceMass,
    GLOBAL real* iceThickness,
    GLOBAL int* icePresent,
    GLOBAL double* columns,
    GLOBAL double* heat,
    GLOBAL double* heatFromWater) {
    int slot = ITEM;
    if (slot >= items) return;
    int cell = EULERIAN ? slot : cellKey[slot];
    double added = cell < 0 ? 0 : frazil[cell].x;
    if (!(added > 0)) return;
    double mass = iceMass[slot];
    double massPerThickness = (mass > 0 ? mass / iceThickness[slot] : 0) + added / NEW_THICKNESS;
    addNewIce(columns + slot * COLUMN_WIDTH, mass, added, salinity);
    heatFromWater[slot] += added * NEW_ICE_ENTHALPY;
    heat[slot] += added * NEW_ICE_ENTHALPY;
    iceMass[slot] = mass + added;
    iceThickness[slot] = (real)((mass + added) / massPerThickness);
    icePresent[slot] = 1;
}
