package org.nilas.dem.body;

import java.util.ArrayList;
import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** The body in one slot, as a reference method reads it. {@link Bodies} explains each field. */
public record Body(Bodies all, int slot) {
    public int id() {
        return all.store.id.get(slot);
    }

    /** Its id; or for a still piece, that of the whole wall or land mass. */
    public int wholeId() {
        return isStill() ? all.obstacle.get(slot) : id();
    }

    public BodyKind kind() {
        return BodyKind.of(all.kind.get(slot));
    }

    public boolean isFree() {
        return kind() == BodyKind.FREE;
    }

    public boolean isTracked() {
        return kind() == BodyKind.TRACKED;
    }

    public boolean isStill() {
        return kind() == BodyKind.STILL;
    }

    public boolean isLand() {
        return wholeId() <= Obstacles.FIRST_LAND;
    }

    public boolean isPresent() {
        return all.store.present.get(slot) != 0;
    }

    public boolean isGhost() {
        return all.store.ghost.get(slot) != 0;
    }

    public Vector position() {
        return all.position.vector(slot);
    }

    public Vector velocity() {
        return all.velocity.vector(slot);
    }

    public Vector heading() {
        return all.heading.vector(slot);
    }

    public double spin() {
        return all.spin.get(slot);
    }

    public double mass() {
        return all.mass.get(slot);
    }

    public double thickness() {
        return all.thickness.get(slot);
    }

    /** The thickness at whose load it ridges, m. */
    public double ridgingIce() {
        double young = all.ridgingThickness.get(slot);
        return young > 0 ? Math.min(young, thickness()) : thickness();
    }

    public double overload() {
        return all.overload.get(slot);
    }

    /** True, m². */
    public double trueArea() {
        return mass() / (all.context.parameters().density() * thickness());
    }

    public double size() {
        return all.size.get(slot);
    }

    public double radius() {
        return all.radius.get(slot);
    }

    public Vector centroidShift() {
        return all.centroidShift.vector(slot);
    }

    /** The squared radius of gyration, m². */
    public double gyration() {
        return gyration(all.firstArm.vector(slot), all.secondArm.vector(slot));
    }

    /** The same from a body's two arms. */
    public static double gyration(Vector first, Vector second) {
        return (first.dot(first) + second.dot(second)) / 2;
    }

    /** From the centroid of another body to its own. */
    public Vector offsetFrom(Body other) {
        return all.context.domain().nearestImage(position().minus(other.position()));
    }

    /** The rows of its convex parts run from this one up to {@link #endPart}. */
    public int firstPart() {
        return all.outlines.parts.first(slot);
    }

    public int endPart() {
        return all.outlines.parts.end(slot);
    }

    /** Without its empty parts. */
    public Outline outline() {
        return new Outline(parts().stream().filter(part -> !part.isEmpty()).toList());
    }

    /** In its own axes, about its centroid. Ridging may leave some empty. */
    public List<ConvexPolygon> parts() {
        List<ConvexPolygon> parts = new ArrayList<>();
        for (int part = firstPart(); part < endPart(); part++) {
            parts.add(all.outlines.part(part));
        }
        return parts;
    }
}
