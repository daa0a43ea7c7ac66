package org.nilas.compute;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.device.Element;

/**
 * The declaration of an array: the name that kernels know it by, its number type, and the components of one row.
 *
 * <p>Each component has a unit and a natural scale. A comparison divides a component's error by its largest value, or by the
 * natural scale if that is larger. So the scale is the size below which a value is physically as good as zero.
 *
 * @param type {@code INT}, {@code REAL} or {@code DOUBLE}
 * @param deviceOnly whether it is derived data that only kernels use, so that the reference holds none of it
 */
public record Field(String name, Element type, List<Component> components, boolean deviceOnly) {
    /** How a component is compared. */
    public enum Role {
        /** By its value. */
        VALUE,
        /** By how far a kernel changed it, as suits a coordinate. */
        COORDINATE,
        /** Bit for bit. */
        EXACT,
        /** Not at all: it only aligns the rows, and stays zero. */
        PADDING
    }

    /**
     * One number of a row.
     *
     * @param quantity the same for the components of one vector, which share a scale
     * @param suffix tells those components apart
     */
    public record Component(String quantity, String suffix, String unit, double scale, Role role) {}

    /** A field with no components yet, to be given them by the {@code with} methods. */
    public static Field of(String name, Element type) {
        return new Field(name, type, List.of(), false);
    }

    public static Field scalar(String name, Element type, String unit, double scale) {
        return of(name, type).with("", unit, scale);
    }

    public static Field vector(String name, Element type, String unit, double scale) {
        return of(name, type).withVector("", unit, scale);
    }

    /** A point, in double precision. Its scale is a displacement that is as good as none. */
    public static Field position(String name, String unit, double scale) {
        return of(name, Element.DOUBLE).withPoint("", unit, scale);
    }

    /** Whole numbers: one in a row, or one for each name. */
    public static Field integer(String name, String... components) {
        Field field = of(name, Element.INT);
        for (String component : components.length == 0 ? new String[] {""} : components) {
            field = field.withCount(component);
        }
        return field;
    }

    public Field with(String component, String unit, double scale) {
        return plus(component, List.of(""), unit, scale, Role.VALUE);
    }

    public Field withVector(String component, String unit, double scale) {
        return plus(component, List.of(".x", ".y"), unit, scale, Role.VALUE);
    }

    public Field withPoint(String component, String unit, double scale) {
        return plus(component, List.of(".x", ".y"), unit, scale, Role.COORDINATE);
    }

    /** Several numbers of one quantity, such as the layers of a column or the components of a tensor. */
    public Field withArray(String component, int length, String unit, double scale) {
        return plus(
                component,
                IntStream.range(0, length).mapToObj(index -> "[" + index + "]").toList(),
                unit,
                scale,
                Role.VALUE);
    }

    /** A count, an index or a flag. */
    public Field withCount(String component) {
        return plus(component, List.of(""), "", 1, Role.EXACT);
    }

    public Field paddedTo(int width) {
        return plus("padding", Collections.nCopies(width - width(), ""), "", 1, Role.PADDING);
    }

    /** The same components under another name. */
    public Field named(String other) {
        return new Field(other, type, components, deviceOnly);
    }

    public Field onlyOnDevice() {
        return new Field(name, type, components, true);
    }

    /** The same, for a copy that must be true to the bit. */
    public Field exact() {
        return new Field(
                name,
                type,
                components.stream()
                        .map(old -> old.role == Role.PADDING
                                ? old
                                : new Component(old.quantity, old.suffix, old.unit, 1, Role.EXACT))
                        .toList(),
                deviceOnly);
    }

    private Field plus(String quantity, List<String> suffixes, String unit, double scale, Role role) {
        Stream<Component> more = suffixes.stream().map(suffix -> new Component(quantity, suffix, unit, scale, role));
        return new Field(name, type, Stream.concat(components.stream(), more).toList(), deviceOnly);
    }

    /** How many numbers a row has. */
    public int width() {
        return components.size();
    }

    /** The full name of a component, such as {@code load.force.x}. */
    public String label(int component) {
        Component chosen = components.get(component);
        return name + (chosen.quantity.isEmpty() ? "" : "." + chosen.quantity) + chosen.suffix;
    }
}
