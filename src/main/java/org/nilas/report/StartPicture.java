package org.nilas.report;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.nilas.casefile.Case;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/** The picture of {@code nilas check}: the first ice, the wind and the coast. */
public final class StartPicture {
    private static final int ARROWS_ALONG_LONGER_SIDE = 20;

    /** What is drawn where there are no floes to draw: the first of these that the method has. */
    private static final List<Variable> PREFERRED = List.of(
            Variable.CELL_CONCENTRATION, Variable.CELL_TRACER, Variable.CELL_THICKNESS, Variable.CELL_ELEVATION);

    private StartPicture() {}

    /** {@code start} is the first state, on the case's output grid. */
    public static byte[] png(Case source, Environment environment, Snapshot start) {
        boolean floes = start.has(Variable.OUTLINE_X) && start.get(Variable.U).length <= MapRenderer.MAX_FLOES;
        Extent view = floes ? view(source.domain(), start) : source.domain().extent();
        MapImage picture = new MapImage(source.domain(), view);
        MapQuantity quantity = MapQuantity.candidates()
                .filter(each ->
                        floes ? each.variable().equals(Variable.THICKNESS) : PREFERRED.contains(each.variable()))
                .filter(each -> start.has(each.variable()))
                .min(Comparator.comparingInt(each -> PREFERRED.indexOf(each.variable())))
                .orElseThrow();
        ColorScale scale = quantity.scale(List.of(start)).orElse(new ColorScale(quantity.palette(), 0, 1));
        if (floes) {
            picture.floes(start, quantity.values().apply(start), scale);
            picture.outlines(start);
        } else {
            picture.cells(source.output().grid(), quantity.values().apply(start), scale);
        }
        picture.basemap();
        double peak = drawWind(picture, view, environment);
        picture.graticuleLabels();
        String wind = peak > 0 ? "wind up to " + Words.number(peak, 3) + " m/s" : "no wind";
        return picture.finish(Words.instant(source.start()) + "    " + wind, quantity.legend(), scale);
    }

    /** The whole domain, unless it has no land and a few floes would be lost in it. */
    private static Extent view(Domain domain, Snapshot start) {
        double[] x = start.get(Variable.OUTLINE_X);
        double[] y = start.get(Variable.OUTLINE_Y);
        Envelope ice = new Envelope();
        IntStream.range(0, x.length)
                .filter(corner -> Double.isFinite(x[corner]))
                .forEach(corner -> ice.expandToInclude(x[corner], y[corner]));
        return domain.land().masses().isEmpty()
                        && !ice.isNull()
                        && 10 * ice.maxExtent() < domain.extent().longerSide()
                ? new Extent(ice.getMinX(), ice.getMinY(), ice.getMaxX(), ice.getMaxY()).grown(0.2 * ice.maxExtent())
                : domain.extent();
    }

    /** Draws the wind over the sea, and returns its greatest speed there, m/s. */
    private static double drawWind(MapImage picture, Extent view, Environment environment) {
        Grid grid = Grid.of(view, view.longerSide() / ARROWS_ALONG_LONGER_SIDE, Integer.MAX_VALUE);
        double[] wind = new FlowWindow(environment.wind()).at(0);
        // A single column has its forcing only at its own place.
        Extent forced = environment.grid().extent();
        List<Vector> arrows = IntStream.range(0, grid.cells())
                .mapToObj(grid::cellCentre)
                .map(point -> environment.domain().land().covers(point)
                        ? Vector.ZERO
                        : environment.vectorAt(wind, environment.gridPositionOf(nearestIn(forced, point))))
                .toList();
        double peak = arrows.stream().mapToDouble(Vector::length).max().orElse(0);
        if (peak > 0) {
            picture.arrows(
                    grid,
                    cell -> arrows.get(cell).x(),
                    arrows.stream().mapToDouble(Vector::y).toArray(),
                    1.25 * peak,
                    MapImage.ARROW);
        }
        return peak;
    }

    private static Vector nearestIn(Extent extent, Vector point) {
        return new Vector(
                Math.max(extent.minX(), Math.min(extent.maxX(), point.x())),
                Math.max(extent.minY(), Math.min(extent.maxY(), point.y())));
    }
}
