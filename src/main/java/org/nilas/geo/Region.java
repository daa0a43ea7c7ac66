package org.nilas.geo;

import java.util.Optional;
import org.locationtech.jts.geom.Envelope;

/** The rectangle of a map, or of a plane, over which data is needed, m. */
public record Region(Optional<Projection> projection, Envelope extent) {
    private static final int SAMPLES = 64;

    /** A box in a grid's own coordinates that holds the region; empty if none can be found. */
    public Optional<Envelope> boundsOn(SourceGrid grid) {
        if (projection.isEmpty()
                || grid.surface() instanceof SourceGrid.Flat
                || grid.surface() instanceof CurvilinearGrid) {
            return Optional.of(extent).filter(any -> grid.surface() instanceof SourceGrid.Flat);
        }
        Envelope box = new Envelope();
        for (int row = 0; row <= SAMPLES; row++) {
            for (int column = 0; column <= SAMPLES; column++) {
                LonLat place = projection
                        .get()
                        .toEarth(
                                extent.getMinX() + extent.getWidth() * column / SAMPLES,
                                extent.getMinY() + extent.getHeight() * row / SAMPLES);
                Projection.Point point = grid.surface() instanceof SourceGrid.Projected own
                        ? own.projection().toMap(place)
                        : new Projection.Point(
                                place.longitude() - 360 * Math.floor((place.longitude() - grid.x()[0]) / 360),
                                place.latitude());
                if (!Double.isFinite(point.x() + point.y())) {
                    return Optional.empty();
                }
                box.expandToInclude(point.x(), point.y());
            }
        }
        // The region's edges bulge between the samples.
        box.expandBy(2 * box.getWidth() / SAMPLES, 2 * box.getHeight() / SAMPLES);
        if (grid.surface() instanceof SourceGrid.Geographic && box.getWidth() > 180) {
            // It holds a pole or crosses the grid's seam.
            box.init(grid.x()[0], grid.x()[0] + 360, box.getMinY(), box.getMaxY());
        }
        return Optional.of(box);
    }
}
