package org.nilas.geometry;

import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** An axis-aligned rectangle. */
public record Extent(double minX, double minY, double maxX, double maxY) {
    public double width() {
        return maxX - minX;
    }

    public double height() {
        return maxY - minY;
    }

    public double longerSide() {
        return Math.max(width(), height());
    }

    public Vector centre() {
        return new Vector((minX + maxX) / 2, (minY + maxY) / 2);
    }

    public boolean contains(Vector point) {
        return point.x() >= minX && point.x() <= maxX && point.y() >= minY && point.y() <= maxY;
    }

    public Extent grown(double margin) {
        return new Extent(minX - margin, minY - margin, maxX + margin, maxY + margin);
    }

    public Extent union(Extent other) {
        return new Extent(
                Math.min(minX, other.minX),
                Math.min(minY, other.minY),
                Math.max(maxX, other.maxX),
                Math.max(maxY, other.maxY));
    }

    /** The two halves either side of a cut across the longer side. */
    public List<Extent> halves() {
        Vector centre = centre();
        return width() > height()
                ? List.of(new Extent(minX, minY, centre.x(), maxY), new Extent(centre.x(), minY, maxX, maxY))
                : List.of(new Extent(minX, minY, maxX, centre.y()), new Extent(minX, centre.y(), maxX, maxY));
    }

    public ConvexPolygon polygon() {
        return new ConvexPolygon(new double[] {minX, minY, maxX, minY, maxX, maxY, minX, maxY});
    }

    public Envelope envelope() {
        return new Envelope(minX, maxX, minY, maxY);
    }
}
