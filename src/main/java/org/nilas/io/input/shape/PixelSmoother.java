package org.nilas.io.input.shape;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.coverage.CoverageSimplifier;
import org.locationtech.jts.coverage.CoverageValidator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Removes the staircase from the outlines of an image's regions. Each keeps the area of its pixels, and neighbours keep their shared
 * edge.
 *
 * <p>The outlines are simplified together. Then each in turn has its corners moved the least distance that restores its area (Kaczmarz's
 * method), until all areas hold. A region that this would spoil is simplified less.
 */
final class PixelSmoother {
    /** The simplification's tolerance, pixels. */
    private static final double TOLERANCE = 1.5;

    private static final int MAX_SWEEPS = 400;

    /** The relative error of area at which the sweeps end, and that above which a region counts as spoilt. */
    private static final double CONVERGED = 1e-10;

    private static final double MAX_AREA_ERROR = 1e-3;

    /** A corner, shared by all the regions that meet there. It does not move along an axis whose freedom is 0. */
    private static final class Corner {
        double x;
        double y;
        double freedomX;
        double freedomY;
    }

    private final List<Polygon> regions;
    private final int width;
    private final int height;

    /** The regions are in pixels, within an image of this size. */
    PixelSmoother(List<Polygon> regions, int width, int height) {
        this.regions = regions;
        this.width = width;
        this.height = height;
    }

    List<Polygon> smoothed() {
        double[] areas = regions.stream().mapToDouble(Polygon::getArea).toArray();
        double[] tolerances = new double[regions.size()];
        Arrays.fill(tolerances, TOLERANCE);
        while (Arrays.stream(tolerances).anyMatch(tolerance -> tolerance > 0)) {
            Polygon[] result = smoothed(areas, tolerances);
            Geometry[] overlaps = CoverageValidator.validate(result);
            int[] spoilt = IntStream.range(0, result.length)
                    .filter(region -> overlaps[region] != null
                            || !result[region].isValid()
                            || !(Math.abs(result[region].getArea() / areas[region] - 1) < MAX_AREA_ERROR))
                    .toArray();
            if (spoilt.length == 0) {
                return List.of(result);
            }
            if (Arrays.stream(spoilt).allMatch(region -> tolerances[region] == 0)) {
                break;
            }
            Arrays.stream(spoilt)
                    .forEach(region -> tolerances[region] = tolerances[region] == TOLERANCE ? TOLERANCE / 2 : 0);
        }
        return regions;
    }

    private Polygon[] smoothed(double[] areas, double[] tolerances) {
        CoverageSimplifier simplifier = new CoverageSimplifier(regions.toArray(Geometry[]::new));
        simplifier.setRemovableRingSizeFactor(0);
        Map<Coordinate, Corner> corners = new HashMap<>();
        List<Corner[][]> outlines = Stream.of(simplifier.simplify(tolerances))
                .map(region -> outline((Polygon) region, corners))
                .toList();
        IntStream.range(0, areas.length)
                .filter(region -> tolerances[region] == 0)
                .forEach(region -> Stream.of(outlines.get(region))
                        .flatMap(Stream::of)
                        .forEach(corner -> {
                            corner.freedomX = 0;
                            corner.freedomY = 0;
                        }));
        double worst = 1;
        for (int sweep = 0; sweep < MAX_SWEEPS && worst > CONVERGED; sweep++) {
            worst = 0;
            for (int region = 0; region < areas.length; region++) {
                worst = Math.max(worst, restoreArea(outlines.get(region), areas[region]));
            }
        }
        return outlines.stream()
                .map(rings -> Feature.polygon(Stream.of(rings)
                        .map(ring -> Feature.ring(Stream.of(ring)
                                .map(corner -> new Coordinate(corner.x, corner.y))
                                .toList()))
                        .toList()))
                .toArray(Polygon[]::new);
    }

    /** The rings, each with the region on its left and without its closing corner. Corners on the image's sides stay on them. */
    private Corner[][] outline(Polygon region, Map<Coordinate, Corner> corners) {
        List<LinearRing> rings = Feature.rings(region);
        return IntStream.range(0, rings.size())
                .mapToObj(index -> Orientation.isCCW(rings.get(index).getCoordinates()) == (index == 0)
                        ? rings.get(index)
                        : rings.get(index).reverse())
                .map(ring -> Stream.of(ring.getCoordinates())
                        .skip(1)
                        .map(point -> corners.computeIfAbsent(point, this::corner))
                        .toArray(Corner[]::new))
                .toArray(Corner[][]::new);
    }

    private Corner corner(Coordinate point) {
        Corner corner = new Corner();
        corner.x = point.x;
        corner.y = point.y;
        corner.freedomX = point.x == 0 || point.x == width ? 0 : 1;
        corner.freedomY = point.y == 0 || point.y == height ? 0 : 1;
        return corner;
    }

    /** One Newton step along the gradient of the area, ∂A/∂xᵢ = (yᵢ₊₁ − yᵢ₋₁)/2. Returns the relative error before it. */
    private static double restoreArea(Corner[][] rings, double target) {
        double area = 0;
        double gradientSquared = 0;
        double[][] gradients = new double[rings.length][];
        for (int index = 0; index < rings.length; index++) {
            Corner[] ring = rings[index];
            double[] gradient = new double[2 * ring.length];
            for (int at = 0; at < ring.length; at++) {
                Corner before = ring[(at + ring.length - 1) % ring.length];
                Corner after = ring[(at + 1) % ring.length];
                area += (ring[at].x - ring[0].x) * (after.y - before.y) / 2;
                gradient[2 * at] = ring[at].freedomX * (after.y - before.y) / 2;
                gradient[2 * at + 1] = ring[at].freedomY * (before.x - after.x) / 2;
                gradientSquared += gradient[2 * at] * gradient[2 * at] + gradient[2 * at + 1] * gradient[2 * at + 1];
            }
            gradients[index] = gradient;
        }
        double step = gradientSquared > 0 ? (target - area) / gradientSquared : 0;
        for (int index = 0; index < rings.length; index++) {
            for (int at = 0; at < rings[index].length; at++) {
                rings[index][at].x += step * gradients[index][2 * at];
                rings[index][at].y += step * gradients[index][2 * at + 1];
            }
        }
        return Math.abs(area / target - 1);
    }
}
