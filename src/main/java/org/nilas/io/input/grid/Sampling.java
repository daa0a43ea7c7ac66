package org.nilas.io.input.grid;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.nilas.geo.Period;
import org.nilas.io.input.AreaBasis;

/**
 * What a variable's values stand for, in time and in area.
 *
 * @param periods of each slice; empty if the file gives none
 * @param issued when the forecast of each slice began; empty if the file does not say
 * @param over the area over which a thickness is a mean, if the file says
 */
public record Sampling(Statistic statistic, List<Period> periods, List<Instant> issued, Optional<AreaBasis> over) {
    static final Sampling POINTS = new Sampling(Statistic.POINT, List.of(), List.of(), Optional.empty());

    /** How a value was made from those of its period. */
    public enum Statistic {
        POINT,
        MEAN,
        /** A mean whose period ends at its time, as ECMWF's do. */
        MEAN_BEFORE,
        SUM
    }
}
