package org.nilas.geo.crs;

import java.util.EnumMap;
import java.util.Map;

/** Writes a projection in metres as OGC's well-known text, version 1, which old and new versions of GDAL read. */
public final class WktWriter {
    private WktWriter() {}

    /** {@code title} names the system. */
    public static String write(ProjectionDefinition definition, String title) {
        ProjectionMethod method = definition.method();
        Map<Parameter, Double> values = new EnumMap<>(definition.values());
        String name = method.wktName();
        String extension = "";
        if (method == ProjectionMethod.POLAR_STEREOGRAPHIC && definition.has(Parameter.LAT_TS)) {
            values.put(Parameter.LAT_0, values.remove(Parameter.LAT_TS));
        } else if (method == ProjectionMethod.MERCATOR && definition.has(Parameter.LAT_TS)) {
            name = "Mercator_2SP";
        } else if (!method.takes(Parameter.LAT_1) && method != ProjectionMethod.CYLINDRICAL_EQUAL_AREA) {
            extension = method == ProjectionMethod.SWISS_MERCATOR ? extension(definition) : "";
        } else if (definition.get(Parameter.K_0) == 1) {
            values.remove(Parameter.K_0);
        } else if (isTangentAtOrigin(definition)) {
            name = "Lambert_Conformal_Conic_1SP";
            values.remove(Parameter.LAT_1);
            values.remove(Parameter.LAT_2);
        } else {
            extension = extension(definition);
        }
        StringBuilder text = new StringBuilder("PROJCS[\"%s\",%s,PROJECTION[\"%s\"]"
                .formatted(title, geographic(definition.ellipsoid()), extension.isEmpty() ? name : "custom_proj4"));
        if (extension.isEmpty()) {
            values.forEach((parameter, value) ->
                    text.append(",PARAMETER[\"%s\",%s]".formatted(name(method, parameter), ProjString.decimal(value))));
        }
        return text + ",UNIT[\"metre\",1]" + extension + "]";
    }

    private static boolean isTangentAtOrigin(ProjectionDefinition definition) {
        double origin = definition.get(Parameter.LAT_0);
        return origin != 0 && definition.get(Parameter.LAT_1) == origin && definition.get(Parameter.LAT_2) == origin;
    }

    /** GDAL's way to give a map for which the standard has no method. */
    private static String extension(ProjectionDefinition definition) {
        return ",EXTENSION[\"PROJ4\",\"" + ProjString.write(definition) + "\"]";
    }

    /** No datum is named for another ellipsoid, because no datum shift was applied. */
    private static String geographic(Ellipsoid ellipsoid) {
        String datum = ellipsoid.equals(Ellipsoid.WGS_84)
                ? "\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]]"
                : "\"unknown\",DATUM[\"unknown\",SPHEROID[\"unknown\",%s,%s]]"
                        .formatted(
                                ProjString.decimal(ellipsoid.major()),
                                ProjString.decimal(ellipsoid.inverseFlattening()));
        return "GEOGCS[" + datum + ",PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]";
    }

    /** OGC's name for a parameter of a method. */
    static String name(ProjectionMethod method, Parameter parameter) {
        boolean centred =
                switch (method) {
                    case LAMBERT_AZIMUTHAL,
                            AZIMUTHAL_EQUIDISTANT,
                            ALBERS,
                            OBLIQUE_MERCATOR,
                            HOTINE_MERCATOR,
                            SINUSOIDAL,
                            ROBINSON -> true;
                    default -> false;
                };
        return switch (parameter) {
            case LAT_0 -> centred ? "latitude_of_center" : "latitude_of_origin";
            case LON_0 -> centred ? "longitude_of_center" : "central_meridian";
            case LAT_1, LAT_TS -> "standard_parallel_1";
            case LAT_2 -> "standard_parallel_2";
            case ALPHA -> "azimuth";
            case GAMMA -> "rectified_grid_angle";
            case H -> "satellite_height";
            case K_0 -> "scale_factor";
            case X_0 -> "false_easting";
            case Y_0 -> "false_northing";
        };
    }
}
