package org.nilas.dem;

import org.nilas.forcing.Forcing;

/**
 * One change of the velocities.
 *
 * @param time how long the forces act, s
 * @param windFraction the weight of the later slice of wind
 */
record Kick(double time, double windFraction, double currentFraction) {
    static Kick at(Forcing forcing, double time, double length) {
        return new Kick(length, forcing.wind().fraction(time), forcing.current().fraction(time));
    }
}
