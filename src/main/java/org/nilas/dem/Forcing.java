package org.nilas.dem;

import org.nilas.forcing.FlowWindow;

/** The slices of wind and current that lie around the model's time. */
record Forcing(FlowWindow wind, FlowWindow current) {
    boolean holds(double time) {
        return wind.holds(time) && current.holds(time);
    }

    Kick kick(double time, double length) {
        return new Kick(length, wind.fraction(time), current.fraction(time));
    }
}
