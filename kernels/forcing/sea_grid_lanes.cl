// SIMD versions of the functions in sea_grid.cl, with one point in each lane. They give the same bits.

#include "forcing/sea_grid.cl"
#include "forcing/environment_lanes.cl"

FUNCTION Ints floorEach(Doubles values) {
    Ints whole = toInts(values);
    return toInts(toDoubles(whole) > values ? toDoubles(whole - 1) : toDoubles(whole));
}

FUNCTION Ints columnsOf(Doubles x) {
    return floorEach((x - MIN_X) / STEP_X);
}

FUNCTION Ints rowsOf(Doubles y) {
    return floorEach((y - MIN_Y) / STEP_Y);
}

// Like fold, but only for indices that are less than one period outside the grid.
FUNCTION Ints wrapOrClampEach(Ints index, int count) {
    return clampIndex(
        BOUNDARY == BOUNDARY_PERIODIC ? (index < 0       ? index + count
                                         : index < count ? index
                                                         : index - count)
                                      : index,
        count);
}

FUNCTION Ints cellsOf(DoublePoints points) {
    return wrapOrClampEach(rowsOf(points.y), ROWS) * COLUMNS + wrapOrClampEach(columnsOf(points.x), COLUMNS);
}

FUNCTION DoublePoints centresOf(Ints column, Ints row) {
    DoublePoints centres = {MIN_X + (toDoubles(column) + 0.5) * STEP_X, MIN_Y + (toDoubles(row) + 0.5) * STEP_Y};
    return centres;
}
