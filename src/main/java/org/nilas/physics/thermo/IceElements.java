package org.nilas.physics.thermo;

import org.nilas.compute.KernelModule;
import org.nilas.compute.RealArray;
import org.nilas.particles.ParticleStore;

/**
 * The floes, particles or cells that hold a method's ice. The arrays are indexed by the store's slots. An element's area is its
 * mass over its density and thickness.
 *
 * @param position on the map, m
 * @param mass kg; 0 once it has melted
 * @param thickness of the ice itself, m
 */
public record IceElements(ParticleStore store, RealArray position, RealArray mass, RealArray thickness) {
    /** Gives a module's kernels the arrays as icePosition, iceMass, iceThickness and icePresent. */
    public KernelModule bindTo(KernelModule module) {
        return module.bind("icePosition", position)
                .bind("iceMass", mass)
                .bind("iceThickness", thickness)
                .bind("icePresent", store.present);
    }
}
