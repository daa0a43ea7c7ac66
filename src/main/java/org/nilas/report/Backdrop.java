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

/** What a map has that never changes: its land, and its graticule. */
final class Backdrop {
    /** Degrees between lines, of which the first that gives few enough is taken. */
    private static final double[] SPACINGS = {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30};

    private static final int MOST_LINES = 7;
    private static final int PIECES = 240;
    private static final int MOST_SHORE_POINTS = 60_000;

    /** A meridian or a parallel, in the stretches that lie in a view. */
    record Line(String label, List<List<Vector>> stretches) {}

    private Backdrop() {}

    /** The rings of the land in an extent, to be filled by the even-odd rule, and thinned if there are too many points. */
    static List<List<Vector>> land(Domain domain, Extent extent) {
        Geometry land = Land.within(
                new GeometryFactory().createMultiPolygon(domain.land().masses().toArray(Polygon[]::new)), extent);
        for (double tolerance = extent.longerSide() / 50_000; land.getNumPoints() > MOST_SHORE_POINTS; tolerance *= 2) {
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

    /** None on a plane. */
    static List<Line> graticule(Domain domain, Extent view) {
        if (domain.projection().isEmpty()) {
            return List.of();
        }
        Projection map = domain.projection().get();
        Grid survey = Grid.of(view, 0, 40 * 40);
        double middle = domain.site(view.centre()).place().longitude();
        Envelope degrees = new Envelope();
        IntStream.range(0, survey.nodes())
                .mapToObj(node -> domain.site(survey.node(node)).place())
                .forEach(place -> degrees.expandToInclude(
                        middle + Math.IEEEremainder(place.longitude() - middle, 360), place.latitude()));
        if (degrees.getWidth() > 300) {
            degrees.init(-180, 180, degrees.getMinY(), degrees.getMaxY());
        }
        double rim = 90 - spacing(degrees.getHeight());
        double south = Math.max(-rim, degrees.getMinY());
        double north = Math.min(rim, degrees.getMaxY());
        return Stream.concat(
                        multiples(degrees.getMinY(), degrees.getMaxY())
                                .filter(latitude -> Math.abs(latitude) < 90)
                                .mapToObj(latitude -> line(
                                        label(latitude, "NS"),
                                        map,
                                        view,
                                        share -> new LonLat(degrees.getMinX() + share * degrees.getWidth(), latitude))),
                        multiples(degrees.getMinX(), Math.nextDown(degrees.getMaxX()))
                                .mapToObj(longitude -> line(
                                        label(Math.IEEEremainder(longitude, 360), "EW"),
                                        map,
                                        view,
                                        share -> new LonLat(longitude, south + share * (north - south)))))
                .filter(line -> !line.stretches().isEmpty())
                .toList();
    }

    private static double spacing(double span) {
        return Arrays.stream(SPACINGS)
                .filter(spacing -> span / spacing <= MOST_LINES)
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
        List<List<Vector>> stretches = new ArrayList<>();
        boolean inside = false;
        for (int piece = 0; piece <= PIECES; piece++) {
            Projection.Point point = map.toMap(place.apply((double) piece / PIECES));
            boolean wasInside = inside;
            inside = view.contains(new Vector(point.x(), point.y()));
            if (inside && !wasInside) {
                stretches.add(new ArrayList<>());
            }
            if (inside) {
                stretches.get(stretches.size() - 1).add(new Vector(point.x(), point.y()));
            }
        }
        return new Line(label, stretches);
    }
}
