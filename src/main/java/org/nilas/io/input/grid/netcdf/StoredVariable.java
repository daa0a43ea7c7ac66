package org.nilas.io.input.grid.netcdf;

import java.util.List;

/**
 * What a NetCDF file's header says of one variable.
 *
 * @param group its group's path with a closing slash, as in "data/"; empty at the top level
 */
public record StoredVariable(
        String group,
        String name,
        Type type,
        boolean unsigned,
        List<String> dimensions,
        int[] shape,
        int[] chunk,
        Attributes attributes) {
    /** How each value is stored. */
    public enum Type {
        BYTE(1),
        SHORT(2),
        INT(4),
        LONG(8),
        FLOAT(4),
        DOUBLE(8),
        /** Characters, strings and structures. */
        OTHER(1);

        private final int bytes;

        Type(int bytes) {
            this.bytes = bytes;
        }

        public int bytes() {
            return bytes;
        }

        /** A number as an attribute of this type holds it. */
        Object boxed(double value) {
            return switch (this) {
                case FLOAT -> Float.valueOf((float) value);
                case DOUBLE -> Double.valueOf(value);
                default -> Long.valueOf((long) value);
            };
        }

        public boolean isIntegral() {
            return this == BYTE || this == SHORT || this == INT || this == LONG;
        }
    }

    public String fullName() {
        return group + name;
    }
}
