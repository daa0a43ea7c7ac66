package org.nilas.physics.thermo;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.RealArray;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Reading;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;
import org.nilas.particles.Selection;

/** Reads a method's ice at a station: means under a Gaussian as wide as the resolution, and the nearest column. */
public record StationSampler(
        Environment environment,
        double density,
        IceElements ice,
        Optional<Thermodynamics> thermodynamics,
        Communicator world) {
    /** Where the Gaussian is cut off, in resolutions. */
    private static final int REACH = 3;

    /** With less ice than this, a station is in open water. */
    private static final double LEAST_COVER = 0.05;

    /** An element near a station, on any rank: its distance in resolutions, and the volume of its ice under the Gaussian. */
    private record Near(
            int rank, int slot, double distance, double volume, double thickness, Vector velocity, Vector position) {}

    /**
     * Reads the first slots, without ghosts. Only their positions all come to the host. {@code trueVelocity} takes a position and a
     * velocity.
     */
    public List<Reading> read(
            List<Station> stations, int count, RealArray velocity, BinaryOperator<Vector> trueVelocity) {
        double[] position = ice.position().read(0, count);

        Domain domain = environment.domain();
        return stations.stream()
                .map(station -> {
                    Packer own = new Packer();
                    IntToDoubleFunction distanceOf = slot ->
                            domain.nearestImage(Vector.at(position, slot).minus(station.position()))
                                            .length()
                                    / domain.resolution();
                    Selection near = ice.store()
                            .select(IntStream.range(0, count)
                                    .parallel()
                                    .filter(slot -> distanceOf.applyAsDouble(slot) < REACH)
                                    .toArray());
                    for (int row = 0; row < near.count(); row++) {
                        int slot = near.slot(row);
                        double distance = distanceOf.applyAsDouble(slot);
                        if (near.get(ice.store().present)[row] != 0 && near.get(ice.store().ghost)[row] == 0) {
                            double volume = Math.exp(-distance * distance) * near.get(ice.mass())[row] / density;
                            own.addArray(new Packer()
                                    .add(world.rank(), slot, distance, volume, near.get(ice.thickness())[row])
                                    .add(
                                            trueVelocity.apply(
                                                    Vector.at(position, slot), Vector.at(near.get(velocity), row)),
                                            Vector.at(position, slot))
                                    .toArray());
                        }
                    }
                    // Sorted, they give the same sums whatever their slots and ranks.
                    return read(
                            station,
                            Stream.of(world.allGather(own.toArray()))
                                    .flatMap(message -> Unpacker.arrays(message).stream())
                                    .map(Unpacker::new)
                                    .map(in -> new Near(
                                            in.integer(),
                                            in.integer(),
                                            in.number(),
                                            in.number(),
                                            in.number(),
                                            in.vector(),
                                            in.vector()))
                                    .sorted(Comparator.comparingDouble(Near::distance)
                                            .thenComparingDouble(
                                                    each -> each.position().x())
                                            .thenComparingDouble(
                                                    each -> each.position().y()))
                                    .toList());
                })
                .toList();
    }

    private Reading read(Station station, List<Near> near) {
        ToDoubleFunction<ToDoubleFunction<Near>> sum = value -> near.stream()
                .mapToDouble(each -> each.volume() * value.applyAsDouble(each))
                .sum();
        double volume = sum.applyAsDouble(each -> 1);
        double area = sum.applyAsDouble(each -> 1 / each.thickness());
        double cover = Math.min(1, area / seaAround(station.position()));
        Map<Total, Double> values = new EnumMap<>(Map.of(
                Total.THICKNESS,
                volume / area,
                Total.U,
                sum.applyAsDouble(each -> each.velocity().x()) / volume,
                Total.V,
                sum.applyAsDouble(each -> each.velocity().y()) / volume));
        values.replaceAll((total, value) -> cover >= LEAST_COVER ? value : Double.NaN);
        values.put(Total.CONCENTRATION, cover);
        Optional<Reading> column = thermodynamics.map(
                columns -> column(columns, near.stream().findFirst().filter(nearest -> cover >= LEAST_COVER)));
        column.ifPresent(reading -> values.putAll(reading.values()));
        return new Reading(values, column.map(Reading::temperatures).orElse(new double[0]));
    }

    /** Every rank sends a reading of the same shape, and keeps that of the rank that owns the nearest element. */
    private Reading column(Thermodynamics columns, Optional<Near> nearest) {
        Reading own = columns.read(nearest.filter(near -> near.rank() == world.rank()).stream()
                .mapToInt(Near::slot)
                .findFirst());
        Packer out = new Packer().addArray(own.temperatures());
        own.values().values().forEach(out::add);
        Unpacker in = new Unpacker(
                world.allGather(out.toArray())[nearest.map(Near::rank).orElse(0)]);
        double[] temperatures = in.array();
        own.values().replaceAll((total, value) -> in.number());
        return new Reading(own.values(), temperatures);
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
