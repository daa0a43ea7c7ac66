// The columns that move with the ice. There are none where LAYERS is 0. Twin: AdvectedColumns.java.

#define CARGO_SIZE (LAYERS > 0 ? LAYERS + 2 : 0)

// Twin: ColumnStore.specificEnergy.
FUNCTION double specificEnergy(GLOBAL const double* kept, int slot) {
    double sum = 0;
    for (int layer = 0; layer < LAYERS; layer++) sum += kept[slot * CARGO_SIZE + layer];
    return sum / max(LAYERS, 1) + kept[slot * CARGO_SIZE + LAYERS];
}
