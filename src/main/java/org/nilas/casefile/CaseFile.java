package org.nilas.casefile;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.casefile.field.FieldReader;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.casefile.toml.TomlText;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.Structure;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Fluid;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.VectorField;
import org.nilas.geo.Projection;
import org.nilas.geometry.Land;
import org.nilas.io.input.InputQuantity;
import org.nilas.model.Setup;
import org.nilas.model.Station;
import org.nilas.physics.thermo.ColumnSetup;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.physics.tide.TideParameters;
import org.nilas.units.Dimension;
import org.nilas.units.Times;
import org.nilas.units.Words;

/** Reads a case file. */
public final class CaseFile {
    private static final Instant DEFAULT_START = Instant.parse("2000-01-01T00:00:00Z");
    private static final double DEFAULT_DURATION = 86_400;
    private static final double MAX_DURATION = 100 * 366 * DEFAULT_DURATION;

    /** Default turning angle of the water stress from the relative velocity, degrees; to the left in the northern hemisphere. */
    private static final double WATER_TURNING = 25;

    private record ColumnFactory(ScalarField thickness) implements Case.SingleRankFactory {
        @Override
        public Setup prepare(Case source) {
            return new ColumnSetup(
                    source.thermodynamics().orElseThrow(),
                    Environment.atCentre(
                            source.domain(), source.air(), source.water(), source.start(), source.duration()),
                    source.initial(thickness, InitialField.Gaps.NEAREST)
                            .thicknessAt(source.domain().extent().centre()));
        }
    }

    private CaseFile() {}

    /** Each override is KEY=VALUE. Data files are opened and checked, but their time slices are not read yet. */
    public static Case read(Path file, List<String> overrides) {
        return read(file, Section.root(file, overrides), false);
    }

    /** Reads a case from text. The file need not exist: it gives only the case name and the base for relative paths. */
    public static Case read(Path file, String text, List<String> overrides) {
        return read(file, Section.root(file, text, overrides), false);
    }

    /** The same for a run that a program drives, and may give fields. */
    public static Case readCoupled(Path file, String text, List<String> overrides) {
        return read(file, Section.root(file, text, overrides), true);
    }

    /** Copies a DEM case, replacing its initial ice with the given floes. */
    public static Case withFloes(Case source, List<Floe> floes) {
        if (!(source.setupFactory() instanceof DemFactory setupFactory)) {
            throw new InputException(source.file() + " is made of floes. Leave its method as dem.");
        }
        return new Case(
                source.file(),
                source.start(),
                source.duration(),
                source.step(),
                source.domain(),
                source.air(),
                source.water(),
                source.depth(),
                source.tide(),
                source.thermodynamics(),
                new DemFactory(new InitialIce.GivenFloes(floes), setupFactory.parameters(), setupFactory.structures()),
                source.output(),
                source.coupling(),
                source.unused(),
                source.inputs(),
                source.text());
    }

    private static Case read(Path file, Section root, boolean driven) {
        Method method = root.choice("method", Method.DEM);
        long seed = root.note(
                "seed", root.typed("seed", Long.class, "a whole number").orElse(1L));

        Section time = root.section("time");
        Instant start = time.note("start", start(time));
        double duration = time.number("duration", Dimension.TIME, Range.between(0, MAX_DURATION), DEFAULT_DURATION);
        OptionalDouble step = time.numberOr("auto", "step", Dimension.TIME, Range.POSITIVE);

        Section domainTable = root.section("domain");
        Optional<Projection> projection = DomainSection.projection(domainTable);
        Section definitions = root.section("define");
        Optional<FloeFile> floeFile = method.hasIce() && method != Method.COLUMN
                ? IceSection.floeFile(root.section("ice"), projection)
                : Optional.empty();
        Domain domain = DomainSection.read(domainTable, projection, floeFile, method == Method.COLUMN);
        FieldReader fields = new FieldReader(definitions, DomainSection.region(domain), start, duration);

        Section wind = root.section("wind");
        Fluid air = fluid(wind, fields.vector(wind, InputQuantity.WIND_U, InputQuantity.WIND_V), 1.3, 2e-3, 0);
        Section ocean = root.section("ocean");
        double turning =
                WATER_TURNING * Math.signum(domain.coriolisAt(domain.extent().centre()));
        Fluid water = fluid(
                ocean, fields.vector(ocean, InputQuantity.CURRENT_U, InputQuantity.CURRENT_V), 1026, 5.5e-3, turning);
        noteTurning(wind, air, turning);
        noteTurning(ocean, water, turning);

        CaseContext context = new CaseContext(root, method, seed, start, fields, domain, air, water);
        Optional<TideParameters> tide = method == Method.TIDE || (root.has("tide") && method != Method.COLUMN)
                ? Optional.of(TideSection.read(context))
                : Optional.empty();
        Optional<ThermoParameters> thermodynamics = method == Method.COLUMN
                        || (root.has("thermodynamics") && method.hasIce())
                ? Optional.of(ThermoSection.read(context, method == Method.COLUMN ? step : OptionalDouble.empty()))
                : Optional.empty();
        Case.SetupFactory setupFactory = setupFactory(
                context,
                floeFile,
                BodySection.read(context, duration),
                thermodynamics.flatMap(ThermoParameters::newIce).isPresent());
        Case.Output output = OutputSection.read(
                context, duration, thermodynamics.map(ThermoParameters::step).orElse(0.0));
        return new Case(
                file,
                start,
                duration,
                step,
                domain,
                air,
                water,
                ocean.has("depth") && method.hasIce() && method != Method.COLUMN
                        ? Optional.of(fields.scalar(ocean, "depth", InputQuantity.DEPTH, 0))
                        : Optional.empty(),
                tide,
                thermodynamics,
                setupFactory,
                output,
                OutputSection.coupling(context, output.grid(), driven),
                root.unused(),
                root.inputs(),
                TomlText.of(root.used()));
    }

    private static Case.SetupFactory setupFactory(
            CaseContext context, Optional<FloeFile> floeFile, List<Structure> structures, boolean freezes) {
        return switch (context.method()) {
            case DEM ->
                new DemFactory(
                        IceSection.read(context, floeFile),
                        DemSection.read(
                                context,
                                floeFile.map(FloeFile::typicalSize)
                                        .orElse(context.domain().resolution()),
                                freezes),
                        structures);
            case SPH, PIC, FD -> ContinuumSection.read(context, IceSection.read(context, floeFile));
            case DIP -> TracerSection.read(context);
            case COLUMN -> new ColumnFactory(IceSection.thickness(context));
            case TIDE -> (Case.SingleRankFactory) source -> source.openTide().orElseThrow();
        };
    }

    /** Reads only the domain from a run's copy of its case. */
    public static Domain readDomain(Path file) {
        Section section = Section.root(file, List.of()).section("domain");
        return DomainSection.read(section, DomainSection.projection(section), Optional.empty(), false);
    }

    /** Reads the extent, boundary and projection, but not the coast, whose file may be on another machine. */
    public static Domain readSides(Path file) {
        Section section = Section.root(file, List.of()).section("domain");
        return new Domain(
                DomainSection.extent(section),
                section.choice("boundary", Domain.Boundary.OPEN),
                DomainSection.projection(section),
                Land.NONE,
                1,
                OptionalDouble.empty());
    }

    /** Reads only the stations from a run's copy of its case. */
    public static List<Station> readStations(Path file) {
        return OutputSection.stations(Section.root(file, List.of()).section("stations"), readSides(file));
    }

    /** A time with no zone is UTC. */
    private static Instant start(Section time) {
        Object given = time.raw("start").orElse(DEFAULT_START);
        return Times.parse(given.toString(), ZoneOffset.UTC)
                .orElseThrow(() -> time.problem("start", "is \"" + given + "\". Write it like 2018-09-15T12:00:00Z."));
    }

    /** A boundary layer turns the stress toward the side that f gives, so the other sign is usually a northern value in the south. */
    private static void noteTurning(Section section, Fluid fluid, double usual) {
        if (fluid.turningAngle() * usual < 0) {
            section.inputs()
                    .note(
                            "%s is %s, and its sign opposes that of the Coriolis parameter here. In the %s hemisphere it is usually %s"
                                    .formatted(
                                            section.fullName("turning_angle"),
                                            Words.number(Math.toDegrees(fluid.turningAngle()), 3),
                                            usual > 0 ? "northern" : "southern",
                                            usual > 0 ? "positive" : "negative"));
        }
    }

    private static Fluid fluid(Section section, VectorField velocity, double density, double drag, double turning) {
        return new Fluid(
                velocity,
                section.number("density", Dimension.DENSITY, Range.POSITIVE, density),
                section.number("drag", Dimension.NUMBER, Range.NOT_NEGATIVE, drag),
                Math.toRadians(section.number("turning_angle", Dimension.ANGLE, Range.between(-60, 60), turning)));
    }
}
