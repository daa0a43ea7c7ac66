package org.nilas.io.input.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.units.Times;

/** Reads the time of each row of a table: from one column, from a date and a time of day, or from a column for each part. */
final class TimeColumns {
    private static final String DATE_TIME =
            "((date|valid|obs)_?)?time(stamp)?(_?utc)?|date(_?utc)?|datum|(uhr)?zeit|(观测)?(日期|时间|日期时间)";
    private static final String YEAR = "#?(year|yyyy|yy|yr|年)";
    private static final String HOUR = "hour|hr|hh|时";

    private TimeColumns() {}

    static boolean isTime(DelimitedText.Heading heading) {
        return heading.key().matches(DATE_TIME + "|" + YEAR);
    }

    /** Whether the day of each row is read from a column with this name. */
    static boolean usesDayColumn(DelimitedText table, String name) {
        int day = table.columns(DATE_TIME).length > 0 ? -1 : Parts.of(table).day();
        return day >= 0 && table.headings().get(day).key().equals(name);
    }

    /** A time for each row. The zone may stand in brackets after a column's name. */
    static List<Instant> read(DelimitedText table, Optional<Times.Order> given) {
        int[] whole = table.columns(DATE_TIME);
        List<String> remarks = Arrays.stream(whole.length > 0 ? whole : table.columns(YEAR + "|" + HOUR))
                .mapToObj(column -> table.headings().get(column).unit())
                .flatMap(Optional::stream)
                .toList();
        ZoneId zone = remarks.stream()
                .filter(remark -> !remark.matches("(?i)[-ymdhst:/. ]*(yy|hh)[-ymdhst:/. ]*|iso.*|yr|hr|h|year|hour"))
                .findFirst()
                .map(remark -> Times.zone(remark)
                        .orElseThrow(() -> new InputException(table.path() + ": the time's zone is given as \"" + remark
                                + "\". Write it like \"time (UTC+8)\" or \"time (Asia/Shanghai)\".")))
                .orElse(ZoneOffset.UTC);
        if (whole.length == 0) {
            return Parts.of(table).read(table, zone);
        }
        List<String> texts = table.rows().stream()
                .map(row -> Arrays.stream(whole)
                        .mapToObj(row::cell)
                        .sorted(Comparator.comparing(cell -> cell.matches("\\d\\d?([:时].*)?")))
                        .collect(Collectors.joining(" ")))
                .toList();
        Optional<Times.Order> stated = given.or(() -> remarks.stream()
                .filter(remark -> remark.matches("(?i)(dd?.mm?|mm?.dd?).yy.*"))
                .findFirst()
                .map(remark -> remark.matches("(?i)d.*") ? Times.Order.DAY_FIRST : Times.Order.MONTH_FIRST));
        List<List<Optional<Instant>>> parses = stated.map(List::of).orElse(List.of(Times.Order.values())).stream()
                .map(order -> texts.stream()
                        .map(text -> Times.parse(text, zone, order))
                        .toList())
                .sorted(Comparator.comparingLong(
                        times -> times.stream().filter(Optional::isEmpty).count()))
                .toList();
        return choose(table, texts, parses.get(0), parses.get(parses.size() - 1));
    }

    /** Picks the day-month order that parses every row; one day past the 12th decides it. */
    private static List<Instant> choose(
            DelimitedText table, List<String> texts, List<Optional<Instant>> better, List<Optional<Instant>> worse) {
        int unparsed = better.indexOf(Optional.<Instant>empty());
        if (unparsed >= 0) {
            throw table.problem(
                    table.rows().get(unparsed),
                    "has \"" + texts.get(unparsed)
                            + "\" for a time. Write it with the whole year first, as in 2000-01-24 08:40.");
        }
        if (worse.stream().allMatch(Optional::isPresent)) {
            IntStream.range(0, texts.size())
                    .filter(row -> !better.get(row).equals(worse.get(row)))
                    .findFirst()
                    .ifPresent(row -> {
                        throw table.problem(
                                table.rows().get(row),
                                "has \"" + texts.get(row)
                                        + "\" for a time, which could have its day or its month first. Say which: dates = \"day-first\" beside file, or --dates to score.");
                    });
        }
        return better.stream().map(Optional::orElseThrow).toList();
    }

    /** The column of each part of a time, or −1. */
    private record Parts(int year, int month, int day, int hour, int minute, int second, int dayOfYear, int fixDay) {
        /** {@code mm} is the minute if it follows the hour. A day with no month is the day of the year. */
        static Parts of(DelimitedText table) {
            ToIntFunction<String> first =
                    pattern -> Arrays.stream(table.columns(pattern)).findFirst().orElse(-1);
            int hour = first.applyAsInt(HOUR);
            int[] monthOrMinute = table.columns("mm");
            int minute = Arrays.stream(monthOrMinute)
                    .filter(column -> hour >= 0
                            && column == hour + 1
                            && (monthOrMinute.length > 1 || first.applyAsInt("month|mon?|月|doy|day_of_year") >= 0))
                    .findFirst()
                    .orElse(first.applyAsInt("min(ute)?|mn|分"));
            int month = Arrays.stream(table.columns("month|mon?|mm|月"))
                    .filter(column -> column != minute)
                    .findFirst()
                    .orElse(-1);
            int day = first.applyAsInt("day|dd|dy|日");
            int dayOfYear = first.applyAsInt("doy|day_of_year|year_?day");
            int fixDay = first.applyAsInt("pos_doy");
            if (dayOfYear < 0 && fixDay < 0) {
                if (day < 0) {
                    throw new InputException(
                            table.path() + " has a year, but no month and day. Add them, or one column called time.");
                }
                if (month < 0 && !table.rows().isEmpty()) {
                    table.notes()
                            .add(
                                    table.rows().get(0),
                                    "with no month,",
                                    "day is read as the day of the year, with 1.0 at the start of 1 January");
                    dayOfYear = day;
                }
            }
            return new Parts(
                    first.applyAsInt(YEAR),
                    month,
                    day,
                    hour,
                    minute,
                    first.applyAsInt("sec(ond)?|秒"),
                    dayOfYear,
                    fixDay);
        }

        List<Instant> read(DelimitedText table, ZoneId zone) {
            return table.rows().stream()
                    .map(row -> {
                        try {
                            return time(column -> column < 0 ? 0 : table.number(row, column))
                                    .atZone(zone)
                                    .toInstant();
                        } catch (DateTimeException exception) {
                            throw table.problem(
                                    row,
                                    "has no real date. Give the year with four digits, and every part of the time.");
                        }
                    })
                    .toList();
        }

        /** A day's fraction replaces the hour. The day of a buoy's fix, POS_DOY, is preferred to that of its message. */
        private LocalDateTime time(IntToDoubleFunction cell) {
            int wholeYear = whole(within(cell.applyAsDouble(year), 1000, 9999));
            boolean byMonth = fixDay < 0 && dayOfYear < 0;
            double days = cell.applyAsDouble(byMonth ? day : fixDay >= 0 ? fixDay : dayOfYear);
            LocalDate first = LocalDate.of(wholeYear, byMonth ? whole(cell.applyAsDouble(month)) : 1, 1);
            if (fixDay >= 0 && dayOfYear >= 0 && days - cell.applyAsDouble(dayOfYear) > 300) {
                // A message of early January with a fix from December.
                first = first.minusYears(1);
            }
            within(days, byMonth ? 1 : 0, byMonth ? Math.nextDown(first.lengthOfMonth() + 1.0) : 368);
            double clock = fixDay >= 0 || days % 1 != 0
                    ? 0
                    : 3600 * within(cell.applyAsDouble(hour), 0, 24)
                            + 60 * within(cell.applyAsDouble(minute), 0, 60)
                            + within(cell.applyAsDouble(second), 0, 61);
            return first.atStartOfDay().plusSeconds(Math.round(86_400 * (days - 1) + clock));
        }

        private static double within(double value, double min, double max) {
            if (!(value >= min && value <= max)) {
                throw new DateTimeException("out of range");
            }
            return value;
        }

        private static int whole(double value) {
            if (value % 1 != 0) {
                throw new DateTimeException("not a whole number");
            }
            return (int) value;
        }
    }
}
