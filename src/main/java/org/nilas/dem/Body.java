package org.nilas.dem;

import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.Disc;

/** A floe, or a fixed piece of land or wall. Twin, with units: kernels/dem/bodies.cl. */
final class Body implements Disc {
    private static final int SPARE_CORNERS = 2;
    static final int MOST_CORNERS = Outline.MOST_CONVEX_CORNERS + SPARE_CORNERS;

    final int id;
    final int owner;
    final boolean fixed;
    final double leastArea;

    /** The parts that it started with. */
    private final List<ConvexPolygon> firstParts;

    boolean present = true;
    double mass;
    Vector position;
    double angle;
    Vector heading = new Vector(1, 0);
    Vector velocity = Vector.ZERO;
    double spin;
    double size;
    double thickness = Double.POSITIVE_INFINITY;
    double radius;
    Vector shift = Vector.ZERO;

    /** In its own axes, about its centroid. Ridging may leave some empty. */
    List<ConvexPolygon> parts;

    /** Four equal weights at ± these arms stand for the floe's area in its inertia and drag. */
    Vector firstArm = Vector.ZERO;

    Vector secondArm = Vector.ZERO;

    /** A bound on how far any of its points has moved since the pairs were listed, m. */
    double travel;

    /** Its pairs with bodies of higher id, in id order. */
    List<Pair> owned = List.of();

    /** The pairs that floes of lower id own with it, in id order. */
    List<Pair> incoming = List.of();

    Body(int id, Floe floe, double mass, double scale, double leastArea) {
        this.id = id;
        this.mass = mass;
        this.leastArea = leastArea;
        owner = id;
        fixed = false;
        position = floe.position();
        velocity = floe.velocity().times(scale);
        spin = floe.spin();
        size = Math.sqrt(floe.outline().area());
        thickness = floe.thickness();
        radius = floe.outline().radius();
        parts = floe.outline().parts();
        firstParts = parts;
        Moments moments = floe.outline().moments();
        firstArm = moments.firstArm();
        secondArm = moments.secondArm();
    }

    Body(int id, Obstacles.Piece piece) {
        this.id = id;
        owner = piece.owner();
        fixed = true;
        mass = Double.POSITIVE_INFINITY;
        leastArea = 0;
        Vector centroid = piece.outline().centroid();
        ConvexPolygon outline = piece.outline().map(corner -> corner.minus(centroid));
        position = centroid;
        size = piece.size();
        radius = outline.radius();
        parts = List.of(outline);
        firstParts = parts;
    }

    @Override
    public Vector position() {
        return position;
    }

    @Override
    public double radius() {
        return radius;
    }

    /** The most corners that a part may come to have. */
    int room(int part) {
        return firstParts.get(part).size() + (fixed ? 0 : SPARE_CORNERS);
    }

    Outline outline() {
        return new Outline(parts.stream().filter(part -> !part.isEmpty()).toList());
    }

    /** The squared radius of gyration, m². */
    double gyration() {
        return gyration(firstArm, secondArm);
    }

    static double gyration(Vector firstArm, Vector secondArm) {
        return (firstArm.dot(firstArm) + secondArm.dot(secondArm)) / 2;
    }
}
