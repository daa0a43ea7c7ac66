// The thermodynamic columns that move with the ice. There are none where LAYERS is 0. Reference: AdvectedColumns.java.

#define COLUMN_WIDTH (LAYERS > 0 ? LAYERS + 2 : 0)

// The energy of one row of an array of columns, J/kg. Reference: ColumnState.java.
FUNCTION double specificEnergy(GLOBAL const double* rows, int slot) {
    double sum = 0;
    for (int layer = 0; layer < LAYERS; layer++) sum += rows[slot * COLUMN_WIDTH + layer];
    return sum / max(LAYERS, 1) + rows[slot * COLUMN_WIDTH + LAYERS];
}
