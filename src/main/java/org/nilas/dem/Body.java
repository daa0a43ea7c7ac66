package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.Disc;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/** A floe, or a fixed piece of land or wall. Twin, with units: kernels/dem/bodies.cl. */
final class Body implements Disc {
    static final int SPARE_CORNERS = 2;
    static final int MOST_CORNERS = Outline.MOST_CONVEX_CORNERS + SPARE_CORNERS;

    final boolean fixed;

    /** The most corners that each part may come to have. */
    final int[] rooms;

    /** Its number on this rank, and that of the whole body that it is a piece of. */
    int id;

    int owner;

    /** Whether another rank moves it. */
    boolean ghost;

    double leastArea;
    boolean present = true;
    double mass = Double.POSITIVE_INFINITY;
    Vector position = Vector.ZERO;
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

    /** At rest at the origin, until its caller says more. */
    Body(boolean fixed, List<ConvexPolygon> parts, int[] rooms) {
        this.fixed = fixed;
        this.parts = parts;
        this.rooms = rooms;
    }

    Body(Floe floe, double mass, double scale, double leastArea) {
        this(
                false,
                floe.outline().parts(),
                floe.outline().parts().stream()
                        .mapToInt(part -> part.size() + SPARE_CORNERS)
                        .toArray());
        this.mass = mass;
        this.leastArea = leastArea;
        position = floe.position();
        velocity = floe.velocity().times(scale);
        spin = floe.spin();
        size = Math.sqrt(floe.outline().area());
        thickness = floe.thickness();
        radius = floe.outline().radius();
        Moments moments = floe.outline().moments();
        firstArm = moments.firstArm();
        secondArm = moments.secondArm();
    }

    /** One of the fixed pieces, which follow some floes. */
    Body(int floes, int index, Obstacles.Piece piece) {
        this(true, List.of(), new int[] {piece.outline().size()});
        id = floes + index;
        owner = piece.owner() < 0 ? piece.owner() : floes + piece.owner();
        Vector centroid = piece.outline().centroid();
        parts = List.of(piece.outline().map(corner -> corner.minus(centroid)));
        position = centroid;
        size = piece.size();
        radius = parts.get(0).radius();
    }

    /** Gives a floe its number on this rank. */
    void number(int number) {
        id = number;
        owner = number;
    }

    /** What the kernels' {@code present} holds for it. */
    int presence() {
        return !present ? 0 : ghost ? DeviceBodies.GHOST : 1;
    }

    /** A floe's state, without its number or its pairs. */
    void pack(Packer out) {
        out.addList(parts, (part, into) -> into.addList(part.corners(), (corner, ring) -> ring.add(corner)))
                .addArray(Arrays.stream(rooms).asDoubleStream().toArray())
                .add(position, velocity, heading, shift, firstArm, secondArm)
                .add(angle, spin, mass, size, thickness, radius, leastArea, present ? 1 : 0);
    }

    static Body unpack(Unpacker in) {
        Body floe = new Body(
                false,
                in.list(part -> ConvexPolygon.of(part.list(Unpacker::vector))),
                Arrays.stream(in.array()).mapToInt(room -> (int) room).toArray());
        floe.position = in.vector();
        floe.velocity = in.vector();
        floe.heading = in.vector();
        floe.shift = in.vector();
        floe.firstArm = in.vector();
        floe.secondArm = in.vector();
        floe.angle = in.number();
        floe.spin = in.number();
        floe.mass = in.number();
        floe.size = in.number();
        floe.thickness = in.number();
        floe.radius = in.number();
        floe.leastArea = in.number();
        floe.present = in.number() != 0;
        return floe;
    }

    @Override
    public Vector position() {
        return position;
    }

    @Override
    public double radius() {
        return radius;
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
