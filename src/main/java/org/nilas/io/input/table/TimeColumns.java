package org.nilas.io.input.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.units.Times;

/** Reads the time of each row of a table: from one column, from a date and a time of day, or from a column for each part. */
final class TimeColumns {
    private static final String DATE_TIME =
            "((date|valid|obs)_?)?time(stamp)?(_?utc)?|date(_?utc)?|datum|(uhr)?zeit|(观测)?(日期|时间|日期时间)";
    private static final String YEAR = "#?(year|yyyy|yr|年)";

    private TimeColumns() {}

    static boolean isTime(DelimitedText.Heading heading) {
        return heading.key().matches(DATE_TIME + "|" + YEAR);
    }

    /** A time for each row. The zone may stand in brackets after a column's name. */
    static List<Instant> read(DelimitedText table, Optional<Times.Order> given) {
        int[] whole = table.columns(DATE_TIME);
        List<String> remarks = Arrays.stream(whole.length > 0 ? whole : table.columns(YEAR + "|hour|hh|时"))
                .mapToObj(column -> table.headings().get(column).unit())
                .flatMap(Optional::stream)
                .toList();
        ZoneId zone = remarks.stream()
                .filter(remark -> !remark.matches("(?i)[-ymdhst:/. ]*(yy|hh)[-ymdhst:/. ]*|iso.*"))
                .findFirst()
                .map(remark -> Times.zone(remark)
                        .orElseThrow(() -> new InputException(table.path() + ": the time's zone is given as \"" + remark
                                + "\". Write it like \"time (UTC+8)\" or \"time (Asia/Shanghai)\".")))
                .orElse(ZoneOffset.UTC);
        if (whole.length == 0) {
            return fromParts(table, zone);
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

    /** Day of year counts from 1, and its fraction replaces the hour. A buoy's POS_DOY is preferred to DOY. */
    private static List<Instant> fromParts(DelimitedText table, ZoneId zone) {
        List<int[]> parts = Stream.of(
                        YEAR,
                        "month|mon?|mm|月",
                        "day|dd|日",
                        "hour|hr|hh|时",
                        "min(ute)?|分",
                        "sec(ond)?|秒",
                        "pos_doy",
                        "doy|day_of_year")
                .map(table::columns)
                .toList();
        int dayOfYear = parts.get(6).length > 0 ? 6 : 7;
        if (parts.get(dayOfYear).length == 0 && (parts.get(1).length == 0 || parts.get(2).length == 0)) {
            throw new InputException(
                    table.path() + " has a year, but no month and day. Add them, or one column called time.");
        }
        return table.rows().stream()
                .map(row -> {
                    double[] values = parts.stream()
                            .mapToDouble(columns -> columns.length == 0 ? 0 : table.number(row, columns[0]))
                            .toArray();
                    boolean byDayOfYear = parts.get(dayOfYear).length > 0;
                    double clock = byDayOfYear && (dayOfYear == 6 || values[7] % 1 != 0)
                            ? 0
                            : 60 * (60 * values[3] + values[4]) + values[5];
                    double seconds = clock + (byDayOfYear ? 86_400 * (values[dayOfYear] - 1) : 0);
                    try {
                        if (!(values[0] >= 1000 && values[0] <= 9999 && Math.abs(seconds) <= 367 * 86_400)) {
                            throw new DateTimeException("out of range");
                        }
                        return LocalDate.of(
                                        (int) values[0],
                                        byDayOfYear ? 1 : (int) values[1],
                                        byDayOfYear ? 1 : (int) values[2])
                                .atStartOfDay()
                                .plusSeconds(Math.round(seconds))
                                .atZone(zone)
                                .toInstant();
                    } catch (DateTimeException exception) {
                        throw table.problem(
                                row, "has no real date. Give the year with four digits, and every part of the time.");
                    }
                })
                .toList();
    }
}
