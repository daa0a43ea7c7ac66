// The Gaussian sums. Twin, with units and equations: Summation.java.

#include "physics/rheology/rheology.cl"
#include "continuum/sph/neighbors.cl"

#define PER_PI ((real)0.3183098861837907)

// Sums of a weight times W, its gradient, the size of that, and the moment.
typedef struct {
    Reals value;
    Points gradient;
    Reals steepness;
    Points diagonal;
    Reals skew;
} Sums;

#define NO_SUMS \
    { ALL(0), ZEROS, ALL(0), ZEROS, ALL(0) }

// W, its gradient and the size of that, which are 0 where the pair is not near.
typedef struct {
    Points offset;
    Reals value;
    Points slope;
    Reals steepness;
} Gaussians;

FUNCTION Gaussians gaussiansOf(Meetings meetings) {
    Points offset = narrowEach(meetings.offset);
    Reals reach = toReals(meetings.reach);
    Reals sharpness = meetings.near ? (real)(SUPPORT * SUPPORT) / (reach * reach) : ALL(0);
    Reals value = sharpness * PER_PI * exp(-dotEach(offset, offset) * sharpness);
    Gaussians gaussians = {
        offset, value, times(times(offset, -2 * sharpness), value), 2 * sharpness * lengthEach(offset) * value};
    return gaussians;
}

FUNCTION void addTo(Sums* sums, Reals weight, Gaussians gaussians) {
    Points slope = times(gaussians.slope, weight);
    sums->value += weight * gaussians.value;
    sums->gradient = plus(sums->gradient, slope);
    sums->steepness += weight * gaussians.steepness;
    sums->diagonal = minus(sums->diagonal, pointsOf(gaussians.offset.x * slope.x, gaussians.offset.y * slope.y));
    sums->skew -= gaussians.offset.x * slope.y;
}

// The signs by which a wall's image multiplies a velocity.
FUNCTION double2 mirror(int flips) {
    double2 sign = signs(flips);
    return NO_SLIP ? makeDouble2(sign.x * sign.y, sign.x * sign.y) : sign;
}

// A wall mirrors the land as it does the ice.
FUNCTION int imageOf(int index, int count) {
    int folded = modulo(index, 2 * count);
    return BOUNDARY == BOUNDARY_WALL ? min(folded, 2 * count - 1 - folded) : index;
}

// Over the cells of land near some points, weighted by their area.
FUNCTION Sums sumLand(GLOBAL const int* sea, GLOBAL const int* nearLand, DoublePoints points, Doubles reach) {
    Sums land = NO_SUMS;
    if (!anyLane(fetchInts(nearLand, cellsOf(points)) != 0)) return land;

    Ints firstColumn = columnsOf(points.x - reach);
    Ints lastColumn = columnsOf(points.x + reach);
    Ints lastRow = rowsOf(points.y + reach);
    for (Ints row = rowsOf(points.y - reach); anyLane(row <= lastRow); row += 1) {
        for (Ints column = firstColumn; anyLane(column <= lastColumn); column += 1) {
            Ints water;
            for (int lane = 0; lane < LANES; lane++)
                INT_LANE(water, lane) =
                    sea[cellAt(imageOf(INT_LANE(column, lane), COLUMNS), imageOf(INT_LANE(row, lane), ROWS))];
            DoublePoints offset = minusDoubles(points, centresOf(column, row));
            Meetings cells = {
                offset, reach, toMask(water == 0) & toMask(offset.x * offset.x + offset.y * offset.y < reach * reach)};
            if (anyLane(cells.near)) addTo(&land, ALL(CELL_AREA), gaussiansOf(cells));
        }
    }
    return land;
}

// A work-item takes a share of the line. For the substeps, it lists the turns in which some lane has a neighbour.
KERNEL sumNeighbors(
    int items,
    int room,
    LINE_PARAMETERS,
    GLOBAL const double* linedMass,
    GLOBAL const real* linedSpread,
    GLOBAL const int* cellMembers,

    GLOBAL const int* sea,
    GLOBAL const int* nearLand,
    GLOBAL const real2* surface,
    GLOBAL int* roomNeeded,
    GLOBAL int* neighborSpans,
    GLOBAL int* neighbors,
    GLOBAL real2* neighborSlopes,
    GLOBAL real2* ice,
    GLOBAL real2* crowding,
    GLOBAL real2* correction,
    GLOBAL real2* shore,
    GLOBAL real2* stiffness) {
    if (ITEM >= items) return;
    int start = ITEM / TEAM * room * STRIDE + ITEM % TEAM;
    int entry = start;
    for (int first = ITEM * SHARE; first < min(lined, (ITEM + 1) * SHARE); first += LANES) {
        Doubles own = loadDoubles(linedReach + MARGIN + first);
        Sums sums = NO_SUMS;
        Reals number = ALL(0);
        Reals spread = ALL(0);
        neighborSpans[2 * (first / LANES)] = entry;
        Search search = searchFrom(first, own, lined, linedX, linedY);
        EACH_TURN (search) {
            Meetings meetings = meet(&search, linedX, linedY, own + loadDoubles(linedReach + search.place));
            if (!anyLane(meetings.near)) continue;
            Gaussians gaussians = gaussiansOf(meetings);
            if (entry < start + room * STRIDE) {
                neighbors[entry / LANES] = 4 * search.place + search.flips;
                storePoints(neighborSlopes + entry, gaussians.slope);
            }
            entry += STRIDE;
            addTo(&sums, toReals(loadDoubles(linedMass + search.place)), gaussians);
            number += gaussians.value;
            spread += loadReals(linedSpread + search.place) * gaussians.value;
        }
        neighborSpans[2 * (first / LANES) + 1] = entry;
        Sums land = sumLand(sea, nearLand, search.points, 2 * own);
        Reals atSea = 1 - land.value;
        Reals perArea = sums.value / atSea;
        Reals scale = sampleFlowEach(surface, surface, true, SURFACE_IS_EVEN, 0, placesOf(search.points)).value.y;
        Points here = times(pointsOf(perArea, spread / atSea), scale * scale / (real)DENSITY);
        number /= atSea;

        Points diagonal = plus(times(sums.diagonal, 1 / perArea), land.diagonal);
        Reals skew = sums.skew / perArea + land.skew;
        Reals smaller = (diagonal.x + diagonal.y) / 2 - lengthEach(pointsOf((diagonal.x - diagonal.y) / 2, skew));
        Reals raise = greatestEach(LEAST_MOMENT - smaller, ALL(0));
        Reals factor = scale / perArea / ((diagonal.x + raise) * (diagonal.y + raise) - skew * skew);
        Points firstColumn = times(pointsOf(diagonal.y + raise, -skew), factor);
        Points secondColumn = times(pointsOf(-skew, diagonal.x + raise), factor);
        Points ashore = times(land.gradient, 2 * perArea);

        Reals wavenumber = (sums.steepness / perArea + 2 * land.steepness) * scale / (smaller + raise);
        Reals pliancy = wavenumber * wavenumber / (4 * (real)DENSITY);
        for (int lane = 0; lane < min(LANES, lined - first); lane++) {
            int particle = cellMembers[first + lane];
            real firstNumber = crowding[particle].y;
            real concentration = least(LANE(here.y, lane), 1);
            ice[particle] = getLane(&here, lane);
            crowding[particle] = makeReal2(LANE(number, lane), firstNumber > 0 ? firstNumber : LANE(number, lane));
            correction[2 * particle] = getLane(&firstColumn, lane);
            correction[2 * particle + 1] = getLane(&secondColumn, lane);
            shore[particle] = getLane(&ashore, lane);
            stiffness[particle] =
                makeReal2(strengthOf(concentration, LANE(here.x, lane) / concentration), LANE(pliancy, lane));
        }
    }
    if (entry > start + room * STRIDE) atomicMaxInt(roomNeeded, (entry - start) / STRIDE);
}

KERNEL coverCells(
    int items,
    LINE_PARAMETERS,
    GLOBAL const double* linedMass,
    GLOBAL const real* linedSpread,
    GLOBAL const double2* linedVelocity,
    GLOBAL const int* sea,
    GLOBAL const int* nearLand,
    GLOBAL const double* cellScale,
    GLOBAL double2* cellIce,
    GLOBAL double2* cellVelocity) {
    int first = ITEM * LANES;
    if (first >= items) return;
    DoublePoints points = centresOf(countFrom(first) % COLUMNS, countFrom(first) / COLUMNS);
    DoublePoints sums = {(Doubles)0.0, (Doubles)0.0};
    DoublePoints flow = sums;
    Search search = searchAround(loadInts(sea + first) != 0, points, (Doubles)(SUPPORT * LONGEST_LENGTH));
    EACH_TURN (search) {
        Doubles gaussian =
            toDoubles(gaussiansOf(meet(&search, linedX, linedY, 2 * loadDoubles(linedReach + search.place))).value);
        Doubles weight = loadDoubles(linedMass + search.place) * gaussian;
        DoublePoints velocity = timesSigns(loadDoublePoints(linedVelocity + search.place), mirror(search.flips));
        sums.x += weight;
        sums.y += toDoubles(loadReals(linedSpread + search.place)) * gaussian;
        flow.x += weight * velocity.x;
        flow.y += weight * velocity.y;
    }
    Doubles scale = loadDoubles(cellScale + first);
    Doubles atSea = toDoubles(1 - sumLand(sea, nearLand, points, (Doubles)(SUPPORT * USUAL_LENGTH)).value);
    storeDoublePoints(cellIce + first, timesDoubles(sums, sums.x > 0 ? scale * scale / DENSITY / atSea : (Doubles)0.0));
    storeDoublePoints(cellVelocity + first, timesDoubles(flow, sums.x > 0 ? 1 / sums.x : (Doubles)0.0));
}
