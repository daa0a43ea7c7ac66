package org.nilas.geo.crs;

import static org.nilas.geo.crs.Parameter.ALPHA;
import static org.nilas.geo.crs.Parameter.GAMMA;
import static org.nilas.geo.crs.Parameter.H;
import static org.nilas.geo.crs.Parameter.K_0;
import static org.nilas.geo.crs.Parameter.LAT_0;
import static org.nilas.geo.crs.Parameter.LAT_1;
import static org.nilas.geo.crs.Parameter.LAT_2;
import static org.nilas.geo.crs.Parameter.LAT_TS;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The map projections that are understood, each with its name in PROJ and in OGC's well-known text, and its parameters. */
public enum ProjectionMethod {
    POLAR_STEREOGRAPHIC("stere", "Polar_Stereographic", LAT_0, LAT_TS, K_0),
    STEREOGRAPHIC("stere", "Stereographic", LAT_0, K_0),
    DOUBLE_STEREOGRAPHIC("sterea", "Oblique_Stereographic", LAT_0, K_0),
    LAMBERT_AZIMUTHAL("laea", "Lambert_Azimuthal_Equal_Area", LAT_0),
    AZIMUTHAL_EQUIDISTANT("aeqd", "Azimuthal_Equidistant", LAT_0),
    ORTHOGRAPHIC("ortho", "Orthographic", LAT_0),
    GNOMONIC("gnom", "Gnomonic", LAT_0),
    GEOSTATIONARY("geos", "Geostationary_Satellite", H),
    LAMBERT_CONFORMAL("lcc", "Lambert_Conformal_Conic_2SP", LAT_0, LAT_1, LAT_2, K_0),
    ALBERS("aea", "Albers_Conic_Equal_Area", LAT_0, LAT_1, LAT_2),
    POLYCONIC("poly", "Polyconic", LAT_0),
    MERCATOR("merc", "Mercator_1SP", LAT_TS, K_0),
    TRANSVERSE_MERCATOR("tmerc", "Transverse_Mercator", LAT_0, K_0),
    /** The false origin is at the projection's centre. */
    OBLIQUE_MERCATOR("omerc", "Hotine_Oblique_Mercator_Azimuth_Center", LAT_0, ALPHA, GAMMA, K_0),
    /** The false origin is where the central line crosses the equator. */
    HOTINE_MERCATOR("omerc", "Hotine_Oblique_Mercator", LAT_0, ALPHA, GAMMA, K_0),
    SWISS_MERCATOR("somerc", "Swiss_Oblique_Cylindrical", LAT_0, K_0),
    CYLINDRICAL_EQUAL_AREA("cea", "Cylindrical_Equal_Area", LAT_TS, K_0),
    EQUIRECTANGULAR("eqc", "Equirectangular", LAT_0, LAT_TS),
    CASSINI("cass", "Cassini_Soldner", LAT_0),
    SINUSOIDAL("sinu", "Sinusoidal"),
    MOLLWEIDE("moll", "Mollweide"),
    ROBINSON("robin", "Robinson");

    private final String projName;
    private final String wktName;

    @SuppressWarnings("ImmutableEnumChecker") // It is never changed or handed out.
    private final Set<Parameter> parameters = EnumSet.of(Parameter.LON_0, Parameter.X_0, Parameter.Y_0);

    ProjectionMethod(String projName, String wktName, Parameter... own) {
        this.projName = projName;
        this.wktName = wktName;
        parameters.addAll(List.of(own));
    }

    String projName() {
        return projName;
    }

    String wktName() {
        return wktName;
    }

    boolean takes(Parameter parameter) {
        return parameters.contains(parameter);
    }
}
