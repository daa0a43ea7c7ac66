// The Gaussian sums. Twin, with units and equations: Summation.java.

#include "rheology/rheology.cl"
#include "sph/neighbors.cl"

#define PI ((real)3.141592653589793)

// Sums of a weight times W, its gradient, the size of that, and the moment.
typedef struct {
    real value;
    real2 gradient;
    real steepness;
    real2 diagonal;
    real skew;
} Sums;

FUNCTION void addTo(Sums* sums, real weight, real2 offset, real gaussian, real2 slope) {
    sums->value += weight * gaussian;
    sums->gradient = sums->gradient + slope * weight;
    sums->steepness += length2(slope * weight);
    sums->diagonal = sums->diagonal - each(offset, slope) * weight;
    sums->skew -= offset.x * slope.y * weight;
}

FUNCTION real gaussianAt(real2 offset, real sharpness) {
    return sharpness / PI * exp(-dot2(offset, offset) * sharpness);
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

// Over the cells of land near a point, weighted by their area.
FUNCTION Sums sumLand(GLOBAL const int* sea, GLOBAL const int* nearLand, double2 point, double length) {
    Sums land = {0, ZERO, 0, ZERO, 0};
    if (!nearLand[cellAt(columnOf(point.x), rowOf(point.y))]) return land;
    double reach = SUPPORT * length;
    real sharpness = (real)(1 / (length * length));
    for (int row = rowOf(point.y - reach); row <= rowOf(point.y + reach); row++) {
        for (int column = columnOf(point.x - reach); column <= columnOf(point.x + reach); column++) {
            double2 offset = point - pointAt(column + 0.5, row + 0.5);
            if (!sea[cellAt(imageOf(column, COLUMNS), imageOf(row, ROWS))] &&
                offset.x * offset.x + offset.y * offset.y < reach * reach) {
                real gaussian = gaussianAt(narrow(offset), sharpness);
                addTo(&land, (real)CELL_AREA, narrow(offset), gaussian, narrow(offset) * (-2 * sharpness * gaussian));
            }
        }
    }
    return land;
}

KERNEL sumNeighbors(
    int items,
    GLOBAL const double2* position,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const int* present,
    GLOBAL const real* smoothing,
    GLOBAL const int* neighborStart,
    GLOBAL const int* neighbors,
    GLOBAL const int* sea,
    GLOBAL const int* nearLand,
    GLOBAL const real2* surface,
    GLOBAL real2* neighborVectors,
    GLOBAL real2* ice,
    GLOBAL real2* crowding,
    GLOBAL real2* correction,
    GLOBAL real2* shore,
    GLOBAL real2* stiffness) {
    int particle = ITEM;
    if (particle >= items || !present[particle]) return;
    double own = lengthOf(smoothing, particle);
    Sums sums = {0, ZERO, 0, ZERO, 0};
    real number = 0;
    real spread = 0;
    for (int entry = neighborStart[particle]; entry < neighborStart[particle + 1]; entry++) {
        int other = neighbors[entry] >> 2;
        real2 offset = neighborVectors[entry];
        real length = (real)((own + lengthOf(smoothing, other)) / 2);
        real sharpness = 1 / (length * length);
        real gaussian = gaussianAt(offset, sharpness);
        real2 slope = offset * (-2 * sharpness * gaussian);
        neighborVectors[entry] = slope;
        addTo(&sums, (real)mass[other], offset, gaussian, slope);
        number += gaussian;
        spread += (real)mass[other] * gaussian / thickness[other];
    }
    Sums land = sumLand(sea, nearLand, position[particle], own);
    real atSea = 1 - land.value;
    real perArea = sums.value / atSea;
    real scale = sample(surface, placeOf(position[particle])).value.y;
    real2 here = makeReal2(perArea, spread / atSea) * (scale * scale / (real)DENSITY);
    ice[particle] = here;
    real first = crowding[particle].y;
    crowding[particle] = makeReal2(number / atSea, first > 0 ? first : number / atSea);

    real2 diagonal = sums.diagonal * (1 / perArea) + land.diagonal;
    real skew = sums.skew / perArea + land.skew;
    real smaller = (diagonal.x + diagonal.y) / 2 - length2(makeReal2((diagonal.x - diagonal.y) / 2, skew));
    real raise = greatest(LEAST_MOMENT - smaller, 0);
    real factor = scale / perArea / ((diagonal.x + raise) * (diagonal.y + raise) - skew * skew);
    correction[2 * particle] = makeReal2(diagonal.y + raise, -skew) * factor;
    correction[2 * particle + 1] = makeReal2(-skew, diagonal.x + raise) * factor;
    shore[particle] = land.gradient * (2 * perArea);

    real wavenumber = (sums.steepness / perArea + 2 * land.steepness) * scale / (smaller + raise);
    real concentration = least(here.y, 1);
    stiffness[particle] =
        makeReal2(strengthOf(concentration, here.x / concentration), wavenumber * wavenumber / (4 * (real)DENSITY));
}

KERNEL coverCells(
    int items,
    SEARCH_PARAMETERS,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const double2* velocity,
    GLOBAL const int* sea,
    GLOBAL const int* nearLand,
    GLOBAL const double* cellScale,
    GLOBAL double2* cellIce,
    GLOBAL double2* cellVelocity) {
    int cell = ITEM;
    if (cell >= items) return;
    double2 point = pointAt(cell % COLUMNS + 0.5, cell / COLUMNS + 0.5);
    double2 sums = makeDouble2(0, 0);
    double2 flow = sums;
    for (Search search = searchAround(point, SUPPORT * LONGEST_LENGTH); sea[cell] && nextRun(&search, cellStart);) {
        for (int entry = search.first; entry < search.end; entry++) {
            int other = cellMembers[entry];
            double2 offset = offsetTo(point, &search, position[other]);
            double length = lengthOf(smoothing, other);
            if (offset.x * offset.x + offset.y * offset.y < SUPPORT * length * (SUPPORT * length)) {
                double weight = mass[other] * gaussianAt(narrow(offset), (real)(1 / (length * length)));
                double2 sign = mirror(search.flips);
                sums = sums + makeDouble2(weight, weight / thickness[other]);
                flow = flow + makeDouble2(velocity[other].x * sign.x, velocity[other].y * sign.y) * weight;
            }
        }
    }
    bool covered = sums.x > 0;
    cellIce[cell] = covered ? sums * (cellScale[cell] * cellScale[cell] / DENSITY /
                                      (1 - sumLand(sea, nearLand, point, USUAL_LENGTH).value))
                            : sums;
    cellVelocity[cell] = covered ? flow * (1 / sums.x) : flow;
}
