package org.nilas.report;

import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Maps a range of values to colours of steadily changing lightness, so that equal steps look equal. */
record ColorScale(Palette palette, double least, double most) {
    /** Evenly spaced stops. VIRIDIS and MAGMA sample the colour maps of van der Walt and Smith (CC0). */
    enum Palette {
        VIRIDIS("#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725"),
        MAGMA("#000004 #1c1044 #4f127b #812581 #b5367a #e55064 #fb8761 #fec287 #fcfdbf"),
        ICE("#3d6f9e #6a97bf #9dbfdb #cfe2f0 #ffffff"),
        BALANCE("#2166ac #67a9cf #d1e5f0 #f7f7f7 #fddbc7 #ef8a62 #b2182b");

        private final String stops;

        Palette(String stops) {
            this.stops = stops;
        }

        String cssGradient() {
            return "linear-gradient(to right, " + stops.replace(" ", ", ") + ")";
        }
    }

    /** From 0 up to where all but a hundredth of the sizes lie, so that a few extremes do not wash out the rest. */
    static double roundTop(DoubleStream values) {
        double[] sizes = values.filter(Double::isFinite).map(Math::abs).sorted().toArray();
        double top = sizes.length == 0 ? 0 : sizes[(int) (0.99 * sizes.length)];
        return top > 0
                ? BigDecimal.valueOf(top)
                        .round(new MathContext(2, RoundingMode.UP))
                        .doubleValue()
                : 1;
    }

    DoubleFunction<Color> colors() {
        List<Color> stops =
                Stream.of(palette.stops.split(" ", -1)).map(Color::decode).toList();
        return value -> {
            double place = Math.max(0, Math.min(1, (value - least) / (most - least))) * (stops.size() - 1);
            int lower = Math.min((int) place, stops.size() - 2);
            ToIntFunction<ToIntFunction<Color>> blend =
                    channel -> (int) Math.round(channel.applyAsInt(stops.get(lower)) * (lower + 1 - place)
                            + channel.applyAsInt(stops.get(lower + 1)) * (place - lower));
            return new Color(
                    blend.applyAsInt(Color::getRed),
                    blend.applyAsInt(Color::getGreen),
                    blend.applyAsInt(Color::getBlue));
        };
    }
}
