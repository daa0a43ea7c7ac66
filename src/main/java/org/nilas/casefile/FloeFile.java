package org.nilas.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.nilas.dem.Floe;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.InitialField;
import org.nilas.geo.Projection;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Simplifier;
import org.nilas.geometry.Vector;
import org.nilas.input.GeoJson;
import org.nilas.input.MapPolygons;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** The floes of a GeoJSON file, before the domain is known. */
record FloeFile(Path path, List<Entry> entries) {
    private static final double TOLERANCE_SHARE = 0.01;

    /** A floe, whose thickness is a stand-in unless the file gave it. */
    record Entry(Floe floe, boolean hasThickness) {}

    /** Detailed outlines are simplified to {@code tolerance} metres, or to a hundredth of their own size. */
    static FloeFile read(Path path, Optional<Projection> projection, OptionalDouble tolerance) {
        List<Entry> entries = GeoJson.read(path, feature -> {
            Polygon polygon = polygon(feature, projection);
            OptionalDouble thickness = feature.number("thickness", Dimension.LENGTH);
            if (thickness.orElse(1) <= 0) {
                throw new InputException("its thickness is " + thickness.getAsDouble() + ". It must be more than 0.");
            }
            Outline outline = Outline.of(
                    Simplifier.simplify(polygon, tolerance.orElse(TOLERANCE_SHARE * Math.sqrt(polygon.getArea()))));
            if (!(outline.area() > 0) || outline.parts().stream().anyMatch(ConvexPolygon::isEmpty)) {
                throw new InputException("its outline has no area. Remove it.");
            }
            Vector velocity = new Vector(
                    feature.number("u", Dimension.SPEED).orElse(0),
                    feature.number("v", Dimension.SPEED).orElse(0));
            return new Entry(
                    Floe.at(
                            outline,
                            thickness.orElse(1),
                            velocity,
                            feature.number("omega", Dimension.RATE).orElse(0)),
                    thickness.isPresent());
        });
        if (entries.isEmpty()) {
            throw new InputException(path + " has no features. Give each floe as a Polygon.");
        }
        return new FloeFile(path, entries);
    }

    private static Polygon polygon(GeoJson.Feature feature, Optional<Projection> projection) {
        if (feature.polygons().size() != 1) {
            throw new InputException(
                    "it has " + feature.polygons().size() + " polygons, and a floe is one. Make each its own feature.");
        }
        Polygon given = feature.polygons().get(0);
        Polygon polygon =
                projection.map(map -> (Polygon) MapPolygons.project(given, map)).orElse(given);
        TopologyValidationError error = new IsValidOp(polygon).getValidationError();
        if (error != null) {
            throw new InputException("its outline is not a simple polygon: %s near x = %s, y = %s. Redraw it there."
                    .formatted(
                            error.getMessage().toLowerCase(Locale.ROOT),
                            Words.length(error.getCoordinate().x),
                            Words.length(error.getCoordinate().y)));
        }
        return polygon;
    }

    double typicalSize() {
        return Floe.typicalSize(entries.stream().map(Entry::floe).toList());
    }

    Extent bounds() {
        return entries.stream()
                .map(entry -> entry.floe()
                        .outline()
                        .hull()
                        .map(entry.floe().position()::plus)
                        .extent())
                .reduce(Extent::union)
                .orElseThrow();
    }

    /** The floes in a domain, with the case's thickness where the file gives none. */
    List<Floe> floes(Domain domain, InitialField thickness) {
        List<Floe> floes = new ArrayList<>();
        for (Entry entry : entries) {
            Floe floe = entry.floe();
            Vector position = domain.wrap(floe.position());
            if (!domain.extent().contains(position)) {
                throw new InputException(
                        "%s: feature %d lies at %s, outside the domain. Enlarge domain.extent or remove it."
                                .formatted(path, floes.size(), domain.describe(position)));
            }
            if (domain.land().covers(position)
                    && domain.land()
                            .shoresNear(
                                    floe.outline().hull().map(position::plus).extent())
                            .isEmpty()) {
                throw new InputException("%s: feature %d lies at %s, on land. Move or remove it."
                        .formatted(path, floes.size(), domain.describe(position)));
            }
            double height = entry.hasThickness()
                    ? floe.thickness()
                    : thickness.at(position, value -> value > 0, "A floe's thickness must be more than 0.");
            floes.add(new Floe(floe.outline(), position, height, floe.velocity(), floe.spin()));
        }
        return floes;
    }
}
