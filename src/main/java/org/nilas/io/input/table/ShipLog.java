package org.nilas.io.input.table;

import com.google.common.primitives.Doubles;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.units.Dimension;
import org.nilas.units.Times;
import org.nilas.units.Words;

/**
 * Reads a ship's track from a table of time, position and perhaps heading. Fixes that are missing or impossible are dropped, with a note.
 */
public final class ShipLog {
    /** Well above the speed of a ship in ice, m/s. */
    private static final double MAX_SPEED = 20;

    /** The allowance for the error of a fix, m. */
    private static final double POSITION_ERROR = 50;

    /** Bare numbers below this cannot be dates. */
    private static final double MOST_BARE_SECONDS = 1e7;

    private final DelimitedText table;
    private final Instant start;

    /**
     * One good row.
     *
     * @param time seconds after the start
     * @param position on the map; not finite where the projection does not reach
     * @param heading radians clockwise from true north; NaN where the table has none
     */
    public record Entry(double time, Vector position, double heading) {}

    private ShipLog(DelimitedText table, Instant start) {
        this.table = table;
        this.start = start;
    }

    /** The entries in order of time. */
    public static List<Entry> read(
            Path path,
            Instant start,
            Optional<Projection> projection,
            Optional<Times.Order> dates,
            Consumer<String> notes) {
        DelimitedText table = DelimitedText.read(path);
        ShipLog log = new ShipLog(table, start);
        List<Instant> times = log.elapsedTimes().orElseGet(() -> TimeColumns.read(table, dates));
        boolean onMap = table.columns("x").length > 0;
        if (!onMap && projection.isEmpty()) {
            throw new InputException(path
                    + (LonLatColumns.areIn(table)
                            ? " has longitudes, and the domain is a plane. Give domain.crs, or columns x and y in metres."
                            : " has no column x. Begin it like: time,x (m),y (m),heading"));
        }
        List<Entry> entries = projection.isEmpty() || (onMap && !LonLatColumns.areIn(table))
                ? log.entries(
                        log.fixesOnMap(times),
                        (from, to) -> Math.hypot(to.x() - from.x(), to.y() - from.y()),
                        point -> point)
                : log.entries(LonLatColumns.of(table).fixes(times), LonLat::distanceTo, projection.get()::toMap);
        table.allNotes().forEach(notes);
        return entries;
    }

    /** A column of time with a unit of time, or of small bare numbers, counts from the start of the run. */
    private Optional<List<Instant>> elapsedTimes() {
        int[] columns = table.columns("time");
        if (columns.length != 1) {
            return Optional.empty();
        }
        Optional<String> unit = table.headings().get(columns[0]).unit();
        boolean bare = unit.isEmpty()
                && table.columns("date.*").length == 0
                && table.rows().stream()
                        .map(row -> Doubles.tryParse(row.cell(columns[0])))
                        .allMatch(value -> value != null && Math.abs(value) < MOST_BARE_SECONDS);
        if (!bare
                && unit.filter(given -> given.matches("s|sec|seconds|min|minutes|h|hours|d|days"))
                        .isEmpty()) {
            return Optional.empty();
        }
        if (bare) {
            table.notes().add(table.rows().get(0), "the time", "has no unit, and is taken as seconds after time.start");
        }
        DoubleUnaryOperator toSeconds = Dimension.TIME.converterFrom(unit.orElse("s"));
        return Optional.of(table.rows().stream()
                .map(row -> {
                    double seconds = toSeconds.applyAsDouble(table.number(row, columns[0]));
                    if (!(Math.abs(seconds) < Integer.MAX_VALUE)) {
                        throw table.problem(row, "has no usable time. Give one, or remove the row.");
                    }
                    return start.plusNanos(Math.round(seconds * 1e9));
                })
                .toList());
    }

    /** The numbers of a column in SI units, whose unit is {@code usual} unless it names another. */
    private ToDoubleFunction<DelimitedText.Row> numbers(int column, Dimension dimension, String usual) {
        DelimitedText.Heading heading = table.headings().get(column);
        DoubleUnaryOperator convert = InputException.at(
                table.path() + ", column " + heading.name(),
                () -> dimension.converterFrom(heading.unit().orElse(usual)));
        return row -> convert.applyAsDouble(table.number(row, column));
    }

    private List<FixFilter.Fix<Projection.Point>> fixesOnMap(List<Instant> times) {
        ToDoubleFunction<DelimitedText.Row> x = numbers(table.column("x", "x"), Dimension.LENGTH, "m");
        ToDoubleFunction<DelimitedText.Row> y = numbers(table.column("y", "y"), Dimension.LENGTH, "m");
        List<FixFilter.Fix<Projection.Point>> fixes = new ArrayList<>();
        for (int index = 0; index < times.size(); index++) {
            DelimitedText.Row row = table.rows().get(index);
            Projection.Point point = new Projection.Point(x.applyAsDouble(row), y.applyAsDouble(row));
            if (Double.isFinite(point.x() + point.y())) {
                fixes.add(new FixFilter.Fix<>(table, row, times.get(index), point));
            } else {
                table.notes().add(row, "the row", "has no fix, and is dropped");
            }
        }
        return fixes;
    }

    private <P> List<Entry> entries(
            List<FixFilter.Fix<P>> fixes, ToDoubleBiFunction<P, P> distance, Function<P, Projection.Point> toMap) {
        List<FixFilter.Fix<P>> kept =
                fixes.isEmpty() ? fixes : new FixFilter<>(distance, MAX_SPEED, POSITION_ERROR).apply(fixes);
        if (kept.size() < 2
                || 2L * kept.size()
                        < fixes.stream().map(FixFilter.Fix::time).distinct().count()) {
            throw new InputException(("%s: only %d of its %d rows make a track that a ship can follow at under %s m/s."
                            + " Check the times, the places and their units.")
                    .formatted(table.path(), kept.size(), table.rows().size(), Words.number(MAX_SPEED, 2)));
        }
        ToDoubleFunction<DelimitedText.Row> heading = headings();
        return kept.stream()
                .map(fix -> {
                    Projection.Point point = toMap.apply(fix.place());
                    return new Entry(
                            Times.secondsBetween(start, fix.time()),
                            new Vector(point.x(), point.y()),
                            heading.applyAsDouble(fix.row()));
                })
                .toList();
    }

    /** AIS gives 511 for a heading that it lacks. */
    private ToDoubleFunction<DelimitedText.Row> headings() {
        String pattern = "(true_?)?heading(_deg|_true)?|hdg|hdt|航向|船艏向";
        if (table.columns(pattern).length == 0) {
            return row -> Double.NaN;
        }
        ToDoubleFunction<DelimitedText.Row> degrees = numbers(table.column(pattern, "heading"), Dimension.ANGLE, "deg");
        return row -> {
            double heading = degrees.applyAsDouble(row);
            if (Math.abs(heading) <= 360) {
                return Math.toRadians(heading);
            }
            table.notes().add(row, "the heading", "is missing or impossible, and is interpolated");
            return Double.NaN;
        };
    }
}
