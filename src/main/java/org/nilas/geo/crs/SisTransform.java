package org.nilas.geo.crs;

import java.util.List;
import org.apache.sis.referencing.operation.provider.AbstractProvider;
import org.apache.sis.referencing.operation.provider.Affine;
import org.apache.sis.referencing.operation.provider.AlbersEqualArea;
import org.apache.sis.referencing.operation.provider.CassiniSoldner;
import org.apache.sis.referencing.operation.provider.EquidistantCylindrical;
import org.apache.sis.referencing.operation.provider.LambertConformal2SP;
import org.apache.sis.referencing.operation.provider.LambertCylindricalEqualArea;
import org.apache.sis.referencing.operation.provider.Mercator2SP;
import org.apache.sis.referencing.operation.provider.ObliqueMercator;
import org.apache.sis.referencing.operation.provider.ObliqueMercatorCenter;
import org.apache.sis.referencing.operation.provider.Orthographic;
import org.apache.sis.referencing.operation.provider.Polyconic;
import org.apache.sis.referencing.operation.provider.Sinusoidal;
import org.apache.sis.referencing.operation.provider.TransverseMercator;
import org.apache.sis.referencing.operation.transform.DefaultMathTransformFactory;
import org.apache.sis.referencing.operation.transform.MathTransformBuilder;
import org.nilas.fault.InputException;
import org.opengis.parameter.ParameterValueGroup;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.referencing.operation.TransformException;
import org.opengis.util.FactoryException;

/** A projection computed by Apache SIS, about its central meridian, at unit scale and with no false origin. */
final class SisTransform implements MapTransform {
    private final MathTransform forward;
    private final MathTransform inverse;
    private final double meridian;
    private final double scaleX;
    private final double scaleY;
    private final double falseEasting;
    private final double falseNorthing;

    SisTransform(ProjectionDefinition definition) {
        meridian = definition.get(Parameter.LON_0);
        scaleX = definition.get(Parameter.K_0);
        scaleY = definition.method() == ProjectionMethod.CYLINDRICAL_EQUAL_AREA ? 1 / scaleX : scaleX;
        falseEasting = definition.get(Parameter.X_0);
        falseNorthing = definition.get(Parameter.Y_0);
        AbstractProvider provider = provider(definition.method());
        try {
            // The default factory would load every method, which doubles the time to start.
            MathTransformBuilder builder = new DefaultMathTransformFactory(List.of(provider, new Affine()))
                    .builder(provider.getName().getCode());
            fill(builder.parameters(), definition);
            forward = builder.create();
            inverse = forward.inverse();
        } catch (FactoryException | TransformException | IllegalArgumentException exception) {
            throw new InputException(
                    "the parameters of its projection, " + ProjString.write(definition) + ", make no map. Mend them.",
                    exception);
        }
    }

    private static AbstractProvider provider(ProjectionMethod method) {
        return switch (method) {
            case LAMBERT_CONFORMAL -> new LambertConformal2SP();
            case ALBERS -> new AlbersEqualArea();
            case POLYCONIC -> new Polyconic();
            case MERCATOR -> new Mercator2SP();
            case TRANSVERSE_MERCATOR -> new TransverseMercator();
            case OBLIQUE_MERCATOR -> new ObliqueMercatorCenter();
            case HOTINE_MERCATOR -> new ObliqueMercator();
            case CYLINDRICAL_EQUAL_AREA -> new LambertCylindricalEqualArea();
            case EQUIRECTANGULAR -> new EquidistantCylindrical();
            case CASSINI -> new CassiniSoldner();
            case SINUSOIDAL -> new Sinusoidal();
            case ORTHOGRAPHIC -> new Orthographic();
            default -> throw new IllegalArgumentException(method.name());
        };
    }

    private static void fill(ParameterValueGroup group, ProjectionDefinition definition) {
        ProjectionMethod method = definition.method();
        Ellipsoid ellipsoid = definition.ellipsoid();
        // PROJ draws this one on a sphere, whatever the ellipsoid.
        boolean sphere = method == ProjectionMethod.EQUIRECTANGULAR;
        group.parameter("semi_major").setValue(ellipsoid.major());
        group.parameter("semi_minor").setValue(sphere ? ellipsoid.major() : ellipsoid.minor());
        if (method.takes(Parameter.LAT_TS)) {
            group.parameter("standard_parallel_1").setValue(definition.get(Parameter.LAT_TS));
        }
        if (method.takes(Parameter.ALPHA)) {
            group.parameter("longitude_of_center").setValue(0.0);
        }
        definition.values().forEach((parameter, value) -> {
            if (parameter != Parameter.LON_0 && parameter.isAngle()) {
                group.parameter(WktWriter.name(method, parameter)).setValue((double) value);
            }
        });
    }

    @Override
    public double[] forward(double longitude, double latitude) {
        double[] point = apply(forward, Math.IEEEremainder(longitude - meridian, 360), latitude);
        return new double[] {scaleX * point[0] + falseEasting, scaleY * point[1] + falseNorthing};
    }

    @Override
    public double[] inverse(double x, double y) {
        double[] place = apply(inverse, (x - falseEasting) / scaleX, (y - falseNorthing) / scaleY);
        return new double[] {Math.IEEEremainder(place[0] + meridian, 360), place[1]};
    }

    private static double[] apply(MathTransform transform, double first, double second) {
        double[] point = {first, second};
        try {
            transform.transform(point, 0, point, 0, 1);
        } catch (TransformException exception) {
            return new double[] {Double.NaN, Double.NaN};
        }
        return Double.isFinite(point[0] + point[1]) ? point : new double[] {Double.NaN, Double.NaN};
    }
}
