package org.nilas.dem.body;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.RowList;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * The outlines of the bodies. A body has a list of convex parts, and a part has a list of corners, in the body's axes about its
 * centroid. A part's ring is closed by a copy of its first corner, and a floe's list has room for the corners that ridging adds.
 */
public final class Outlines {
    public static final int SPARE_CORNERS = 2;
    public static final int MOST_CORNERS = Outline.MOST_CONVEX_CORNERS + SPARE_CORNERS;

    public final RowList parts;
    public final RowList rings;
    public final IntArray cornerCount;
    public final RealArray corners;

    Outlines(ParticleStore store, double typicalSize) {
        parts = store.list("bodyParts");
        cornerCount = parts.integers(Field.integer("cornerCount"), Use.SAVED);
        rings = parts.list("partCorners");
        corners = rings.reals(Field.vector("corners", Element.REAL, "m", typicalSize), Use.SAVED);
    }

    public ConvexPolygon part(int part) {
        return ConvexPolygon.of(corners.view(), rings.first(part), cornerCount.get(part));
    }

    /** The most corners that a part may come to have. */
    public int room(int part) {
        return rings.end(part) - rings.first(part) - 1;
    }

    public void setPart(int part, ConvexPolygon polygon) {
        cornerCount.set(part, polygon.size());
        for (int index = 0; index <= polygon.size() && !polygon.isEmpty(); index++) {
            corners.set(rings.first(part) + index, polygon.corner(index % polygon.size()));
        }
    }

    /** The outlines in the saved rows of some bodies, without their empty parts. */
    public List<Outline> of(Rows bodies) {
        Rows partRows = bodies.list(parts.name());
        return of(
                bodies.get(parts.name()),
                partRows.get(rings.name()),
                partRows.get(cornerCount),
                partRows.list(rings.name()).get(corners));
    }

    /** The same for some bodies of the store. */
    public List<Outline> of(Selection bodies) {
        Selection partRows = bodies.members(parts);
        return of(
                bodies.lengths(parts),
                partRows.lengths(rings),
                partRows.get(cornerCount),
                partRows.members(rings).get(corners));
    }

    /** Each outline is made anew when it is asked for, so that few are objects at a time. */
    private static List<Outline> of(double[] partCounts, double[] ringLengths, double[] cornerCounts, double[] values) {
        int[] firstPart = Rows.starts(partCounts);
        int[] firstCorner = Rows.starts(ringLengths);
        return new AbstractList<>() {
            @Override
            public int size() {
                return partCounts.length;
            }

            @Override
            public Outline get(int body) {
                List<ConvexPolygon> own = new ArrayList<>(1);
                for (int part = firstPart[body]; part < firstPart[body + 1]; part++) {
                    ConvexPolygon polygon = ConvexPolygon.of(values, firstCorner[part], (int) cornerCounts[part]);
                    if (!polygon.isEmpty()) {
                        own.add(polygon);
                    }
                }
                return new Outline(own);
            }
        };
    }

    /** Gives the rows of some new bodies their outlines, with room for some number of corners in each part. */
    void addTo(Rows bodies, List<Outline> outlines, ToIntFunction<ConvexPolygon> room) {
        List<ConvexPolygon> all =
                outlines.stream().flatMap(outline -> outline.parts().stream()).toList();
        double[] lengths =
                all.stream().mapToDouble(part -> room.applyAsInt(part) + 1).toArray();
        int[] starts = Rows.starts(lengths);
        double[] values = new double[2 * starts[all.size()]];
        IntStream.range(0, all.size()).parallel().forEach(part -> {
            ConvexPolygon polygon = all.get(part);
            for (int index = 0; index <= polygon.size(); index++) {
                values[2 * (starts[part] + index)] =
                        polygon.corner(index % polygon.size()).x();
                values[2 * (starts[part] + index) + 1] =
                        polygon.corner(index % polygon.size()).y();
            }
        });
        Rows partRows = new Rows(all.size())
                .put(cornerCount, all.stream().mapToDouble(ConvexPolygon::size).toArray())
                .putList(rings.name(), lengths, new Rows(starts[all.size()]).put(corners, values));
        bodies.putList(
                parts.name(),
                outlines.stream().mapToDouble(outline -> outline.parts().size()).toArray(),
                partRows);
    }
}
