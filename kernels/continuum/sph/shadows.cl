// The sea that land hides from each cell. Reference, and the making of the table: LandShadows.java.

#include "forcing/sea_grid_lanes.cl"

#define SHADOW_SIDE (2 * SHADOW_REACH + 1)

#define SHADOW_PARAMETERS GLOBAL const int *nearLand, GLOBAL const int *shadowStarts, GLOBAL const int *shadows

// The points that sums are taken at, with their cells and shadows.
typedef struct {
    DoublePoints points;
    Ints column;
    Ints row;
    Ints start;
    GLOBAL const int* shadows;
    bool nearLand;
    bool hasShadow;
} Viewpoints;

FUNCTION Viewpoints viewpointsOf(DoublePoints points, SHADOW_PARAMETERS) {
    Viewpoints from;
    Ints cells = cellsOf(points);
    from.points = points;
    from.column = columnsOf(points.x);
    from.row = rowsOf(points.y);
    from.start = fetchInts(shadowStarts, cells);
    from.shadows = shadows;
    from.nearLand = anyLane(fetchInts(nearLand, cells) != 0);
    from.hasShadow = anyLane(from.start != 0);
    return from;
}

// A wall mirrors the land as it does the ice.
FUNCTION int imageOf(int index, int count) {
    int folded = modulo(index, 2 * count);
    return BOUNDARY == BOUNDARY_WALL ? min(folded, 2 * count - 1 - folded) : index;
}

// 1 where a cell is hidden, and otherwise 0.
FUNCTION Ints isHidden(const Viewpoints* from, Ints column, Ints row) {
    Ints bit = clampIndex(row - from->row + SHADOW_REACH, SHADOW_SIDE) * SHADOW_SIDE +
               clampIndex(column - from->column + SHADOW_REACH, SHADOW_SIDE);
    return (fetchInts(from->shadows, from->start + (bit >> 5)) >> (bit & 31)) & 1;
}

// 1 where land hides whatever lies at some offset behind the point, and otherwise 0.
FUNCTION Ints hides(const Viewpoints* from, DoublePoints offset) {
    return isHidden(from, columnsOf(from->points.x - offset.x), rowsOf(from->points.y - offset.y));
}

// Whether a cell is land, or is hidden and so counts as land.
FUNCTION Mask countsAsLand(GLOBAL const int* sea, const Viewpoints* from, Ints column, Ints row) {
    Ints water;
    for (int lane = 0; lane < LANES; lane++)
        INT_LANE(water, lane) =
            sea[cellAt(imageOf(INT_LANE(column, lane), COLUMNS), imageOf(INT_LANE(row, lane), ROWS))];
    return toMask(from->hasShadow ? (water == 0) | (isHidden(from, column, row) != 0) : water == 0);
}
