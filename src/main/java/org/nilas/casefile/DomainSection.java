package org.nilas.casefile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.input.MapPolygons;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [domain]. */
final class DomainSection {
    private static final int DEFAULT_FLOES_ACROSS = 100;

    /** Without an extent, given floes get this many times their own span as room on every side. */
    private static final double DEFAULT_ROOM = 10;

    /** Floes are rigid on the map, so the map must keep shapes nearly true. */
    private static final double MOST_DISTORTION = 0.2;

    private static final int SURVEY_CELLS = 16 * 16;

    private DomainSection() {}

    static Optional<Projection> projection(Section section) {
        return section.text("crs").map(name -> InputException.at(section.origin("crs"), () -> Projection.of(name)));
    }

    static Domain read(Section section, Optional<Projection> projection, Optional<FloeFile> floes) {
        Extent extent = extent(section, floes.filter(given -> projection.isEmpty()));
        section.note("extent", List.of(extent.minX(), extent.minY(), extent.maxX(), extent.maxY()));
        projection.ifPresent(map -> checkMap(section, map, extent));
        Domain.Boundary boundary = section.choice("boundary", Domain.Boundary.OPEN);
        Land land = section.path("coast")
                .map(path -> MapPolygons.readLand(path, projection, extent))
                .orElse(Land.NONE);
        double usual = floes.map(FloeFile::typicalSize)
                .orElse(Math.sqrt(extent.width() * extent.height()) / DEFAULT_FLOES_ACROSS);
        double resolution = section.number("resolution", Dimension.LENGTH, Range.POSITIVE, usual);
        Range rates = Range.between(-1, 1);
        OptionalDouble coriolis;
        if (projection.isPresent()) {
            coriolis = section.isWord("coriolis", "latitude", true)
                    ? OptionalDouble.empty()
                    : section.number("coriolis", Dimension.RATE, rates);
        } else {
            coriolis = OptionalDouble.of(section.number("coriolis", Dimension.RATE, rates, 0));
        }
        return new Domain(extent, boundary, projection, land, resolution, coriolis);
    }

    /** The floes, if there are any, give the default. */
    static Extent extent(Section section, Optional<FloeFile> floes) {
        if (!section.has("extent")) {
            return floes.map(FloeFile::bounds)
                    .map(bounds -> bounds.grown(DEFAULT_ROOM * bounds.longerSide()))
                    .orElseThrow(() ->
                            section.problem("extent", "is missing. Give it as [xmin, ymin, xmax, ymax] in metres."));
        }
        List<?> given = section.typed("extent", List.class, "a list: [xmin, ymin, xmax, ymax]")
                .orElseThrow();
        double[] sides = given.stream()
                .mapToDouble(side -> section.convert("extent", side, Dimension.LENGTH, Range.between(-1e9, 1e9)))
                .toArray();
        if (sides.length != 4 || sides[0] >= sides[2] || sides[1] >= sides[3]) {
            throw section.problem(
                    "extent",
                    "is not a rectangle. Give it as [xmin, ymin, xmax, ymax], with each minimum below its maximum.");
        }
        return new Extent(sides[0], sides[1], sides[2], sides[3]);
    }

    private static void checkMap(Section section, Projection map, Extent extent) {
        Grid survey = Grid.of(extent, 0, SURVEY_CELLS);
        for (int node = 0; node < survey.nodes(); node++) {
            Vector point = survey.node(node);
            if (!(map.local(point.x(), point.y()).distortion() <= MOST_DISTORTION)) {
                throw section.problem(
                        "extent",
                        "reaches x = %s, y = %s, where %s distorts shapes or ends. Shrink it, or use a conformal domain.crs."
                                .formatted(Words.length(point.x()), Words.length(point.y()), map.name()));
            }
        }
    }
}
