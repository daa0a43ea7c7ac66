// The SPH sums. Reference, with units and equations: Summation.java.

#include "physics/rheology/rheology.cl"
#include "continuum/sph/search.cl"
#include "continuum/sph/shadows.cl"

// The entries at which the batches of a group begin and end.
typedef struct {
    int start;
    int end;
} Span;

typedef struct {
    real meanThickness;
    real concentration;
} Ice;

typedef struct {
    real current;
    real initial;
} NumberDensity;

typedef struct {
    real2 firstColumn;
    real2 secondColumn;
} Correction;

typedef struct {
    real strength;
    real complianceRate;
} Material;

// Sums of a weight times W, its gradient, the norm of that, and the moment.
typedef struct {
    Reals value;
    Points gradient;
    Reals gradientNorm;
    Points diagonal;
    Reals offDiagonal;
} Sums;

#define NO_SUMS \
    { ALL(0), ZEROS, ALL(0), ZEROS, ALL(0) }

// W, its gradient and the norm of that. They are 0 outside the support.
typedef struct {
    Points offset;
    Reals value;
    Points gradient;
    Reals gradientNorm;
} Gaussians;

// exp(-x) to rounding, as a share of 1. A driver's exp may round differently for each vector width, and this cannot.
// It sums the series of y = exp(-x / 32) - 1, and squares 1 + y five times.
FUNCTION Reals decayEach(Reals x) {
    Reals small = x * (real)(-1.0 / 32);
    Reals y = ALL(0);
    double factorial = MIXED_PRECISION ? 120 : 3628800;
    UNROLLED for (int term = MIXED_PRECISION ? 5 : 10; term > 0; factorial /= term--) y =
        (y + (real)(1 / factorial)) * small;
    UNROLLED for (int squaring = 0; squaring < 5; squaring++) y *= y + 2;
    return 1 + y;
}

FUNCTION Gaussians gaussiansOf(Candidates candidates) {
    Points offset = narrowEach(candidates.offset);
    Reals radius = toReals(candidates.radius);
    Reals inverseSquare = candidates.near ? (real)(SUPPORT * SUPPORT) / (radius * radius) : ALL(0);
    Reals square = dotEach(offset, offset) * inverseSquare;
    Reals slope = inverseSquare * KERNEL_NORM * (decayEach(square) - KERNEL_CUT);
    Reals value = slope - inverseSquare * (KERNEL_NORM * KERNEL_CUT) * ((real)(SUPPORT * SUPPORT) - square);
    Gaussians gaussians = {
        offset, value, times(times(offset, -2 * inverseSquare), slope), 2 * inverseSquare * lengthEach(offset) * slope};
    return gaussians;
}

FUNCTION void addTo(Sums* sums, Reals weight, Gaussians gaussians) {
    Points weighted = times(gaussians.gradient, weight);
    sums->value += weight * gaussians.value;
    sums->gradient = plus(sums->gradient, weighted);
    sums->gradientNorm += weight * gaussians.gradientNorm;
    sums->diagonal = minus(sums->diagonal, pointsOf(gaussians.offset.x * weighted.x, gaussians.offset.y * weighted.y));
    sums->offDiagonal -= gaussians.offset.x * weighted.y;
}

// The signs by which a wall's image multiplies a velocity.
FUNCTION double2 velocitySigns(int mirror) {
    double2 sign = positionSigns(mirror);
    return NO_SLIP ? makeDouble2(sign.x * sign.y, sign.x * sign.y) : sign;
}

// Leaves out the candidates that lie behind land.
FUNCTION Candidates inSight(const Viewpoints* from, Candidates candidates) {
    if (from->hasShadow && anyLane(candidates.near)) candidates.near &= toMask(hides(from, candidates.offset) == 0);
    return candidates;
}

// Sums over the land cells near some points, and the sea that they hide, weighted by their area.
FUNCTION Sums sumLand(GLOBAL const int* sea, const Viewpoints* from, Doubles radius) {
    Sums land = NO_SUMS;
    if (!from->nearLand) return land;

    DoublePoints points = from->points;
    Ints firstColumn = columnsOf(points.x - radius);
    Ints lastColumn = columnsOf(points.x + radius);
    Ints lastRow = rowsOf(points.y + radius);
    for (Ints row = rowsOf(points.y - radius); anyLane(row <= lastRow); row += 1) {
        for (Ints column = firstColumn; anyLane(column <= lastColumn); column += 1) {
            DoublePoints offset = minusDoubles(points, centresOf(column, row));
            Candidates cells = {
                offset, radius,
                countsAsLand(sea, from, column, row) &
                    toMask(offset.x * offset.x + offset.y * offset.y < radius * radius)};
            if (anyLane(cells.near)) addTo(&land, ALL(CELL_AREA), gaussiansOf(cells));
        }
    }
    return land;
}

// A work-item takes several groups. For the substeps, it lists the batches in which some lane has a neighbour.
LARGE_ITEMS KERNEL sumNeighbors(
    int items,
    int batchCapacity,
    SEARCH_PARAMETERS,
    GLOBAL const double* sortedMass,
    GLOBAL const real* sortedMassPerThickness,
    GLOBAL const int* cellMembers,
    GLOBAL const int* sea,
    SHADOW_PARAMETERS,
    GLOBAL const real2* surface,
    GLOBAL Span* batchSpans,
    GLOBAL int* batchesNeeded,
    GLOBAL int* batches,
    GLOBAL real2* batchGradients,
    GLOBAL Ice* ice,
    GLOBAL NumberDensity* numberDensity,
    GLOBAL Correction* correction,
    GLOBAL real2* landGradient,
    GLOBAL Material* material) {
    items = LISTED;
    if (ITEM * PARTICLES_PER_ITEM >= items) return;
    int start = ITEM / INTERLEAVE * batchCapacity * STRIDE + ITEM % INTERLEAVE;
    int entry = start;
    for (int first = ITEM * PARTICLES_PER_ITEM; first < min(items, (ITEM + 1) * PARTICLES_PER_ITEM); first += LANES) {
        Doubles own = loadDoubles(sortedHalfRadius + MARGIN + first);
        Sums sums = NO_SUMS;
        Reals number = ALL(0);
        Reals massPerThickness = ALL(0);
        batchSpans[first / LANES].start = entry;
        Search search = searchFrom(first, own, items, sortedX, sortedY);
        Viewpoints from = viewpointsOf(search.points, nearLand, shadowStarts, shadows);
        EACH_BATCH (search) {
            Candidates candidates = inSight(
                &from, candidatesOf(&search, sortedX, sortedY, own + loadDoubles(sortedHalfRadius + search.other)));
            if (!anyLane(candidates.near)) continue;
            Gaussians gaussians = gaussiansOf(candidates);
            if (entry < start + batchCapacity * STRIDE) {
                batches[entry / LANES] = 4 * search.other + search.mirror;
                storePoints(batchGradients + entry, gaussians.gradient);
            }
            entry += STRIDE;
            addTo(&sums, toReals(loadDoubles(sortedMass + search.other)), gaussians);
            number += gaussians.value;
            massPerThickness += loadReals(sortedMassPerThickness + search.other) * gaussians.value;
        }
        batchSpans[first / LANES].end = entry;
        Sums land = sumLand(sea, &from, 2 * own);
        Reals seaFraction = 1 - land.value;
        Reals massPerArea = sums.value / seaFraction;
        Reals scale =
            sampleFlowEach(surface, surface, true, SURFACE_IS_UNIFORM, 0, gridPositionsOf(search.points)).value.y;
        Reals meanThickness = massPerArea * (scale * scale / (real)DENSITY);
        Reals concentration = massPerThickness / seaFraction * (scale * scale / (real)DENSITY);
        number /= seaFraction;

        Points diagonal = plus(times(sums.diagonal, 1 / massPerArea), land.diagonal);
        Reals offDiagonal = sums.offDiagonal / massPerArea + land.offDiagonal;
        Reals eigenvalue =
            (diagonal.x + diagonal.y) / 2 - lengthEach(pointsOf((diagonal.x - diagonal.y) / 2, offDiagonal));
        Reals shift = maxEach(LEAST_MOMENT - eigenvalue, ALL(0));
        Reals factor = scale / massPerArea / ((diagonal.x + shift) * (diagonal.y + shift) - offDiagonal * offDiagonal);
        Points firstColumn = times(pointsOf(diagonal.y + shift, -offDiagonal), factor);
        Points secondColumn = times(pointsOf(-offDiagonal, diagonal.x + shift), factor);
        Points towardLand = times(land.gradient, 2 * massPerArea);

        Reals wavenumber = (sums.gradientNorm / massPerArea + 2 * land.gradientNorm) * scale / (eigenvalue + shift);
        Reals complianceRate = wavenumber * wavenumber / (4 * (real)DENSITY);
        for (int lane = 0; lane < min(LANES, items - first); lane++) {
            int particle = cellMembers[first + lane];
            real initial = numberDensity[particle].initial;
            real cover = minReal(LANE(concentration, lane), 1);
            ice[particle].meanThickness = LANE(meanThickness, lane);
            ice[particle].concentration = LANE(concentration, lane);
            numberDensity[particle].current = LANE(number, lane);
            numberDensity[particle].initial = initial > 0 ? initial : LANE(number, lane);
            correction[particle].firstColumn = getLane(&firstColumn, lane);
            correction[particle].secondColumn = getLane(&secondColumn, lane);
            landGradient[particle] = getLane(&towardLand, lane);
            material[particle].strength = strengthOf(cover, LANE(meanThickness, lane) / cover);
            material[particle].complianceRate = LANE(complianceRate, lane);
        }
    }
    if (entry > start + batchCapacity * STRIDE) atomicMaxInt(batchesNeeded, (entry - start) / STRIDE);
}

KERNEL sumAtCells(
    int items,
    SEARCH_PARAMETERS,
    GLOBAL const double* sortedMass,
    GLOBAL const real* sortedMassPerThickness,
    GLOBAL const double2* sortedVelocity,
    GLOBAL const int* sea,
    SHADOW_PARAMETERS,
    GLOBAL const double* cellScale,
    GLOBAL double2* cellIce,
    GLOBAL double2* cellVelocity) {
    int first = ITEM * LANES;
    if (first >= items) return;
    DoublePoints points = centresOf(countFrom(first) % COLUMNS, countFrom(first) / COLUMNS);
    DoublePoints sums = {(Doubles)0.0, (Doubles)0.0};
    DoublePoints momentum = sums;
    Viewpoints from = viewpointsOf(points, nearLand, shadowStarts, shadows);
    Search search = searchAround(loadInts(sea + first) != 0, points, (Doubles)(SUPPORT * LONGEST_LENGTH));
    EACH_BATCH (search) {
        Doubles gaussian = toDoubles(
            gaussiansOf(
                inSight(
                    &from, candidatesOf(&search, sortedX, sortedY, 2 * loadDoubles(sortedHalfRadius + search.other))))
                .value);
        Doubles weight = loadDoubles(sortedMass + search.other) * gaussian;
        DoublePoints velocity =
            timesSigns(loadDoublePoints(sortedVelocity + search.other), velocitySigns(search.mirror));
        sums.x += weight;
        sums.y += toDoubles(loadReals(sortedMassPerThickness + search.other)) * gaussian;
        momentum.x += weight * velocity.x;
        momentum.y += weight * velocity.y;
    }
    Doubles scale = loadDoubles(cellScale + first);
    Doubles seaFraction = toDoubles(1 - sumLand(sea, &from, (Doubles)(SUPPORT * INITIAL_LENGTH)).value);
    storeDoublePoints(
        cellIce + first, timesDoubles(sums, sums.x > 0 ? scale * scale / DENSITY / seaFraction : (Doubles)0.0));
    storeDoublePoints(cellVelocity + first, timesDoubles(momentum, sums.x > 0 ? 1 / sums.x : (Doubles)0.0));
}
