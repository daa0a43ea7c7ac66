package org.nilas.dem.contact;

import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.dem.neighbor.PartPairs;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * A kernel that finds two bodies apart notes how far they must travel before they can touch, and passes over their pair until
 * they have. That saves work and changes no bit, so the reference does without.
 */
public final class Clearances {
    /** The name of the array. */
    public static final String NAME = "safeTravel";

    private final Bodies bodies;
    private final NeighborList list;
    private final RealArray safeTravel;

    public Clearances(Bodies bodies, NeighborList list) {
        this.bodies = bodies;
        this.list = list;
        safeTravel = list.pairs.reals(
                Field.scalar(NAME, Element.REAL, "m", bodies.context.skin()).onlyOnDevice(), Use.SCRATCH);
    }

    /** Must follow each rebuild of the neighbour list. */
    public void clear() {
        safeTravel.clear();
    }

    /** A pair may be passed over for no more travel than its parts are apart, as JTS measures that. */
    public void compare(Audit.Output output) {
        double[] actual = safeTravel.read(0, list.count());
        output.compareExactly(NAME, tally -> {
            for (int row = 0; row < list.count(); row++) {
                Pair pair = list.at(row);
                double left = actual[row]
                        - bodies.travel.get(pair.first().slot())
                        - bodies.travel.get(pair.second().slot());
                for (int entry = list.partPairs.start(row);
                        !(left <= 0) && entry < list.partPairs.start(row + 1);
                        entry++) {
                    tally.require(pair.first().id(), distance(list.partPairs.at(entry)) >= left);
                }
            }
        });
    }

    private double distance(PartPairs.PartPair parts) {
        Vector offset = parts.first().offsetFrom(parts.second());
        ConvexPolygon own = bodies.outlines
                .part(parts.firstPart())
                .map(corner -> corner.rotate(parts.first().heading()).plus(offset));
        ConvexPolygon other = bodies.outlines
                .part(parts.secondPart())
                .map(corner -> corner.rotate(parts.second().heading()));
        return own.isEmpty() || other.isEmpty()
                ? Double.POSITIVE_INFINITY
                : own.toGeometry().distance(other.toGeometry());
    }
}
