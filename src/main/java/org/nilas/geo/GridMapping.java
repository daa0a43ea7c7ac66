package org.nilas.geo;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.nilas.fault.InputException;
import org.nilas.geo.crs.CfParameters;
import org.nilas.geo.crs.ProjString;
import org.nilas.geo.crs.WktWriter;

/**
 * A CF grid mapping, which may describe its projection several times over.
 *
 * @param attributes as text, with spaces between the values of a list
 */
public record GridMapping(Map<String, String> attributes) {
    public static final GridMapping NONE = new GridMapping(Map.of());

    private static final List<String> WHOLE_DEFINITIONS = List.of(
            "proj4_params",
            "proj4_string",
            "proj4string",
            "proj4text",
            "proj4",
            "epsg_code",
            "crs_wkt",
            "spatial_ref",
            "esri_pe_string",
            "proj_crs_code");

    private static final String PREFIX = "grid_mapping_";

    /**
     * What the descriptions of a mapping came to.
     *
     * @param projections in metres, the most reliable first
     * @param refusals why each of the other descriptions cannot be used
     */
    public record Reading(List<Projection> projections, List<String> refusals) {}

    /** The mapping in a file's global attributes. ERDDAP moves it there, and puts grid_mapping_ before each name. */
    public static GridMapping ofGlobal(Map<String, String> global) {
        Map<String, String> attributes = new LinkedHashMap<>();
        global.forEach((name, value) -> {
            if (name.equals(CfParameters.NAME) || WHOLE_DEFINITIONS.contains(name)) {
                attributes.put(name, value);
            } else if (name.startsWith(PREFIX)) {
                attributes.put(name.substring(PREFIX.length()), value);
            }
        });
        return new GridMapping(attributes);
    }

    /** Whether it names a kind of mapping or defines one. */
    public boolean isDefined() {
        return attributes.containsKey(CfParameters.NAME)
                || WHOLE_DEFINITIONS.stream().anyMatch(attributes::containsKey);
    }

    public boolean isGeographic() {
        return "latitude_longitude".equals(attributes.get(CfParameters.NAME));
    }

    public boolean isRotated() {
        return "rotated_latitude_longitude".equals(attributes.get(CfParameters.NAME))
                || attributes.containsKey("grid_north_pole_latitude");
    }

    /** The meridian from which longitudes count, in degrees east of Greenwich. */
    public double primeMeridian() {
        return new CfParameters(attributes).primeMeridian();
    }

    /** Converts a rotated grid's coordinates to geographic ones. */
    public UnaryOperator<LonLat> rotation() {
        CfParameters parameters = new CfParameters(attributes);
        LonLat pole = new LonLat(
                required(parameters, "grid_north_pole_longitude") + parameters.primeMeridian(),
                required(parameters, "grid_north_pole_latitude"));
        double turn = parameters.take("north_pole_grid_longitude").orElse(0.0);
        // The rotation is the same on any figure of the Earth.
        parameters.ellipsoid();
        parameters.refuseUnread();
        return place -> new LonLat(place.longitude() - turn, place.latitude()).unrotated(pole);
    }

    private static double required(CfParameters parameters, String name) {
        return parameters
                .take(name)
                .orElseThrow(() -> new InputException("its rotated grid has no " + name + ". Give it."));
    }

    /**
     * Reads every description, for axes whose unit is {@code axisUnit} metres long. Whole definitions come first, because they
     * are copied from a registry while single parameters are typed by hand.
     */
    public Reading read(double axisUnit) {
        List<Supplier<Optional<Projection>>> descriptions = new ArrayList<>();
        for (String key : WHOLE_DEFINITIONS) {
            Optional.ofNullable(attributes.get(key))
                    .ifPresent(text -> descriptions.add(() -> InputException.at(key, () -> Projection.parse(text))));
        }
        if (attributes.containsKey(CfParameters.NAME) && !isGeographic()) {
            descriptions.add(() -> Optional.of(Projection.of(new CfParameters(attributes).projection(axisUnit))));
        }
        Reading reading = new Reading(new ArrayList<>(), new ArrayList<>());
        for (Supplier<Optional<Projection>> description : descriptions) {
            try {
                description.get().map(Projection::inMetres).ifPresent(reading.projections()::add);
            } catch (InputException exception) {
                reading.refusals().add(String.valueOf(exception.getMessage()));
            }
        }
        return reading;
    }

    /** The attributes for a projection in metres, as {@code String}, {@code Double} or {@code double[]}. */
    public static Map<String, Object> write(Projection projection) {
        Map<String, Object> attributes = CfParameters.write(projection.definition());
        String title = projection.name().matches("\\w+:\\w+") ? projection.name() : "unknown";
        attributes.put("crs_wkt", WktWriter.write(projection.definition(), title));
        attributes.put("proj4_params", ProjString.write(projection.definition()));
        return attributes;
    }
}
