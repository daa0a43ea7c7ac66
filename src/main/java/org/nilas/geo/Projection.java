package org.nilas.geo;

import java.util.LinkedHashMap;
import java.util.Map;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.nilas.fault.InputException;

/** A map projection with axes in metres. Datum shifts, which are far below a floe's size, are ignored. */
public final class Projection {
    /** Step of the central differences that give the map's axes and scale, m. */
    private static final double DIFFERENCE_STEP = 500;

    private final String name;
    private final CoordinateReferenceSystem system;

    /** A point on the map, m. */
    public record Point(double x, double y) {}

    /**
     * Local properties of the projection at a point.
     *
     * @param axes the directions of x and y
     * @param scale map metres per true metre, the geometric mean over directions
     * @param distortion the relative variation of scale with direction; 0 on a conformal map
     */
    public record Local(TangentBasis axes, double scale, double distortion) {}

    private Projection(String name, CoordinateReferenceSystem system) {
        this.name = name;
        this.system = system;
    }

    /** From a code such as EPSG:3413, or a PROJ string. */
    public static Projection of(String name) {
        CoordinateReferenceSystem system;
        try {
            system = name.strip().startsWith("+")
                    ? new CRSFactory().createFromParameters(null, name.strip())
                    : new CRSFactory().createFromName(name.strip());
        } catch (RuntimeException exception) {
            throw new InputException(
                    "\"" + name + "\" is not a known projection. Give a code such as EPSG:3413, or a PROJ string.",
                    exception);
        }
        if (system.isGeographic() || system.getProjection().getFromMetres() != 1) {
            throw new InputException(name + " does not have axes in metres. Use a projection such as EPSG:3413.");
        }
        return new Projection(name, system);
    }

    public String name() {
        return name;
    }

    /** The parameters of the PROJ string, without their plus signs; a flag has an empty value. */
    public Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String parameter : system.getParameters()) {
            String[] halves = parameter.substring(1).split("=", 2);
            parameters.put(halves[0], halves.length > 1 ? halves[1] : "");
        }
        return parameters;
    }

    public double semiMajorAxis() {
        return system.getProjection().getEllipsoid().getA();
    }

    public double semiMinorAxis() {
        return system.getProjection().getEllipsoid().getB();
    }

    /** NaN outside the projection's domain. */
    public Point toMap(LonLat place) {
        try {
            // Maps 180° to −180°, so that land split at the date line joins exactly.
            double longitude = place.longitude() - 360 * Math.floor((place.longitude() + 180) / 360);
            ProjCoordinate point = system.getProjection()
                    .project(new ProjCoordinate(longitude, place.latitude()), new ProjCoordinate());
            return new Point(point.x, point.y);
        } catch (Proj4jException exception) {
            return new Point(Double.NaN, Double.NaN);
        }
    }

    /** Converts a point to another projection. */
    public Point reproject(Projection other, double x, double y) {
        return other.name.equals(name) ? new Point(x, y) : other.toMap(toEarth(x, y));
    }

    /** NaN off the map. */
    public LonLat toEarth(double x, double y) {
        try {
            ProjCoordinate place =
                    system.getProjection().inverseProject(new ProjCoordinate(x, y), new ProjCoordinate());
            return new LonLat(place.x, place.y);
        } catch (Proj4jException exception) {
            return new LonLat(Double.NaN, Double.NaN);
        }
    }

    public Local local(double x, double y) {
        Vector3 alongX = geocentric(x + DIFFERENCE_STEP, y).minus(geocentric(x - DIFFERENCE_STEP, y));
        Vector3 alongY = geocentric(x, y + DIFFERENCE_STEP).minus(geocentric(x, y - DIFFERENCE_STEP));
        double xx = alongX.dot(alongX);
        double xy = alongX.dot(alongY);
        double yy = alongY.dot(alongY);
        double area = Math.sqrt(xx * yy - xy * xy);
        return new Local(
                new TangentBasis(alongX.unit(), alongY.unit()),
                2 * DIFFERENCE_STEP / Math.sqrt(area),
                Math.hypot(xx - yy, 2 * xy) / (2 * area));
    }

    private Vector3 geocentric(double x, double y) {
        LonLat place = toEarth(x, y);
        double longitude = Math.toRadians(place.longitude());
        double latitude = Math.toRadians(place.latitude());
        double axisRatioSquared = Math.pow(semiMinorAxis() / semiMajorAxis(), 2);
        double normal = semiMajorAxis() / Math.sqrt(1 - (1 - axisRatioSquared) * Math.pow(Math.sin(latitude), 2));
        double fromAxis = normal * Math.cos(latitude);
        return new Vector3(
                fromAxis * Math.cos(longitude),
                fromAxis * Math.sin(longitude),
                normal * axisRatioSquared * Math.sin(latitude));
    }
}
