package org.nilas.io.input.grid.cf;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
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
public final class CfCalendar {
    private static final long DAY = 86_400_000;

    /** An upper bound on the interval between any two times in the years 1 to 9999, ms. */
    private static final double MAX_MILLIS = 1e4 * 366 * DAY;

    private static final Pattern UNITS = Pattern.compile(
            "(?i)(.+?)\\s+since\\s+(\\d{1,4})-(\\d\\d?)-(\\d\\d?)(?:[T\\s]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)?\\s*(?:Z|UTC|GMT)?\\s*(?:([-+]?)(\\d\\d?):?(\\d\\d)?)?");

    /** CDO's absolute times, in which the digits of a number spell the date. */
    private static final Pattern ABSOLUTE = Pattern.compile("(?i)(day|month|year) as %Y(%m(%d)?)?(\\.%f)?");

    private CfCalendar() {}

    static boolean isTime(String units) {
        return units.contains(" since ") || ABSOLUTE.matcher(units).matches();
    }

    public static List<Instant> instants(String calendar, String units, double[] values) {
        String kind = calendar.toLowerCase(Locale.ROOT);
        try {
            Matcher absolute = ABSOLUTE.matcher(units.strip());
            return absolute.matches()
                    ? Arrays.stream(values)
                            .mapToObj(value -> absolute(kind, absolute.group(1).toLowerCase(Locale.ROOT), value))
                            .toList()
                    : relative(kind, units, values);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException exception) {
            throw new InputException(
                    "\"" + units + "\" gives no date of the " + calendar + " calendar. Mend its units.", exception);
        }
    }

    private static Instant absolute(String calendar, String unit, double value) {
        if (!(value >= 0 && value < 1e8)) {
            throw outOfRange();
        }
        int digits = (int) value;
        return switch (unit) {
            // Eight digits before the point leave a double good to a millisecond, so the time is rounded to the second.
            case "day" ->
                realTime(calendar, digits / 10_000, digits / 100 % 100, digits % 100)
                        .apply(1000 * Math.round((value - digits) * DAY / 1000));
            case "month" -> monthsAfter(calendar, LocalDate.of(digits / 100, digits % 100, 1), value - digits, 0);
            default -> monthsAfter(calendar, LocalDate.of(digits, 1, 1), 12 * (value - digits), 0);
        };
    }

    /** Whole months are the calendar's, and a fraction is one of the month that it falls in, as in CDO. */
    private static Instant monthsAfter(String calendar, LocalDate base, double months, long clock) {
        LongFunction<Instant> after = whole -> {
            YearMonth month = YearMonth.from(base).plusMonths(whole);
            int length = month.getMonth().length(month.isLeapYear() && !calendar.matches("no_?leap|365_day"));
            return realTime(calendar, month.getYear(), month.getMonthValue(), Math.min(base.getDayOfMonth(), length))
                    .apply(clock);
        };
        long whole = (long) Math.floor(months);
        Instant start = after.apply(whole);
        return start.plusSeconds(Math.round((months - whole)
                * Duration.between(start, after.apply(whole + 1)).toSeconds()));
    }

    private static InputException outOfRange() {
        return new InputException("it has times that are missing or out of range. Remove those slices.");
    }

    private static List<Instant> relative(String calendar, String units, double[] values) {
        Matcher parts = UNITS.matcher(units.strip());
        if (!parts.matches()) {
            throw new InputException(
                    "its units are \"" + units + "\". Give it units such as \"hours since 2018-01-01\".");
        }
        int months = parts.group(1).matches("(?i)months?") ? 1 : parts.group(1).matches("(?i)years?") ? 12 : 0;
        double unit = months > 0
                ? 30.0 * DAY * months
                : 1e3 * Dimension.TIME.factorFrom(parts.group(1).toLowerCase(Locale.ROOT));
        if (!Arrays.stream(values).allMatch(value -> Math.abs(value * unit) < MAX_MILLIS)) {
            throw outOfRange();
        }
        IntToDoubleFunction part = group -> parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
        double zone = ("-".equals(parts.group(8)) ? -1 : 1) * (60 * part.applyAsDouble(9) + part.applyAsDouble(10));
        long clock = Math.round(
                1e3 * (60 * (60 * part.applyAsDouble(5) + part.applyAsDouble(6) - zone) + part.applyAsDouble(7)));
        int year = (int) part.applyAsDouble(2);
        int month = (int) part.applyAsDouble(3);
        int day = (int) part.applyAsDouble(4);
        LongFunction<Instant> real = realTime(calendar, year, month, day);
        return Arrays.stream(values)
                .mapToObj(value -> months > 0 && !calendar.equals("360_day")
                        ? monthsAfter(calendar, LocalDate.of(year, month, day), value * months, clock)
                        : real.apply(clock + Math.round(value * unit)))
                .toList();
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
