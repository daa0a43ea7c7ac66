package org.nilas.dem;

/**
 * One change of the velocities.
 *
 * @param time how long the forces act, s
 * @param windFraction the weight of the later slice of wind
 */
record Kick(double time, double windFraction, double currentFraction) {}
