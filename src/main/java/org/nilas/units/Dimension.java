package org.nilas.units;

import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;
import ucar.units.TokenMgrError;
import ucar.units.Unit;
import ucar.units.UnitException;
import ucar.units.UnitFormatManager;

/** A physical dimension, with the default unit of a number given without one. Unit names are those of UDUNITS. */
public enum Dimension {
    NUMBER("a pure number", "1"),
    ANGLE("an angle", "degree"),
    LENGTH("a length", "m"),
    TIME("a time", "s"),
    RATE("a rate", "1/s"),
    SPEED("a speed", "m/s"),
    DENSITY("a density", "kg/m3"),
    PRESSURE("a pressure", "Pa"),
    STIFFNESS("a stiffness", "Pa/m"),
    DAMPING("a damping", "Pa s/m"),
    TEMPERATURE("a temperature", "K"),
    SALINITY("a salinity", "g/kg"),
    HEAT_FLUX("a heat flux", "W/m2"),
    MASS_FLUX("a mass flux", "kg/m2/s"),
    SPECIFIC_ENERGY("an energy per mass", "J/kg"),
    ATTENUATION("an attenuation", "1/m");

    /** 0 °C, in kelvin. */
    public static final double ZERO_CELSIUS = 273.15;

    private static final Pattern QUANTITY = Pattern.compile(
            "\\s*((?>[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?))(\\s*[\\p{L}%°].*?|\\s+1?/[sm])?\\s*");

    /** The parser recurses for each bracket, and no real unit is longer. */
    private static final int MAX_UNIT_CHARACTERS = 200;

    /** Spellings that the parser lacks, in lower case. */
    private static final Map<String, String> SPELLINGS = Map.ofEntries(
            Map.entry("deg", "degree"),
            Map.entry("°", "degree"),
            Map.entry("%", "percent"),
            Map.entry("/s", "1/s"),
            Map.entry("/m", "1/m"),
            Map.entry("fraction", "1"),
            Map.entry("unitless", "1"),
            Map.entry("dimensionless", "1"),
            Map.entry("per cent", "percent"),
            Map.entry("kn", "knot"),
            Map.entry("psu", "g/kg"),
            Map.entry("kts", "knot"),
            Map.entry("ppt", "g/kg"),
            Map.entry("tenths", "0.1"),
            Map.entry("oktas", "0.125"));

    private static final Pattern DEGREES =
            Pattern.compile("(?:deg(?:ree)?s?[ _.]*|[°º] ?|(?!f$))(c|celsius|centigrade|℃|k|kelvins?|f|fahrenheit|℉)");

    private final String description;
    private final String unit;

    Dimension(String description, String unit) {
        this.description = description;
        this.unit = unit;
    }

    /** The default unit. */
    public String unit() {
        return unit;
    }

    /** Whether the text is a number, perhaps followed by something that could be a unit. */
    public static boolean isQuantity(String text) {
        return matcher(text).matches();
    }

    /** Text pasted from a paper may have non-breaking spaces and Unicode minus signs. */
    private static Matcher matcher(String text) {
        return QUANTITY.matcher(text.replaceAll("\\h", " ").replace('−', '-'));
    }

    /** Reads text such as "25 km". */
    public double parse(String text) {
        Matcher matcher = matcher(text);
        if (!matcher.matches()) {
            throw new InputException("\"%s\" is not %s. Write a number with a decimal point, such as %s."
                    .formatted(text, description, this == NUMBER ? "2.5" : "\"2.5 " + unit + "\""));
        }
        double number = Double.parseDouble(matcher.group(1));
        return matcher.group(2) == null
                ? number
                : converterFrom(matcher.group(2)).applyAsDouble(number);
    }

    /** The factor from {@code given} units to the default unit, for units with no offset. */
    public double factorFrom(String given) {
        return converterFrom(given).applyAsDouble(1);
    }

    /** UDUNITS-2 takes names in any case, and has more of them than the Java parser. */
    private String respelled(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        Matcher degrees = DEGREES.matcher(lower);
        if (this == TEMPERATURE && degrees.matches()) {
            return degrees.group(1).startsWith("k") ? "K" : degrees.group(1).matches("[f℉].*") ? "degF" : "degC";
        }
        if (lower.matches("(fraction )?[(\\[]?0 ?(-|–|to|\\.\\.) ?1[)\\]]?")) {
            return "1";
        }
        return SPELLINGS.getOrDefault(
                name.equals("kN") ? name : lower, name.matches("[CK]?M(/[SH])?|W/M2") ? lower.replace('w', 'W') : name);
    }

    /** Converts values from {@code given} units to the default unit. */
    public DoubleUnaryOperator converterFrom(String given) {
        String name = given.strip();
        if (name.length() > MAX_UNIT_CHARACTERS) {
            throw new InputException("its unit has %s characters, and the limit is %d. Use %s."
                    .formatted(Words.count(name.length()), MAX_UNIT_CHARACTERS, unit));
        }
        String spelled = respelled(name)
                .replace("**", "^")
                .replace("⁻", "-")
                .replace('¹', '1')
                .replace('·', ' ')
                .replace('²', '2')
                .replace('³', '3');
        String message = "\"%s\" is not a unit for %s. Use %s."
                .formatted(name, description, this == NUMBER ? "none, or %" : unit);
        try {
            synchronized (Dimension.class) {
                Unit from = UnitFormatManager.instance().parse(spelled);
                Unit to = UnitFormatManager.instance().parse(unit);
                // UDUNITS would also convert a unit to its reciprocal, so that "2 Hz" became a time.
                if (from == null
                        || !from.getDerivedUnit().divideBy(to.getDerivedUnit()).isDimensionless()) {
                    throw new InputException(message);
                }
                double offset = from.convertTo(0.0, to);
                double factor = from.convertTo(1.0, to) - offset;
                return value -> value * factor + offset;
            }
        } catch (UnitException | TokenMgrError | IllegalArgumentException | IndexOutOfBoundsException exception) {
            throw new InputException(message, exception);
        }
    }
}
