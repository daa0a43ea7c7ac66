package org.nilas.casefile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Every key that a case may have. A test checks the manual against it. */
final class Keys {
    private static final List<String> FIELD = List.of("file", "variable", "units", "crs");
    private static final List<String> FLUID =
            List.of("file", "units", "crs", "u", "v", "axes", "drag", "density", "turning_angle");

    /** By table, with the top of the file under the empty name. */
    static final Map<String, List<String>> TABLES = Map.of(
            "", List.of("method", "seed", "define", "time", "domain", "ice", "wind", "ocean", "dem", "output"),
            "time.", List.of("start", "duration", "step"),
            "domain.", List.of("crs", "extent", "boundary", "coast", "resolution", "coriolis"),
            "ice.",
                    List.of(
                            "concentration",
                            "thickness",
                            "density",
                            "sizes",
                            "size_ratio",
                            "size_exponent",
                            "floes",
                            "outline_tolerance"),
            "wind.", FLUID,
            "ocean.", Stream.concat(FLUID.stream(), Stream.of("geostrophic")).toList(),
            "dem.",
                    List.of(
                            "law",
                            "contacts",
                            "youngs_modulus",
                            "poisson_ratio",
                            "stiffness",
                            "damping",
                            "exponent",
                            "friction",
                            "ridge_strength",
                            "ridge_hardening",
                            "ridge_limit",
                            "bonds"),
            "dem.bonds.",
                    List.of(
                            "tensile_strength",
                            "cohesion",
                            "friction",
                            "gap",
                            "landfast",
                            "freeze_time",
                            "freeze_speed"),
            "output.", List.of("every", "resolution"));

    private Keys() {}

    /** The keys of a table; absent where the user chooses the names. Any other table can only be a field's file. */
    static Optional<List<String>> under(String prefix) {
        return prefix.equals("define.") ? Optional.empty() : Optional.of(TABLES.getOrDefault(prefix, FIELD));
    }
}
