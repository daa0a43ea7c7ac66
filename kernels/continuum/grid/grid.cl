// What particle-in-cell and finite differences share. Reference: GridScheme.java. GridSetup.java defines what is in
// capitals.

#include "continuum/grid/gather.cl"
#include "continuum/grid/momentum.cl"

// The velocity on the map at each cell's centre over the last half step, which advects a tracer.
KERNEL averageFlow(
    int items,
    double halfLength,
    GLOBAL const double* faceDisplacement,
    GLOBAL const double* cellScale,
    GLOBAL double2* flow) {
    int cell = ITEM;
    if (cell >= items) return;
    flow[cell] = centreOf(faceDisplacement, cell % COLUMNS, cell / COLUMNS) * (cellScale[cell] / halfLength);
}
