package org.nilas.report;

import com.google.common.primitives.ImmutableIntArray;
import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Maps a range of values to colours of steadily changing lightness, so that equal steps look equal. */
record ColorScale(Palette palette, double min, double max) {
    /** The number of colours. A byte holds one of these levels, or {@code LEVELS} for no value. */
    static final int LEVELS = 255;

    /** Evenly spaced stops. VIRIDIS and MAGMA sample the colour maps of van der Walt and Smith (CC0). */
    enum Palette {
        VIRIDIS("#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725"),
        MAGMA("#000004 #1c1044 #4f127b #812581 #b5367a #e55064 #fb8761 #fec287 #fcfdbf"),
        ICE("#3d6f9e #6a97bf #9dbfdb #cfe2f0 #ffffff"),
        BALANCE("#2166ac #67a9cf #d1e5f0 #f7f7f7 #fddbc7 #ef8a62 #b2182b"),
        CYCLE("#e2d9e2 #89adc5 #5f61b4 #2f1436 #9e3b50 #c9977b #e2d9e2");

        private final ImmutableIntArray stops;

        Palette(String stops) {
            this.stops =
                    ImmutableIntArray.copyOf(Stream.of(stops.split(" ", -1)).mapToInt(Integer::decode));
        }

        Color color(int level) {
            double place = level * (stops.length() - 1.0) / (LEVELS - 1);
            int lower = Math.min((int) place, stops.length() - 2);
            ToIntFunction<ToIntFunction<Color>> blend =
                    channel -> (int) Math.round(channel.applyAsInt(new Color(stops.get(lower))) * (lower + 1 - place)
                            + channel.applyAsInt(new Color(stops.get(lower + 1))) * (place - lower));
            return new Color(
                    blend.applyAsInt(Color::getRed),
                    blend.applyAsInt(Color::getGreen),
                    blend.applyAsInt(Color::getBlue));
        }
    }

    /** The 99th percentile of the non-zero magnitudes, rounded up, so that outliers do not set the scale. */
    static double robustMax(DoubleStream values) {
        double[] magnitudes =
                values.map(Math::abs).filter(size -> size > 0).sorted().toArray();
        return magnitudes.length == 0
                ? 1
                : BigDecimal.valueOf(magnitudes[(int) (0.99 * magnitudes.length)])
                        .round(new MathContext(2, RoundingMode.UP))
                        .doubleValue();
    }

    /** {@link #LEVELS} where there is no value. */
    int level(double value) {
        return Double.isFinite(value)
                ? (int) Math.round(Math.max(0, Math.min(1, (value - min) / (max - min))) * (LEVELS - 1))
                : LEVELS;
    }

    /** The colour of each level. */
    List<Color> colors() {
        return IntStream.range(0, LEVELS).mapToObj(palette::color).toList();
    }
}
