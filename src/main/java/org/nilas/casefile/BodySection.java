package org.nilas.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.Structure;
import org.nilas.dem.body.Track;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.io.input.shape.Feature;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [[bodies]]. */
final class BodySection {
    /** C_R of ISO 19906 for Arctic ice, Pa. */
    private static final double REFERENCE_STRENGTH = 2.8e6;

    /** The most places along a body's way that are checked for land. */
    private static final int MOST_SAMPLES = 100_000;

    private final Section body;
    private final CaseContext context;
    private final Domain domain;

    private BodySection(Section body, CaseContext context) {
        this.body = body;
        this.context = context;
        domain = context.domain();
    }

    static List<Structure> read(CaseContext context, double duration) {
        List<Structure> structures = new ArrayList<>();
        for (Section body : context.root().sections("bodies")) {
            if (context.method() != Method.DEM) {
                throw context.root().problem("bodies", "can meet only floes. Set method = \"dem\", or remove them.");
            }
            Structure structure = new BodySection(body, context).structure(duration);
            if (structures.stream().anyMatch(other -> other.name().equals(structure.name()))) {
                throw body.problem("name", "is also that of an earlier body. Give each its own.");
            }
            structures.add(structure);
        }
        return structures;
    }

    private void refuseBoth(String one, String other) {
        if (body.has(one) && body.has(other)) {
            throw body.problem(other, "has no effect with " + body.fullName(one) + ". Remove one.");
        }
    }

    private Structure structure(double duration) {
        String name = body.text("name").orElseThrow(() -> body.problem("name", "is missing. Give each body one."));
        OutputSection.checkName(body, "name", name);
        refuseBoth("outline", "diameter");
        refuseBoth("track", "velocity");
        refuseBoth("track", "position");
        if (body.has("dates") && !body.has("track")) {
            throw body.problem("dates", "has no effect without bodies.track. Remove it.");
        }
        boolean isDrawnOnMap =
                body.raw("outline").filter(String.class::isInstance).isPresent();
        Floe drawn =
                isDrawnOnMap ? outlineFile() : Floe.at(body.has("outline") ? corners() : circle(), 1, Vector.ZERO, 0);
        Track track = body.has("track")
                ? TrackFile.read(body, context, duration)
                : steady(Optional.of(drawn.position()).filter(place -> isDrawnOnMap));
        // The factor gives the outline its true size where it starts, and puts its bow along +y.
        double scale = domain.local(track.at(0).position()).scale()
                / (isDrawnOnMap ? domain.local(drawn.position()).scale() : 1);
        Vector factor = Vector.heading(
                        isDrawnOnMap && body.has("track") ? -TrackFile.northAt(domain, drawn.position()) : 0)
                .times(scale);
        Structure structure =
                new Structure(name, drawn.outline().map(corner -> corner.rotate(factor)), track, crushing());
        checkWay(structure, duration);
        body.inputs()
                .add(new InputLog.Plain(
                        "bodies." + name,
                        "%s across, %s"
                                .formatted(
                                        Words.length(2 * structure.outline().radius()),
                                        structure.topSpeed() > 0
                                                ? "at up to " + Words.number(track.topSpeed(0), 3) + " m/s"
                                                : "still")));
        return structure;
    }

    private Floe outlineFile() {
        Path path = body.path("outline").orElseThrow();
        List<Floe> shapes = InputException.at(
                        body.origin("outline"),
                        () -> Feature.read(
                                path,
                                domain.projection().isPresent(),
                                body.inputs()::note,
                                feature -> FloeFile.outlines(feature, domain.projection(), OptionalDouble.empty())))
                .stream()
                .flatMap(List::stream)
                .map(outline -> Floe.at(outline, 1, Vector.ZERO, 0))
                .toList();
        if (shapes.size() != 1) {
            throw body.problem(
                    "outline",
                    "has " + shapes.size() + " polygons in " + path + ". Give one, and a body of its own to each leg.");
        }
        return shapes.get(0);
    }

    private Outline corners() {
        String expected = "a file, or a list of at least three corners, each as [x, y] in metres";
        List<Coordinate> ring = new ArrayList<>();
        for (Object given : body.list("outline", expected)) {
            if (!(given instanceof List<?> pair) || pair.size() != 2) {
                throw body.problem("outline", "must be " + expected + ".");
            }
            ring.add(new Coordinate(
                    body.convert("outline", pair.get(0), Dimension.LENGTH, Range.between(-1e9, 1e9)),
                    body.convert("outline", pair.get(1), Dimension.LENGTH, Range.between(-1e9, 1e9))));
        }
        if (ring.size() < 3) {
            throw body.problem("outline", "must be " + expected + ".");
        }
        ring.add(ring.get(0));
        return InputException.at(
                body.origin("outline"),
                () -> FloeFile.outline(
                        new GeometryFactory().createPolygon(ring.toArray(Coordinate[]::new)), OptionalDouble.empty()));
    }

    /** A regular polygon with the circle's perimeter, and so with its mean width. */
    private Outline circle() {
        double diameter = body.number("diameter", Dimension.LENGTH, Range.between(1e-3, 1e6))
                .orElseThrow(() -> body.problem("outline", "is missing. Give it, or a diameter."));
        int sides = Outline.MOST_CONVEX_CORNERS;
        double radius = diameter / 2 * (Math.PI / sides) / Math.sin(Math.PI / sides);
        return Outline.of(ConvexPolygon.of(IntStream.range(0, sides)
                .mapToObj(corner -> Vector.heading(2 * Math.PI * corner / sides).times(radius))
                .toList()));
    }

    private Track steady(Optional<Vector> drawnAt) {
        Vector position = body.raw("position")
                .map(given -> DomainSection.point(body, "position", body.note("position", given), domain))
                .or(() -> drawnAt)
                .orElseThrow(() -> body.problem("position", "is missing. Give it, or a track."));
        double[] velocity = body.list("velocity", "[u, v]").stream()
                .mapToDouble(part -> body.convert("velocity", part, Dimension.SPEED, Range.between(-50, 50)))
                .toArray();
        if (body.has("velocity") && velocity.length != 2) {
            throw body.problem("velocity", "must be [u, v].");
        }
        return Track.steady(
                position,
                velocity.length == 0
                        ? Vector.ZERO
                        : Vector.at(velocity, 0).times(domain.local(position).scale()));
    }

    private Optional<Structure.Crushing> crushing() {
        if (body.isWord("crushing_strength", "iso-19906", false)) {
            return Optional.of(new Structure.Crushing(
                    body.number("reference_strength", Dimension.PRESSURE, Range.POSITIVE, REFERENCE_STRENGTH), true));
        }
        if (body.has("reference_strength")) {
            throw body.problem(
                    "reference_strength", "has no effect unless crushing_strength is \"iso-19906\". Remove it.");
        }
        if (body.raw("crushing_strength")
                .filter(given -> given.toString().matches("(?!none$)\\p{L}.*"))
                .isPresent()) {
            throw body.problem("crushing_strength", "must be a pressure, \"iso-19906\" or \"none\".");
        }
        return body.numberOr("none", "crushing_strength", Dimension.PRESSURE, Range.POSITIVE).stream()
                .mapToObj(pressure -> new Structure.Crushing(pressure, false))
                .findFirst();
    }

    /** Refuses a body whose centroid comes on land or is never in the domain, and notes one that is outside for a while. */
    private void checkWay(Structure structure, double duration) {
        String key = Stream.of("track", "velocity", "position")
                .filter(body::has)
                .findFirst()
                .orElse("outline");
        int steps = (int) Math.min(
                MOST_SAMPLES,
                1
                        + 2
                                * structure.track().topSpeed(0)
                                * duration
                                / structure.outline().radius());
        List<Double> outside = new ArrayList<>();
        for (int step = 0; step <= steps; step++) {
            double time = duration * step / steps;
            Vector position = domain.wrap(structure.track().at(time).position());
            if (!domain.extent().contains(position)) {
                outside.add(time);
            } else if (domain.land().covers(position)) {
                throw body.problem(
                        key,
                        "puts %s on land at %s, %s after the start. Move it, or end the run before."
                                .formatted(structure.name(), domain.describe(position), Words.duration(time)));
            }
        }
        if (outside.size() > steps) {
            throw body.problem(
                    key,
                    "keeps %s outside the domain; it starts at %s. Move it, or enlarge domain.extent."
                            .formatted(
                                    structure.name(),
                                    domain.describe(structure.track().at(0).position())));
        }
        if (!outside.isEmpty()) {
            body.inputs()
                    .note("the body %s is outside the domain for %s%% of the run, first %s after the start"
                            .formatted(
                                    structure.name(),
                                    Words.number(100.0 * outside.size() / (steps + 1), 2),
                                    Words.duration(outside.get(0))));
        }
    }
}
