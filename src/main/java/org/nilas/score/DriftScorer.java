package org.nilas.score;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.nilas.casefile.Case;
import org.nilas.fault.InputException;
import org.nilas.forcing.Flow;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Vector;
import org.nilas.io.input.FilePattern;
import org.nilas.io.input.grid.ObservedDrift;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Variable;
import org.nilas.units.Times;
import org.nilas.units.Words;

/**
 * Scores a run against observed drift. Each observation is compared with the area-weighted mean displacement of the floes that start
 * its window within one grid spacing of it, or one floe size if that is larger.
 */
public final class DriftScorer {
    private static final int WIND_SAMPLES = 96;

    private final FrameReader reader;
    private final double[] times;
    private final Instant start;
    private final Optional<Projection> runMap;
    private final Optional<Projection> observedMap;
    private final Optional<Case> source;

    private record Track(Vector from, Vector displacement, double area) {}

    private DriftScorer(FrameReader reader, Optional<Projection> observedMap, Optional<Case> source) {
        this.reader = reader;
        this.observedMap = observedMap;
        this.source = source;
        times = reader.times();
        start = reader.start();
        runMap = reader.projection();
    }

    /** The run's case supplies the wind for the baseline. */
    public static DriftScore score(OutputFolder folder, List<Path> files, Optional<Case> source) {
        String driftFile = FilePattern.label(files);
        try (FrameReader reader = new FrameReader(folder)) {
            checkHasParticles(reader, folder);
            List<ObservedDrift> observed = files.stream()
                    .flatMap(file -> ObservedDrift.read(file).stream())
                    .sorted(Comparator.comparing(ObservedDrift::start))
                    .toList();
            if (!observed.stream()
                    .allMatch(window -> window.grid().matches(observed.get(0).grid()))) {
                throw new InputException(driftFile + " lie on different grids. Score each product on its own.");
            }
            Optional<Projection> observedMap =
                    observed.get(0).grid().surface() instanceof SourceGrid.Projected projected
                            ? Optional.of(projected.projection())
                            : Optional.empty();
            DriftScorer scorer = new DriftScorer(reader, observedMap, source);
            if (scorer.runMap.isPresent() != observedMap.isPresent()) {
                throw new InputException(driftFile
                        + " and the run cannot be laid over each other, as only one has a projection. Give both one.");
            }
            List<DriftScore.Window> windows =
                    observed.stream().filter(scorer::covers).map(scorer::window).toList();
            if (windows.isEmpty()) {
                throw new InputException(
                        "%s observes %s to %s, and the run covers none of its windows whole. Change time.start or time.duration."
                                .formatted(
                                        driftFile,
                                        Words.instant(observed.get(0).start()),
                                        Words.instant(observed.get(observed.size() - 1)
                                                .end())));
            }
            List<DriftScore.Match> matches = windows.stream()
                    .flatMap(window -> window.matches().stream())
                    .toList();
            if (matches.isEmpty()) {
                throw new InputException(
                        driftFile + " has no observation near any floe. Check that it covers the run's region.");
            }
            return new DriftScore(
                    windows,
                    observed.stream().filter(window -> !scorer.covers(window)).toList(),
                    source.map(given -> DriftScore.WindRule.fit(matches)));
        }
    }

    static void checkHasParticles(FrameReader reader, OutputFolder folder) {
        if (!reader.has(Variable.CELL_CONCENTRATION)) {
            throw new InputException(
                    folder.path() + " is a run with no drifting ice. Name one of dem, sph, pic or fd.");
        }
        reader.require("a score of drift", Variable.X, Variable.Y, Variable.AREA);
        if (reader.has(Variable.SHIFT_X)) {
            reader.require("following the ice", Variable.SHIFT_Y, Variable.ANGLE);
        }
    }

    private double secondsTo(Instant instant) {
        return Times.secondsBetween(start, instant);
    }

    private boolean covers(ObservedDrift drift) {
        return secondsTo(drift.start()) >= 0 && secondsTo(drift.end()) <= times[times.length - 1];
    }

    private DriftScore.Window window(ObservedDrift drift) {
        double from = secondsTo(drift.start());
        double to = secondsTo(drift.end());
        List<Track> tracks = tracks(from, to);
        STRtree index = new STRtree();
        tracks.forEach(track -> index.insert(
                new Envelope(
                        track.from().x(),
                        track.from().x(),
                        track.from().y(),
                        track.from().y()),
                track));
        SourceGrid grid = drift.grid();
        double radius = Math.max(
                grid.x()[1] - grid.x()[0],
                Math.sqrt(tracks.stream().mapToDouble(Track::area).average().orElse(0)));

        List<Vector> places = new ArrayList<>();
        List<DriftScore.Match> matches = new ArrayList<>();
        int[] nodes = IntStream.range(0, grid.nodes())
                .filter(node -> Double.isFinite(drift.alongX()[node] + drift.alongY()[node]))
                .toArray();
        for (int node : nodes) {
            Vector place = new Vector(grid.nodeX(node), grid.nodeY(node));
            meanDisplacement(index, place, radius).ifPresent(displacement -> {
                places.add(place);
                Vector observed = new Vector(drift.alongX()[node], drift.alongY()[node]);
                matches.add(new DriftScore.Match(
                        observed.times(1 / (to - from)), displacement.times(1 / (to - from)), Vector.ZERO));
            });
        }
        source.ifPresent(given -> {
            List<Vector> winds = meanWinds(given, places, from, to);
            IntStream.range(0, matches.size())
                    .forEach(match -> matches.set(
                            match,
                            new DriftScore.Match(
                                    matches.get(match).observed(),
                                    matches.get(match).modelled(),
                                    winds.get(match))));
        });
        return new DriftScore.Window(drift.start(), drift.end(), matches, nodes.length - matches.size());
    }

    private static Optional<Vector> meanDisplacement(STRtree index, Vector place, double radius) {
        List<?> found = index.query(new Extent(place.x(), place.y(), place.x(), place.y())
                .grown(radius)
                .envelope());
        List<Track> near = found.stream()
                .map(Track.class::cast)
                .filter(track -> track.from().minus(place).length() <= radius)
                .toList();
        double area = near.stream().mapToDouble(Track::area).sum();
        return near.stream()
                .map(track -> track.displacement().times(track.area() / area))
                .reduce(Vector::plus);
    }

    /** The displacements of the ice at each floe's centroid, if it exists throughout a window, in the observations' coordinates. */
    private List<Track> tracks(double from, double to) {
        SliceTimes frames = new SliceTimes(times);
        Map<Integer, IceFrame> read = new HashMap<>();
        List<IceFrame> around = DoubleStream.of(from, to)
                .boxed()
                .flatMap(time ->
                        Stream.of(frames.before(time), frames.before(time) + (frames.fraction(time) == 0 ? 0 : 1)))
                .map(index -> read.computeIfAbsent(index, key -> IceFrame.read(reader, key)))
                .toList();
        IceFrame first = around.get(0);
        IceFrame last = around.get(3);
        List<Track> tracks = new ArrayList<>();
        for (int floe : IntStream.range(0, last.count()).filter(last::exists).toArray()) {
            int[] ids = around.stream()
                    .mapToInt(frame -> last.ancestorIn(frame, floe))
                    .toArray();
            if (Arrays.stream(ids).allMatch(id -> id >= 0)) {
                boolean follows = first.hasShift(ids[0]);
                IntFunction<Vector> place = index -> around.get(index)
                        .toMap(
                                ids[index],
                                follows ? last.shift(floe) : around.get(index).shift(ids[index]));
                // Between frames, the ice is taken to move in a straight line.
                Vector start =
                        convert(place.apply(0).toward(place.apply(1), frames.fraction(from)), runMap, observedMap);
                Vector end = convert(place.apply(2).toward(place.apply(3), frames.fraction(to)), runMap, observedMap);
                tracks.add(new Track(start, end.minus(start), follows ? last.area(floe) : first.area(floe)));
            }
        }
        return tracks;
    }

    private static Vector convert(Vector point, Optional<Projection> from, Optional<Projection> to) {
        if (from.isEmpty() || to.isEmpty() || Double.isNaN(point.x())) {
            return point;
        }
        Projection.Point converted = to.get().toMap(from.get().toEarth(point.x(), point.y()));
        return new Vector(converted.x(), converted.y());
    }

    /** The time-mean wind at each place, along the observations' axes. */
    private List<Vector> meanWinds(Case given, List<Vector> places, double from, double to) {
        List<Vector> points = places.stream()
                .map(place -> convert(place, observedMap, runMap))
                .toList();
        FlowWindow wind = new FlowWindow(Flow.of(
                given.air().velocity(), new Sites(given.domain(), points), start, given.duration(), Flow.Gaps.REFUSED));
        double[] mean = new double[2 * points.size()];
        for (int sample = 0; sample < WIND_SAMPLES && !points.isEmpty(); sample++) {
            double time = from + (sample + 0.5) / WIND_SAMPLES * (to - from);
            double[] then = wind.at(time);
            Arrays.setAll(mean, value -> mean[value] + then[value] / WIND_SAMPLES);
        }
        return IntStream.range(0, points.size())
                .mapToObj(site -> {
                    Vector velocity = Vector.at(mean, site);
                    return convert(points.get(site).plus(velocity), runMap, observedMap)
                            .minus(convert(points.get(site), runMap, observedMap));
                })
                .toList();
    }
}
