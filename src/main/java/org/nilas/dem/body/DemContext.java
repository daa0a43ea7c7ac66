package org.nilas.dem.body;

import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;

/**
 * What is the same for all floes on all ranks: the forcing, the material, and the scales of the pack.
 *
 * @param typicalSize the root of the mean floe area, m
 * @param typicalThickness m
 * @param speed how fast floes may be expected to move, m/s
 * @param limits empty if only ridging changes the floes
 * @param limitedStep the time step, s, if it is so long that the stiffest contacts must be limited
 */
public record DemContext(
        Environment environment,
        DemParameters parameters,
        double typicalSize,
        double typicalThickness,
        double speed,
        Optional<FloeLimits> limits,
        OptionalDouble limitedStep) {
    /** Pairs are listed while they are this far apart, as a share of the typical size. */
    public static final double SKIN = 0.1;

    /** A strain, and a speed in m/s, that are as good as none. They set the natural scales of the fields. */
    public static final double SMALL_STRAIN = 1e-3;

    static final double SMALL_SPEED = 1e-3;

    /** A speed that no ice reaches unless the numbers have gone wrong, m/s. */
    private static final double ABSURD_SPEED = 50;

    public DemContext limitedTo(double step) {
        return new DemContext(
                environment, parameters, typicalSize, typicalThickness, speed, limits, OptionalDouble.of(step));
    }

    public Domain domain() {
        return environment.domain();
    }

    /** Whether leads freeze onto the floes. */
    public boolean grows() {
        return limits.filter(FloeLimits::growing).isPresent();
    }

    /** The corners that a floe's part is given room for. */
    int roomFor(ConvexPolygon part) {
        int room = part.size() + Outlines.SPARE_CORNERS;
        return limits.map(given -> Math.min(Math.max(room, FloeLimits.CORNERS), given.mostCorners()))
                .orElse(room);
    }

    /** m. */
    public double skin() {
        return SKIN * typicalSize;
    }

    /** How far any point may move before the neighbour list is rebuilt, m. The shortfall from half the skin covers rounding. */
    public double longestTravel() {
        return 0.49 * skin();
    }

    public double speedLimit() {
        return Math.max(ABSURD_SPEED, 10 * speed);
    }

    /** m. */
    public double smallDepth() {
        return SMALL_STRAIN * typicalSize;
    }

    /** A force that is as good as none, N. That of a bond is a small difference of large lengths, and carries their rounding. */
    public double smallForce() {
        double stress = parameters.bonds().isPresent()
                ? parameters.youngsModulus()
                : parameters.stiffness() * typicalSize / 100;
        return stress * smallDepth() * typicalThickness;
    }
}
