package org.nilas.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Formats quantities for messages, independently of the locale. */
public final class Words {
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter SECONDS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Words() {}

    /** A number to a few significant digits. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7);
        return plain
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    /** Replaces control characters, so that text from a user's file is safe to print on one line. */
    public static String plain(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String length(double metres) {
        return Math.abs(metres) < 1000 ? number(metres, 4) + " m" : number(metres / 1000, 4) + " km";
    }

    public static String duration(double seconds) {
        if (seconds < 120) {
            return number(seconds, 3) + " s";
        }
        return seconds < 3600 ? number(seconds / 60, 3) + " min" : number(seconds / 3600, 4) + " h";
    }

    /** Formats an ice area, given in m², and its range of thickness. */
    public static String ice(double area, DoubleSummaryStatistics thickness) {
        return "%s km2, from %s to %s thick"
                .formatted(number(area / 1e6, 4), length(thickness.getMin()), length(thickness.getMax()));
    }

    /** Formats a minimum and maximum with their unit. */
    public static String range(DoubleSummaryStatistics values, String unit) {
        return number(values.getMin(), 4) + " to " + number(values.getMax(), 4) + (unit.equals("1") ? "" : " " + unit);
    }

    /** Formats the count and span of a sorted list of times. */
    public static String times(List<Instant> times) {
        return switch (times.size()) {
            case 0 -> "no time";
            case 1 -> "at " + instant(times.get(0));
            default ->
                count(times.size()) + " times from " + instant(times.get(0)) + " to "
                        + instant(times.get(times.size() - 1));
        };
    }

    public static String bytes(double bytes) {
        return bytes < 1e9 ? number(bytes / 1e6, 2) + " MB" : number(bytes / 1e9, 2) + " GB";
    }

    /** A time in UTC, with seconds only where they are not zero. */
    public static String instant(Instant instant) {
        return (instant.getEpochSecond() % 60 == 0 ? MINUTES : SECONDS).format(instant);
    }
}
