package org.nilas.geo.crs;

import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;
import org.nilas.fault.InputException;

/** A projection computed by proj4j. */
final class Proj4jTransform implements MapTransform {
    /** proj4j inverts an equatorial stereographic map wrongly, so its origin moves this far north: 0.01 m, in degrees. */
    private static final double OFF_EQUATOR = 1e-7;

    private final Projection projection;

    Proj4jTransform(ProjectionDefinition definition) {
        // Only etmerc stays accurate far from its meridian.
        String text = ProjString.write(definition.withUnit(1))
                .replace("=tmerc", "=etmerc")
                .replace("=stere +lat_0=0 ", "=stere +lat_0=" + ProjString.decimal(OFF_EQUATOR) + " ");
        if (definition.method() == ProjectionMethod.POLAR_STEREOGRAPHIC && !definition.has(Parameter.LAT_TS)) {
            // proj4j's default is the equator, and PROJ's is the pole.
            text += " +lat_ts=" + definition.get(Parameter.LAT_0);
        }
        try {
            projection = new CRSFactory().createFromParameters(null, text).getProjection();
        } catch (Proj4jException exception) {
            throw new InputException(
                    "the parameters of its projection, " + text + ", make no map. Mend them.", exception);
        }
    }

    @Override
    public double[] forward(double longitude, double latitude) {
        try {
            ProjCoordinate point = projection.project(new ProjCoordinate(longitude, latitude), new ProjCoordinate());
            return new double[] {point.x, point.y};
        } catch (Proj4jException exception) {
            return new double[] {Double.NaN, Double.NaN};
        }
    }

    @Override
    public double[] inverse(double x, double y) {
        try {
            ProjCoordinate place = projection.inverseProject(new ProjCoordinate(x, y), new ProjCoordinate());
            return new double[] {place.x, place.y};
        } catch (Proj4jException exception) {
            return new double[] {Double.NaN, Double.NaN};
        }
    }
}
