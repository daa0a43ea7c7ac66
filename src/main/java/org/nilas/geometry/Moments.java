package org.nilas.geometry;

/** The integrals of 1, r, x², xy and y² over an area. */
public record Moments(double area, Vector first, double xx, double xy, double yy) {
    public static final Moments NONE = new Moments(0, Vector.ZERO, 0, 0, 0);

    public Moments plus(ConvexPolygon polygon) {
        double sumArea = area;
        double firstX = first.x();
        double firstY = first.y();
        double sumXx = xx;
        double sumXy = xy;
        double sumYy = yy;
        for (int index = 0; index < polygon.size(); index++) {
            Vector from = polygon.corner(index);
            Vector to = polygon.nextCorner(index);
            Vector both = from.plus(to);
            double weight = from.cross(to);
            sumArea += weight / 2;
            firstX += both.x() * (weight / 6);
            firstY += both.y() * (weight / 6);
            sumXx += weight / 24 * (from.x() * from.x() + to.x() * to.x() + both.x() * both.x());
            sumXy += weight / 24 * (from.x() * from.y() + to.x() * to.y() + both.x() * both.y());
            sumYy += weight / 24 * (from.y() * from.y() + to.y() * to.y() + both.y() * both.y());
        }
        return new Moments(sumArea, new Vector(firstX, firstY), sumXx, sumXy, sumYy);
    }

    public Vector centroid() {
        return first.times(1 / area);
    }

    /** The squared radius of gyration about the centroid, m². */
    public double gyration() {
        return (xx + yy - first.dot(first) / area) / area;
    }

    /** The squared radius of gyration divided by the area: 1/6 for a square, and more for a sliver. */
    public double slenderness() {
        return gyration() / area;
    }

    /** Four equal point masses at ± this vector and ± {@link #secondArm} have the same second moments as the area. */
    public Vector firstArm() {
        return new Vector(centralXx(), centralXy()).times(Math.sqrt(2 / centralXx()));
    }

    public Vector secondArm() {
        double centralYy = yy / area - centroid().y() * centroid().y();
        return new Vector(0, Math.sqrt(2 * (centralYy - centralXy() * centralXy() / centralXx())));
    }

    private double centralXx() {
        return xx / area - centroid().x() * centroid().x();
    }

    private double centralXy() {
        return xy / area - centroid().x() * centroid().y();
    }
}
