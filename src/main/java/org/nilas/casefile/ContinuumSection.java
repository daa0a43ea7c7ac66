package org.nilas.casefile;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.ContinuumParameters;
import org.nilas.continuum.InitialCover;
import org.nilas.continuum.Layout;
import org.nilas.continuum.grid.GridSetup;
import org.nilas.continuum.sph.SphSetup;
import org.nilas.forcing.Environment;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SeaGrid;
import org.nilas.io.input.InputQuantity;
import org.nilas.model.Setup;
import org.nilas.parallel.Communicator;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.rheology.ViscoelasticPlastic;
import org.nilas.physics.rheology.ViscousPlastic;
import org.nilas.units.Dimension;

/** Reads [continuum], and [sph] or [pic]. docs/continuum.md gives the source of each default. */
final class ContinuumSection {
    private static final int MAX_PER_SIDE = 64;

    /** 1/s. Ice at rest then creeps by at most 0.03% a year. */
    private static final double MINIMUM_STRAIN_RATE = 1e-11;

    /** The default retardation time, as a fraction of the time an elastic wave takes to cross a cell. */
    private static final double RETARDATION_FRACTION = 0.1;

    private record Common(InitialIce ice, ContinuumParameters parameters, Optional<TracerSection> tracer) {
        Continuum prepare(Case source, Communicator world) {
            Environment environment = source.environment();
            SeaGrid seaGrid = source.seaGrid();
            InitialCover cover = ice.cover(source, seaGrid);
            return new Continuum(
                    environment,
                    parameters,
                    seaGrid,
                    cover,
                    source.thermodynamics(),
                    tracer.map(given -> given.onIce(source, seaGrid, cover)::create),
                    world);
        }
    }

    private record SphFactory(Common common, double smoothing, double support, boolean divergenceTerm)
            implements Case.SetupFactory {
        @Override
        public Setup prepare(Case source, Communicator world) {
            return new SphSetup(common.prepare(source, world), smoothing, support, divergenceTerm);
        }
    }

    private record ParticleSeeding(Layout.Pattern pattern, ScalarField perSide, int seed, GridSetup.Deposit deposit) {
        GridSetup.Particles prepare(Case source, SeaGrid seaGrid) {
            InitialField field = source.initial(perSide, InitialField.Gaps.NEAREST);
            int[] counts = IntStream.range(0, seaGrid.grid().cells())
                    .parallel()
                    .map(cell -> seaGrid.mask()[cell] == 0
                            ? 0
                            : (int) Math.round(field.at(
                                    seaGrid.grid().cellCentre(cell),
                                    count -> count >= 1 && count <= MAX_PER_SIDE,
                                    "It must be from 1 to " + MAX_PER_SIDE + ".")))
                    .toArray();
            return new GridSetup.Particles(new Layout(pattern, counts, seed), deposit);
        }
    }

    private record GridFactory(Common common, Optional<ParticleSeeding> seeding, double minThickness, boolean inflow)
            implements Case.SetupFactory {
        @Override
        public Setup prepare(Case source, Communicator world) {
            Continuum continuum = common.prepare(source, world);
            return new GridSetup(
                    continuum, seeding.map(given -> given.prepare(source, continuum.seaGrid())), minThickness, inflow);
        }
    }

    private ContinuumSection() {}

    static Case.SetupFactory read(CaseContext context, InitialIce ice) {
        Section section = context.root().section("continuum");
        double density = IceSection.density(context);
        OptionalInt substeps = section.numberOr("auto", "substeps", Dimension.NUMBER, Range.whole(1, 100_000)).stream()
                .mapToInt(count -> (int) count)
                .findFirst();
        ContinuumParameters parameters = new ContinuumParameters(
                density,
                rheology(context, section, density),
                section.flag("no_slip", false),
                context.geostrophic(),
                substeps);
        if (context.method() == Method.SPH) {
            Section sph = context.root().section("sph");
            return new SphFactory(
                    new Common(ice, parameters, Optional.empty()),
                    sph.number("smoothing", Dimension.NUMBER, Range.between(0.9, 3), 1.2),
                    sph.number("support", Dimension.NUMBER, Range.between(2, 5), 3),
                    sph.flag("divergence_term", false));
        }
        Optional<ParticleSeeding> seeding = Optional.of(context.method())
                .filter(method -> method == Method.PIC)
                .map(method -> context.root().section("pic"))
                .map(pic -> new ParticleSeeding(
                        pic.choice("layout", Layout.Pattern.REGULAR),
                        context.fields().scalar(pic, "particles_per_side", InputQuantity.COUNT, 11),
                        Long.hashCode(context.seed() * 0x9e3779b97f4a7c15L),
                        pic.choice("deposit", GridSetup.Deposit.BILINEAR)));
        return new GridFactory(
                new Common(
                        ice,
                        parameters,
                        context.root().has("tracer") ? Optional.of(TracerSection.read(context)) : Optional.empty()),
                seeding,
                section.number("minimum_thickness", Dimension.LENGTH, Range.between(1e-6, 1), 0.01),
                section.flag("inflow", true));
    }

    private static Rheology rheology(CaseContext context, Section section, double density) {
        return switch (section.choice("rheology", Rheology.Kind.VISCOUS_PLASTIC)) {
            case VISCOUS_PLASTIC ->
                new ViscousPlastic(
                        section.number("strength", Dimension.PRESSURE, Range.POSITIVE, 27_500),
                        section.number("strength_decay", Dimension.NUMBER, Range.between(0, 80), 20),
                        section.number("ellipse_ratio", Dimension.NUMBER, Range.between(0.5, 10), 2),
                        section.number(
                                "minimum_strain_rate", Dimension.RATE, Range.between(1e-13, 1e-6), MINIMUM_STRAIN_RATE),
                        section.flag("replacement_pressure", true),
                        density);
            case VISCOELASTIC_PLASTIC -> viscoelasticPlastic(context, section, density);
            case FREE_DRIFT -> new Rheology.FreeDrift();
        };
    }

    private static Rheology viscoelasticPlastic(CaseContext context, Section section, double density) {
        if (density >= context.water().density()) {
            throw section.problem(
                    "rheology",
                    "takes its pressure from the ice's buoyancy, and this ice would sink. Set ice.density below ocean.density.");
        }
        double modulus = section.number("youngs_modulus", Dimension.PRESSURE, Range.POSITIVE, 1e5);
        double crossingTime = context.domain().resolution() / Math.sqrt(modulus / density);
        return new ViscoelasticPlastic(
                modulus,
                section.number("poisson_ratio", Dimension.NUMBER, Range.between(0, 0.49), 0.3),
                section.number(
                        "retardation_time", Dimension.TIME, Range.NOT_NEGATIVE, RETARDATION_FRACTION * crossingTime),
                Math.toRadians(section.number("friction_angle", Dimension.ANGLE, Range.between(1, 70), 46)),
                section.number("concentration_exponent", Dimension.NUMBER, Range.between(0, 50), 15),
                density,
                context.water().density());
    }
}
