package org.nilas.units;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parses dates and times in common formats. */
public final class Times {
    /** Which of the day and the month comes first in a date such as 01/02/2000. */
    public enum Order {
        DAY_FIRST,
        MONTH_FIRST;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private static final String MONTH_NAME = "(?<month>[a-z]{3,9})\\.?";

    /** The time of day. An hour without minutes needs a marker, such as am, pm or Z, or must end the text. */
    private static final String CLOCK =
            "(?:[T\\s,_]*(?<hour>\\d\\d?)(?:[:时]|(?=\\d\\d)|(?=\\s*[ap]m|z|$))(?:(?<minute>\\d\\d?)[:分]?(?:(?<second>\\d\\d?(?:[.,]\\d+)?)秒?)?)?"
                    + "\\s*(?<half>[ap]m)?)?\\s*(?<zone>z|(?:utc|gmt)?(?:[-+]\\d\\d?(?::?\\d\\d)?)?)";

    private static final String NO_DIGIT_NEXT = "(?!\\d)";

    private static final List<Pattern> UNAMBIGUOUS = Stream.of(
                    "(?<year>\\d{4})[-/.年](?<month>\\d\\d?)[-/.月](?<day>\\d\\d?)(?:日|" + NO_DIGIT_NEXT + ")",
                    "(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)",
                    "(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4})" + NO_DIGIT_NEXT,
                    "(?<day>\\d\\d?)[-.\\s]*" + MONTH_NAME + "[-,\\s]*(?<year>\\d{4})" + NO_DIGIT_NEXT,
                    MONTH_NAME + "\\s+(?<day>\\d\\d?),?\\s+(?<year>\\d{4})" + NO_DIGIT_NEXT)
            .map(Times::withClock)
            .toList();

    private static final Map<Order, Pattern> ORDERED = Map.of(
            Order.DAY_FIRST, withClock("(?<day>\\d\\d?)[-/](?<month>\\d\\d?)[-/](?<year>\\d{4})" + NO_DIGIT_NEXT),
            Order.MONTH_FIRST, withClock("(?<month>\\d\\d?)[-/](?<day>\\d\\d?)[-/](?<year>\\d{4})" + NO_DIGIT_NEXT));

    private static final Pattern IN_NAME =
            Pattern.compile("(?<!\\d)((?:19|20)\\d\\d)-?(\\d\\d)-?(\\d\\d)(?:[T_]?(\\d\\d)(\\d\\d)?)?(?!\\d)");

    private Times() {}

    /** The signed interval, to the millisecond. */
    public static double secondsBetween(Instant from, Instant to) {
        return Duration.between(from, to).toMillis() / 1e3;
    }

    private static Pattern withClock(String date) {
        return Pattern.compile(date + CLOCK, Pattern.CASE_INSENSITIVE);
    }

    /** Parses a date in an unambiguous format. {@code zone} applies if the text has none. */
    public static Optional<Instant> parse(String text, ZoneId zone) {
        return UNAMBIGUOUS.stream()
                .flatMap(pattern -> read(pattern, text, zone).stream())
                .findFirst();
    }

    /** Also accepts the day and month, in the given order, before the year. */
    public static Optional<Instant> parse(String text, ZoneId zone, Order order) {
        return parse(text, zone).or(() -> read(Objects.requireNonNull(ORDERED.get(order)), text, zone));
    }

    /** The date in a name such as N_20250110_concentration.tif. Without a time of day it is noon. */
    public static Optional<Instant> inFileName(String name) {
        return IN_NAME.matcher(name)
                .results()
                .flatMap(date -> parse(
                        "%s-%s-%s %s:%s"
                                .formatted(
                                        date.group(1),
                                        date.group(2),
                                        date.group(3),
                                        Objects.requireNonNullElse(date.group(4), "12"),
                                        Objects.requireNonNullElse(date.group(5), "00")),
                        ZoneOffset.UTC)
                        .stream())
                .findFirst();
    }

    /** Parses a zone such as UTC+8 or Asia/Shanghai. Ambiguous abbreviations such as CST are rejected. */
    public static Optional<ZoneId> zone(String text) {
        String name = text.replace(" ", "").replaceFirst("^(北京时间?|BJT)$", "+8");
        try {
            return Optional.of(
                    name.contains("/")
                            ? ZoneId.of(name)
                            : ZoneOffset.of(name.toUpperCase(Locale.ROOT)
                                    .replaceFirst("^(UTC|GMT)$", "Z")
                                    .replaceFirst("^(UTC|GMT)", "")
                                    .replaceFirst("^([-+])(\\d:)", "$10$2")));
        } catch (DateTimeException exception) {
            return Optional.empty();
        }
    }

    private static Optional<Instant> read(Pattern pattern, String text, ZoneId zone) {
        Matcher date = pattern.matcher(text.strip());
        if (!date.matches()) {
            return Optional.empty();
        }
        ToIntFunction<String> part = group -> date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
        int hour = part.applyAsInt("hour");
        String amPm = date.group("half");
        double seconds = date.group("second") == null
                ? 0
                : Double.parseDouble(date.group("second").replace(',', '.'));
        if (hour > (amPm == null ? 24 : 12) || part.applyAsInt("minute") > 59 || seconds >= 61) {
            return Optional.empty();
        }
        try {
            LocalDateTime local = LocalDate.of(
                            part.applyAsInt("year"), month(date.group("month")), part.applyAsInt("day"))
                    .atStartOfDay()
                    .plusHours(amPm == null ? hour : hour % 12 + (amPm.equalsIgnoreCase("pm") ? 12 : 0))
                    .plusMinutes(part.applyAsInt("minute"))
                    .plusNanos(Math.round(seconds * 1e9));
            return (date.group("zone").isEmpty() ? Optional.of(zone) : zone(date.group("zone")))
                    .map(own -> local.atZone(own).toInstant());
        } catch (DateTimeException exception) {
            return Optional.empty();
        }
    }

    /** The month from its number or the start of its English name; 0 if it is neither. */
    private static int month(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : Stream.of(Month.values())
                        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
    }
}
