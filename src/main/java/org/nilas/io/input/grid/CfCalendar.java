package org.nilas.io.input.grid;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joda.time.Chronology;
import org.joda.time.DateTime;
import org.joda.time.chrono.GJChronology;
import org.joda.time.chrono.GregorianChronology;
import org.joda.time.chrono.JulianChronology;
import org.nilas.fault.InputException;
import org.nilas.units.Dimension;

/** Converts CF time coordinates to instants. A date in a model calendar keeps its position within the year. */
final class CfCalendar {
    private static final long DAY = 86_400_000;

    /** An upper bound on the interval between any two times in the years 1 to 9999, ms. */
    private static final double MAX_MILLIS = 1e4 * 366 * DAY;

    private static final Pattern UNITS = Pattern.compile(
            "(?i)(.+?)\\s+since\\s+(\\d{1,4})-(\\d\\d?)-(\\d\\d?)(?:[T\\s]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)?\\s*(?:Z|UTC|GMT)?\\s*(?:([-+]?)(\\d\\d?):?(\\d\\d)?)?");

    private CfCalendar() {}

    static List<Instant> instants(String calendar, String units, double[] values) {
        Matcher parts = UNITS.matcher(units.strip());
        if (!parts.matches()) {
            throw new InputException(
                    "its units are \"" + units + "\". Give it units such as \"hours since 2018-01-01\".");
        }
        String kind = calendar.toLowerCase(Locale.ROOT);
        boolean months = parts.group(1).matches("(?i)months?");
        if ((months && !kind.equals("360_day")) || parts.group(1).matches("(?i)years?")) {
            throw new InputException("it counts in " + parts.group(1)
                    + ", which differ in length. Count in days: cdo settunits,days does that.");
        }
        double unit = months
                ? 30 * DAY
                : 1e3 * Dimension.TIME.factorFrom(parts.group(1).toLowerCase(Locale.ROOT));
        if (!Arrays.stream(values).allMatch(value -> Math.abs(value * unit) < MAX_MILLIS)) {
            throw new InputException("it has times that are missing or out of range. Remove those slices.");
        }
        IntToDoubleFunction part = group -> parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
        double zone = ("-".equals(parts.group(8)) ? -1 : 1) * (60 * part.applyAsDouble(9) + part.applyAsDouble(10));
        long clock = Math.round(
                1e3 * (60 * (60 * part.applyAsDouble(5) + part.applyAsDouble(6) - zone) + part.applyAsDouble(7)));
        try {
            LongFunction<Instant> real = realTime(
                    kind, (int) part.applyAsDouble(2), (int) part.applyAsDouble(3), (int) part.applyAsDouble(4));
            return Arrays.stream(values)
                    .mapToObj(value -> real.apply(clock + Math.round(value * unit)))
                    .toList();
        } catch (IllegalArgumentException | DateTimeException exception) {
            throw new InputException(
                    "\"" + units + "\" is no date of the " + calendar + " calendar. Mend its units.", exception);
        }
    }

    /** Returns a function from milliseconds after the start of the given day to an instant. */
    private static LongFunction<Instant> realTime(String calendar, int year, int month, int day) {
        Function<Chronology, LongFunction<Instant>> real = chronology -> {
            long base = new DateTime(year, month, day, 0, 0, chronology).getMillis();
            return elapsed -> Instant.ofEpochMilli(base + elapsed);
        };
        return switch (calendar) {
            case "standard", "gregorian" -> real.apply(GJChronology.getInstanceUTC());
            case "proleptic_gregorian" -> real.apply(GregorianChronology.getInstanceUTC());
            case "julian" -> real.apply(JulianChronology.getInstanceUTC());
            case "noleap", "no_leap", "365_day" ->
                modelTime(365, year, LocalDate.of(2001, month, day).getDayOfYear());
            case "all_leap", "366_day" ->
                modelTime(366, year, LocalDate.of(2000, month, day).getDayOfYear());
            case "360_day" -> modelTime(360, year, 30 * (month - 1) + day);
            default ->
                throw new InputException("its calendar is \"" + calendar
                        + "\", which CF does not date. Convert it to the standard calendar.");
        };
    }

    /** A 365-day calendar maps to the same real date; 360-day and 366-day years are scaled linearly to the real year. */
    private static LongFunction<Instant> modelTime(int days, int baseYear, int baseDay) {
        return elapsed -> {
            long sinceNewYear = (baseDay - 1) * DAY + elapsed;
            Year year = Year.of(baseYear + (int) Math.floorDiv(sinceNewYear, days * DAY));
            long within = Math.floorMod(sinceNewYear, days * DAY);
            long real = days == 365
                    ? within + (year.isLeap() && within >= (31 + 28) * DAY ? DAY : 0)
                    : within * year.length() / days;
            return year.atDay(1).atStartOfDay().toInstant(ZoneOffset.UTC).plusMillis(real);
        };
    }
}
