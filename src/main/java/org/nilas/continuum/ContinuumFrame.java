package org.nilas.continuum;

import java.util.Map;
import org.nilas.compute.RealArray;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.DistributedStore;
import org.nilas.particles.ParticleStore;
import org.nilas.physics.thermo.IceElements;

/** The part of a frame that all continuum methods share. Every sum runs in id order, so output repeats to the bit. */
final class ContinuumFrame {
    private final Continuum continuum;
    private final ParticleStore parcels;
    private final CellFields cells;
    private final IceElements ice;

    /** Registers the totals of the ice, whose elements have some velocity. Those under U and V are momenta until they are written. */
    ContinuumFrame(Continuum continuum, Scheme scheme, IceElements ice, RealArray velocity) {
        this.continuum = continuum;
        this.ice = ice;
        parcels = scheme.parcels().store;
        cells = scheme.cells();
        double density = continuum.parameters().density();
        addMassWeighted(Total.ICE_MASS, ice.mass(), (values, row) -> 1);
        addMassWeighted(Total.ICE_AREA, ice.thickness(), (values, row) -> 1 / (density * values[row]));
        addMassWeighted(
                Total.KINETIC_ENERGY,
                velocity,
                (values, row) -> Vector.at(values, row).dot(Vector.at(values, row)) / 2);
        addMassWeighted(Total.U, velocity, (values, row) -> values[2 * row]);
        addMassWeighted(Total.V, velocity, (values, row) -> values[2 * row + 1]);
        parcels.output().total(Total.PARTICLES, chosen -> chosen.map(row -> 1));
        if (scheme.eulerianIce().isEmpty()) {
            // A parcel that has melted has no mass left, so this counts only those that left the domain.
            parcels.output().totalOfRemoved(Total.OUTFLOW_MASS, removed -> removed.get(ice.mass()));
        }
    }

    /** A quantity per kg of ice, from one row of a field. */
    private interface PerMass {
        double of(double[] values, int row);
    }

    private void addMassWeighted(Total total, RealArray field, PerMass quantity) {
        ice.store().output().total(total, elements -> {
            double[] present = elements.get(ice.store().present);
            double[] mass = elements.get(ice.mass());
            double[] values = elements.get(field);
            return elements.map(row -> present[row] != 0 ? mass[row] * quantity.of(values, row) : 0);
        });
    }

    /** Gives a sink the variables of the parcels, which must all be present, and returns the totals of the ice on the root. */
    Map<Total, Double> writeParcels(FrameSink sink) {
        Map<Total, Double> totals = new DistributedStore(parcels, continuum.world())
                .writeFrame(
                        sink,
                        (block, part) ->
                                Snapshot.addLonLat(part, continuum.seaGrid().domain(), sink));
        if (!ice.store().equals(parcels)) {
            totals.putAll(new DistributedStore(ice.store(), continuum.world())
                    .writeFrame(new Discard(), (block, part) -> {}));
        }
        double mass = totals.getOrDefault(Total.ICE_MASS, 0.0);
        double area = totals.getOrDefault(Total.ICE_AREA, 0.0);
        totals.put(Total.THICKNESS, mass > 0 ? mass / (continuum.parameters().density() * area) : 0);
        totals.replaceAll((total, sum) -> total != Total.U && total != Total.V ? sum : mass > 0 ? sum / mass : 0);
        return totals;
    }

    /** Cells that hold ice add to the totals, but are not written as particles. */
    private record Discard() implements FrameSink {
        @Override
        public boolean wants(Variable variable) {
            return false;
        }

        @Override
        public void add(Map<Variable, double[]> part) {}

        @Override
        public void finish(Snapshot rest) {}
    }

    /** Returns the means on an output grid, and adds the extent and the mean concentration to the totals. */
    Map<Variable, double[]> cellVariables(Grid grid, Map<Total, Double> totals) {
        SeaGrid seaGrid = continuum.seaGrid();
        Grid own = seaGrid.grid();
        double[] cover = cells.ice().read(0, own.cells());
        double[] velocity = cells.velocity().read(0, own.cells());
        double[] scale = cells.scale().read(0, own.cells());
        CellMeans means = new CellMeans(grid, seaGrid.domain().boundary() == Domain.Boundary.PERIODIC);
        double extent = 0;
        double covered = 0;
        for (int cell = 0; cell < own.cells(); cell++) {
            double concentration = cover[2 * cell + 1];
            if (seaGrid.mask()[cell] != 0) {
                means.addCell(own, cell, concentration, cover[2 * cell] / concentration, Vector.at(velocity, cell));
            }
            double area = concentration >= CellMeans.ICE_EDGE ? seaGrid.cellArea() / (scale[cell] * scale[cell]) : 0;
            extent += area;
            covered += area * Math.min(1, concentration);
        }

        totals.put(Total.ICE_EXTENT, extent);
        totals.put(Total.CONCENTRATION, extent > 0 ? covered / extent : 0);
        Map<Variable, double[]> fields = means.fields(seaGrid.domain().land());
        means.strainRates(continuum.environment()::scaleAt)
                .forEach((variable, rate) -> fields.put(variable, rate.get()));
        return fields;
    }
}
