package org.nilas.io.input.grid.grib;

import java.util.Arrays;
import org.nilas.fault.InputException;

/** The rows of a reduced grid, which go round the Earth with fewer points toward the poles. */
public final class ReducedRows {
    private ReducedRows() {}

    /** Interpolates each row linearly to as many points as the longest has. Beside a missing value, the nearer point counts. */
    public static float[] expand(float[] values, int[] rowLengths) {
        if (Arrays.stream(rowLengths).asLongStream().sum() != values.length) {
            throw notGlobal();
        }
        int width = Arrays.stream(rowLengths).max().orElse(0);
        float[] full = new float[width * rowLengths.length];
        Arrays.fill(full, Float.NaN);
        int first = 0;
        for (int row = 0; row < rowLengths.length; row++) {
            int length = rowLengths[row];
            for (int column = 0; column < width && length > 0; column++) {
                double position = (double) column * length / width;
                double fraction = position - (int) position;
                float west = values[first + (int) position];
                float east = values[first + ((int) position + 1) % length];
                double blend = west + (east - west) * fraction;
                full[row * width + column] = Double.isNaN(blend) ? (fraction < 0.5 ? west : east) : (float) blend;
            }
            first += length;
        }
        return full;
    }

    public static InputException notGlobal() {
        return new InputException(
                "its rows differ in length, and do not go round the Earth. Regrid it to longitude and latitude, with cdo remapbil.");
    }
}
