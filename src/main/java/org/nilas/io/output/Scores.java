package org.nilas.io.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The content of scores.json: the latest score of each kind, as it was printed.
 *
 * @param tables by kind
 */
public record Scores(int format, Map<String, Sheet> tables) {
    public static final Scores NONE = new Scores(OutputFolder.FORMAT, Map.of());

    /**
     * One table.
     *
     * @param rows the first holds the names of the columns
     * @param conclusions by label
     */
    public record Sheet(String title, List<List<String>> rows, Map<String, String> conclusions, List<Track> tracks) {}

    /** A buoy's way and the model's from the same start, as x and y in turn on the domain's map. */
    public record Track(String name, double[] observed, double[] modelled) {}

    /** With one more, which replaces any of its kind. */
    public Scores with(String kind, Sheet sheet) {
        Map<String, Sheet> all = new LinkedHashMap<>(tables);
        all.put(kind, sheet);
        return new Scores(format, all);
    }
}
