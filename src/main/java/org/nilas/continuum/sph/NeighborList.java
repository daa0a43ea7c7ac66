package org.nilas.continuum.sph;

import java.util.Arrays;
import org.nilas.geometry.Vector;

/** The neighbours of one particle, with the kernel gradient of each pair. It stays fixed through the substeps of a step. */
final class NeighborList {
    private static final int GROWTH = 8;

    private int size;
    private int[] slots = {};
    private byte[] mirrors = {};
    private double[] gradients = {};

    /**
     * Another particle, or an image of any particle.
     *
     * @param gradient ∇W, 1/m³ on the map
     */
    record Neighbor(int slot, Mirror mirror, Vector gradient) {}

    int size() {
        return size;
    }

    Neighbor get(int index) {
        return new Neighbor(slots[index], Mirror.of(mirrors[index]), Vector.at(gradients, index));
    }

    void clear() {
        size = 0;
    }

    /** A neighbour without a gradient, such as the particle itself, adds nothing to a strain or a force and is left out. */
    void add(int slot, Mirror mirror, Vector gradient) {
        if (gradient.x() == 0 && gradient.y() == 0) {
            return;
        }
        if (size == slots.length) {
            slots = Arrays.copyOf(slots, size + GROWTH);
            mirrors = Arrays.copyOf(mirrors, size + GROWTH);
            gradients = Arrays.copyOf(gradients, 2 * (size + GROWTH));
        }
        slots[size] = slot;
        mirrors[size] = mirror.code;
        gradients[2 * size] = gradient.x();
        gradients[2 * size + 1] = gradient.y();
        size++;
    }
}
