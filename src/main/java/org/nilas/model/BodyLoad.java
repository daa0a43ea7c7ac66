package org.nilas.model;

import org.nilas.geometry.Vector;

/**
 * What the ice did to a ship or a platform over some time, and where that then was.
 *
 * @param force the true mean, along the domain's axes, N
 * @param torque the mean about the centroid, counter-clockwise, N m
 * @param peakForce the greatest magnitude in any step, N
 * @param angle counter-clockwise from the outline as the case gives it
 */
public record BodyLoad(String name, Vector force, double torque, double peakForce, Vector position, double angle) {}
