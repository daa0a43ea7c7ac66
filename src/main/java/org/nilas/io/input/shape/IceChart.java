package org.nilas.io.input.shape;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Land;
import org.nilas.units.Dimension;

/** The concentration of an ice chart: polygons with SIGRID-3's codes, or with plain numbers. Thread-safe. */
final class IceChart {
    /** SIGRID-3's total concentration. */
    static final String TOTAL = "CT";

    /** SIGRID-3's POLY_TYPE. */
    enum Kind {
        ICE,
        WATER,
        LAND,
        NO_DATA,
        SHELF;

        static Optional<Kind> of(Feature feature) {
            return feature.text("POLY_TYPE")
                    .flatMap(letter -> Stream.of(values())
                            .filter(kind -> kind.name().substring(0, 1).equalsIgnoreCase(letter))
                            .findFirst());
        }

        boolean isLand() {
            return this == LAND || this == SHELF;
        }
    }

    /**
     * One polygon.
     *
     * @param concentration NaN on land, and where it is not known
     */
    record Zone(int number, Geometry area, IndexedPointInAreaLocator locator, boolean land, double concentration) {}

    private final STRtree zones = new STRtree();
    private final String property;
    private final Optional<String> units;
    private final Set<String> propertiesSeen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private SourceGrid.Surface surface = new SourceGrid.Flat();
    private int count;

    /** With {@code units}, or in a property that SIGRID-3 does not have, the values are numbers and not codes. */
    IceChart(Path path, String property, Optional<String> units, boolean georeferenced, Consumer<String> notes) {
        this.property = property;
        this.units = units;
        Feature.read(path, georeferenced, notes, this::zones).stream()
                .flatMap(List::stream)
                .forEach(zone -> zones.insert(zone.area().getEnvelopeInternal(), zone));
        zones.build();
        if (!propertiesSeen.contains(property)) {
            throw new InputException(
                    "%s has no property %s. Name one of %s with variable.".formatted(path, property, propertiesSeen));
        }
    }

    private List<Zone> zones(Feature feature) {
        if (count > 0 && !describe(feature.surface()).equals(describe(surface))) {
            throw new InputException("it has another projection than the features before. Export the file in one.");
        }
        surface = feature.surface();
        propertiesSeen.addAll(feature.properties().keySet());
        int number = count++;
        Kind kind = Kind.of(feature).orElse(Kind.ICE);
        double concentration = kind == Kind.ICE ? concentration(feature) : kind == Kind.WATER ? 0 : Double.NaN;
        return feature.polygons().stream()
                .flatMap(polygon -> surface instanceof SourceGrid.Geographic
                        ? Antimeridian.turns(MapPolygons.areaInDegrees(polygon))
                        : Stream.<Geometry>of(polygon))
                .flatMap(area -> Land.polygons(area).stream())
                .map(area -> new Zone(number, area, new IndexedPointInAreaLocator(area), kind.isLand(), concentration))
                .toList();
    }

    private static String describe(SourceGrid.Surface surface) {
        return surface instanceof SourceGrid.Projected own ? own.projection().name() : "";
    }

    boolean hasCodes() {
        return units.isEmpty() && property.matches("(?i)C[TABC]");
    }

    private double concentration(Feature feature) {
        if (hasCodes()) {
            return decode(feature.text(property).orElse(""));
        }
        double value = Dimension.NUMBER.factorFrom(units.orElse("1"))
                * feature.number(property, Dimension.NUMBER).orElse(Double.NaN);
        if (value < 0 || value > 1 + 1e-9) {
            throw new InputException(property + " is " + feature.text(property).orElse("")
                    + ", which is no concentration. Give units = \"%\" or \"tenths\" beside file.");
        }
        return value;
    }

    /** A code is tenths and a zero, or the two ends of a range in tenths, of which the middle is taken. */
    private double decode(String text) {
        String code = text.replaceFirst("\\.0*$", "").replaceFirst("^\\d$", "0$0");
        return switch (code) {
            case "", "-9", "99" -> Double.NaN;
            // Ice free, or bergy water, whose ice is not sea ice.
            case "00", "55", "98", "02" -> 0;
            // Open water: under a tenth.
            case "01" -> 0.05;
            case "81" -> 0.9;
            case "91" -> 0.95;
            case "92" -> 1;
            default -> {
                if (!code.matches("[1-9]\\d") || (code.charAt(1) != '0' && code.charAt(1) <= code.charAt(0))) {
                    throw new InputException(
                            property + " is \"" + text
                                    + "\", which is not a code of SIGRID-3. If it is a plain number, give units = \"%\" or \"tenths\" beside file.");
                }
                int low = code.charAt(0) - '0';
                yield (low + Math.max(low, code.charAt(1) - '0')) / 20.0;
            }
        };
    }

    /** The polygon at a site; of several that overlap, the last in the file, which a map would draw on top. */
    Optional<Zone> at(Domain.Site site) {
        Coordinate point;
        if (surface instanceof SourceGrid.Projected own) {
            Projection.Point onChart = own.projection().toMap(site.place());
            point = new Coordinate(onChart.x(), onChart.y());
        } else if (surface instanceof SourceGrid.Geographic) {
            point = new Coordinate(site.place().longitude(), site.place().latitude());
        } else {
            point = new Coordinate(site.point().x(), site.point().y());
        }
        List<?> near = point.isValid() ? zones.query(new Envelope(point)) : List.of();
        return near.stream()
                .map(Zone.class::cast)
                .filter(zone -> zone.locator().locate(point) != Location.EXTERIOR)
                .max(Comparator.comparingInt(Zone::number));
    }
}
