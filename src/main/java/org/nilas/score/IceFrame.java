package org.nilas.score;

import java.util.List;
import org.nilas.geometry.Vector;
import org.nilas.io.output.FrameReader;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/**
 * A frame in which points of the ice can be followed. A floe's centroid jumps when its outline changes, but its own axes stay fixed in
 * the ice, and its pieces keep them. So a point has the same coordinates in those axes in every frame.
 */
record IceFrame(Snapshot frame) {
    private static final List<Variable> NEEDED = List.of(
            Variable.X, Variable.Y, Variable.AREA, Variable.ANGLE, Variable.SHIFT_X, Variable.SHIFT_Y, Variable.PARENT);

    static IceFrame read(FrameReader reader, int index) {
        return new IceFrame(
                reader.snapshot(index, NEEDED.stream().filter(reader::has).toList()));
    }

    int count() {
        return frame.get(Variable.X).length;
    }

    boolean exists(int id) {
        return id >= 0 && id < count() && !Double.isNaN(frame.get(Variable.X)[id]);
    }

    double area(int id) {
        return frame.get(Variable.AREA)[id];
    }

    /** Whether it says where each centroid lies in the ice, which a frame of release 0.1.0 does not. */
    boolean hasShift(int id) {
        return frame.has(Variable.SHIFT_X) && !Double.isNaN(frame.get(Variable.SHIFT_X)[id]);
    }

    /** A floe's centroid in its own axes. */
    Vector shift(int id) {
        return hasShift(id)
                ? new Vector(frame.get(Variable.SHIFT_X)[id], frame.get(Variable.SHIFT_Y)[id])
                : Vector.ZERO;
    }

    private Vector heading(int id) {
        return Vector.heading(frame.has(Variable.ANGLE) ? frame.get(Variable.ANGLE)[id] : 0);
    }

    /** From a floe's own axes to the map. */
    Vector toMap(int id, Vector point) {
        return frame.position(id).plus(point.minus(shift(id)).rotate(heading(id)));
    }

    Vector toOwnAxes(int id, Vector place) {
        return place.minus(frame.position(id)).unrotate(heading(id)).plus(shift(id));
    }

    /** The floe of an earlier frame that held one of this frame's, or −1 if its ice was not there yet. */
    int ancestorIn(IceFrame earlier, int id) {
        int floe = id;
        while (exists(floe) && !earlier.exists(floe)) {
            floe = frame.has(Variable.PARENT) ? (int) frame.get(Variable.PARENT)[floe] : -1;
        }
        return earlier.exists(floe) ? floe : -1;
    }
}
