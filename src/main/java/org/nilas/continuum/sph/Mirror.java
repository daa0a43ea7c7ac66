package org.nilas.continuum.sph;

import org.nilas.geometry.Vector;

/** The axes in which walls have reflected an image of a particle. */
enum Mirror {
    NONE(0),
    X(1),
    Y(2),
    XY(3);

    private static final Mirror[] ALL = values();

    /** 1 for x, plus 2 for y. */
    final byte code;

    private final double signX;
    private final double signY;

    Mirror(int code) {
        this.code = (byte) code;
        signX = 1 - 2 * (code & 1);
        signY = 1 - (code & 2);
    }

    static Mirror of(int code) {
        return ALL[code];
    }

    Vector reflect(Vector vector) {
        return new Vector(vector.x() * signX, vector.y() * signY);
    }

    /** The image of a velocity or a force. A no-slip wall also reverses the component along it. */
    Vector reflectVelocity(Vector velocity, boolean noSlip) {
        double both = signX * signY;
        return new Vector(velocity.x() * (noSlip ? both : signX), velocity.y() * (noSlip ? both : signY));
    }
}
