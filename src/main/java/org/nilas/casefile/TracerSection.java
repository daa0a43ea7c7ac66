package org.nilas.casefile;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.casefile.toml.Section;
import org.nilas.continuum.InitialCover;
import org.nilas.continuum.tracer.DipSetup;
import org.nilas.continuum.tracer.TracerParameters;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.SeaGrid;
import org.nilas.forcing.Tides;
import org.nilas.geometry.Side;
import org.nilas.io.input.InputQuantity;
import org.nilas.model.CellMeans;
import org.nilas.model.Setup;

/**
 * The settings in [tracer].
 *
 * @param initial empty for the default on ice: 1 inside the ice edge and 0 outside
 */
record TracerSection(
        Optional<ScalarField> initial,
        TracerParameters.Interface kind,
        TracerParameters.Stepping stepping,
        Map<Side, TracerParameters.Edge> edges,
        Optional<ScalarField> inflow)
        implements Case.SingleRankFactory {
    static TracerSection read(CaseContext context) {
        Section section = context.root().section("tracer");
        boolean standalone = context.method() == Method.DIP;
        if (standalone && !section.has("initial")) {
            throw section.problem("initial", "is missing. Give the tracer's first values as a formula or a file.");
        }
        Optional<ScalarField> initial = !standalone && section.isWord("initial", "ice-edge", true)
                ? Optional.empty()
                : Optional.of(context.fields().scalar(section, "initial", InputQuantity.TRACER, 0));
        TracerParameters.Edge defaultEdge =
                TracerParameters.Edge.valueOf(context.domain().boundary().name());
        Map<Side, TracerParameters.Edge> edges = new EnumMap<>(Side.class);
        Stream.of(Side.values())
                .forEach(side ->
                        edges.put(side, standalone ? section.choice(Section.word(side), defaultEdge) : defaultEdge));
        for (int axis = 0; axis < 2; axis++) {
            if ((edges.get(Side.of(axis, false)) == TracerParameters.Edge.PERIODIC)
                    != (edges.get(Side.of(axis, true)) == TracerParameters.Edge.PERIODIC)) {
                throw section.problem(
                        Section.word(Side.of(axis, false)),
                        "and tracer." + Section.word(Side.of(axis, true))
                                + " face each other, so both are periodic or neither is.");
            }
        }
        return new TracerSection(
                initial,
                section.choice("interface", TracerParameters.Interface.SHARP),
                section.choice("scheme", TracerParameters.Stepping.MIDPOINT),
                edges,
                section.isWord("inflow", "initial", true)
                        ? Optional.empty()
                        : Optional.of(context.fields().scalar(section, "inflow", InputQuantity.TRACER, 0)));
    }

    @Override
    public Setup prepare(Case source) {
        SeaGrid seaGrid = source.seaGrid();
        return new DipSetup(
                with(source, seaGrid, values(source, seaGrid, initial.orElseThrow())),
                source.water().velocity(),
                source.openTide().map(Tides.class::cast));
    }

    TracerParameters onIce(Case source, SeaGrid seaGrid, InitialCover cover) {
        return with(
                source,
                seaGrid,
                initial.map(field -> values(source, seaGrid, field))
                        .orElseGet(() -> Arrays.stream(cover.concentration())
                                .map(share -> share >= CellMeans.ICE_EDGE ? 1 : 0)
                                .toArray()));
    }

    private TracerParameters with(Case source, SeaGrid seaGrid, double[] values) {
        return new TracerParameters(seaGrid, values, kind, stepping, edges, inflow, source.start(), source.duration());
    }

    /** Initial values by cell. Land gets the minimum over the sea, so that it introduces no new value. */
    private double[] values(Case source, SeaGrid seaGrid, ScalarField field) {
        InitialField given = source.initial(
                field, kind == TracerParameters.Interface.SHARP ? InitialField.Gaps.CLASSES : InitialField.Gaps.ZERO);
        double[] values = IntStream.range(0, seaGrid.grid().cells())
                .parallel()
                .mapToDouble(cell -> seaGrid.mask()[cell] == 0
                        ? Double.POSITIVE_INFINITY
                        : given.at(seaGrid.grid().cellCentre(cell), value -> true, "It must be finite."))
                .toArray();
        double min = Arrays.stream(values).min().orElseThrow();
        return Arrays.stream(values)
                .map(value -> Double.isFinite(value) ? value : min)
                .toArray();
    }
}
