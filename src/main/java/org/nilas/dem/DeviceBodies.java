package org.nilas.dem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.nilas.device.Bindings;
import org.nilas.device.Buffer;
import org.nilas.device.Device;
import org.nilas.device.Element;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/** The bodies' buffers on a device, bound under the names that kernels/dem gives them. */
final class DeviceBodies {
    private final Device device;
    private final Bindings bindings;
    private final List<Buffer> movable = new ArrayList<>();
    private final int partCount;
    private final int cornerCount;
    private final int mostCorners;

    private record Part(ConvexPolygon polygon, int room) {}

    DeviceBodies(Device device, Scene scene, Bindings bindings) {
        this.device = device;
        this.bindings = bindings;
        List<Body> bodies = IntStream.range(0, scene.bodies())
                .parallel()
                .mapToObj(scene::body)
                .toList();
        List<Part> parts = bodies.stream()
                .flatMap(body -> IntStream.range(0, body.parts.size())
                        .mapToObj(part -> new Part(body.parts.get(part), body.room(part))))
                .toList();
        partCount = parts.size();
        cornerCount = parts.stream().mapToInt(Part::room).sum();
        mostCorners = parts.stream().mapToInt(Part::room).max().orElseThrow();

        movable.add(integers("id", bodies, body -> body.id));
        movable.add(integers("owner", bodies, body -> body.owner));
        movable.add(integers("present", bodies, body -> 1));
        movable.add(spans("bodyParts", bodies, body -> body.parts.size(), body -> body.parts.size()));
        movable.add(vectors("position", Element.DOUBLE2, bodies, body -> body.position));
        movable.add(vectors("velocity", Element.DOUBLE2, bodies, body -> body.velocity));
        movable.add(vectors("heading", Element.REAL2, bodies, body -> body.heading));
        movable.add(vectors("shift", Element.REAL2, bodies, body -> body.shift));
        movable.add(vectors("firstArm", Element.REAL2, bodies, body -> body.firstArm));
        movable.add(vectors("secondArm", Element.REAL2, bodies, body -> body.secondArm));
        movable.add(numbers("angle", Element.DOUBLE, bodies, body -> body.angle));
        movable.add(numbers("spin", Element.DOUBLE, bodies, body -> body.spin));
        movable.add(numbers("mass", Element.DOUBLE, bodies, body -> body.mass));
        movable.add(numbers("size", Element.REAL, bodies, body -> body.size));
        movable.add(numbers("thickness", Element.REAL, bodies, body -> body.thickness));
        movable.add(numbers("radius", Element.REAL, bodies, body -> body.radius));
        movable.add(numbers("leastArea", Element.REAL, bodies, body -> body.leastArea));

        spans("partSpan", parts, Part::room, part -> part.polygon().size());
        integers("partRoom", parts, Part::room);
        bind("corners", Element.REAL2, cornerCount).write(corners(parts));
    }

    /** The buffers that have one element a body, and so move when the floes are sorted. */
    List<Buffer> movable() {
        return movable;
    }

    int partCount() {
        return partCount;
    }

    int cornerCount() {
        return cornerCount;
    }

    /** The most corners that any part has room for. */
    int mostCorners() {
        return mostCorners;
    }

    /** The parts of the body in a slot, from copies of the buffers. */
    static List<ConvexPolygon> partsIn(int slot, int[] bodyParts, int[] partSpan, double[] corners) {
        return IntStream.range(bodyParts[2 * slot], bodyParts[2 * slot] + bodyParts[2 * slot + 1])
                .mapToObj(part -> ConvexPolygon.of(corners, partSpan[2 * part], partSpan[2 * part + 1]))
                .toList();
    }

    private double[] corners(List<Part> parts) {
        double[] values = new double[2 * cornerCount];
        int start = 0;
        for (Part part : parts) {
            for (int index = 0; index < part.polygon().size(); index++) {
                values[2 * (start + index)] = part.polygon().corner(index).x();
                values[2 * (start + index) + 1] = part.polygon().corner(index).y();
            }
            start += part.room();
        }
        return values;
    }

    private Buffer bind(String name, Element element, int length) {
        return bindings.allocate(name, device, element, length);
    }

    private <T> Buffer integers(String name, List<T> items, ToIntFunction<T> value) {
        return bind(name, Element.INT, items.size())
                .write(items.stream().mapToInt(value).toArray());
    }

    private <T> Buffer numbers(String name, Element element, List<T> items, ToDoubleFunction<T> value) {
        return bind(name, element, items.size())
                .write(items.stream().mapToDouble(value).toArray());
    }

    private <T> Buffer vectors(String name, Element element, List<T> items, Function<T, Vector> value) {
        double[] values = new double[2 * items.size()];
        for (int index = 0; index < items.size(); index++) {
            values[2 * index] = value.apply(items.get(index)).x();
            values[2 * index + 1] = value.apply(items.get(index)).y();
        }
        return bind(name, element, items.size()).write(values);
    }

    /** For each item, where its run starts in another buffer, and how much of the run's room it uses. */
    private <T> Buffer spans(String name, List<T> items, ToIntFunction<T> room, ToIntFunction<T> used) {
        int[] values = new int[2 * items.size()];
        int start = 0;
        for (int index = 0; index < items.size(); index++) {
            values[2 * index] = start;
            values[2 * index + 1] = used.applyAsInt(items.get(index));
            start += room.applyAsInt(items.get(index));
        }
        return bind(name, Element.INT2, items.size()).write(values);
    }
}
