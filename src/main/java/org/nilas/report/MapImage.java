package org.nilas.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import javax.imageio.ImageIO;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/** One map image, drawn layer by layer, with a footer for its time and legend. */
final class MapImage {
    private static final int LONGER_SIDE = 1000;
    private static final int FOOTER_HEIGHT = 40;
    private static final int ARROW_PIXELS = 36;
    private static final Vector BARB = new Vector(0.25, 0.12);
    static final Color ARROW = new Color(0xd1301f);
    private static final Color BODY = new Color(0xff8c00);
    private static final Color SEA = new Color(0x0e2238);
    private static final Color LAND = new Color(0x8d897e);
    private static final Color GRATICULE = new Color(255, 255, 255, 50);

    private final Domain domain;
    private final Extent view;
    private final double pixelsPerMetre;
    private final BufferedImage image;
    private final Graphics2D graphics;

    MapImage(Domain domain, Extent view) {
        this(domain, view, BufferedImage.TYPE_INT_RGB);
    }

    private MapImage(Domain domain, Extent view, int type) {
        this.domain = domain;
        this.view = view;
        pixelsPerMetre = LONGER_SIDE / view.longerSide();
        image = new BufferedImage(LONGER_SIDE, pixels(view.height()) + FOOTER_HEIGHT, type);
        graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setBackground(Color.WHITE);
        graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
        graphics.setClip(0, 0, pixels(view.width()), pixels(view.height()));
        graphics.setColor(SEA);
        graphics.fill(graphics.getClip());
        antialias(true);
    }

    private int pixels(double metres) {
        // Video encoders need even dimensions.
        return 2 * (int) Math.max(1, Math.round(metres * pixelsPerMetre / 2));
    }

    private void antialias(boolean on) {
        graphics.setRenderingHint(
                RenderingHints.KEY_ANTIALIASING,
                on ? RenderingHints.VALUE_ANTIALIAS_ON : RenderingHints.VALUE_ANTIALIAS_OFF);
    }

    /** Floes of a few pixels or less are drawn without antialiasing, whose seams would darken them. */
    void floes(Snapshot frame, IntToDoubleFunction values, ColorScale scale) {
        antialias(domain.resolution() * pixelsPerMetre > 3);
        List<Color> colors = scale.colors();
        for (int floe = 0; floe < frame.get(Variable.OUTLINE_COUNT).length; floe++) {
            double value = values.applyAsDouble(floe);
            if (Double.isFinite(value)) {
                graphics.setColor(colors.get(scale.level(value)));
                graphics.fill(path(frame.outline(floe)));
            }
        }
        antialias(true);
    }

    /** Draws the edges of the floes, if they are large enough to leave their colour visible. */
    void outlines(Snapshot frame) {
        graphics.setColor(SEA);
        graphics.setStroke(new BasicStroke(0.6f));
        for (int floe = 0; domain.resolution() * pixelsPerMetre > 8 && floe < frame.get(Variable.U).length; floe++) {
            Path2D edge = path(frame.outline(floe));
            if (edge.getCurrentPoint() != null) {
                edge.closePath();
                graphics.draw(edge);
            }
        }
    }

    /** Each pixel takes the colour of the cell at its centre. */
    void cells(Grid grid, IntToDoubleFunction values, ColorScale scale) {
        List<Color> colors = scale.colors();
        for (int y = 0; y < pixels(view.height()); y++) {
            int row = grid.row(view.maxY() - (y + 0.5) / pixelsPerMetre);
            for (int x = 0; x < pixels(view.width()) && row >= 0 && row < grid.rows(); x++) {
                int column = grid.column(view.minX() + (x + 0.5) / pixelsPerMetre);
                double value = column >= 0 && column < grid.columns()
                        ? values.applyAsDouble(row * grid.columns() + column)
                        : Double.NaN;
                if (Double.isFinite(value)) {
                    image.setRGB(x, y, colors.get(scale.level(value)).getRGB());
                }
            }
        }
    }

    void lines(List<List<Vector>> lines, Color color) {
        graphics.setColor(color);
        graphics.setStroke(new BasicStroke((float) Math.max(1, Math.min(3, domain.resolution() * pixelsPerMetre / 8))));
        lines.forEach(line -> graphics.draw(path(line)));
    }

    /** Draws ships and platforms, with an edge so wide that the smallest shows. */
    void bodies(List<List<Vector>> outlines) {
        graphics.setColor(BODY);
        for (List<Vector> outline : outlines) {
            Path2D shape = path(outline);
            shape.closePath();
            boolean tiny = shape.getBounds2D().getWidth() + shape.getBounds2D().getHeight() < 16;
            graphics.setStroke(new BasicStroke(tiny ? 6 : 1, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            graphics.fill(shape);
            graphics.draw(shape);
        }
    }

    /** Draws velocity arrows in a subset of the cells. At {@code fullSpeed} an arrow is as long as their spacing. */
    void arrows(Grid grid, IntToDoubleFunction u, double[] v, double fullSpeed, Color color) {
        int stride = (int) Math.ceil(ARROW_PIXELS / pixelsPerMetre / grid.cellWidth());
        graphics.setColor(color);
        graphics.setStroke(new BasicStroke(2));
        for (int cell = 0; cell < grid.cells(); cell++) {
            Vector shaft = new Vector(u.applyAsDouble(cell), v[cell]).times(stride * grid.cellWidth() / fullSpeed);
            if (cell % grid.columns() % stride == stride / 2
                    && cell / grid.columns() % stride == stride / 2
                    && shaft.length() * pixelsPerMetre > 1) {
                Vector tip = grid.cellCentre(cell).plus(shaft.times(0.5));
                graphics.draw(path(List.of(
                        tip.minus(shaft), tip, tip.minus(shaft.rotate(BARB)), tip, tip.minus(shaft.unrotate(BARB)))));
            }
        }
    }

    /** Draws cotidal lines every 30° of phase, by marching squares. They meet at the amphidromes. */
    void cotidalLines(Grid grid, IntToDoubleFunction amplitude, double[] phase) {
        graphics.setColor(Color.WHITE);
        for (int degrees = 0; degrees < 360; degrees += 30) {
            graphics.setStroke(new BasicStroke(degrees == 0 ? 4 : 1.5f));
            int level = degrees;
            IntFunction<Vector> phasor =
                    cell -> Vector.heading(Math.toRadians(phase[cell] - level)).times(amplitude.applyAsDouble(cell));
            for (int cell = 0; cell < grid.cells() - grid.columns(); cell++) {
                int[] square = {cell, cell + 1, cell + 1 + grid.columns(), cell + grid.columns(), cell};
                List<Vector> crossings = new ArrayList<>();
                for (int side = 0; side < 4 && (cell + 1) % grid.columns() != 0; side++) {
                    Vector from = phasor.apply(square[side]);
                    Vector to = phasor.apply(square[side + 1]);
                    double fraction = from.y() / (from.y() - to.y());
                    if (from.y() * to.y() < 0 && from.toward(to, fraction).x() > 0) {
                        crossings.add(
                                grid.cellCentre(square[side]).toward(grid.cellCentre(square[side + 1]), fraction));
                    }
                }
                graphics.draw(path(crossings));
            }
        }
    }

    /** Adds the land, graticule and footer, and encodes the image. */
    byte[] png(String time, String subject, ColorScale scale, BufferedImage basemap) {
        graphics.drawImage(basemap, 0, 0, null);
        return finish(time, subject, scale);
    }

    /** The land and the graticule on a clear sheet, for {@link #png}. */
    static BufferedImage basemapSheet(Domain domain, Extent view) {
        MapImage sheet = new MapImage(domain, view, BufferedImage.TYPE_INT_ARGB_PRE);
        sheet.graphics.setBackground(new Color(0, true));
        sheet.graphics.clearRect(0, 0, sheet.image.getWidth(), sheet.image.getHeight());
        sheet.basemap();
        sheet.graphics.dispose();
        return sheet.image;
    }

    /** Draws the land and the graticule. */
    void basemap() {
        Path2D land = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        Basemap.land(domain, view).forEach(ring -> land.append(path(ring), false));
        graphics.setColor(LAND);
        graphics.fill(land);
        graphics.setColor(GRATICULE);
        graphics.setStroke(new BasicStroke(1));
        Basemap.graticule(domain, view)
                .forEach(line -> line.polylines().forEach(polyline -> graphics.draw(path(polyline))));
    }

    /** Names each meridian and parallel at its first point that leaves room. */
    void graticuleLabels() {
        List<Rectangle> taken = new ArrayList<>();
        withText(() -> Basemap.graticule(domain, view)
                .forEach(line -> line.polylines().stream()
                        .flatMap(List::stream)
                        .map(this::toPixels)
                        .map(pixel -> new Rectangle(
                                (int) pixel.x(),
                                (int) pixel.y() - 18,
                                graphics.getFontMetrics().stringWidth(line.label()) + 6,
                                18))
                        .filter(box -> graphics.getClipBounds().contains(box)
                                && taken.stream().noneMatch(box::intersects))
                        .findFirst()
                        .ifPresent(box -> {
                            taken.add(box);
                            graphics.setColor(SEA);
                            graphics.fill(box);
                            graphics.setColor(Color.WHITE);
                            graphics.drawString(line.label(), box.x + 3, box.y + 14);
                        })));
    }

    private void withText(Runnable drawing) {
        try {
            graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 15));
            drawing.run();
        } catch (RuntimeException | LinkageError | InternalError noFonts) {
            // A compute node may have no fonts. The HTML report still shows the labels.
        }
    }

    /** Adds the footer, and encodes the image. */
    byte[] finish(String time, String subject, ColorScale scale) {
        footer(time, subject, scale);
        graphics.dispose();
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ImageIO.write(image, "png", bytes);
            return bytes.toByteArray();
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    private void footer(String time, String subject, ColorScale scale) {
        int top = image.getHeight() - FOOTER_HEIGHT;
        int left = LONGER_SIDE - ColorScale.LEVELS - 70;
        graphics.setClip(0, top, LONGER_SIDE, FOOTER_HEIGHT);
        for (int level = 0; level < ColorScale.LEVELS; level++) {
            graphics.setColor(scale.palette().color(level));
            graphics.fillRect(left + level, top + 13, 1, 14);
        }
        graphics.setColor(SEA);
        graphics.drawRect(left, top + 13, ColorScale.LEVELS, 14);
        withText(() -> {
            String legend = subject + "    " + Words.number(scale.min(), 3);
            graphics.drawString(time + "    " + Words.length(view.width()) + " wide", 10, top + 25);
            graphics.drawString(legend, left - 8 - graphics.getFontMetrics().stringWidth(legend), top + 25);
            graphics.drawString(Words.number(scale.max(), 3), left + ColorScale.LEVELS + 8, top + 25);
        });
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
