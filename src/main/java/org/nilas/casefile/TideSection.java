package org.nilas.casefile;

import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Side;
import org.nilas.geometry.Vector;
import org.nilas.io.input.InputQuantity;
import org.nilas.physics.tide.Constituent;
import org.nilas.physics.tide.TideParameters;
import org.nilas.units.Dimension;

/** Reads [tide]. */
final class TideSection {
    private static final double DEFAULT_SPIN_UP = 5 * 86_400;

    private TideSection() {}

    static TideParameters read(CaseContext context) {
        Section section = context.root().section("tide");
        Domain domain = domain(context, section);
        if (!section.has("depth")) {
            throw section.problem("depth", "is missing. Give the sea's depth as a number, a formula or a file.");
        }
        List<Vector> points =
                section.list("points", "a list of places, such as [[122.75, 37.75], [122.75, 39.25]]").stream()
                        .map(place -> DomainSection.point(section, "points", place, domain))
                        .toList();
        if (points.stream().distinct().count() < points.size()) {
            throw section.problem("points", "has a place twice. Remove one.");
        }
        Map<Constituent, List<Vector>> harmonics = new EnumMap<>(Constituent.class);
        Stream.of(Constituent.values())
                .filter(constituent -> section.has(constituent.name()))
                .forEach(constituent ->
                        harmonics.put(constituent, harmonics(section, constituent.name(), Math.max(1, points.size()))));
        if (harmonics.isEmpty()) {
            throw section.problem(
                    "M2", "is missing, as is every other constituent. Give one as [amplitude, Greenwich phase lag].");
        }
        return new TideParameters(
                domain,
                context.fields().scalar(section, "depth", InputQuantity.DEPTH, 0),
                section.number("extra_depth", Dimension.LENGTH, Range.ANY, 0),
                section.number("minimum_depth", Dimension.LENGTH, Range.POSITIVE, 2),
                section.number("friction", Dimension.NUMBER, Range.between(0, 1), 0.0025),
                section.number("spin_up", Dimension.TIME, Range.between(0, 100 * DEFAULT_SPIN_UP), DEFAULT_SPIN_UP),
                section.numberOr("auto", "step", Dimension.TIME, Range.between(1e-3, 1e5)),
                context.method().hasIce() && section.flag("ice_stress", false),
                open(section),
                points,
                harmonics);
    }

    /** Under ice, the tide may have a wider and coarser grid of its own. */
    private static Domain domain(CaseContext context, Section section) {
        Domain domain = context.domain();
        Section place = context.root().section("domain");
        if (domain.boundary() == Domain.Boundary.PERIODIC) {
            throw place.problem(
                    "boundary", "is periodic, and a tide needs a side to come in by. Make it open or wall.");
        }
        if (context.method() == Method.TIDE) {
            return domain;
        }
        double resolution = section.number("resolution", Dimension.LENGTH, Range.POSITIVE, domain.resolution());
        if (!section.has("extent")) {
            return domain.with(domain.extent(), domain.land(), resolution);
        }
        Extent extent = DomainSection.checkedExtent(section, DomainSection.extent(section), domain.projection());
        if (!extent.union(domain.extent()).equals(extent)) {
            throw section.problem("extent", "does not hold all of domain.extent. Enlarge it.");
        }
        return domain.with(extent, Coast.read(place, domain.projection(), extent), resolution);
    }

    private static Set<Side> open(Section section) {
        String expected =
                "a list of the sides that the tide comes in by, out of \"west\", \"east\", \"south\" and \"north\"";
        Set<Side> sides = EnumSet.noneOf(Side.class);
        for (Object given : section.list("open", expected)) {
            sides.add(Stream.of(Side.values())
                    .filter(side -> Section.word(side).equals(given))
                    .findFirst()
                    .orElseThrow(() -> section.problem("open", "must be " + expected + ".")));
        }
        if (sides.isEmpty()) {
            throw section.problem("open", "is missing. Give " + expected + ".");
        }
        return sides;
    }

    /** Reads H (cos g, sin g) for each boundary point. A single [amplitude, phase] pair applies to all points. */
    private static List<Vector> harmonics(Section section, String key, int points) {
        String expected = "[amplitude, Greenwich phase lag], or a list of such with one for each of tide.points";
        List<?> given = section.list(key, expected);
        List<?> pairs = given.stream().anyMatch(List.class::isInstance) ? given : Collections.nCopies(points, given);
        return pairs.stream()
                .map(entry -> {
                    if (pairs.size() != points || !(entry instanceof List<?> pair) || pair.size() != 2) {
                        throw section.problem(key, "must be " + expected + ".");
                    }
                    return Vector.heading(Math.toRadians(section.convert(key, pair.get(1), Dimension.ANGLE, Range.ANY)))
                            .times(section.convert(key, pair.get(0), Dimension.LENGTH, Range.between(0, 20)));
                })
                .toList();
    }
}
