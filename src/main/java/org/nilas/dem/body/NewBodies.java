package org.nilas.dem.body;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Rows;

/** Makes the rows of new bodies, to be appended to the store. */
public record NewBodies(Bodies bodies) {
    /** Free floes with consecutive ids. None may shrink so far that the time step, chosen for the smallest, would fail it. */
    public Rows floes(List<Floe> floes, int firstId, double smallestArea) {
        Environment environment = bodies.context.environment();
        double density = bodies.context.parameters().density();
        return rows(floes, BodyKind.FREE, firstId)
                .put(bodies.mass, numbers(floes, floe -> density * floe.thickness() * floe.trueArea(environment)))
                .put(bodies.thickness, numbers(floes, Floe::thickness))
                .put(
                        bodies.minimumArea,
                        numbers(
                                floes,
                                floe -> Math.max(
                                        bodies.context.grows()
                                                ? 0
                                                : floe.outline().area() / 4,
                                        smallestArea / 2)));
    }

    /** Makes room for some outlines at once, since growing block by block would copy them many times. */
    public void reserveOutlines(List<Floe> floes, List<Obstacles.Piece> pieces) {
        LongSummaryStatistics rings = Stream.concat(
                        floes.parallelStream(), pieces.stream().map(Obstacles.Piece::shape))
                .<ConvexPolygon>mapMulti((floe, parts) -> floe.outline().parts().forEach(parts))
                .mapToLong(part -> bodies.context.roomFor(part) + 1)
                .summaryStatistics();
        bodies.outlines.parts.reserve(Ints.saturatedCast(rings.getCount()));
        bodies.outlines.rings.reserve(Ints.saturatedCast(rings.getSum()));
    }

    /** Sets the outlines of some rows, about their centroids, and what follows from them. */
    public Rows shape(Rows rows, List<Outline> outlines, BodyKind kind) {
        boolean free = kind == BodyKind.FREE;
        bodies.outlines.addTo(rows, outlines, free ? bodies.context::roomFor : ConvexPolygon::size);
        if (free) {
            rows.put(
                            bodies.firstArm,
                            vectors(outlines, outline -> outline.moments().firstArm()))
                    .put(
                            bodies.secondArm,
                            vectors(outlines, outline -> outline.moments().secondArm()));
        }
        return rows.put(
                        bodies.size,
                        numbers(outlines, outline -> free ? Math.sqrt(outline.area()) : Double.POSITIVE_INFINITY))
                .put(bodies.radius, numbers(outlines, Outline::radius));
    }

    /** Structures that are still to be placed. They take the first of the reserved ids. */
    public Rows tracked(List<Structure> structures) {
        List<Floe> shapes = structures.stream()
                .map(structure -> new Floe(structure.outline(), Vector.ZERO, 1, Vector.ZERO, 0))
                .toList();
        return rows(shapes, BodyKind.TRACKED, ParticleStore.RESERVED_IDS);
    }

    /** The pieces of land and wall. */
    public Rows still(List<Obstacles.Piece> pieces) {
        List<Floe> shapes = pieces.stream().map(Obstacles.Piece::shape).toList();
        return rows(shapes, BodyKind.STILL, Obstacles.FIRST_PIECE_ID)
                .put(bodies.obstacle, numbers(pieces, Obstacles.Piece::obstacle));
    }

    private Rows rows(List<Floe> shapes, BodyKind kind, int firstId) {
        Environment environment = bodies.context.environment();
        double[] infinite = numbers(shapes, shape -> Double.POSITIVE_INFINITY);
        Rows rows = new Rows(shapes.size())
                .put(
                        bodies.store.id,
                        IntStream.range(firstId, firstId + shapes.size())
                                .asDoubleStream()
                                .toArray())
                .put(bodies.store.present, numbers(shapes, shape -> 1))
                .put(bodies.kind, numbers(shapes, shape -> kind.ordinal()))
                .put(bodies.position, vectors(shapes, Floe::position))
                .put(
                        bodies.velocity,
                        vectors(shapes, shape -> shape.velocity().times(environment.scaleAt(shape.position()))))
                .put(bodies.heading, vectors(shapes, shape -> Vector.heading(0)))
                .put(bodies.spin, numbers(shapes, Floe::spin))
                .put(bodies.mass, infinite)
                .put(bodies.thickness, infinite);
        return shape(rows, shapes.stream().map(Floe::outline).toList(), kind);
    }

    private static <T> double[] numbers(List<T> items, ToDoubleFunction<T> value) {
        return items.parallelStream().mapToDouble(value).toArray();
    }

    private static <T> double[] vectors(List<T> shapes, Function<T, Vector> value) {
        double[] values = new double[2 * shapes.size()];
        IntStream.range(0, shapes.size()).parallel().forEach(index -> {
            Vector vector = value.apply(shapes.get(index));
            values[2 * index] = vector.x();
            values[2 * index + 1] = vector.y();
        });
        return values;
    }
}
