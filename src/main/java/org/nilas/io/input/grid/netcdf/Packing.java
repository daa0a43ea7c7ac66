package org.nilas.io.input.grid.netcdf;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.units.Words;

/** Turns a variable's stored numbers into values, with NaN for those that are missing: sections 2.5.1, 3.5 and 8.1 of CF. */
public final class Packing {
    /** NetCDF fills unwritten floats with 9.97e36. */
    private static final double FILL_THRESHOLD = 9e36;

    /** The relative error of a few roundings in single precision. */
    private static final double FLOAT_ROUNDING = 4e-7;

    private final StoredVariable variable;
    private final boolean unsigned;
    private final double scale;
    private final double offset;
    private final double min;
    private final double max;
    private final double[] missing;
    private final double[] unpackedMissing;
    private final double[] flags;
    private final RangeUnits rangeUnits;

    /** What the valid range is compared with. */
    public enum RangeUnits {
        PACKED,
        UNPACKED,
        /** Nothing, because the case gives a range of its own. */
        IGNORED
    }

    /** CF gives the valid range in packed units, but a floating-point range on integer data must be unpacked. */
    public static Packing of(StoredVariable variable) {
        boolean unpacked = variable.type().isIntegral()
                && Stream.of("valid_range", "valid_min", "valid_max").anyMatch(variable.attributes()::isFloatingPoint);
        return new Packing(variable, unpacked ? RangeUnits.UNPACKED : RangeUnits.PACKED, true);
    }

    private Packing(StoredVariable variable, RangeUnits rangeUnits, boolean flagsAreMissing) {
        this.variable = variable;
        this.rangeUnits = rangeUnits;
        unsigned = variable.type().isIntegral()
                && (variable.unsigned()
                        || variable.attributes().text("_Unsigned").orElse("").equalsIgnoreCase("true"));
        scale = first("scale_factor", 1);
        offset = first("add_offset", 0);
        double[] range = stored("valid_range").toArray();
        min = range.length == 2 ? range[0] : stored("valid_min").findFirst().orElse(Double.NEGATIVE_INFINITY);
        max = range.length == 2 ? range[1] : stored("valid_max").findFirst().orElse(Double.POSITIVE_INFINITY);
        missing = DoubleStream.concat(
                        variable.attributes().values("_FillValue").isEmpty() ? defaultFill() : stored("_FillValue"),
                        stored("missing_value"))
                .toArray();
        unpackedMissing = variable.type().isIntegral() && variable.attributes().isFloatingPoint("missing_value")
                ? numbers("missing_value").toArray()
                : new double[0];
        flags = flagsAreMissing ? stored("flag_values").toArray() : new double[0];
    }

    public Packing withRangeIn(RangeUnits units) {
        return new Packing(variable, units, flags.length > 0);
    }

    /** For a variable of classes, whose flag values are its data. */
    public Packing keepingFlags() {
        return new Packing(variable, rangeUnits, false);
    }

    /** What the library writes where nothing was stored. Bytes have none, because they use all their values. */
    private DoubleStream defaultFill() {
        if (variable.type() != StoredVariable.Type.SHORT && variable.type() != StoredVariable.Type.INT) {
            return DoubleStream.empty();
        }
        double count = Math.pow(256, variable.type().bytes());
        return DoubleStream.of(unsigned ? count - 1 : 1 - count / 2);
    }

    private double first(String name, double fallback) {
        return numbers(name).findFirst().orElse(fallback);
    }

    /** Some producers write numbers as text. */
    private DoubleStream numbers(String name) {
        return variable.attributes().values(name).stream().flatMapToDouble(value -> {
            if (value instanceof Number number) {
                return DoubleStream.of(number.doubleValue());
            }
            List<String> words = List.of(value.toString().strip().split("[\\s,]+", -1));
            if (words.stream().allMatch(word -> word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?[fF]?"))) {
                return words.stream().mapToDouble(Double::parseDouble);
            }
            if (name.equals("scale_factor") || name.equals("add_offset")) {
                throw new InputException(
                        "its %s is \"%s\", which is no number. Mend it with ncatted.".formatted(name, value));
            }
            return DoubleStream.empty();
        });
    }

    /** The numbers of an attribute that has the variable's own type. */
    private DoubleStream stored(String name) {
        return variable.attributes().isFloatingPoint(name)
                ? numbers(name)
                : numbers(name).map(this::widened);
    }

    private double widened(double value) {
        return unsigned && value < 0 ? value + Math.pow(256, variable.type().bytes()) : value;
    }

    /** The width of the valid range in unpacked units, if it is taken to be in packed ones; otherwise infinite. */
    public double packedRangeWidth() {
        return rangeUnits == RangeUnits.PACKED && scale != 1
                ? Math.abs(scale) * (max - (Double.isFinite(min) || max <= 0 ? min : 0))
                : Double.POSITIVE_INFINITY;
    }

    public String describeRange() {
        return Words.number(min, 6) + " to " + Words.number(max, 6);
    }

    /** Unpacks in place. Returns how many values are missing only because they lie outside the valid range. */
    public int unpack(double[] values) {
        int outside = 0;
        for (int index = 0; index < values.length; index++) {
            double packed = widened(values[index]);
            double value = packed * scale + offset;
            if (!(Math.abs(packed) <= FILL_THRESHOLD)
                    || isAmong(packed, missing)
                    || isAmong(packed, flags)
                    || isNear(value, unpackedMissing)) {
                values[index] = Double.NaN;
            } else if (isInRange(packed, value)) {
                values[index] = value;
            } else {
                values[index] = Double.NaN;
                outside++;
            }
        }
        return outside;
    }

    private boolean isInRange(double packed, double value) {
        // Packing moves a value by up to half a step.
        double halfStep = variable.type().isIntegral() && scale != 1 ? Math.abs(scale) / 2 : 0;
        return switch (rangeUnits) {
            case PACKED -> isWithin(packed, variable.type().isIntegral() ? 0 : FLOAT_ROUNDING * Math.abs(packed));
            case UNPACKED -> isWithin(value, halfStep + FLOAT_ROUNDING * Math.abs(value));
            case IGNORED -> true;
        };
    }

    private boolean isWithin(double value, double slack) {
        return value >= min - slack && value <= max + slack;
    }

    private static boolean isAmong(double packed, double[] marks) {
        for (double mark : marks) {
            if (packed == mark || packed == (float) mark) {
                return true;
            }
        }
        return false;
    }

    private static boolean isNear(double value, double[] marks) {
        return marks.length > 0
                && Arrays.stream(marks).anyMatch(mark -> Math.abs(value - mark) <= FLOAT_ROUNDING * Math.abs(mark));
    }
}
