package org.nilas.geo;

import java.util.Optional;
import org.nilas.geo.crs.WktReader;

/** Reads a projection from the well-known text of a .prj file or a grid mapping. */
public final class WellKnownText {
    private WellKnownText() {}

    /** Empty for a geographic coordinate system. The projection's axes keep the text's unit, which may not be the metre. */
    public static Optional<Projection> projection(String text) {
        return WktReader.read(text).map(Projection::of);
    }
}
