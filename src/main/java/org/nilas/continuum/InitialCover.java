package org.nilas.continuum;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Variable;

/**
 * The ice of each cell at the start.
 *
 * @param thickness of the ice itself, m
 * @param velocity true, x and y in turn, m/s
 */
public record InitialCover(double[] concentration, double[] thickness, double[] velocity) {
    /** Samples fields at the centres of the cells that are at sea. */
    public static InitialCover of(
            SeaGrid seaGrid, InitialField concentration, InitialField thickness, Function<Vector, Vector> velocity) {
        int cells = seaGrid.grid().cells();
        InitialCover cover = new InitialCover(new double[cells], new double[cells], new double[2 * cells]);
        IntStream.range(0, cells)
                .parallel()
                .filter(cell -> seaGrid.mask()[cell] != 0)
                .forEach(cell -> {
                    Vector centre = seaGrid.grid().cellCentre(cell);
                    double share = concentration.concentrationAt(centre);
                    cover.thickness[cell] = share > 0 ? thickness.thicknessAt(centre) : 0;
                    cover.concentration[cell] = cover.thickness[cell] > 0 ? share : 0;
                    Vector drift = velocity.apply(centre);
                    cover.velocity[2 * cell] = drift.x();
                    cover.velocity[2 * cell + 1] = drift.y();
                });
        return cover;
    }

    /** From pieces of ice averaged on the cells of the sea grid. Ice in a land cell is left out. */
    public static InitialCover of(SeaGrid seaGrid, CellMeans means) {
        Map<Variable, double[]> fields = means.fields(seaGrid.domain().land());
        Function<Variable, double[]> atSea = variable -> {
            double[] values = Objects.requireNonNull(fields.get(variable));
            return IntStream.range(0, values.length)
                    .mapToDouble(cell -> seaGrid.mask()[cell] != 0 && Double.isFinite(values[cell]) ? values[cell] : 0)
                    .toArray();
        };
        List<double[]> velocity = List.of(atSea.apply(Variable.CELL_U), atSea.apply(Variable.CELL_V));
        return new InitialCover(
                atSea.apply(Variable.CELL_CONCENTRATION),
                atSea.apply(Variable.CELL_THICKNESS),
                IntStream.range(0, 2 * seaGrid.grid().cells())
                        .mapToDouble(index -> velocity.get(index % 2)[index / 2])
                        .toArray());
    }

    /** The cells that have ice. */
    public IntStream cellsWithIce() {
        return IntStream.range(0, concentration.length).filter(cell -> concentration[cell] > 0);
    }
}
