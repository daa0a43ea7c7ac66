package org.nilas.geo.crs;

/** The mathematics of a projection, between degrees and metres. Thread-safe. */
public interface MapTransform {
    /** The x and y of a place whose longitude is in [−180, 180); NaN where the map does not reach. */
    double[] forward(double longitude, double latitude);

    /** The longitude and latitude of a point; NaN off the map. */
    double[] inverse(double x, double y);

    /**
     * proj4j starts at once, so it serves the methods in which it agrees with PROJ. Apache SIS takes half a second to start, and
     * serves the others.
     */
    static MapTransform of(ProjectionDefinition definition) {
        boolean sphere = definition.ellipsoid().isSphere();
        return switch (definition.method()) {
            case POLAR_STEREOGRAPHIC,
                    DOUBLE_STEREOGRAPHIC,
                    LAMBERT_AZIMUTHAL,
                    AZIMUTHAL_EQUIDISTANT,
                    GNOMONIC,
                    GEOSTATIONARY,
                    SWISS_MERCATOR,
                    STEREOGRAPHIC,
                    MOLLWEIDE,
                    ROBINSON -> new Proj4jTransform(definition);
            case TRANSVERSE_MERCATOR -> sphere ? new SisTransform(definition) : new Proj4jTransform(definition);
            default -> new SisTransform(definition);
        };
    }
}
