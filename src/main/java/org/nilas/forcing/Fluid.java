package org.nilas.forcing;

/**
 * The air or the water. Its stress on the ice is density × drag × |Δu| Δu, where Δu is its velocity relative to the ice,
 * rotated counter-clockwise by the turning angle.
 *
 * @param velocity m/s
 * @param density kg/m³
 * @param drag the drag coefficient
 * @param turningAngle radians
 */
public record Fluid(VectorField velocity, double density, double drag, double turningAngle) {
    /** density × drag, kg/m³. */
    public double dragFactor() {
        return density * drag;
    }
}
