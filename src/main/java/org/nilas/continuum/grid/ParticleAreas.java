package org.nilas.continuum.grid;

import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Vector;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * The area of sea S that each particle stands for. It follows the continuity equation along the particle's path, dS/dt = S ∇·u,
 * and the particle's concentration is the area of its ice over S. Kernel: kernels/continuum/grid/particle_areas.cl.
 *
 * <p>Strength depends so steeply on the concentration that the sampling noise of the deposit would ridge a pack that should hold.
 * So the strength uses S, and the deposit only shows whether a cell is clearly less or more than full.
 */
final class ParticleAreas {
    /** The share of a cell that ice must cover before any of it ridges. */
    static final double CLOSED_COVER = 0.95;

    /** The true area, m²; 0 until a particle first moves. */
    final RealArray values;

    final RealArray packing;

    private final SeaGrid seaGrid;
    private final Parcels parcels;
    private final double density;
    private final double countingNoise;

    /** For each cell, the area of a particle that has not moved yet. */
    private final double[] initial;

    ParticleAreas(GridSetup setup, Parcels parcels, CellFields cells, RealArray packing, Workspace workspace) {
        this.parcels = parcels;
        this.packing = packing;
        seaGrid = setup.continuum().seaGrid();
        density = setup.continuum().parameters().density();
        countingNoise = setup.countingNoise();
        double[] scale = cells.scale().read(0, seaGrid.grid().cells());
        initial = IntStream.range(0, scale.length)
                .mapToDouble(cell -> seaGrid.cellArea()
                        / (scale[cell] * scale[cell] * Math.max(parcels.layout().count(cell), 1)))
                .toArray();
        double small = smallArea(seaGrid);
        workspace
                .reals(Field.scalar("initialParticleArea", Element.DOUBLE, "m2", small), initial.length)
                .write(initial);
        values = parcels.store.reals(Field.scalar("particleArea", Element.DOUBLE, "m2", small), Use.SAVED);
    }

    /** The natural scale of an area, m². */
    static double smallArea(SeaGrid seaGrid) {
        return 1e-6 * seaGrid.cellArea();
    }

    /** The area of a particle that lies in some cell. */
    double of(int particle, int cell) {
        return values.get(particle) > 0 ? values.get(particle) : initial[cell];
    }

    boolean isClosed(int cell) {
        return packing.get(cell, GridStress.CONCENTRATION) * packing.get(cell, GridStress.FILLED_SHARE) >= CLOSED_COVER;
    }

    /** Multiplies a particle's area by a factor. Ice that no longer fits in it ridges, but only if the cell is closed. */
    void stretch(int particle, int cell, double factor) {
        double iceArea = parcels.mass.get(particle) / (density * parcels.thickness.get(particle));
        double stretched = Math.max(of(particle, cell), iceArea) * factor;
        boolean ridges = stretched < iceArea && isClosed(cell);
        if (ridges) {
            parcels.thickness.set(particle, parcels.mass.get(particle) / (density * stretched));
        }
        values.set(particle, ridges ? stretched : Math.max(stretched, iceArea));
    }

    /** Sets a cell's packing, from the shares of it that the ice and the particles' areas cover. */
    void updatePacking(int cell, double iceShare, double areaShare) {
        double full = 1 / (1 + countingNoise / Math.max(parcels.layout().perSide()[cell], 1));
        packing.set(
                cell,
                GridStress.CONCENTRATION,
                areaShare > 0 ? Math.min(iceShare * Math.max(1 / areaShare, full), 1) : 0);
        packing.set(cell, GridStress.FILLED_SHARE, areaShare > 0 ? Math.min(areaShare / full, 1) : 0);
    }

    double[] concentrations(Selection particles) {
        double[] area = particles.get(values);
        double[] mass = particles.get(parcels.mass);
        double[] thickness = particles.get(parcels.thickness);
        double[] position = particles.get(parcels.position);
        return particles.map(row -> Math.min(
                1,
                mass[row]
                        / (density * thickness[row])
                        / (area[row] > 0 ? area[row] : initial[seaGrid.cellOf(Vector.at(position, row))])));
    }
}
