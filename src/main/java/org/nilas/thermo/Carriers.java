package org.nilas.thermo;

import java.util.Optional;
import org.nilas.twin.Integers;
import org.nilas.twin.Numbers;

/**
 * The arrays of whatever carries a method's ice: floes, particles or cells. Its area is its mass over density and thickness.
 *
 * @param position on the map
 * @param mass kg; 0 once it has melted
 * @param present 1; or 0 once it has melted or left, and 2 where it is a copy of what another rank holds
 * @param ids the permanent id of what each slot holds; absent where that is the slot's own number
 */
public record Carriers(Numbers position, Numbers mass, Numbers thickness, Integers present, Optional<Integers> ids) {}
