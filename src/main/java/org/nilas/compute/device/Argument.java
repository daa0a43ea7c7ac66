package org.nilas.compute.device;

/** A value for one kernel parameter. */
public sealed interface Argument {
    /** The address of an allocation. */
    record Address(Memory memory) implements Argument {}

    /** A 32-bit integer. */
    record Int32(int value) implements Argument {}

    /** A 32-bit float. */
    record Float32(float value) implements Argument {}

    /** A 64-bit float. */
    record Float64(double value) implements Argument {}
}
