package org.nilas.io.input.grid;

import java.util.Arrays;
import java.util.function.Consumer;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.units.Words;

/** Checks a slice, in SI units, against what its quantity can be. */
final class ValueCheck {
    /** One per cent, with room for packing. */
    private static final double ONE_PERCENT = 0.0102;

    /** The part of the tolerance below which an overshoot is only the rounding of floats, and gets no note. */
    private static final double NEGLIGIBLE = 1e-4;

    private ValueCheck() {}

    /** Clips what packing or interpolation has carried just past a physical bound. What lies further out is left to be refused. */
    static void clip(InputQuantity quantity, double[] values, Consumer<String> notes) {
        quantity.bounds().ifPresent(bounds -> {
            double below = 0;
            double above = 0;
            for (int node = 0; node < values.length; node++) {
                double value = values[node];
                if (value < 0 && value >= -bounds.tolerance()) {
                    below = Math.max(below, -value);
                    values[node] = 0;
                } else if (value > bounds.most() && value <= bounds.most() + bounds.tolerance()) {
                    above = Math.max(above, value - bounds.most());
                    values[node] = bounds.most();
                }
            }
            if (below > NEGLIGIBLE * bounds.tolerance()) {
                notes.accept("values of the " + quantity.label() + " just below 0 are clipped to it");
            }
            if (above > NEGLIGIBLE * bounds.tolerance()) {
                notes.accept("values of the " + quantity.label() + " just above " + Words.number(bounds.most(), 3)
                        + " are clipped to it");
            }
        });
    }

    /** A field in per cent that never passes 1 is likely a fraction with the wrong label. Only a sky can well be so empty. */
    static void checkPercent(InputQuantity quantity, String label, double[] values, Consumer<String> notes) {
        double most = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
        if (most > 0 && most <= ONE_PERCENT) {
            if (most > ONE_PERCENT / 2 && quantity != InputQuantity.CLOUD) {
                throw new InputException(
                        ("%s gives the %s in %%, but its greatest value is %s, as a fraction's would be. "
                                        + "Set units = \"1\" beside file; or units = \"%%\" if the label is right.")
                                .formatted(label, quantity.label(), Words.number(100 * most, 3)));
            }
            notes.accept("the " + quantity.label()
                    + " is in %, but does not pass 1; if it is a fraction, set units = \"1\" beside file");
        }
    }
}
