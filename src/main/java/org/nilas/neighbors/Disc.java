package org.nilas.neighbors;

import org.nilas.geometry.Vector;

/** Something that the neighbour search sees as its bounding circle. */
public interface Disc {
    Vector position();

    double radius();
}
