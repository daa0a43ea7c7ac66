package org.nilas.physics.thermo;

import java.util.Optional;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;

/**
 * The arrays of whatever carries a method's ice: floes, particles or cells. Its area is its mass over density and thickness.
 *
 * @param position on the map
 * @param mass kg; 0 once it has melted
 * @param present 1; or 0 once it has melted or left, and 2 where it is a copy of what another rank holds
 * @param ids the permanent id of what each slot holds; absent where that is the slot's own number
 */
public record Carriers(
        RealArray position, RealArray mass, RealArray thickness, IntArray present, Optional<IntArray> ids) {}
