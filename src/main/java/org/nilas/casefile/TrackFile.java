package org.nilas.casefile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.casefile.toml.Section;
import org.nilas.dem.body.Track;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.TangentBasis;
import org.nilas.geo.Vector3;
import org.nilas.geometry.Vector;
import org.nilas.io.input.table.ShipLog;
import org.nilas.units.Times;

/** Turns a ship's log into the track of a body whose bow is drawn toward +y. */
record TrackFile(List<ShipLog.Entry> entries, Domain domain) {
    /** Below this speed the course is mostly the noise of the fixes, m/s. */
    private static final double LEAST_SPEED = 0.1;

    /** Reads the file that a body's table names, and keeps the fixes about the run. */
    static Track read(Section body, CaseContext context, double duration) {
        Path path = body.path("track").orElseThrow();
        Optional<Times.Order> dates = body.choice("dates", Times.Order.class);
        List<ShipLog.Entry> all = InputException.at(
                body.origin("track"),
                () -> ShipLog.read(path, context.start(), context.domain().projection(), dates, body.inputs()::note));
        InputException.at(
                body.origin("track"),
                () -> SliceTimes.covering(
                        path.toString(),
                        all.stream()
                                .map(entry -> context.start().plusNanos(Math.round(entry.time() * 1e9)))
                                .toList(),
                        context.start(),
                        duration));
        SliceTimes times =
                new SliceTimes(all.stream().mapToDouble(ShipLog.Entry::time).toArray());
        int first = times.before(0);
        int end = Math.max(first, times.before(Math.nextDown(duration))) + 2;
        if (all.subList(first, end).stream()
                .anyMatch(entry -> !Double.isFinite(entry.position().length()))) {
            throw body.problem(
                    "track", "has a place that domain.crs does not reach. Check its longitudes and latitudes.");
        }
        TrackFile log = new TrackFile(all, context.domain());
        boolean logged = all.stream().anyMatch(entry -> !Double.isNaN(entry.heading()));
        if (!logged) {
            body.inputs()
                    .note(path.getFileName()
                            + " has no heading, so the body points along its course."
                            + " Its bow is taken to be drawn toward the north, or +y");
        }
        double[] angles = log.filled(logged ? log::fromHeading : log::fromCourse);
        return new Track(IntStream.range(first, end)
                .mapToObj(index ->
                        new Track.Fix(all.get(index).time(), all.get(index).position(), angles[index]))
                .toList());
    }

    /** The angle from the map's +y to true north at a point, counter-clockwise. */
    static double northAt(Domain domain, Vector point) {
        if (domain.projection().isEmpty()) {
            return 0;
        }
        Vector3 north = domain.site(point).place().eastNorth().second();
        TangentBasis axes = domain.local(point).axes();
        return Math.atan2(-north.dot(axes.first()), north.dot(axes.second()));
    }

    private double fromHeading(int index) {
        ShipLog.Entry entry = entries.get(index);
        return Double.isFinite(entry.position().length())
                ? northAt(domain, entry.position()) - entry.heading()
                : Double.NaN;
    }

    private double fromCourse(int index) {
        ShipLog.Entry before = entries.get(Math.max(index - 1, 0));
        ShipLog.Entry after = entries.get(Math.min(index + 1, entries.size() - 1));
        Vector way = after.position().minus(before.position());
        return way.length() > LEAST_SPEED * (after.time() - before.time()) ? Math.atan2(-way.x(), way.y()) : Double.NaN;
    }

    /** The angle at every fix. It turns the short way, is interpolated where it is unknown, and holds beyond the ends. */
    private double[] filled(IntToDoubleFunction angleAt) {
        double[] angles =
                IntStream.range(0, entries.size()).mapToDouble(angleAt).toArray();
        int known = -1;
        for (int index = 0; index < angles.length; index++) {
            if (Double.isNaN(angles[index])) {
                continue;
            }
            if (known < 0) {
                Arrays.fill(angles, 0, index, angles[index]);
            } else {
                double turn = Math.IEEEremainder(angles[index] - angles[known], 2 * Math.PI);
                double from = entries.get(known).time();
                for (int between = known + 1; between <= index; between++) {
                    angles[between] = angles[known]
                            + turn
                                    * (entries.get(between).time() - from)
                                    / (entries.get(index).time() - from);
                }
            }
            known = index;
        }
        Arrays.fill(angles, known + 1, angles.length, known < 0 ? 0 : angles[known]);
        return angles;
    }
}
