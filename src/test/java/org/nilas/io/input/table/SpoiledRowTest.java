package org.nilas.io.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.cli.Invocation;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.ScalarField;
import org.nilas.geometry.Vector;
import org.nilas.testing.Trial;

/** A fault in a table's rows is refused or noted, or changes nothing. */
class SpoiledRowTest {
    private static final int ROWS = 30;
    private static final int TRIALS = 400;
    private static final LocalDateTime FIRST = LocalDateTime.parse("2021-03-04T00:00");
    private static final List<String> JUNK =
            List.of("", "NaN", "MM", "n/a", "-999", "9999.9", "-99", "99.0", "?", "1e30", "12..5");

    @TempDir
    Path folder;

    /** What was read, and what was said of it. */
    private record Result(Object values, List<String> notes) {}

    private static List<List<String>> rows(IntFunction<double[]> values) {
        return IntStream.range(0, ROWS)
                .<List<String>>mapToObj(row -> Stream.concat(
                                Stream.of(FIRST.plusHours(row).toString()),
                                Arrays.stream(values.apply(row))
                                        .mapToObj(value -> String.format(Locale.ROOT, "%.4f", value)))
                        .collect(Collectors.toCollection(ArrayList::new)))
                .toList();
    }

    private static String text(String header, List<List<String>> rows, String delimiter) {
        return header.replace(",", delimiter) + "\n"
                + rows.stream().map(row -> String.join(delimiter, row) + "\n").collect(Collectors.joining());
    }

    /** Spoils one row, as a logger, a link or an editor might. */
    private static void spoil(List<List<String>> rows, Random random) {
        // A record that lacks its first or last row is only a shorter one.
        int index = 1 + random.nextInt(ROWS - 2);
        List<String> row = rows.get(index);
        int column = 1 + random.nextInt(2);
        switch (random.nextInt(11)) {
            case 0 -> row.set(column, row.get(column).replace(".", ""));
            case 1 -> row.set(column, "-" + row.get(column));
            case 2 -> row.remove(column);
            case 3 -> row.add(column, "7");
            case 4 -> row.clear();
            case 5 -> row.set(0, "#" + row.get(0));
            case 6 ->
                row.set(
                        0,
                        FIRST.plusHours(index)
                                .plusMinutes(30L * (random.nextInt(2000) - 1000))
                                .toString());
            case 7 -> row.set(0, row.get(0).replace("2021", random.nextBoolean() ? "2012" : "2031"));
            case 8 -> Collections.swap(row, 1, 2);
            default -> row.set(column, JUNK.get(random.nextInt(JUNK.size())));
        }
    }

    private void assertNeverSilent(
            String header, Function<Random, IntFunction<double[]>> record, Function<String, Result> reader) {
        int noted = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(seed * 7919L);
            String delimiter = List.of(",", ";", "\t", " ").get(seed % 4);
            List<List<String>> rows = rows(record.apply(random));
            Result sound = reader.apply(text(header, rows, delimiter));
            assertThat(sound.notes()).isEmpty();
            spoil(rows, random);
            String spoiled = text(header, rows, delimiter);
            try {
                Result result = reader.apply(spoiled);
                assertThat(result.notes().isEmpty() && !result.values().equals(sound.values()))
                        .as(spoiled)
                        .isFalse();
                noted += result.notes().isEmpty() ? 0 : 1;
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageContaining("table.csv");
            }
        }
        assertThat(noted).isGreaterThan(TRIALS / 2);
    }

    private Trial windCase(String table, String... settings) {
        Trial trial = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 1e4, 1e4]",
                        "time.start = '" + FIRST + "'",
                        "time.duration = '29 h'",
                        "wind.file = 'table.csv'")
                .set(settings);
        trial.save("table.csv", table);
        return trial;
    }

    private Result wind(String table, String... settings) {
        Case source = CaseFile.read(windCase(table, settings).write(), List.of());
        Domain.Site site = source.domain().site(Vector.ZERO);
        List<Double> values = Stream.of(
                        source.air().velocity().first(), source.air().velocity().second())
                .map(field -> ((ScalarField.Computed) field).formula())
                .flatMap(formula -> IntStream.range(0, ROWS).mapToObj(hour -> formula.at(site, 3600.0 * hour)))
                .toList();
        return new Result(values, source.inputs().notes());
    }

    private Result buoys(String table) {
        List<String> notes = new ArrayList<>();
        return new Result(
                BuoyTrack.read(List.of(new Trial(folder).save("table.csv", table)), Optional.empty(), notes::add),
                notes);
    }

    @Test
    void aSpoiledRowNeverChangesTheWindUnnoted() {
        assertNeverSilent(
                "time,u(m/s),v(m/s)",
                random -> {
                    double phase = 6 * random.nextDouble();
                    return hour ->
                            new double[] {9 + 2 * Math.sin(phase + hour / 5.0), 3 + Math.cos(phase + hour / 4.0)};
                },
                this::wind);
    }

    @Test
    void aSpoiledRowNeverChangesATrackUnnoted() {
        assertNeverSilent(
                "time,lon,lat",
                random -> {
                    double longitude = 100 + 70 * random.nextDouble();
                    return hour -> new double[] {longitude + 0.02 * hour, 78 + 0.02 * Math.sin(hour / 6.0)};
                },
                this::buoys);
    }

    @Test
    void aRunOfImpossibleFixesIsDroppedEvenAtTheStart() {
        IntFunction<double[]> track = hour -> new double[] {-150 + 0.01 * hour, 74};
        Result result = buoys(text(
                "time,lon,lat",
                rows(hour -> hour < 4
                        ? new double[] {10.7, 59.9}
                        : hour == 9 ? new double[2] : hour == 12 ? new double[] {-150, 740} : track.apply(hour)),
                ","));
        List<List<String>> good = rows(track);
        IntStream.of(0, 1, 2, 3, 9, 12).forEach(hour -> good.get(hour).clear());
        assertThat(result.values())
                .isEqualTo(buoys(text("time,lon,lat", good, ",")).values());
        assertThat(String.join("\n", result.notes()))
                .contains(
                        "table.csv:2: the fix at 59.90N 10.70E would need",
                        "(4 such rows)",
                        "table.csv:11: the row has no fix",
                        "table.csv:14: the fix is not on the Earth");
        assertThatThrownBy(() -> buoys(text("time,lat,lon", rows(track), ","))).hasMessageContaining("swapped");
    }

    /** 99.9 km/h is a possible wind, but not among breezes. */
    @Test
    void aSpeedOfNinesIsAMarkerUnlessTheCaseAcceptsIt() {
        String table = text(
                "time,speed(km/h),direction",
                rows(hour -> new double[] {hour % 9 == 4 || hour % 9 == 5 ? 99.9 : 18, 180}),
                ",");
        Result dropped = wind(table);
        assertThat(((List<?>) dropped.values()).subList(ROWS, 2 * ROWS))
                .allSatisfy(v -> assertThat((Double) v).isCloseTo(5, within(1e-9)));
        assertThat(dropped.notes().get(0)).contains("table.csv:6: 99.9000 for speed", "dropped", "6 such rows");
        assertThat((Double) ((List<?>) wind(table, "wind.valid = [0, 200]").values()).get(ROWS + 4))
                .isCloseTo(27.75, within(1e-9));
    }

    @Test
    void aGapIsNotedAndOneThatHoldsTheRunNeedsAKey() {
        List<List<String>> rows = rows(hour -> new double[] {hour, 0});
        rows.subList(6, 25).forEach(List::clear);
        String table = text("time,u(m/s),v(m/s)", rows, ",");
        assertThat(wind(table).notes())
                .singleElement()
                .asString()
                .contains("longest gap", "20 h, from 2021-03-04 05:00 to 2021-03-05 01:00");
        assertThat(wind(table, "time.duration = '5 h'").notes()).isEmpty();
        Trial inside = windCase(table, "time.start = 2021-03-04T08:00:00", "time.duration = '6 h'");
        Invocation.of("check", inside.write()).refused(2, "holds the whole run", "max_gap = \"20 h\"");
        Invocation.of("check", inside.set("wind.max_gap = '19 h'").write()).refused(2, "longer than max_gap");
        assertThat(Invocation.of("check", inside.set("wind.max_gap = '20 h'").write())
                        .done())
                .contains("longest gap");
    }
}
