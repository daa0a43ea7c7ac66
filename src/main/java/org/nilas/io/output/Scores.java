package org.nilas.io.output;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The content of scores.json: the latest score of each kind, as it was printed.
 *
 * @param tables by kind
 */
public record Scores(int format, Map<String, Table> tables) {
    public static final Scores NONE = new Scores(OutputFolder.FORMAT, Map.of());

    /**
     * One table.
     *
     * @param rows the first holds the names of the columns
     * @param conclusions by label
     * @param plots by title, the columns of each: "time", s, and then its lines. A file of release 0.1.0 has none
     * @param figures its main numbers by name, in SI units. A file of release 0.1.0 has none
     */
    public record Table(
            String title,
            List<List<String>> rows,
            Map<String, String> conclusions,
            List<Track> tracks,
            @JsonSetter(nulls = Nulls.AS_EMPTY) Map<String, Map<String, double[]>> plots,
            @JsonSetter(nulls = Nulls.AS_EMPTY) Map<String, Double> figures) {}

    /** A buoy's observed and modelled tracks from the same start, as interleaved x and y in map coordinates. */
    public record Track(String name, double[] observed, double[] modelled) {}

    /** A copy with the table of one kind added or replaced. */
    public Scores with(String kind, Table scoreTable) {
        Map<String, Table> all = new LinkedHashMap<>(tables);
        all.put(kind, scoreTable);
        return new Scores(format, all);
    }
}
