package org.nilas.casefile;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.nilas.dem.DemParameters;
import org.nilas.dem.pack.Sizes;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Field;
import org.nilas.forcing.Fluid;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.VectorField;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.input.Sought;
import org.nilas.units.Dimension;

/** Reads a case file. */
public final class CaseFile {
    private static final Instant DEFAULT_START = Instant.parse("2000-01-01T00:00:00Z");
    private static final double DEFAULT_DURATION = 86_400;
    private static final double LONGEST_DURATION = 100 * 366 * DEFAULT_DURATION;
    private static final int DEFAULT_INTERVALS = 8;
    private static final double MOST_FRAMES = 1e6;
    private static final double MOST_FIELD_CELLS = 2048 * 2048;

    /** The water's stress is turned this many degrees from its velocity relative to the ice, to the left in the north. */
    private static final double WATER_TURNING = 25;

    private enum Method {
        DEM
    }

    private enum SizeLaw {
        UNIFORM,
        POWER_LAW
    }

    private CaseFile() {}

    /** Each override is KEY=VALUE. Data files are opened and checked, but their slices are not read yet. */
    public static Case read(Path file, List<String> overrides) {
        Section root = Section.root(file, overrides);
        root.choice("method", Method.DEM);
        long seed = root.note(
                "seed", root.typed("seed", Long.class, "a whole number").orElse(1L));

        Section time = root.section("time");
        Instant start = time.note("start", start(time));
        double duration = time.number("duration", Dimension.TIME, Range.between(0, LONGEST_DURATION), DEFAULT_DURATION);
        OptionalDouble step = time.isWord("step", "auto", true)
                ? OptionalDouble.empty()
                : time.number("step", Dimension.TIME, Range.POSITIVE);

        Section place = root.section("domain");
        Optional<Projection> projection = DomainSection.projection(place);
        Fields fields = new Fields(root.section("define"), projection.isPresent());
        Section iceSection = root.section("ice");
        Optional<FloeFile> floeFile = floeFile(iceSection, projection);
        Domain domain = DomainSection.read(place, projection, floeFile);
        Field thickness = fields.scalar(iceSection, "thickness", Sought.THICKNESS, 1);
        Case.Ice ice = floeFile.isPresent()
                ? new Case.Given(floeFile.get()
                        .floes(domain, new InitialField(thickness, domain, start, InitialField.Gaps.NEAREST)))
                : new Case.Pack(
                        fields.scalar(iceSection, "concentration", Sought.CONCENTRATION, 1),
                        thickness,
                        sizes(iceSection),
                        seed);
        double density = iceSection.number("density", Dimension.DENSITY, Range.POSITIVE, 920);

        Section wind = root.section("wind");
        Fluid air = fluid(wind, fields.vector(wind, Sought.WIND_U, Sought.WIND_V), 1.3, 2e-3, 0);
        Section ocean = root.section("ocean");
        double turning =
                WATER_TURNING * Math.signum(domain.coriolisAt(domain.extent().centre()));
        Fluid water = fluid(ocean, fields.vector(ocean, Sought.CURRENT_U, Sought.CURRENT_V), 1026, 5.5e-3, turning);
        double size = floeFile.map(FloeFile::typicalSize).orElse(domain.resolution());
        DemParameters dem = DemSection.read(root.section("dem"), density, size, ocean.flag("geostrophic", false));

        Section output = root.section("output");
        Range intervals = new Range(
                every -> every > 0 && duration / every <= MOST_FRAMES,
                "more than 0, and give at most a million frames");
        double every = output.number(
                "every", Dimension.TIME, intervals, duration > 0 ? duration / DEFAULT_INTERVALS : DEFAULT_DURATION);
        Grid fieldGrid = Grid.of(
                domain.extent(),
                output.number("resolution", Dimension.LENGTH, Range.POSITIVE, domain.resolution()),
                MOST_FIELD_CELLS);
        return new Case(
                file, start, duration, step, domain, ice, air, water, dem, every, fieldGrid, TomlText.of(root.used()));
    }

    /** Reads only the domain's sides from a run's copy of its case, and returns what shortens a difference across them. */
    public static UnaryOperator<Vector> readSides(Path file) {
        Section section = Section.root(file, List.of()).section("domain");
        Extent extent = DomainSection.extent(section, Optional.empty());
        return new Domain(
                extent,
                section.choice("boundary", Domain.Boundary.OPEN),
                Optional.empty(),
                Land.NONE,
                1,
                OptionalDouble.empty())::nearestImage;
    }

    /** A time with no zone is UTC. */
    private static Instant start(Section time) {
        Object given = time.raw("start").orElse(DEFAULT_START);
        String text = given.toString()
                .strip()
                .replaceFirst("(?<=\\d) (?=\\d)", "T")
                .replaceFirst("^(\\d{4}-\\d\\d-\\d\\d)$", "$1T00:00");
        try {
            TemporalAccessor parsed =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from);
            return parsed instanceof OffsetDateTime zoned
                    ? zoned.toInstant()
                    : ((LocalDateTime) parsed).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException exception) {
            throw time.problem("start", "is \"" + given + "\". Write it like 2018-09-15T12:00:00Z.");
        }
    }

    private static Optional<FloeFile> floeFile(Section ice, Optional<Projection> projection) {
        List<String> unused = ice.has("floes")
                ? List.of("concentration", "sizes", "size_ratio", "size_exponent")
                : List.of("outline_tolerance");
        unused.stream().filter(ice::has).findFirst().ifPresent(key -> {
            throw ice.problem(
                    key, "has no effect " + (ice.has("floes") ? "with" : "without") + " ice.floes. Remove it.");
        });
        return ice.path("floes")
                .map(path -> FloeFile.read(
                        path,
                        projection,
                        ice.isWord("outline_tolerance", "auto", true)
                                ? OptionalDouble.empty()
                                : ice.number("outline_tolerance", Dimension.LENGTH, Range.NOT_NEGATIVE)));
    }

    private static Sizes sizes(Section ice) {
        boolean described = ice.has("size_ratio") || ice.has("size_exponent");
        if (ice.choice("sizes", described ? SizeLaw.POWER_LAW : SizeLaw.UNIFORM) == SizeLaw.UNIFORM) {
            return Sizes.UNIFORM;
        }
        return new Sizes(
                ice.number("size_ratio", Dimension.NUMBER, Range.between(1, 1000), 8),
                ice.number("size_exponent", Dimension.NUMBER, Range.between(0.5, 4), 2));
    }

    private static Fluid fluid(Section section, VectorField velocity, double density, double drag, double turning) {
        return new Fluid(
                velocity,
                section.number("density", Dimension.DENSITY, Range.POSITIVE, density),
                section.number("drag", Dimension.NUMBER, Range.NOT_NEGATIVE, drag),
                Math.toRadians(section.number("turning_angle", Dimension.ANGLE, Range.between(-60, 60), turning)));
    }
}
