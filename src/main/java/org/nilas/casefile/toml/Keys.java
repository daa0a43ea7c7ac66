package org.nilas.casefile.toml;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.physics.tide.Constituent;

/** Every key that a case may have. A test checks the manual against it. */
public final class Keys {
    public static final List<String> FIELD = words("file variable units crs level valid dates over sum_period max_gap");

    /** Keys that release 0.1.0 lacked, for some method or for all, with the values that give its physics. */
    static final Map<String, String> EARLIER_PHYSICS = Map.of(
            "dem.initial_overlap",
            "push",
            "dem.ridge_limit_at_1m",
            "95400.0",
            "dem.splitting",
            "false",
            "output.variables",
            "all",
            "continuum.minimum_strain_rate",
            "2.0E-9",
            "tide.ice_stress",
            "false",
            "thermodynamics.new_ice",
            "false",
            "thermodynamics.water_melts_ice",
            "false",
            "thermodynamics.water_restoring",
            "never");

    private static final String FLUID = "file units crs level valid dates max_gap u v axes drag density turning_angle";

    /** Keys by table prefix; the top level has the empty prefix. */
    public static final Map<String, List<String>> TABLES = Map.ofEntries(
            table(
                    "",
                    "method seed define time domain ice wind ocean dem continuum sph pic "
                            + "thermodynamics air tide tracer bodies stations output"),
            table("time.", "start duration step"),
            table("domain.", "crs extent boundary coast sea resolution coriolis"),
            table(
                    "ice.",
                    "concentration thickness u v snow density sizes size_ratio size_exponent floes outline_tolerance "
                            + "image_extent water_label least_pixels"),
            table("wind.", FLUID),
            table("ocean.", FLUID + " geostrophic depth"),
            table(
                    "dem.",
                    "law initial_overlap contacts youngs_modulus poisson_ratio stiffness damping exponent friction ridge_strength "
                            + "ridge_hardening ridge_limit ridge_limit_at_1m splitting split_cohesion inflow bonds"),
            table("dem.bonds.", "tensile_strength cohesion friction gap landfast freeze_time freeze_speed"),
            table(
                    "continuum.",
                    "rheology strength strength_decay ellipse_ratio minimum_strain_rate replacement_pressure youngs_modulus poisson_ratio "
                            + "retardation_time friction_angle concentration_exponent no_slip substeps minimum_thickness inflow"),
            table("sph.", "smoothing support divergence_term"),
            table("pic.", "particles_per_side layout deposit"),
            table(
                    "thermodynamics.",
                    "step layers salinity salinity_profile freezing_point ocean_heat_flux surface_temperature "
                            + "latent_heat albedo snow_albedo transmittance extinction emissivity sensible_transfer "
                            + "latent_transfer new_ice new_ice_thickness young_ice_limit water_temperature water_restoring "
                            + "water_melts_ice mixed_layer"),
            table(
                    "air.",
                    "file dates sum_period max_gap temperature humidity specific_humidity dew_point cloud shortwave longwave "
                            + "snowfall latitude longitude"),
            table(
                    "tide.",
                    "depth extra_depth minimum_depth friction spin_up step ice_stress extent resolution open points "
                            + Stream.of(Constituent.values())
                                    .map(Constituent::name)
                                    .collect(Collectors.joining(" "))),
            table("tracer.", "initial interface scheme inflow west east south north"),
            table(
                    "bodies.",
                    "name outline diameter position velocity track dates crushing_strength reference_strength"),
            table(
                    "output.",
                    "every resolution variables series_every station_every loads_every mean_fluxes checkpoint_every"));

    private Keys() {}

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    private static Map.Entry<String, List<String>> table(String prefix, String keys) {
        return Map.entry(prefix, words(keys));
    }

    /** The keys allowed in a table; empty where the user chooses the names. An unlisted table describes a field's file. */
    static Optional<List<String>> under(String prefix) {
        return prefix.equals("define.") || prefix.startsWith("stations.")
                ? Optional.empty()
                : Optional.of(TABLES.getOrDefault(prefix, FIELD));
    }
}
