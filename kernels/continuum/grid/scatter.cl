// Particles give their mass and area back to the cells, and come in through open sides.
// Twins: Scatter.java and Inflow.java.

#include "continuum/grid/advected_columns.cl"
#include "continuum/grid/grid.cl"

// How many particles ahead memory is asked for.
#define AHEAD 256

// Along one axis, of the centre that lies some step from a particle's own.
FUNCTION Doubles weightsOf(Doubles offset, int step) {
    if (!BILINEAR) return (Doubles)(step == 0 ? 1.0 : 0.0);
    Doubles toward = offset * (double)step;
    return step == 0 ? 1 - fabs(offset) : (toward > 0 ? toward : (Doubles)0.0);
}

// A work-item takes a cell, and its lanes take the cell's particles.
KERNEL sumParticles(
    int items,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const double* firstTerritory,
    GLOBAL const double* territory,
    GLOBAL double2* shares,
    GLOBAL double* territoryShares) {
    int cell = ITEM;
    if (cell >= items) return;
    // For each share, of the mass, the mass over the thickness, and the territory.
    Doubles sums[27];
    UNROLLED for (int part = 0; part < 27; part++) sums[part] = (Doubles)0.0;
    int last = cellStart[CELLS] - 1;
    double first = firstTerritory[cell];
    DoublePoints centre = centresOf((Ints)(cell % COLUMNS), (Ints)(cell / COLUMNS));
    for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry += LANES) {
        // A cell's particles lie in short runs, which a CPU does not foresee.
        expect(cellMembers + entry + 2 * AHEAD);
        UNROLLED for (int lane = 0; lane < LANES; lane += 4) {
            int coming = cellMembers[min(entry + lane + AHEAD, last)];
            expect(position + coming);
            expect(mass + coming);
            expect(thickness + coming);
            expect(territory + coming);
        }
        // Lanes past the cell's end take any particle, and give it no weight.
        Ints own = countFrom(entry) < cellStart[cell + 1];
        Ints particles = own ? loadInts(cellMembers + entry) : countFrom(cellMembers[entry]);
        DoublePoints offset = nearestImageEach(minusDoubles(fetchDoublePoints(position, particles), centre));
        Doubles weight = fetchDoubles(mass, particles);
        Doubles claim = fetchDoubles(territory, particles);
        Doubles carried[3] = {
            weight, weight / toDoubles(fetchReals(thickness, particles)), claim > 0 ? claim : (Doubles)first};
        UNROLLED for (int part = 0; part < 9; part++) {
            Doubles column = (toDoubleMask(own) ? carried[part % 3] : (Doubles)0.0) *
                             weightsOf(offset.x * (1 / STEP_X), part / 3 - 1);
            UNROLLED for (int row = 0; row < 3; row++) sums[9 * row + part] =
                fma(column, weightsOf(offset.y * (1 / STEP_Y), row - 1), sums[9 * row + part]);
        }
    }
    UNROLLED for (int share = 0; share < 9; share++) {
        shares[9 * cell + share] = makeDouble2(sumLanes(sums[3 * share]), sumLanes(sums[3 * share + 1]));
        territoryShares[9 * cell + share] = sumLanes(sums[3 * share + 2]);
    }
}

// A share that would fall on land or outside the domain stays in its own cell.
KERNEL depositCells(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const int* parcelsPerSide,
    GLOBAL const double2* shares,
    GLOBAL const double* territoryShares,
    GLOBAL double2* cellIce,
    GLOBAL double2* packing) {
    int cell = ITEM;
    if (cell >= items) return;
    double2 sum = makeDouble2(0, 0);
    double claimed = 0;
    for (int share = 0; share < 9 && sea[cell]; share++) {
        int column = cell % COLUMNS + share % 3 - 1;
        int row = cell / COLUMNS + share / 3 - 1;
        int source =
            isInside(column, row) && isSea(sea, column, row) ? 9 * cellAt(column, row) + 8 - share : 9 * cell + share;
        sum = sum + shares[source];
        claimed += territoryShares[source];
    }
    double perArea = cellScale[cell] * cellScale[cell] / CELL_AREA;
    cellIce[cell] = sum * (perArea / DENSITY);
    packing[cell] = pack(parcelsPerSide[cell], cellIce[cell].y, claimed * perArea);
}

// The step back to the last cell along an axis, if that was left inward.
FUNCTION int backward(int from, int to, int count) {
    return (from == 0 && to == 1) || (from == count - 1 && to == count - 2) ? from - to : 0;
}

// From a particle that was in an old cell to its follower; zero if it has none.
FUNCTION double2 behind(GLOBAL const int* sea, double2 point, int old) {
    int column = columnOf(point.x);
    int row = rowOf(point.y);
    int alongX = backward(old % COLUMNS, column, COLUMNS);
    int alongY = backward(old / COLUMNS, row, ROWS);
    return isSea(sea, column + alongX, row + alongY) ? makeDouble2(alongX * STEP_X, alongY * STEP_Y)
                                                     : makeDouble2(0, 0);
}

KERNEL findInflow(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL const int* cellKey,
    GLOBAL int* followers) {
    int particle = ITEM;
    if (particle >= items) return;
    double2 step = behind(sea, position[particle], cellKey[particle]);
    followers[particle] = present[particle] && (step.x != 0 || step.y != 0);
}

KERNEL admitParticles(
    int items,
    int firstBorn,
    GLOBAL const int* sea,
    GLOBAL const int* cellKey,
    GLOBAL const int* followers,
    GLOBAL double2* position,
    GLOBAL double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory,
    GLOBAL int* present,
    GLOBAL double* columns,
    GLOBAL double* heat) {
    int particle = ITEM;
    if (particle >= items || followers[particle + 1] == followers[particle]) return;
    int copy = firstBorn + followers[particle];
    position[copy] = position[particle] + behind(sea, position[particle], cellKey[particle]);
    mass[copy] = mass[particle];
    thickness[copy] = thickness[particle];
    territory[copy] = territory[particle];
    present[copy] = 1;
    for (int part = 0; part < CARGO_SIZE; part++)
        columns[copy * CARGO_SIZE + part] = columns[particle * CARGO_SIZE + part];
    if (CARGO_SIZE > 0) heat[copy] = mass[copy] * specificEnergy(columns, copy);
}
