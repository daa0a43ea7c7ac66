package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/** The bodies' buffers on a device, bound under the names that kernels/dem gives them. */
final class DeviceBodies {
    /** What {@code present} holds for a floe that another rank moves. */
    static final int GHOST = 2;

    private static final List<Property<Vector>> VECTORS = List.of(
            new Property<>("position", Element.DOUBLE2, body -> body.position, (body, value) -> body.position = value),
            new Property<>("velocity", Element.DOUBLE2, body -> body.velocity, (body, value) -> body.velocity = value),
            new Property<>("heading", Element.REAL2, body -> body.heading, (body, value) -> body.heading = value),
            new Property<>("shift", Element.REAL2, body -> body.shift, (body, value) -> body.shift = value),
            new Property<>("firstArm", Element.REAL2, body -> body.firstArm, (body, value) -> body.firstArm = value),
            new Property<>(
                    "secondArm", Element.REAL2, body -> body.secondArm, (body, value) -> body.secondArm = value));

    private static final List<Property<Double>> NUMBERS = List.of(
            new Property<>("angle", Element.DOUBLE, body -> body.angle, (body, value) -> body.angle = value),
            new Property<>("spin", Element.DOUBLE, body -> body.spin, (body, value) -> body.spin = value),
            new Property<>("mass", Element.DOUBLE, body -> body.mass, (body, value) -> body.mass = value),
            new Property<>("size", Element.REAL, body -> body.size, (body, value) -> body.size = value),
            new Property<>("thickness", Element.REAL, body -> body.thickness, (body, value) -> body.thickness = value),
            new Property<>("radius", Element.REAL, body -> body.radius, (body, value) -> body.radius = value),
            new Property<>("leastArea", Element.REAL, body -> body.leastArea, (body, value) -> body.leastArea = value));

    private final Device device;
    private final Bindings bindings;
    private final List<Buffer> movable = new ArrayList<>();
    private final int count;
    private final int partCount;
    private final int cornerCount;

    private record Property<T>(String name, Element element, Function<Body, T> getter, BiConsumer<Body, T> setter) {}

    private record Part(ConvexPolygon polygon, int room) {
        /** A copy of the first corner follows the last, so that each edge is two corners side by side. */
        int stride() {
            return Math.max(room, 1) + 1;
        }
    }

    /** Writes the bodies over whatever the buffers held. */
    DeviceBodies(Device device, List<Body> bodies, Bindings bindings) {
        this.device = device;
        this.bindings = bindings;
        List<Part> parts = bodies.stream()
                .flatMap(body -> IntStream.range(0, body.parts.size())
                        .mapToObj(part -> new Part(body.parts.get(part), body.rooms[part])))
                .toList();
        count = bodies.size();
        partCount = parts.size();
        cornerCount = parts.stream().mapToInt(Part::stride).sum();
        movable.add(integers("id", bodies, body -> body.id));
        movable.add(integers("owner", bodies, body -> body.owner));
        movable.add(integers("present", bodies, Body::presence));
        movable.add(spans("bodyParts", bodies, body -> body.parts.size(), body -> body.parts.size()));
        VECTORS.forEach(property -> movable.add(bind(property.name(), property.element(), count)
                .write(IntStream.range(0, 2 * count)
                        .mapToDouble(index ->
                                property.getter().apply(bodies.get(index / 2)).along(index % 2))
                        .toArray())));
        NUMBERS.forEach(property -> movable.add(bind(property.name(), property.element(), count)
                .write(bodies.stream().mapToDouble(property.getter()::apply).toArray())));
        spans("partSpan", parts, Part::stride, part -> part.polygon().size());
        integers("partRoom", parts, Part::room);
        bind("corners", Element.REAL2, cornerCount).write(corners(parts));
    }

    /** The buffers that have one element a body, and so move when the floes are sorted. */
    List<Buffer> movable() {
        return movable;
    }

    /** Floes and fixed pieces together. */
    int count() {
        return count;
    }

    /** By slot, the parts of its body, from copies of the buffers. */
    IntFunction<List<ConvexPolygon>> readParts() {
        int[] bodyParts = bindings.buffer("bodyParts").readInts(0, count);
        int[] partSpan = bindings.buffer("partSpan").readInts(0, partCount);
        double[] corners = bindings.buffer("corners").readDoubles(0, cornerCount);
        return slot -> IntStream.range(bodyParts[2 * slot], bodyParts[2 * slot] + bodyParts[2 * slot + 1])
                .mapToObj(part -> ConvexPolygon.of(corners, partSpan[2 * part], partSpan[2 * part + 1]))
                .toList();
    }

    /** By slot, a new body that is as the device has it, from copies of the buffers. The first slots hold floes. */
    IntFunction<Body> read(int floes) {
        IntFunction<List<ConvexPolygon>> parts = readParts();
        List<int[]> whole = Stream.of("id", "owner", "present", "bodyParts")
                .map(name -> bindings.buffer(name).readInts(0, count))
                .toList();
        int[] rooms = bindings.buffer("partRoom").readInts(0, partCount);
        List<double[]> vectors = VECTORS.stream()
                .map(property -> bindings.buffer(property.name()).readDoubles(0, count))
                .toList();
        List<double[]> numbers = NUMBERS.stream()
                .map(property -> bindings.buffer(property.name()).readDoubles(0, count))
                .toList();
        return slot -> {
            int firstPart = whole.get(3)[2 * slot];
            Body body = new Body(
                    slot >= floes,
                    parts.apply(slot),
                    Arrays.copyOfRange(rooms, firstPart, firstPart + whole.get(3)[2 * slot + 1]));
            body.id = whole.get(0)[slot];
            body.owner = whole.get(1)[slot];
            body.present = whole.get(2)[slot] != 0;
            IntStream.range(0, VECTORS.size())
                    .forEach(index -> VECTORS.get(index).setter().accept(body, Vector.at(vectors.get(index), slot)));
            IntStream.range(0, NUMBERS.size())
                    .forEach(index -> NUMBERS.get(index).setter().accept(body, numbers.get(index)[slot]));
            return body;
        };
    }

    /** For each of the first ids, the slot that its floe is in now. */
    int[] slots(int floes) {
        int[] ids = bindings.buffer("id").readInts(0, floes);
        int[] slots = new int[floes];
        IntStream.range(0, floes).forEach(slot -> slots[ids[slot]] = slot);
        return slots;
    }

    private double[] corners(List<Part> parts) {
        double[] values = new double[2 * cornerCount];
        int start = 0;
        for (Part part : parts) {
            for (int index = 0; index < part.polygon().size(); index++) {
                values[2 * (start + index)] = part.polygon().corner(index).x();
                values[2 * (start + index) + 1] = part.polygon().corner(index).y();
            }
            System.arraycopy(
                    values, 2 * start, values, 2 * (start + part.polygon().size()), 2);
            start += part.stride();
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
