package org.nilas.forcing;

/**
 * The air or the water. Its stress on the ice is density × drag × |Δu| Δu, turned counter-clockwise.
 *
 * @param velocity m/s
 * @param density kg/m³
 * @param turningAngle radians
 */
public record Fluid(VectorField velocity, double density, double drag, double turningAngle) {
    /** density × drag, kg/m³. */
    public double dragFactor() {
        return density * drag;
    }
}
