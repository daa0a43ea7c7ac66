package org.nilas.continuum.grid;

import java.util.Arrays;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * The sea that each particle stands for, which grows and shrinks with the velocity's divergence. Its ice's area over that is
 * its concentration: the continuity equation, solved along its path. Twin: kernels/continuum/grid/particle_areas.cl.
 *
 * <p>Strength is so steep in the concentration that it cannot be taken from the deposit, whose graininess would ridge a pack
 * that ought to hold. The deposit only says whether a cell is plainly less than full, or more.
 */
final class ParticleAreas {
    /** The share of a cell that ice must cover before any of it ridges. */
    static final double CLOSED = 0.95;

    /** True, m²; 0 until a particle first moves. */
    final RealArray areas;

    private final SeaGrid basin;
    private final Parcels parcels;

    private final RealArray packing;
    private final double density;
    private final double countingNoise;

    /** For each cell, that of a particle that has not moved yet. */
    private final double[] firsts;

    ParticleAreas(GridSetup setup, Parcels parcels, CellFields cells, RealArray packing, Workspace workspace) {
        this.parcels = parcels;

        this.packing = packing;
        basin = setup.continuum().seaGrid();
        density = setup.continuum().parameters().density();
        countingNoise = setup.countingNoise();
        firsts = cells.scale().read(0, basin.grid().cells());
        Arrays.setAll(
                firsts,
                cell -> basin.cellArea()
                        / (firsts[cell]
                                * firsts[cell]
                                * Math.max(parcels.layout().count(cell), 1)));
        workspace.numbers("firstTerritory", Element.DOUBLE, firsts.length).write(firsts);
        areas = parcels.store.reals(Field.scalar("territory", Element.DOUBLE, "m2", 1), Use.SAVED);
        parcels.store.output().variable(Variable.CONCENTRATION, this::concentrations);
    }

    /** Of a particle in a cell. */
    double of(int particle, int cell) {
        return areas.get(particle) > 0 ? areas.get(particle) : firsts[cell];
    }

    boolean isClosed(int cell) {
        return packing.vector(cell).x() * packing.vector(cell).y() >= CLOSED;
    }

    /** Where the territory would be smaller than the ice, the ice ridges; unless the cell still has room for it. */
    void stretch(int particle, int cell, double factor, boolean closed) {
        double iceArea = parcels.mass.get(particle) / (density * parcels.thickness.get(particle));
        double stretched = Math.max(of(particle, cell), iceArea) * factor;
        boolean ridges = stretched < iceArea && closed;
        if (ridges) {
            parcels.thickness.set(particle, parcels.mass.get(particle) / (density * stretched));
        }
        areas.set(particle, ridges ? stretched : Math.max(stretched, iceArea));
    }

    /** From the shares of a cell that ice and territories cover, gives it the concentration for its strength, and its fullness. */
    void pack(int cell, double covered, double claimed) {
        double full = 1 / (1 + countingNoise / Math.max(parcels.layout().perSide()[cell], 1));
        packing.set(
                cell,
                claimed > 0
                        ? new Vector(Math.min(covered * Math.max(1 / claimed, full), 1), Math.min(claimed / full, 1))
                        : Vector.ZERO);
    }

    private double[] concentrations(Selection particles) {
        double[] values = particles.get(areas);
        double[] mass = particles.get(parcels.mass);
        double[] thickness = particles.get(parcels.thickness);
        double[] position = particles.get(parcels.position);
        return particles.map(row -> Math.min(
                1,
                mass[row]
                        / (density * thickness[row])
                        / (values[row] > 0 ? values[row] : firsts[basin.cellOf(Vector.at(position, row))])));
    }
}
