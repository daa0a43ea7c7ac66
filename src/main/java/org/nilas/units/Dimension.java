package org.nilas.units;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;
import ucar.units.TokenMgrError;
import ucar.units.Unit;
import ucar.units.UnitException;
import ucar.units.UnitFormatManager;

/** A kind of quantity, with the unit that a bare number of that kind is in. Unit names are those of UDUNITS. */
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
    DAMPING("a damping", "Pa s/m");

    private static final Pattern QUANTITY = Pattern.compile(
            "\\s*((?>[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?))(\\s*[\\p{L}%°].*?|\\s+1?/s)?\\s*");

    private static final Map<String, String> SPELLINGS = Map.of(
            "deg", "degree", "°", "degree", "%", "percent", "/s", "1/s", "fraction", "1", "(0 - 1)", "1", "kn", "knot");

    private final String description;
    private final String unit;

    Dimension(String description, String unit) {
        this.description = description;
        this.unit = unit;
    }

    /** The unit of a bare number. */
    public String unit() {
        return unit;
    }

    /** Whether the text is a number, perhaps followed by something that could be a unit. */
    public static boolean isQuantity(String text) {
        return matcher(text).matches();
    }

    /** Text pasted from a paper has unbreakable spaces and true minus signs. */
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
        return matcher.group(2) == null ? number : number * factorFrom(matcher.group(2));
    }

    /** What to multiply a value in {@code given} units by. */
    public double factorFrom(String given) {
        String name = given.strip();
        String spelled = SPELLINGS
                .getOrDefault(name, name)
                .replace("**", "^")
                .replace('²', '2')
                .replace('³', '3');
        String complaint = "\"%s\" is not a unit for %s. Use %s."
                .formatted(name, description, this == NUMBER ? "none, or %" : unit);
        try {
            synchronized (Dimension.class) {
                Unit from = UnitFormatManager.instance().parse(spelled);
                Unit to = UnitFormatManager.instance().parse(unit);
                // UDUNITS would also convert a unit to its reciprocal, so that "2 Hz" became a time.
                if (from == null
                        || !from.getDerivedUnit().divideBy(to.getDerivedUnit()).isDimensionless()) {
                    throw new InputException(complaint);
                }
                return from.convertTo(1.0, to);
            }
        } catch (UnitException | TokenMgrError | IllegalArgumentException exception) {
            throw new InputException(complaint, exception);
        }
    }
}
