package org.nilas.thermo;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Station;
import org.nilas.model.Total;

/** Reads a method's ice at a station: means under a Gaussian as wide as the resolution, and the nearest column. */
public record Gauge(
        Environment environment, double density, Carriers carriers, Optional<Thermodynamics> thermodynamics) {
    /** In resolutions. */
    private static final int REACH = 3;

    /** With less ice than this, a station is in open water. */
    private static final double LEAST_COVER = 0.05;

    /** The velocity of the carrier in a slot is a true one. */
    public List<Reading> read(List<Station> stations, int count, IntFunction<Vector> velocity) {
        double[] position = carriers.position().read(0, count);
        double[] mass = carriers.mass().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] present = carriers.present().read(0, count);
        Domain domain = environment.domain();
        return stations.stream()
                .map(station -> {
                    IntToDoubleFunction distance = slot ->
                            domain.nearestImage(Vector.at(position, slot).minus(station.position()))
                                            .length()
                                    / domain.resolution();
                    int[] near = IntStream.range(0, count)
                            .filter(slot -> present[slot] != 0 && distance.applyAsDouble(slot) < REACH)
                            .toArray();
                    // Sorted terms give one sum, whatever the order of the slots.
                    ToDoubleFunction<IntToDoubleFunction> sum = value -> Arrays.stream(near)
                            .mapToDouble(slot -> Math.exp(-Math.pow(distance.applyAsDouble(slot), 2))
                                    * mass[slot]
                                    / density
                                    * value.applyAsDouble(slot))
                            .sorted()
                            .sum();
                    double volume = sum.applyAsDouble(slot -> 1);
                    double area = sum.applyAsDouble(slot -> 1 / thickness[slot]);
                    double cover = Math.min(1, area / seaAround(station.position()));
                    Map<Total, Double> values = new EnumMap<>(Map.of(
                            Total.THICKNESS,
                            volume / area,
                            Total.U,
                            sum.applyAsDouble(slot -> velocity.apply(slot).x()) / volume,
                            Total.V,
                            sum.applyAsDouble(slot -> velocity.apply(slot).y()) / volume));
                    values.replaceAll((total, value) -> cover >= LEAST_COVER ? value : Double.NaN);
                    values.put(Total.CONCENTRATION, cover);
                    Optional<Reading> column = thermodynamics.map(columns -> columns.read(Arrays.stream(near)
                            .filter(slot -> cover >= LEAST_COVER)
                            .boxed()
                            .sorted(Comparator.comparingDouble(distance::applyAsDouble))
                            .mapToInt(Integer::intValue)
                            .findFirst()));
                    column.ifPresent(reading -> values.putAll(reading.values()));
                    return new Reading(values, column.map(Reading::temperatures).orElse(new double[0]));
                })
                .toList();
    }

    /** The true area of the sea under the Gaussian, m². */
    private double seaAround(Vector point) {
        Domain domain = environment.domain();
        Grid patch = Grid.of(
                new Extent(point.x(), point.y(), point.x(), point.y()).grown(REACH * domain.resolution()),
                domain.resolution() / 4,
                Integer.MAX_VALUE);
        return IntStream.range(0, patch.cells())
                        .mapToObj(patch::cellCentre)
                        .filter(sample -> domain.extent().contains(domain.wrap(sample))
                                && !domain.land().covers(domain.wrap(sample)))
                        .mapToDouble(
                                sample -> Math.exp(-Math.pow(sample.minus(point).length() / domain.resolution(), 2)))
                        .sum()
                * patch.cellWidth()
                * patch.cellHeight()
                / Math.pow(environment.scaleAt(point), 2);
    }
}
