package org.nilas.casefile;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.nilas.continuum.InitialCover;
import org.nilas.dem.body.Floe;
import org.nilas.dem.packing.SizeDistribution;
import org.nilas.dem.packing.VoronoiPack;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.ThermoParameters;

/** The initial ice, as [ice] gives it. */
sealed interface InitialIce {
    /** This rank's floes. Ids are consecutive, in rank order. */
    List<Floe> floes(Case source, Communicator world);

    /** The ice cover on the cells of a grid. */
    InitialCover cover(Case source, SeaGrid seaGrid);

    /** Ice given as fields, from which a Voronoi pack is generated. The velocity is over the ground, along the domain's axes. */
    record Pack(
            ScalarField concentration,
            ScalarField thickness,
            ScalarField u,
            ScalarField v,
            SizeDistribution sizes,
            long seed)
            implements InitialIce {
        private UnaryOperator<Vector> velocity(Case source, InitialField cover) {
            List<InitialField> components = Stream.of(u, v)
                    .map(field -> InitialField.ofIce(field, cover, source.start()))
                    .toList();
            return point -> new Vector(
                    components.get(0).at(point, speed -> true, "It must be finite."),
                    components.get(1).at(point, speed -> true, "It must be finite."));
        }

        @Override
        public List<Floe> floes(Case source, Communicator world) {
            InitialField cover = source.initial(concentration, InitialField.Gaps.ZERO);
            List<Floe> floes = VoronoiPack.make(
                    source.domain(),
                    cover,
                    InitialField.ofIce(thickness, cover, source.start()),
                    sizes,
                    seed,
                    velocity(source, cover),
                    world);
            if (!world.any(!floes.isEmpty()) && !freezes(source)) {
                throw empty("floe");
            }
            return floes;
        }

        @Override
        public InitialCover cover(Case source, SeaGrid seaGrid) {
            InitialField shares = source.initial(concentration, InitialField.Gaps.ZERO);
            InitialCover cover = InitialCover.of(
                    seaGrid, shares, InitialField.ofIce(thickness, shares, source.start()), velocity(source, shares));
            if (cover.cellsWithIce().findAny().isEmpty() && !freezes(source)) {
                throw empty("ice");
            }
            return cover;
        }

        private static boolean freezes(Case source) {
            return source.thermodynamics().flatMap(ThermoParameters::newIce).isPresent();
        }

        private InputException empty(String what) {
            return new InputException(concentration.origin() + " leaves no " + what
                    + " in the domain. Check it, ice.thickness and domain.extent.");
        }
    }

    /** Floes from a file. */
    record GivenFloes(List<Floe> given) implements InitialIce {
        @Override
        public List<Floe> floes(Case source, Communicator world) {
            return given.subList((int) ((long) given.size() * world.rank() / world.size()), (int)
                    ((long) given.size() * (world.rank() + 1) / world.size()));
        }

        @Override
        public InitialCover cover(Case source, SeaGrid seaGrid) {
            CellMeans means = new CellMeans(seaGrid.grid(), source.domain().boundary() == Domain.Boundary.PERIODIC);
            given.forEach(floe -> floe.outline()
                    .map(floe.position()::plus)
                    .parts()
                    .forEach(part -> means.addPolygon(
                            part,
                            1,
                            floe.thickness(),
                            point -> floe.velocity()
                                    .plus(point.minus(floe.position())
                                            .perpendicular()
                                            .times(floe.spin())))));
            return InitialCover.of(seaGrid, means);
        }
    }
}
