package org.nilas.geo;

import java.util.Optional;
import org.nilas.fault.InputException;
import org.nilas.geo.crs.Ellipsoid;
import org.nilas.geo.crs.MapTransform;
import org.nilas.geo.crs.ProjString;
import org.nilas.geo.crs.ProjectionDefinition;

/** A map projection. Its axes are in metres, unless it was parsed from a file that says otherwise. No datum shift is applied. */
public final class Projection {
    /** Step of the central differences that give the map's axes and scale, m. */
    private static final double DIFFERENCE_STEP = 500;

    private final String name;
    private final ProjectionDefinition definition;
    private final MapTransform transform;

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

    private Projection(String name, ProjectionDefinition definition) {
        this.name = name;
        this.definition = definition;
        transform = MapTransform.of(definition);
    }

    /** From a code such as EPSG:3413, a PROJ string or well-known text. Its axes must be in metres. */
    public static Projection of(String name) {
        return parse(name)
                .filter(projection -> projection.unit() == 1)
                .orElseThrow(() -> new InputException(
                        name + " does not have axes in metres. Use a projection such as EPSG:3413."));
    }

    public static Projection of(ProjectionDefinition definition) {
        return new Projection(ProjString.write(definition), definition);
    }

    /** As {@link #of(String)}, but with axes in any unit of length. Empty for longitude and latitude. */
    public static Optional<Projection> parse(String text) {
        return text.contains("[")
                ? WellKnownText.projection(text)
                : ProjString.read(text).map(definition -> new Projection(text, definition));
    }

    public String name() {
        return name;
    }

    ProjectionDefinition definition() {
        return definition;
    }

    /** The length of one unit of the axes, m. */
    public double unit() {
        return definition.unit();
    }

    /** The same map with axes in metres. */
    public Projection inMetres() {
        return withUnit(1);
    }

    /** The same map with another unit on its axes, m. */
    public Projection withUnit(double metres) {
        return unit() == metres ? this : of(definition.withUnit(metres));
    }

    /** A note for the user, if the projection's datum is not WGS 84. */
    public Optional<String> datumNote() {
        return definition.shiftedDatum()
                ? Optional.of(
                        "the datum of its projection is not shifted to WGS 84, which may move places by a few hundred metres")
                : Optional.empty();
    }

    /** NaN outside the projection's domain. */
    public Point toMap(LonLat place) {
        // Maps 180° to −180°, so that land split at the date line joins exactly.
        double longitude = place.longitude() - 360 * Math.floor((place.longitude() + 180) / 360);
        double[] point = transform.forward(longitude, place.latitude());
        return new Point(point[0] / unit(), point[1] / unit());
    }

    /** Converts a point to another projection. */
    public Point reproject(Projection other, double x, double y) {
        return other.definition.equals(definition) ? new Point(x, y) : other.toMap(toEarth(x, y));
    }

    /** NaN off the map. */
    public LonLat toEarth(double x, double y) {
        double[] place = transform.inverse(x * unit(), y * unit());
        return new LonLat(place[0], place[1]);
    }

    /** For a projection in metres. */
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
        Ellipsoid earth = definition.ellipsoid();
        double axisRatioSquared = Math.pow(earth.minor() / earth.major(), 2);
        double normal = earth.major() / Math.sqrt(1 - (1 - axisRatioSquared) * Math.pow(Math.sin(latitude), 2));
        double fromAxis = normal * Math.cos(latitude);
        return new Vector3(
                fromAxis * Math.cos(longitude),
                fromAxis * Math.sin(longitude),
                normal * axisRatioSquared * Math.sin(latitude));
    }
}
