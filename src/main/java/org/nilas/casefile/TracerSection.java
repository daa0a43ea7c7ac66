package org.nilas.casefile;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * What [tracer] says.
 *
 * @param initial absent, on ice, for 1 within the ice's edge and 0 outside it
 */
record TracerSection(
        Optional<ScalarField> initial,
        TracerParameters.Interface kind,
        TracerParameters.Stepping stepping,
        Map<Side, TracerParameters.Edge> edges,
        Optional<ScalarField> inflow)
        implements Case.Recipe {
    static TracerSection read(Context context) {
        Section section = context.root().section("tracer");
        boolean alone = context.method() == Method.DIP;
        if (alone && !section.has("initial")) {
            throw section.problem("initial", "is missing. Give the tracer's first values as a formula or a file.");
        }
        Optional<ScalarField> initial = !alone && section.isWord("initial", "ice-edge", true)
                ? Optional.empty()
                : Optional.of(context.fields().scalar(section, "initial", InputQuantity.TRACER, 0));
        TracerParameters.Edge usual =
                TracerParameters.Edge.valueOf(context.domain().boundary().name());
        Map<Side, TracerParameters.Edge> edges = new EnumMap<>(Side.class);
        Stream.of(Side.values())
                .forEach(side -> edges.put(side, alone ? section.choice(Section.word(side), usual) : usual));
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
        SeaGrid basin = source.basin();
        return new DipSetup(
                with(source, basin, values(source, basin, initial.orElseThrow())),
                source.water().velocity(),
                source.openTide().map(Tides.class::cast));
    }

    TracerParameters onIce(Case source, SeaGrid basin, InitialCover cover) {
        return with(
                source,
                basin,
                initial.map(field -> values(source, basin, field))
                        .orElseGet(() -> Arrays.stream(cover.concentration())
                                .map(share -> share >= CellMeans.ICE_EDGE ? 1 : 0)
                                .toArray()));
    }

    private TracerParameters with(Case source, SeaGrid basin, double[] values) {
        return new TracerParameters(basin, values, kind, stepping, edges, inflow, source.start(), source.duration());
    }

    /** Land has the least value of the sea, so that it brings no new one. */
    private double[] values(Case source, SeaGrid basin, ScalarField field) {
        InitialField given = source.initial(
                field, kind == TracerParameters.Interface.SHARP ? InitialField.Gaps.CLASSES : InitialField.Gaps.ZERO);
        double[] values = IntStream.range(0, basin.grid().cells())
                .parallel()
                .mapToDouble(cell -> basin.mask()[cell] == 0
                        ? Double.POSITIVE_INFINITY
                        : given.at(basin.grid().cellCentre(cell), value -> true, "It must be finite."))
                .toArray();
        double least = Arrays.stream(values).min().orElseThrow();
        return Arrays.stream(values)
                .map(value -> Double.isFinite(value) ? value : least)
                .toArray();
    }
}
