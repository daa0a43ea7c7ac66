package org.nilas.forcing;

import java.util.Map;
import java.util.TreeMap;

/** The slices of wind, current and sea-surface slope that lie around a model's time. The last two share their times. */
public record Forcing(FlowWindow wind, FlowWindow current, FlowWindow slope) {
    /** Each window by the name of its buffers in the kernels, which end in Before and After. */
    public Map<String, FlowWindow> byName() {
        return new TreeMap<>(Map.of("wind", wind, "current", current, "slope", slope));
    }

    public boolean holds(double time) {
        return wind.holds(time) && current.holds(time);
    }
}
