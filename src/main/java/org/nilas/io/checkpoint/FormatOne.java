package org.nilas.io.checkpoint;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.nilas.compute.Archive;

/**
 * Shows the model's state in a checkpoint of format 1 as the current format holds it. No other code knows the old layout.
 *
 * <p>Format 1 had no particle stores. A particle's id was its index, particles that had melted or left stayed in the arrays,
 * and an array could be longer than the number of particles. Arrays over cells have kept their names and layouts.
 */
final class FormatOne implements Archive.Saved {
    private final Archive.Saved old;
    private final Map<String, View> views = new HashMap<>();

    /** An array of the current format, which is computed as it is read. */
    record View(long length, Reader reader) {}

    /** Gives some values of an array. */
    interface Reader {
        double[] read(long first, int count);
    }

    /** {@code time} is that of the checkpoint, in seconds after the start. */
    FormatOne(Archive.Saved old, double time) {
        this.old = old;
        if (old.has("floes")) {
            FormatOneFloes floes = new FormatOneFloes(old, time);
            views.putAll(floes.views());
            addConstant("floes.next_id", floes.count());
        }
        if (old.has("parcel_count")) {
            addParcels();
        }
        if (old.has("point_count")) {
            addPoints();
        }
        if (old.has("columns")) {
            addColumns();
        }
    }

    private void addParcels() {
        addIds("parcels", "id", (long) old.read("parcel_count")[0]);
        addFields(
                "parcels",
                Map.of(
                        "parcel_present", "present",
                        "parcel_position", "position",
                        "parcel_velocity", "velocity",
                        "parcel_mass", "mass",
                        "parcel_thickness", "thickness",
                        "parcel_territory", "particleArea",
                        "smoothing_length", "smoothingLength",
                        "number_density", "numberDensity"));
        if (old.has("smoothing_length")) {
            addFields("parcels", Map.of("stress_state", "stressState"));
        }
        if (old.has("cell_mass")) {
            addIds("cells", "cellId", old.length("cell_mass"));
            addFields(
                    "cells",
                    Map.of("cell_present", "cellPresent", "cell_mass", "cellMass", "cell_thickness", "cellThickness"));
        }
    }

    /** DIP's arrays began with a point for each cell. A particle point that had left was in cell −1. */
    private void addPoints() {
        long cells = old.length("tracer");
        long count = (long) old.read("point_count")[0] - cells;
        addIds("points", "pointId", count);
        views.put(
                "points.pointPosition",
                new View(2 * count, (first, length) -> old.read("point_place", 2 * cells + first, length)));
        views.put(
                "points.pointValue",
                new View(count, (first, length) -> old.read("point_value", cells + first, length)));
        views.put(
                "points.pointPresent",
                new View(
                        count,
                        (first, length) -> Arrays.stream(old.read("point_cell", cells + first, length))
                                .map(cell -> cell < 0 ? 0 : 1)
                                .toArray()));
    }

    /** The ice columns belong to the cells under finite differences, to the parcels otherwise, or stand alone. */
    private void addColumns() {
        String store = old.has("cell_mass") ? "cells" : old.has("parcel_count") ? "parcels" : "column";
        if (store.equals("column")) {
            addIds(store, "id", 1);
            addFields(store, Map.of("present", "present", "mass", "mass", "thickness", "thickness"));
        }
        addFields(store, Map.of("columns", "columns", "column_growth", "growth", "column_heat", "heat"));
    }

    private void addConstant(String name, double value) {
        views.put(name, new View(1, (first, length) -> new double[] {value}));
    }

    private void addIds(String store, String field, long count) {
        addConstant(store + ".next_id", (double) count);
        views.put(
                store + "." + field,
                new View(
                        count,
                        (first, length) -> LongStream.range(first, first + length)
                                .asDoubleStream()
                                .toArray()));
    }

    /** Renames each old array that is there as a field of a store. A store reads only as many rows as it has ids. */
    private void addFields(String store, Map<String, String> fieldOfArray) {
        fieldOfArray.forEach((array, field) -> {
            if (old.has(array)) {
                views.put(
                        store + "." + field,
                        new View(old.length(array), (first, length) -> old.read(array, first, length)));
            }
        });
    }

    private Optional<View> view(String name) {
        // No particle had been removed, so the sums over removed ones have no terms.
        return name.contains(".removed.")
                ? Optional.of(new View(0, (first, count) -> new double[0]))
                : Optional.ofNullable(views.get(name));
    }

    @Override
    public boolean has(String name) {
        return view(name).isPresent() || old.has(name);
    }

    @Override
    public long length(String name) {
        return view(name).map(View::length).orElseGet(() -> old.length(name));
    }

    @Override
    public double[] read(String name, long first, int count) {
        return view(name).map(view -> view.reader().read(first, count)).orElseGet(() -> old.read(name, first, count));
    }
}
