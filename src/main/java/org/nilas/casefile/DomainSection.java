package org.nilas.casefile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Envelope;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.Region;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [domain]. */
final class DomainSection {
    private static final int DEFAULT_FLOES_ACROSS = 100;

    /** The default extent surrounds the given floes with a margin of this many times their span. */
    private static final double DEFAULT_MARGIN = 10;

    /** Floes are rigid in map coordinates, so the projection must be nearly conformal. */
    private static final double MAX_DISTORTION = 0.2;

    /** A large file is read this far beyond the domain, in lengths of its longer side. */
    private static final double DATA_MARGIN = 0.1;

    private static final int SAMPLE_CELLS = 16 * 16;

    private DomainSection() {}

    static Optional<Projection> projection(Section section) {
        Optional<Projection> projection =
                section.text("crs").map(name -> InputException.at(section.origin("crs"), () -> Projection.of(name)));
        projection
                .flatMap(Projection::datumNote)
                .ifPresent(note -> section.inputs().note(section.fullName("crs") + ": " + note));
        return projection;
    }

    /** Where a case needs data: its domain, and a margin from which gaps can be filled. */
    static Region region(Domain domain) {
        Extent extent = domain.extent().grown(DATA_MARGIN * domain.extent().longerSide() + 2 * domain.resolution());
        return new Region(
                domain.projection(), new Envelope(extent.minX(), extent.maxX(), extent.minY(), extent.maxY()));
    }

    /** A single column on a plane needs no extent. */
    static Domain read(Section section, Optional<Projection> projection, Optional<FloeFile> floes, boolean column) {
        Optional<Extent> defaultExtent = column
                ? Optional.of(new Extent(0, 0, 1, 1))
                : floes.map(FloeFile::bounds).map(bounds -> bounds.grown(DEFAULT_MARGIN * bounds.longerSide()));
        Extent extent = checkedExtent(
                section,
                defaultExtent
                        .filter(given -> projection.isEmpty() && !section.has("extent"))
                        .orElseGet(() -> extent(section)),
                projection);
        Domain.Boundary boundary = section.choice("boundary", Domain.Boundary.OPEN);
        Land land = Coast.read(section, projection, extent);
        double defaultResolution = floes.map(FloeFile::typicalSize)
                .orElse(Math.sqrt(extent.width() * extent.height()) / DEFAULT_FLOES_ACROSS);
        double resolution = section.number("resolution", Dimension.LENGTH, Range.POSITIVE, defaultResolution);
        Range rates = Range.between(-1, 1);
        OptionalDouble coriolis;
        if (projection.isPresent()) {
            coriolis = section.numberOr("latitude", "coriolis", Dimension.RATE, rates);
        } else {
            coriolis = OptionalDouble.of(section.number("coriolis", Dimension.RATE, rates, 0));
        }
        return new Domain(extent, boundary, projection, land, resolution, coriolis);
    }

    /** Records the extent for the case's copy, and checks that the projection is nearly conformal over it. */
    static Extent checkedExtent(Section section, Extent extent, Optional<Projection> projection) {
        section.note("extent", List.of(extent.minX(), extent.minY(), extent.maxX(), extent.maxY()));
        projection.ifPresent(map -> checkDistortion(section, map, extent));
        return extent;
    }

    /** Reads a point: longitude and latitude if the domain has a projection, otherwise x and y. */
    static Vector point(Section section, String key, Object given, Domain domain) {
        if (!(given instanceof List<?> pair) || pair.size() != 2) {
            throw section.problem(
                    key,
                    "needs each place as " + (domain.projection().isPresent() ? "[longitude, latitude]." : "[x, y]."));
        }
        if (domain.projection().isEmpty()) {
            return new Vector(
                    section.convert(key, pair.get(0), Dimension.LENGTH, Range.ANY),
                    section.convert(key, pair.get(1), Dimension.LENGTH, Range.ANY));
        }
        Projection.Point point = domain.projection()
                .get()
                .toMap(new LonLat(
                        section.convert(key, pair.get(0), Dimension.ANGLE, Range.between(-360, 360)),
                        section.convert(
                                key,
                                pair.get(1),
                                Dimension.ANGLE,
                                new Range(
                                        latitude -> Math.abs(latitude) <= 90,
                                        "[longitude, latitude], with the latitude from -90 to 90"))));
        if (!Double.isFinite(point.x() + point.y())) {
            throw section.problem(key, "has a place that domain.crs does not reach. Move it.");
        }
        return new Vector(point.x(), point.y());
    }

    static Extent extent(Section section) {
        return rectangle(section, "extent");
    }

    static Extent rectangle(Section section, String key) {
        if (!section.has(key)) {
            throw section.problem(key, "is missing. Give it as [xmin, ymin, xmax, ymax] in metres.");
        }
        List<?> given = section.list(key, "a list: [xmin, ymin, xmax, ymax]");
        double[] sides = given.stream()
                .mapToDouble(side -> section.convert(key, side, Dimension.LENGTH, Range.between(-1e9, 1e9)))
                .toArray();
        if (sides.length != 4 || sides[0] >= sides[2] || sides[1] >= sides[3]) {
            throw section.problem(
                    key,
                    "is not a rectangle. Give it as [xmin, ymin, xmax, ymax], with each minimum below its maximum.");
        }
        return new Extent(sides[0], sides[1], sides[2], sides[3]);
    }

    private static void checkDistortion(Section section, Projection map, Extent extent) {
        Grid sampleGrid = Grid.of(extent, 0, SAMPLE_CELLS);
        for (int node = 0; node < sampleGrid.nodes(); node++) {
            Vector point = sampleGrid.node(node);
            if (!(map.local(point.x(), point.y()).distortion() <= MAX_DISTORTION)) {
                throw section.problem(
                        "extent",
                        "reaches x = %s, y = %s, where %s distorts shapes or ends. Shrink it, or use a conformal domain.crs."
                                .formatted(Words.length(point.x()), Words.length(point.y()), map.name()));
            }
        }
    }
}
