package org.nilas.score;

import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.io.output.Scores;
import org.nilas.units.Words;

/** Formats each kind of score as a table, for both the terminal and the report. */
public final class ScoreTables {
    private ScoreTables() {}

    private static String fixed(String format, double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
    }

    private static List<List<String>> rows(List<String> names, Stream<List<String>> rows) {
        return Stream.concat(Stream.of(names), rows).toList();
    }

    /** {@code noRule} says why the wind rule is missing, if it is. */
    public static Scores.Table ofDrift(DriftScore score, String noRule) {
        Function<DriftScore.Match, Vector> rule =
                match -> score.windRule().map(fitted -> fitted.predict(match)).orElse(new Vector(Double.NaN, 0));
        BiFunction<List<DriftScore.Match>, Function<DriftScore.Match, Vector>, String> error =
                (matches, prediction) -> fixed("%.4f", DriftScore.vectorRmse(matches, prediction));
        BiFunction<Instant, Instant, String> span = (start, end) -> Words.instant(start) + " to " + Words.instant(end);
        List<DriftScore.Match> all = score.matches();
        Map<String, String> conclusions = new LinkedHashMap<>();
        conclusions.put(
                "Model",
                "vector RMSE " + error.apply(all, DriftScore.Match::modelled) + " m/s over " + Words.count(all.size())
                        + " vectors");
        conclusions.put(
                "Wind rule",
                score.windRule()
                        .map(fitted -> String.format(
                                Locale.ROOT,
                                "vector RMSE %s m/s, fitted as %.2f%% of the wind turned %.0f degrees to the right",
                                error.apply(all, rule),
                                100 * fitted.factor().length(),
                                fitted.degreesToTheRight()))
                        .orElse(noRule));
        conclusions.put("Observed", "RMS speed " + error.apply(all, match -> Vector.ZERO) + " m/s");
        return new Scores.Table(
                "Drift",
                rows(
                        List.of("Window, UTC", "Vectors", "Unmatched", "Model", "Wind rule"),
                        Stream.concat(
                                score.windows().stream()
                                        .map(window -> List.of(
                                                span.apply(window.start(), window.end()),
                                                Integer.toString(
                                                        window.matches().size()),
                                                Integer.toString(window.unmatched()),
                                                error.apply(window.matches(), DriftScore.Match::modelled),
                                                error.apply(window.matches(), rule))),
                                score.skipped().stream()
                                        .map(window ->
                                                List.of(span.apply(window.start(), window.end()), "outside the run")))),
                conclusions,
                List.of(),
                Map.of(),
                figures(Map.of(
                        "drift_rmse",
                        DriftScore.vectorRmse(all, DriftScore.Match::modelled),
                        "wind_rule_rmse",
                        DriftScore.vectorRmse(all, rule))));
    }

    /** {@code edges} adds the ice-edge error, which applies to concentration only. */
    public static Scores.Table ofMaps(List<MapScorer.Score> scores, boolean edges) {
        int columns = edges ? 6 : 5;
        return new Scores.Table(
                edges ? "Concentration" : "Thickness in m",
                rows(
                        List.of("Time, UTC", "", "Cells", "Bias", "Mean error", "Edge error, km2")
                                .subList(0, columns),
                        scores.stream()
                                .flatMap(score -> Stream.of(
                                                Map.entry("model", score.model()),
                                                Map.entry("persistence", score.persistence()))
                                        .map(row -> List.of(
                                                        Words.instant(score.time()),
                                                        row.getKey(),
                                                        Integer.toString(score.cells()),
                                                        fixed(
                                                                "%+.4f",
                                                                row.getValue().bias()),
                                                        fixed(
                                                                "%.4f",
                                                                row.getValue().absolute()),
                                                        Words.count(Math.round(
                                                                row.getValue().edge() / 1e6)))
                                                .subList(0, columns)))),
                Map.of(),
                List.of(),
                edges ? Map.of("ice-edge error, km²", lines(scores, errors -> errors.edge() / 1e6)) : Map.of(),
                figures(
                        edges
                                ? Map.of(
                                        "concentration_error",
                                        last(scores, MapScorer.Errors::absolute),
                                        "edge_error",
                                        last(scores, MapScorer.Errors::edge))
                                : Map.of("thickness_error", last(scores, MapScorer.Errors::absolute))));
    }

    /** The extent, from maps of concentration; or else the volume. */
    public static Scores.Table ofAmounts(List<MapScorer.Score> scores, boolean extent) {
        double unit = extent ? 1e6 : 1e9;
        Map<String, double[]> lines = lines(scores, errors -> errors.amount() / unit);
        lines.put(
                "observed",
                scores.stream()
                        .mapToDouble(score -> score.observedAmount() / unit)
                        .toArray());
        DoubleFunction<String> amount =
                value -> extent ? Words.count(Math.round(value / unit)) : Words.number(value / unit, 5);
        return new Scores.Table(
                extent ? "Extent in km2" : "Volume in km3",
                rows(
                        List.of("Time, UTC", "Model", "Persistence", "Observed"),
                        scores.stream()
                                .map(score -> List.of(
                                        Words.instant(score.time()),
                                        amount.apply(score.model().amount()),
                                        amount.apply(score.persistence().amount()),
                                        amount.apply(score.observedAmount())))),
                Map.of(),
                List.of(),
                Map.of(extent ? "extent, km²" : "volume, km³", lines),
                figures(Map.of(extent ? "extent" : "volume", last(scores, MapScorer.Errors::amount))));
    }

    private static double last(List<MapScorer.Score> scores, ToDoubleFunction<MapScorer.Errors> value) {
        return scores.isEmpty()
                ? Double.NaN
                : value.applyAsDouble(scores.get(scores.size() - 1).model());
    }

    /** Those that have a value, in the order of their names. */
    private static Map<String, Double> figures(Map<String, Double> all) {
        return new TreeMap<>(Maps.filterValues(all, Double::isFinite));
    }

    private static Map<String, double[]> lines(List<MapScorer.Score> scores, ToDoubleFunction<MapScorer.Errors> value) {
        Map<String, double[]> lines = new LinkedHashMap<>();
        lines.put("time", scores.stream().mapToDouble(MapScorer.Score::seconds).toArray());
        lines.put(
                "model",
                scores.stream().map(MapScorer.Score::model).mapToDouble(value).toArray());
        lines.put(
                "persistence",
                scores.stream()
                        .map(MapScorer.Score::persistence)
                        .mapToDouble(value)
                        .toArray());
        return lines;
    }

    public static Scores.Table ofBuoys(List<BuoyScorer.Score> scores, Projection map) {
        List<BuoyScorer.Score> scored =
                scores.stream().filter(score -> !score.fixes().isEmpty()).toList();
        BiFunction<BuoyScorer.Score, Function<BuoyScorer.Fix, LonLat>, double[]> track =
                (score, place) -> score.fixes().stream()
                        .map(fix -> BuoyScorer.onMap(map, place.apply(fix)))
                        .flatMapToDouble(point -> DoubleStream.of(point.x(), point.y()))
                        .toArray();
        double skill = scored.stream()
                .mapToDouble(BuoyScorer.Score::skill)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
        return new Scores.Table(
                "Buoys",
                rows(
                        List.of("Buoy", "Hours", "Travelled, km", "Apart at the end, km", "If still, km", "Skill"),
                        scores.stream().map(ScoreTables::buoyRow)),
                Map.of(
                        "Model",
                        "mean skill "
                                + fixed("%.2f", skill)
                                + " over " + scored.size() + " of " + scores.size() + " buoys"),
                scored.stream()
                        .map(score -> new Scores.Track(
                                score.name(),
                                track.apply(score, BuoyScorer.Fix::observed),
                                track.apply(score, BuoyScorer.Fix::modelled)))
                        .toList(),
                Map.of(),
                figures(Map.of("buoy_skill", skill)));
    }

    private static List<String> buoyRow(BuoyScorer.Score score) {
        if (score.fixes().isEmpty()) {
            return List.of(score.name(), score.reason());
        }
        BuoyScorer.Fix first = score.fixes().get(0);
        BuoyScorer.Fix last = score.fixes().get(score.fixes().size() - 1);
        return List.of(
                score.name(),
                fixed("%.1f", (last.time() - first.time()) / 3600),
                fixed("%.2f", score.travelled(score.fixes().size() - 1) / 1e3),
                fixed("%.2f", last.separation() / 1e3),
                fixed("%.2f", last.observed().distanceTo(first.observed()) / 1e3),
                fixed("%.2f", score.skill()));
    }
}
