package org.nilas.geo.crs;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.fault.InputException;

/**
 * Reads well-known text in the dialects of OGC and GDAL, ESRI, and ISO 19162. Apache SIS's own reader refuses the polar
 * stereographic maps that GDAL and ESRI write.
 */
public final class WktReader {
    private static final String UNIT = "(LENGTH|ANGLE|SCALE)?UNIT";

    /** Other names of methods, in letters and digits only. */
    private static final Map<ProjectionMethod, String> METHODS = Map.ofEntries(
            entry(ProjectionMethod.POLAR_STEREOGRAPHIC, "polarstereographicvariant[ab]|stereographic(north|south)pole"),
            entry(ProjectionMethod.DOUBLE_STEREOGRAPHIC, "doublestereographic"),
            entry(ProjectionMethod.LAMBERT_AZIMUTHAL, "lambertazimuthalequalareaspherical"),
            entry(ProjectionMethod.AZIMUTHAL_EQUIDISTANT, "modifiedazimuthalequidistant"),
            entry(ProjectionMethod.LAMBERT_CONFORMAL, "lambert(conformalconic|conicconformal)([12]sp)?"),
            entry(ProjectionMethod.ALBERS, "albers(equalarea)?"),
            entry(ProjectionMethod.POLYCONIC, "americanpolyconic"),
            entry(
                    ProjectionMethod.MERCATOR,
                    "mercator(2sp|variant[ab]|auxiliarysphere)?|popularvisualisationpseudomercator"),
            entry(ProjectionMethod.TRANSVERSE_MERCATOR, "gausskruger"),
            entry(ProjectionMethod.OBLIQUE_MERCATOR, "hotineobliquemercatorvariantb|rectifiedskeworthomorphiccenter"),
            entry(
                    ProjectionMethod.HOTINE_MERCATOR,
                    "hotineobliquemercator(varianta|azimuthnaturalorigin)|rectifiedskeworthomorphicnaturalorigin"),
            entry(ProjectionMethod.CYLINDRICAL_EQUAL_AREA, "lambertcylindricalequalarea(spherical)?|behrmann"),
            entry(ProjectionMethod.EQUIRECTANGULAR, "equidistantcylindrical(spherical)?|platecarree"),
            entry(ProjectionMethod.CASSINI, "cassini"));

    private static final String ORIGIN = "of((natural|false)?origin|(projection)?cent(er|re))";

    private static final Map<Parameter, String> PARAMETERS = Map.of(
            Parameter.LAT_0, "latitude" + ORIGIN,
            Parameter.LON_0, "centralmeridian|longitude" + ORIGIN,
            Parameter.LAT_1, "standardparallel1|latitudeof(1st)?standardparallel",
            Parameter.LAT_2, "standardparallel2|latitudeof2ndstandardparallel",
            Parameter.K_0, "scalefactor(atnaturalorigin|oninitialline|atprojectioncentre)?",
            Parameter.X_0, "falseeasting|eastingat(falseorigin|projectioncentre)",
            Parameter.Y_0, "falsenorthing|northingat(falseorigin|projectioncentre)",
            Parameter.ALPHA, "azimuth(ofinitialline|atprojectioncentre)?",
            Parameter.GAMMA, "rectifiedgridangle|anglefromrectifiedtoskewgrid|xyplanerotation",
            Parameter.H, "satelliteheight");

    /** Datums that lie within a few metres of WGS 84 use its ellipsoid, or GRS 80. Polar grids use a sphere or Hughes's with no shift. */
    private static final String UNSHIFTED = ".*(wgs(19)?84|grs(19)?80|hughes|sphere|un(known|named|specified)).*";

    private WktReader() {}

    /** Empty for longitude and latitude. */
    public static Optional<ProjectionDefinition> read(String text) {
        WktElement root = WktElement.parse(text);
        WktElement source = root.child("SOURCECRS").orElse(root);
        source.find("DERIVINGCONVERSION").ifPresent(derived -> {
            throw DefinitionBuilder.notUnderstood("the conversion " + derived.text(0));
        });
        Optional<WktElement> projected = source.find("PROJCS|PROJCRS|PROJECTEDCRS");
        if (projected.isPresent()) {
            return Optional.of(projected(projected.get()));
        }
        WktElement geographic = source.find("GEOGCS|GEO[GD]CRS|GEO(GRAPH|DET)ICCRS")
                .orElseThrow(() -> DefinitionBuilder.notUnderstood("the keyword " + root.keyword()));
        if (primeMeridian(geographic) != 0 || degrees(axisUnit(geographic)) != 1) {
            throw DefinitionBuilder.notUnderstood("longitudes that are not degrees from Greenwich (PRIMEM, UNIT)");
        }
        return Optional.empty();
    }

    private static ProjectionDefinition projected(WktElement system) {
        WktElement conversion = system.child("CONVERSION").orElse(system);
        String given = conversion
                .child("PROJECTION|METHOD")
                .map(method -> method.text(0))
                .orElse("none");
        String name = Ellipsoid.plain(given);
        Optional<ProjectionMethod> method = Stream.of(ProjectionMethod.values())
                .filter(known -> name.equals(Ellipsoid.plain(known.wktName()))
                        || (METHODS.containsKey(known) && name.matches(METHODS.get(known))))
                .findFirst();
        // GDAL adds a PROJ string where the text alone would be wrong.
        Optional<String> whole = system.child("EXTENSION")
                .filter(extension -> extension.text(0).equals("PROJ4"))
                .map(extension -> extension.text(1))
                .or(() -> system.child("AUTHORITY|ID")
                        .filter(code -> method.isEmpty() && code.text(0).equals("EPSG"))
                        .map(code -> "EPSG:" + code.text(1)));
        if (whole.isPresent() || method.isEmpty()) {
            return whole.flatMap(ProjString::read)
                    .orElseThrow(() -> DefinitionBuilder.notUnderstood("the method " + given));
        }
        checkAxes(system);
        double unit = axisUnit(system).map(length -> length.number(1)).orElse(1.0);
        DefinitionBuilder builder = new DefinitionBuilder(method.get()).primeMeridian(primeMeridian(system));
        double angleUnit = degrees(system.child("GEOGCS").flatMap(base -> base.child(UNIT)));
        if (name.equals("behrmann")) {
            builder.set(Parameter.LAT_TS, "Behrmann parallel", 30);
        }
        conversion.all("PARAMETER").forEach(parameter -> set(builder, name, parameter, angleUnit, unit));
        return builder.build(ellipsoid(system, name, builder), unit);
    }

    private static void set(
            DefinitionBuilder builder, String method, WktElement given, double angleUnit, double lengthUnit) {
        String name = Ellipsoid.plain(given.text(0));
        if (name.equals("auxiliaryspheretype") && given.number(1) == 0) {
            return;
        }
        Parameter parameter = PARAMETERS.keySet().stream()
                .filter(known -> name.matches(PARAMETERS.get(known)))
                .findFirst()
                .orElseThrow(() -> DefinitionBuilder.notUnderstood("the parameter " + given.text(0)));
        Optional<WktElement> own = given.child(UNIT);
        double value = given.number(1)
                * (parameter.isAngle()
                        ? (own.isPresent() ? degrees(own) : angleUnit)
                        : own.map(unit -> unit.number(1)).orElse(parameter.isLength() ? lengthUnit : 1));
        if (parameter == Parameter.LAT_0 && method.matches("lambert.*1sp")) {
            builder.set(Parameter.LAT_1, given.text(0), value);
        }
        // GDAL gives a polar map's standard parallel as its latitude of origin.
        boolean parallel =
                parameter == Parameter.LAT_1 || (parameter == Parameter.LAT_0 && method.equals("polarstereographic"));
        builder.set(parallel ? builder.standardParallel() : parameter, given.text(0), value);
    }

    private static Ellipsoid ellipsoid(WktElement system, String method, DefinitionBuilder builder) {
        WktElement figure = system.find("SPHEROID|ELLIPSOID")
                .orElseThrow(() -> new InputException("its projection has no SPHEROID. Export the file again."));
        double major = figure.number(1)
                * figure.child(UNIT).map(unit -> unit.number(1)).orElse(1.0);
        Ellipsoid ellipsoid = Ellipsoid.flattened(major, figure.number(2));
        builder.shiftedDatum(system.find("TOWGS84")
                .map(shift -> ProjString.isShift(String.join(",", shift.values())))
                .orElse(!ellipsoid.isSphere()
                        && !Ellipsoid.plain(figure.text(0)).matches(UNSHIFTED)));
        if (method.matches("lambert.*spherical") && !ellipsoid.isSphere()) {
            throw DefinitionBuilder.notUnderstood("a Spherical method on the ellipsoid " + figure.text(0));
        }
        return method.matches(".*(auxiliarysphere|pseudomercator)") ? Ellipsoid.sphere(major) : ellipsoid;
    }

    /** Files hold easting first whatever the order of the axes, but a reversed axis would mirror the map. */
    private static void checkAxes(WktElement system) {
        List<String> directions = system.all("AXIS").stream()
                .map(axis -> Ellipsoid.plain(axis.text(1)))
                .toList();
        if (directions.contains("west") || directions.containsAll(List.of("east", "south"))) {
            throw DefinitionBuilder.notUnderstood("an AXIS that runs west or south");
        }
    }

    private static Optional<WktElement> axisUnit(WktElement system) {
        return system.child(UNIT).or(() -> system.child("AXIS").flatMap(axis -> axis.child(UNIT)));
    }

    private static double primeMeridian(WktElement system) {
        return system.find("PRIMEM|PRIMEMERIDIAN")
                .map(meridian -> meridian.number(1) * degrees(meridian.child(UNIT)))
                .orElse(0.0);
    }

    /** The size of an angular unit. Writers round that of the degree. */
    private static double degrees(Optional<WktElement> unit) {
        return unit.filter(angle -> !angle.text(0).matches("(?i)(decimal.)?deg.*"))
                .map(angle -> Math.toDegrees(angle.number(1)))
                .orElse(1.0);
    }
}
