package org.nilas.continuum;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.physics.thermo.Carriers;

/** Gathers what the snapshots of all continuum methods hold. Every sum runs in id order, so output repeats to the bit. */
final class ContinuumFrame {
    final Map<Variable, double[]> values = new TreeMap<>();
    final Map<Total, Double> totals = new EnumMap<>(Total.class);

    private final Continuum continuum;
    private final double density;

    ContinuumFrame(Continuum continuum) {
        this.continuum = continuum;
        density = continuum.parameters().density();
    }

    void addTotals(Carriers carriers, int count, double[] velocity) {
        double[] mass = carriers.mass().read(0, count);
        double[] thickness = carriers.thickness().read(0, count);
        int[] present = carriers.present().read(0, count);
        ToDoubleFunction<IntToDoubleFunction> byMass = value -> IntStream.range(0, count)
                .filter(slot -> present[slot] != 0)
                .mapToDouble(slot -> mass[slot] * value.applyAsDouble(slot))
                .sum();
        double whole = byMass.applyAsDouble(slot -> 1);
        double area = byMass.applyAsDouble(slot -> 1 / (density * thickness[slot]));
        totals.put(Total.ICE_MASS, whole);
        totals.put(
                Total.OUTFLOW_MASS,
                IntStream.range(0, count)
                        .filter(slot -> present[slot] == 0)
                        .mapToDouble(slot -> mass[slot])
                        .sum());
        totals.put(
                Total.KINETIC_ENERGY,
                byMass.applyAsDouble(slot -> Vector.at(velocity, slot).dot(Vector.at(velocity, slot)) / 2));
        totals.put(Total.ICE_AREA, area);
        totals.put(Total.THICKNESS, whole > 0 ? whole / (density * area) : 0);
        totals.put(Total.U, whole > 0 ? byMass.applyAsDouble(slot -> velocity[2 * slot]) / whole : 0);
        totals.put(Total.V, whole > 0 ? byMass.applyAsDouble(slot -> velocity[2 * slot + 1]) / whole : 0);
    }

    void addParcels(Parcels parcels) {
        int count = parcels.count();
        int[] present = parcels.present.read(0, count);
        Snapshot.addColumns(values, parcels.position.read(0, count), present, Variable.X, Variable.Y);
        Snapshot.addColumns(values, parcels.velocity.read(0, count), present, Variable.U, Variable.V);
        double[] mass = parcels.mass.read(0, count);
        double[] thickness = parcels.thickness.read(0, count);
        Snapshot.addColumns(values, mass, present, Variable.MASS);
        Snapshot.addColumns(values, thickness, present, Variable.THICKNESS);
        Arrays.setAll(mass, parcel -> mass[parcel] / (density * thickness[parcel]));
        Snapshot.addColumns(values, mass, present, Variable.AREA);
        Snapshot.addPlaces(values, continuum.basin().domain());
        totals.put(Total.PARTICLES, (double) Arrays.stream(present).sum());
    }

    void addCells(CellFields cells, Grid grid) {
        SeaGrid basin = continuum.basin();
        Grid own = basin.grid();
        double[] ice = cells.ice().read(0, own.cells());
        double[] velocity = cells.velocity().read(0, own.cells());
        double[] scale = cells.scale().read(0, own.cells());
        CellMeans means = new CellMeans(grid, basin.domain().boundary() == Domain.Boundary.PERIODIC);
        double extent = 0;
        double covered = 0;
        for (int cell = 0; cell < own.cells(); cell++) {
            double concentration = ice[2 * cell + 1];
            if (concentration > 0) {
                means.addCell(own, cell, concentration, ice[2 * cell] / concentration, Vector.at(velocity, cell));
            }
            double area = concentration >= CellMeans.ICE_EDGE ? basin.cellArea() / (scale[cell] * scale[cell]) : 0;
            extent += area;
            covered += area * Math.min(1, concentration);
        }
        values.putAll(means.fields(continuum.environment()::scaleAt));
        totals.put(Total.ICE_EXTENT, extent);
        totals.put(Total.CONCENTRATION, extent > 0 ? covered / extent : 0);
    }
}
