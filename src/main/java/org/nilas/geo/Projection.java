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
    /** Half the span of the differences that give the map's axes and scale, m. */
    private static final double PROBE = 500;

    private final String name;
    private final CoordinateReferenceSystem system;

    /** A point on the map, m. */
    public record Point(double x, double y) {}

    /**
     * The map near a point.
     *
     * @param axes the directions of x and y
     * @param scale map metres per true metre, the geometric mean over directions
     * @param distortion by what share the scale differs between directions; 0 on a conformal map
     */
    public record Local(Frame axes, double scale, double distortion) {}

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

    /** NaN where the projection does not reach. */
    public Point toMap(LonLat place) {
        try {
            // One spelling of the date line, so that land split along it meets again exactly.
            double longitude = place.longitude() - 360 * Math.floor((place.longitude() + 180) / 360);
            ProjCoordinate point = system.getProjection()
                    .project(new ProjCoordinate(longitude, place.latitude()), new ProjCoordinate());
            return new Point(point.x, point.y);
        } catch (Proj4jException exception) {
            return new Point(Double.NaN, Double.NaN);
        }
    }

    /** The same place on another map. */
    public Point onOther(Projection other, double x, double y) {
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
        Vector3 alongX = geocentric(x + PROBE, y).plus(geocentric(x - PROBE, y).times(-1));
        Vector3 alongY = geocentric(x, y + PROBE).plus(geocentric(x, y - PROBE).times(-1));
        double xx = alongX.dot(alongX);
        double xy = alongX.dot(alongY);
        double yy = alongY.dot(alongY);
        double area = Math.sqrt(xx * yy - xy * xy);
        return new Local(
                new Frame(alongX.times(1 / alongX.length()), alongY.times(1 / alongY.length())),
                2 * PROBE / Math.sqrt(area),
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
