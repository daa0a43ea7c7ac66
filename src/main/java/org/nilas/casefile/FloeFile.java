package org.nilas.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.nilas.dem.body.Floe;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.forcing.Domain;
import org.nilas.forcing.InitialField;
import org.nilas.geo.Projection;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Simplifier;
import org.nilas.geometry.Vector;
import org.nilas.io.input.shape.Feature;
import org.nilas.io.input.shape.MapPolygons;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Floes read from a file, before the domain is known. */
record FloeFile(Path path, List<Entry> entries) {
    private static final double TOLERANCE_FRACTION = 0.01;

    /** A floe, whose thickness is a placeholder unless the file gave one. */
    record Entry(Floe floe, boolean hasThickness) {}

    static FloeFile of(Path path, List<List<Entry>> byFeature) {
        List<Entry> entries = byFeature.stream().flatMap(List::stream).toList();
        if (entries.isEmpty()) {
            throw new InputException(path + " has no floes. Give each as a polygon, or as a patch of an image.");
        }
        return new FloeFile(path, entries);
    }

    /** One floe per polygon. Detailed outlines are simplified to {@code tolerance} metres, by default 1% of the floe's size. */
    static List<Entry> entries(Feature feature, Optional<Projection> projection, OptionalDouble tolerance) {
        OptionalDouble thickness = feature.number("thickness", Dimension.LENGTH);
        if (thickness.orElse(1) <= 0) {
            throw new InputException("its thickness is " + thickness.getAsDouble() + ". It must be more than 0.");
        }
        Vector velocity = new Vector(
                feature.number("u", Dimension.SPEED).orElse(0),
                feature.number("v", Dimension.SPEED).orElse(0));
        double spin = feature.number("omega", Dimension.RATE).orElse(0);
        return outlines(feature, projection, tolerance).stream()
                .map(outline -> new Entry(Floe.at(outline, thickness.orElse(1), velocity, spin), thickness.isPresent()))
                .toList();
    }

    /** The polygons of a feature, on the map. */
    static List<Outline> outlines(Feature feature, Optional<Projection> projection, OptionalDouble tolerance) {
        return feature.wholePolygons().stream()
                .map(given -> {
                    Limit.FLOE_VERTICES.check("it has", given.getNumPoints());
                    return outline(MapPolygons.project(given, feature.surface(), projection), tolerance);
                })
                .toList();
    }

    static Outline outline(Geometry onMap, OptionalDouble tolerance) {
        Polygon polygon = valid(onMap);
        Outline outline = Outline.of(
                Simplifier.simplify(polygon, tolerance.orElse(TOLERANCE_FRACTION * Math.sqrt(polygon.getArea()))));
        if (!(outline.area() > 0) || outline.parts().stream().anyMatch(ConvexPolygon::isEmpty)) {
            throw new InputException("its outline has no area. Remove it.");
        }
        return outline;
    }

    private static Polygon valid(Geometry outline) {
        if (!(outline instanceof Polygon polygon)) {
            throw new InputException("its outline is not one polygon on the domain's map. Redraw it.");
        }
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

    /** Places the floes in a domain, using the case's thickness field where the file gives none. */
    List<Floe> floes(Domain domain, InitialField thickness) {
        List<Floe> floes = new ArrayList<>();
        for (Entry entry : entries) {
            Floe floe = entry.floe();
            Vector position = domain.wrap(floe.position());
            if (!domain.extent().contains(position)) {
                throw new InputException(
                        "%s: floe %d lies at %s, outside the domain. Enlarge domain.extent or remove it."
                                .formatted(path, floes.size(), domain.describe(position)));
            }
            if (domain.land().covers(position)
                    && domain.land()
                            .shoresNear(
                                    floe.outline().hull().map(position::plus).extent())
                            .isEmpty()) {
                throw new InputException("%s: floe %d lies at %s, on land. Move or remove it."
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
