// The cells of the mixed layer. Reference: MixedLayer.java.

#include "physics/thermo/sea_ice.cl"

// The ice in a cell.
typedef struct {
    double area;    // true, m²
    double energy;  // that would melt it all, J
    double u;       // true, m/s
    double v;
    double concentration;
} Cover;

#define CURRENT_PARAMETERS real currentFraction, GLOBAL const real2 *currentBefore, GLOBAL const real2 *currentAfter
#define currentAt(point) \
    widen(sampleFlow(currentBefore, currentAfter, CURRENT_IS_STEADY, currentFraction, gridPositionOf(point)).value)

// The point at a fractional column and row.
FUNCTION double2 waterPoint(double column, double row) {
    return makeDouble2(MIN_X + column * WATER_CELL_WIDTH, MIN_Y + row * WATER_CELL_HEIGHT);
}
