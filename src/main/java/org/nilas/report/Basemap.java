package org.nilas.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** The fixed layers of a map: land and graticule. */
final class Basemap {
    /** Candidate graticule spacings, degrees; the first that gives few enough lines is used. */
    private static final double[] SPACINGS = {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30};

    private static final int MAX_LINES = 7;
    private static final int PIECES = 240;
    private static final int MAX_COAST_POINTS = 60_000;

    /** A meridian or parallel, as the polylines that lie in the view. */
    record Line(String label, List<List<Vector>> polylines) {}

    private Basemap() {}

    /** The land's rings in an extent, for filling by the even-odd rule, simplified if there are too many points. */
    static List<List<Vector>> land(Domain domain, Extent extent) {
        Geometry land = Land.within(
                new GeometryFactory().createMultiPolygon(domain.land().masses().toArray(Polygon[]::new)), extent);
        for (double tolerance = extent.longerSide() / 50_000; land.getNumPoints() > MAX_COAST_POINTS; tolerance *= 2) {
            land = DouglasPeuckerSimplifier.simplify(land, tolerance);
        }
        return Land.polygons(land).stream()
                .map(Polygon::getBoundary)
                .flatMap(rings -> IntStream.range(0, rings.getNumGeometries()).mapToObj(rings::getGeometryN))
                .map(ring -> Stream.of(ring.getCoordinates())
                        .map(point -> new Vector(point.x, point.y))
                        .toList())
                .toList();
    }

    /** The meridians and parallels; none on a flat plane. */
    static List<Line> graticule(Domain domain, Extent view) {
        if (domain.projection().isEmpty()) {
            return List.of();
        }
        Projection map = domain.projection().get();
        Grid sampleGrid = Grid.of(view, 0, 40 * 40);
        double middle = domain.site(view.centre()).place().longitude();
        Envelope degrees = new Envelope();
        IntStream.range(0, sampleGrid.nodes())
                .mapToObj(node -> domain.site(sampleGrid.node(node)).place())
                .forEach(place -> degrees.expandToInclude(
                        middle + Math.IEEEremainder(place.longitude() - middle, 360), place.latitude()));
        if (degrees.getWidth() > 300) {
            degrees.init(-180, 180, degrees.getMinY(), degrees.getMaxY());
        }
        double maxLatitude = 90 - spacing(degrees.getHeight());
        double south = Math.max(-maxLatitude, degrees.getMinY());
        double north = Math.min(maxLatitude, degrees.getMaxY());
        return Stream.concat(
                        multiples(degrees.getMinY(), degrees.getMaxY())
                                .filter(latitude -> Math.abs(latitude) < 90)
                                .mapToObj(latitude -> line(
                                        label(latitude, "NS"),
                                        map,
                                        view,
                                        fraction -> new LonLat(
                                                degrees.getMinX() + fraction * degrees.getWidth(), latitude))),
                        multiples(degrees.getMinX(), Math.nextDown(degrees.getMaxX()))
                                .mapToObj(longitude -> line(
                                        label(Math.IEEEremainder(longitude, 360), "EW"),
                                        map,
                                        view,
                                        fraction -> new LonLat(longitude, south + fraction * (north - south)))))
                .filter(line -> !line.polylines().isEmpty())
                .toList();
    }

    private static double spacing(double span) {
        return Arrays.stream(SPACINGS)
                .filter(spacing -> span / spacing <= MAX_LINES)
                .findFirst()
                .orElse(SPACINGS[SPACINGS.length - 1]);
    }

    private static DoubleStream multiples(double from, double to) {
        double spacing = spacing(to - from);
        return IntStream.rangeClosed((int) Math.ceil(from / spacing), (int) Math.floor(to / spacing))
                .mapToDouble(count -> count * spacing);
    }

    private static String label(double degrees, String sides) {
        return Words.number(Math.abs(degrees), 6) + "°" + (degrees % 180 == 0 ? "" : sides.charAt(degrees > 0 ? 0 : 1));
    }

    private static Line line(String label, Projection map, Extent view, DoubleFunction<LonLat> place) {
        List<List<Vector>> polylines = new ArrayList<>();
        boolean inside = false;
        for (int piece = 0; piece <= PIECES; piece++) {
            Projection.Point point = map.toMap(place.apply((double) piece / PIECES));
            boolean wasInside = inside;
            inside = view.contains(new Vector(point.x(), point.y()));
            if (inside && !wasInside) {
                polylines.add(new ArrayList<>());
            }
            if (inside) {
                polylines.get(polylines.size() - 1).add(new Vector(point.x(), point.y()));
            }
        }
        return new Line(label, polylines);
    }
}
