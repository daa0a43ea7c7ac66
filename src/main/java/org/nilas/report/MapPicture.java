package org.nilas.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;

/** One map, drawn layer by layer. It has no text, so it needs no fonts; the page supplies the words. */
final class MapPicture {
    private static final int LONGER_SIDE = 1000;
    private static final int ARROW_PIXELS = 36;
    private static final Vector BARB = new Vector(0.25, 0.12);
    private static final Color SEA = new Color(0x0e2238);
    private static final Color LAND = new Color(0x8d897e);
    private static final Color GRATICULE = new Color(255, 255, 255, 50);

    private final Domain domain;
    private final Extent view;
    private final double pixelsPerMetre;
    private final BufferedImage image;
    private final Graphics2D graphics;

    MapPicture(Domain domain, Extent view) {
        this.domain = domain;
        this.view = view;
        pixelsPerMetre = LONGER_SIDE / view.longerSide();
        image = new BufferedImage(pixels(view.width()), pixels(view.height()), BufferedImage.TYPE_INT_RGB);
        graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setColor(SEA);
        graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
        smooth(true);
    }

    private int pixels(double metres) {
        return (int) Math.max(1, Math.round(metres * pixelsPerMetre));
    }

    private void smooth(boolean on) {
        graphics.setRenderingHint(
                RenderingHints.KEY_ANTIALIASING,
                on ? RenderingHints.VALUE_ANTIALIAS_ON : RenderingHints.VALUE_ANTIALIAS_OFF);
    }

    /** Floes of a few pixels or less are drawn without smoothing, whose seams would darken them. */
    MapPicture floes(Snapshot frame, double[] values, ColorScale scale) {
        DoubleFunction<Color> colors = scale.colors();
        smooth(domain.resolution() * pixelsPerMetre > 3);
        for (int floe = 0; floe < values.length; floe++) {
            if (Double.isFinite(values[floe])) {
                graphics.setColor(colors.apply(values[floe]));
                graphics.fill(path(frame.outline(floe)));
            }
        }
        smooth(true);
        return this;
    }

    MapPicture cells(Grid grid, double[] values, ColorScale scale) {
        DoubleFunction<Color> colors = scale.colors();
        smooth(false);
        for (int cell = 0; cell < grid.cells(); cell++) {
            if (Double.isFinite(values[cell])) {
                graphics.setColor(colors.apply(values[cell]));
                graphics.fill(path(grid.cell(cell % grid.columns(), cell / grid.columns())
                        .polygon()
                        .corners()));
            }
        }
        smooth(true);
        return this;
    }

    /** Ridges or leads, given by their middles, lengths and directions. */
    MapPicture lines(double[] x, double[] y, double[] length, double[] angle, Color color) {
        graphics.setColor(color);
        graphics.setStroke(new BasicStroke((float) Math.max(1, Math.min(3, domain.resolution() * pixelsPerMetre / 8))));
        for (int line = 0; line < x.length && Double.isFinite(x[line]); line++) {
            Vector half = Vector.heading(angle[line]).times(length[line] / 2);
            Vector from = toPixels(new Vector(x[line], y[line]).minus(half));
            Vector to = toPixels(new Vector(x[line], y[line]).plus(half));
            graphics.draw(new Line2D.Double(from.x(), from.y(), to.x(), to.y()));
        }
        return this;
    }

    /** Arrows in some of the cells, which just reach the next at the speed {@code full}. */
    MapPicture arrows(Grid grid, double[] u, double[] v, double full, Color color) {
        int stride = (int) Math.ceil(ARROW_PIXELS / pixelsPerMetre / grid.cellWidth());
        graphics.setColor(color);
        graphics.setStroke(new BasicStroke(2));
        for (int cell = 0; cell < grid.cells(); cell++) {
            Vector shaft = new Vector(u[cell], v[cell]).times(stride * grid.cellWidth() / full);
            if (cell % grid.columns() % stride == stride / 2
                    && cell / grid.columns() % stride == stride / 2
                    && shaft.length() * pixelsPerMetre > 1) {
                Vector tip = grid.cellCentre(cell).plus(shaft.times(0.5));
                graphics.draw(path(List.of(
                        tip.minus(shaft), tip, tip.minus(shaft.rotate(BARB)), tip, tip.minus(shaft.unrotate(BARB)))));
            }
        }
        return this;
    }

    /** Lines of equal phase, in degrees, drawn through each square of four centres. They meet where the amplitude is zero. */
    MapPicture phases(Grid grid, double[] amplitude, double[] phase) {
        graphics.setColor(Color.WHITE);
        for (int degrees = 0; degrees < 360; degrees += 30) {
            graphics.setStroke(new BasicStroke(degrees == 0 ? 4 : 1.5f));
            int level = degrees;
            IntFunction<Vector> wave =
                    cell -> Vector.heading(Math.toRadians(phase[cell] - level)).times(amplitude[cell]);
            for (int cell = 0; cell < grid.cells() - grid.columns(); cell++) {
                int[] square = {cell, cell + 1, cell + 1 + grid.columns(), cell + grid.columns(), cell};
                List<Vector> crossings = new ArrayList<>();
                for (int side = 0; side < 4 && (cell + 1) % grid.columns() != 0; side++) {
                    Vector from = wave.apply(square[side]);
                    Vector to = wave.apply(square[side + 1]);
                    double fraction = from.y() / (from.y() - to.y());
                    if (from.y() * to.y() < 0 && from.toward(to, fraction).x() > 0) {
                        crossings.add(
                                grid.cellCentre(square[side]).toward(grid.cellCentre(square[side + 1]), fraction));
                    }
                }
                graphics.draw(path(crossings));
            }
        }
        return this;
    }

    /** Adds the land and the graticule, and encodes the picture. */
    byte[] png() {
        graphics.setColor(LAND);
        for (Polygon mass : domain.land().masses()) {
            Path2D shape = new Path2D.Double(Path2D.WIND_EVEN_ODD);
            Geometry rings = mass.getBoundary();
            for (int ring = 0; ring < rings.getNumGeometries(); ring++) {
                shape.append(
                        path(Stream.of(rings.getGeometryN(ring).getCoordinates())
                                .map(point -> new Vector(point.x, point.y))
                                .toList()),
                        false);
            }
            graphics.fill(shape);
        }
        domain.projection().ifPresent(this::graticule);
        graphics.dispose();
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ImageIO.write(image, "png", bytes);
            return bytes.toByteArray();
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    /** Every 10° of latitude and 30° of longitude, in the view's hemisphere. */
    private void graticule(Projection map) {
        graphics.setColor(GRATICULE);
        graphics.setStroke(new BasicStroke(1));
        double sign = Math.signum(domain.site(view.centre()).place().latitude());
        for (int latitude = 30; latitude <= 80; latitude += 10) {
            for (int longitude = 0; longitude < 360; longitude++) {
                segment(map, new LonLat(longitude, sign * latitude), new LonLat(longitude + 1, sign * latitude));
                for (int north = latitude; longitude % 30 == 0 && north < Math.min(80, latitude + 10); north++) {
                    segment(map, new LonLat(longitude, sign * north), new LonLat(longitude, sign * (north + 1)));
                }
            }
        }
    }

    private void segment(Projection map, LonLat start, LonLat end) {
        List<Vector> ends = Stream.of(start, end)
                .map(map::toMap)
                .map(point -> new Vector(point.x(), point.y()))
                .toList();
        if (ends.stream().allMatch(view.grown(view.longerSide())::contains)) {
            graphics.draw(path(ends));
        }
    }

    private Path2D path(List<Vector> points) {
        Path2D path = new Path2D.Double();
        for (Vector point : points) {
            Vector pixel = toPixels(point);
            if (path.getCurrentPoint() == null) {
                path.moveTo(pixel.x(), pixel.y());
            } else {
                path.lineTo(pixel.x(), pixel.y());
            }
        }
        return path;
    }

    private Vector toPixels(Vector point) {
        return new Vector(point.x() - view.minX(), view.maxY() - point.y()).times(pixelsPerMetre);
    }
}
