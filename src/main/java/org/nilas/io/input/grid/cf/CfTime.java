package org.nilas.io.input.grid.cf;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.Period;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.units.Dimension;
import org.nilas.units.Times;

/** The times of a NetCDF variable's slices. They lie along one dimension, or for forecasts along two: the issue and the step. */
final class CfTime {
    /** Times that were stored in single precision may miss their bounds by this much, s. */
    private static final long BOUNDS_SLACK = 60;

    private final NetcdfReader file;
    private final NetcdfReader.Entry variable;
    private final List<String> horizontal;
    private final Optional<NetcdfReader.Entry> time;
    private final Optional<NetcdfReader.Entry> issue;
    private final Optional<NetcdfReader.Entry> step;
    private final List<int[]> origins;
    private final List<Integer> positions;
    private final List<String> notes = new ArrayList<>();

    CfTime(NetcdfReader file, NetcdfReader.Entry variable, CfGrid grid) {
        this.file = file;
        this.variable = variable;
        List<String> dimensions = variable.dimensions();
        horizontal = IntStream.range(0, dimensions.size())
                .filter(grid::spans)
                .mapToObj(dimensions::get)
                .toList();
        issue = coordinate(entry -> isTime(entry) && CfGrid.isReferenceTime(entry));
        Optional<NetcdfReader.Entry> lead = coordinate(
                entry -> entry.text("standard_name").equals(Optional.of("forecast_period")) && !isTime(entry));
        Optional<NetcdfReader.Entry> valid = coordinate(entry -> isTime(entry) && !CfGrid.isReferenceTime(entry))
                .filter(entry ->
                        entry.size() >= issue.map(NetcdfReader.Entry::size).orElse(0L));
        time = valid.or(() -> issue);
        step = lead.filter(entry -> valid.isEmpty() && issue.isPresent());
        positions = IntStream.range(0, dimensions.size())
                .filter(position -> time.filter(lies(position))
                        .or(() -> step.filter(lies(position)))
                        .isPresent())
                .boxed()
                .toList();
        origins = origins();
        time.filter(CfTime::countsMonths)
                .ifPresent(entry -> notes.add("its times count months or years, which are taken as the calendar's"));
    }

    private Predicate<NetcdfReader.Entry> lies(int position) {
        return entry -> entry.dimensions().contains(variable.dimensions().get(position));
    }

    private static boolean isTime(NetcdfReader.Entry entry) {
        return entry.dimensions().size() == 1
                ? CfAxis.Role.of(entry) == CfAxis.Role.TIME
                : CfCalendar.isTime(entry.text("units").orElse(""));
    }

    private static boolean countsMonths(NetcdfReader.Entry entry) {
        return entry.text("units").orElse("").matches("(?i)(month|year)s? since.*")
                && !entry.text("calendar").orElse("").equals("360_day");
    }

    /** The variable's coordinate of a kind that has the most values, preferring one that is named for its dimension. */
    private Optional<NetcdfReader.Entry> coordinate(Predicate<NetcdfReader.Entry> kind) {
        List<String> named = List.of(variable.text("coordinates").orElse("").split("\\s+", -1));
        return file.variables().stream()
                .filter(entry -> entry.isNumeric()
                        && Collections.disjoint(entry.dimensions(), horizontal)
                        && (entry.size() == 1 || variable.dimensions().containsAll(entry.dimensions()))
                        && kind.test(entry))
                .filter(entry -> CfCalendar.isTime(entry.text("units").orElse(""))
                        || variable.dimensions().containsAll(entry.dimensions()))
                .min(Comparator.comparing((NetcdfReader.Entry entry) -> -entry.size())
                        .thenComparing(entry -> Collections.disjoint(entry.dimensions(), variable.dimensions()))
                        .thenComparing(entry -> !entry.dimensions().equals(List.of(entry.name())))
                        .thenComparing(entry -> !named.contains(entry.name()))
                        .thenComparing(entry -> !entry.inSameGroup(variable)));
    }

    /** Every combination of indices along the dimensions of time. */
    private List<int[]> origins() {
        List<int[]> all = List.of(new int[variable.shape().length]);
        for (int position : positions) {
            all = all.stream()
                    .flatMap(origin -> IntStream.range(0, variable.shape()[position])
                            .mapToObj(index -> {
                                int[] next = origin.clone();
                                next[position] = index;
                                return next;
                            }))
                    .toList();
        }
        return all;
    }

    /** Whether one of the variable's dimensions is one of time. */
    boolean spans(int position) {
        return positions.contains(position);
    }

    /** Where each slice begins along the dimensions of time, with 0 along the others. */
    List<int[]> slices() {
        return origins;
    }

    List<String> notes() {
        return notes;
    }

    /** The index of a slice among all the values of a coordinate. */
    private int indexIn(NetcdfReader.Entry coordinate, int[] origin) {
        int index = 0;
        for (int own = 0; own < coordinate.shape().length; own++) {
            int position = variable.dimensions().indexOf(coordinate.dimensions().get(own));
            if (position >= 0 && coordinate.shape()[own] != variable.shape()[position]) {
                throw new InputException("its times are not as many as its slices. Mend the file's coordinates.");
            }
            index = index * coordinate.shape()[own] + (position < 0 ? 0 : origin[position]);
        }
        return index;
    }

    private List<Instant> ofEachSlice(NetcdfReader.Entry coordinate) {
        List<Instant> all = coordinate.toInstants(coordinate.read());
        return origins.stream()
                .map(origin -> all.get(indexIn(coordinate, origin)))
                .toList();
    }

    private List<Instant> stamps() {
        List<Instant> stamps = time.map(this::ofEachSlice).orElse(List.of());
        return step.map(lead -> {
                    double[] counts = lead.read();
                    double unit = InputException.at(
                            lead.name(),
                            () -> Dimension.TIME.factorFrom(lead.text("units").orElse("none")));
                    if (Arrays.stream(counts).anyMatch(count -> !(Math.abs(count * unit) < 1e10))) {
                        throw new InputException(lead.name() + " has missing values. Remove those slices.");
                    }
                    return IntStream.range(0, stamps.size())
                            .mapToObj(slice -> stamps.get(slice)
                                    .plusMillis(Math.round(1e3 * unit * counts[indexIn(lead, origins.get(slice))])))
                            .toList();
                })
                .orElse(stamps);
    }

    /** The time at which each slice is valid; empty if the variable has no dimension of time. */
    List<Instant> times() {
        return positions.isEmpty() ? List.of() : stamps();
    }

    /** A file of one slice may have its time as a scalar, or only in its name. */
    Optional<Instant> date() {
        return (positions.isEmpty() ? stamps() : List.<Instant>of())
                .stream()
                        .findFirst()
                        .or(() -> Times.inFileName(String.valueOf(file.path().getFileName())));
    }

    /** When the forecast of each slice began; empty if the file does not say. */
    List<Instant> issued() {
        return issue.filter(entry -> step.isPresent() || !time.equals(issue))
                .filter(entry -> Arrays.stream(entry.read()).allMatch(Double::isFinite))
                .map(this::ofEachSlice)
                .orElse(List.of());
    }

    /** The bounds of each slice's time; empty if there are none that can be used. */
    List<Period> periods() {
        if (time.isEmpty() || step.isPresent()) {
            return List.of();
        }
        NetcdfReader.Entry coordinate = time.get();
        if (coordinate.text("climatology").isPresent()) {
            if (origins.size() > 1) {
                throw new InputException("it is a climatology, whose times stand for many years. "
                        + "Keep one slice, or give it the run's dates and remove the attribute climatology.");
            }
            notes.add("it is a climatology, a mean over many years");
        }
        Optional<String> name = coordinate.text("bounds");
        List<Period> periods = name.flatMap(file::find)
                .map(bounds -> periods(coordinate, bounds))
                .orElse(List.of());
        if (name.isPresent() && periods.isEmpty()) {
            notes.add("the bounds of its times, " + name.get()
                    + ", are missing, empty or apart from the times, so each value acts at its time");
        }
        return periods;
    }

    private List<Period> periods(NetcdfReader.Entry coordinate, NetcdfReader.Entry bounds) {
        double[] values = bounds.isNumeric() && bounds.size() == 2 * coordinate.size() ? bounds.read() : new double[0];
        if (values.length == 0 || Arrays.stream(values).anyMatch(Double::isNaN)) {
            return List.of();
        }
        List<Instant> ends = coordinate.toInstants(
                values,
                bounds.text("units")
                        .filter(CfCalendar::isTime)
                        .orElse(coordinate.text("units").orElse("")));
        boolean pairsLast = bounds.shape()[bounds.shape().length - 1] == 2;
        List<Instant> stamps = stamps();
        List<Period> periods = new ArrayList<>();
        for (int slice = 0; slice < origins.size(); slice++) {
            int index = indexIn(coordinate, origins.get(slice));
            List<Instant> pair = pairsLast
                    ? ends.subList(2 * index, 2 * index + 2)
                    : List.of(ends.get(index), ends.get(ends.size() / 2 + index));
            Period period = new Period(Collections.min(pair), Collections.max(pair));
            if (period.seconds() == 0
                    || stamps.get(slice).isBefore(period.start().minusSeconds(BOUNDS_SLACK))
                    || stamps.get(slice).isAfter(period.end().plusSeconds(BOUNDS_SLACK))) {
                // CICE and CAM begin a series of means with the first state, whose bounds are equal.
                if (slice > 0 || period.seconds() > 0 || origins.size() == 1) {
                    return List.of();
                }
            }
            periods.add(period);
        }
        return periods;
    }
}
