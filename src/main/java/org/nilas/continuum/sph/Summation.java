package org.nilas.continuum.sph;

import java.util.ArrayList;
import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.ContinuumParameters;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;

/**
 * The SPH sums (Ji and Yue 2001; Wang et al. 2007), with the Gaussian W = exp(−r²/l²) / (π l²), where l is the mean of a pair's
 * smoothing lengths. Its tangent in r² at the support radius is subtracted, so W and ∇W fall to zero there, and no sum jumps when a
 * neighbour comes or goes. Kernel: kernels/continuum/sph/summation.cl.
 *
 * <p>The mass per area is M = Σ m W and the concentration is Σ m W / (ρ h), each divided by the share of the Gaussian that lies
 * at sea. The moment C = Σ (m / M) (−r) ⊗ ∇W would be the unit matrix in unbounded, uniform ice. Its inverse makes a gradient
 * exact for any linear field, also at the ice edge. Land counts toward it as cells of ice at rest, and so does the sea behind land.
 */
final class Summation {
    /** Particles in a line say nothing of the gradient across it, so the moment's smaller eigenvalue is raised to this. */
    static final double LEAST_MOMENT = 0.2;

    /** From this many particles on, a loop over them and their neighbours uses all cores. */
    static final int MANY_PARTICLES = 1000;

    /** The mean thickness, and the concentration, which exceeds 1 where ice is about to ridge. */
    private final RealArray ice;

    /** n = Σ W on the map: now, and when it was first summed. */
    private final RealArray numberDensity;

    /** B = scale × C⁻¹ / M, column by column. */
    private final RealArray correction;

    /** What the land adds to Σ m ∇W, as if it mirrored the particle's velocity. */
    final RealArray landGradient;

    /** The strength, and the compliance divided by the substep. */
    private final RealArray material;

    /** By slot. On a device they are filled only during an audit. */
    private final List<NeighborList> neighbors = new ArrayList<>();

    private final SphSetup setup;
    private final ContinuumParameters parameters;
    private final SeaGrid seaGrid;
    private final Parcels parcels;
    private final NeighborSearch search;
    private final CellFields cells;

    private final LandShadows shadows;
    private final double kernelCut;
    private final double kernelNorm;

    /** W and ∇W at an offset, for some support radius. */
    private record Gaussian(Vector offset, double value, Vector gradient) {}

    /** Sums of a weight times W, ∇W, |∇W| and the symmetric matrix −r ⊗ ∇W. */
    private static final class Sums {
        double value;
        Vector gradient = Vector.ZERO;
        double gradientNorm;
        Vector diagonal = Vector.ZERO;
        double offDiagonal;

        /** Σ W and Σ (m / h) W, which only particles add to. */
        double number;

        double massPerThickness;

        /** Σ m u W, which only cells need. */
        Vector momentum = Vector.ZERO;

        void add(double weight, Gaussian gaussian) {
            Vector weighted = gaussian.gradient().times(weight);
            value += weight * gaussian.value();
            gradient = gradient.plus(weighted);
            gradientNorm += weighted.length();
            diagonal = diagonal.minus(gaussian.offset().each(weighted));
            offDiagonal -= gaussian.offset().x() * weighted.y();
        }
    }

    Summation(
            SphSetup setup,
            Parcels parcels,
            NeighborSearch search,
            LandShadows shadows,
            CellFields cells,
            Workspace workspace) {
        this.shadows = shadows;
        this.setup = setup;
        this.parcels = parcels;
        this.search = search;
        this.cells = cells;
        kernelCut = setup.kernelCut();
        kernelNorm = setup.kernelNorm();
        parameters = setup.continuum().parameters();
        seaGrid = setup.continuum().seaGrid();
        ParticleStore store = parcels.store;
        ice = store.reals(
                Field.of("ice", Element.REAL).with("meanThickness", "m", 1e-3).with("concentration", "1", 1e-2),
                Use.SCRATCH);
        double sparse = 1e-2 / seaGrid.cellArea();
        numberDensity = store.reals(
                Field.of("numberDensity", Element.REAL)
                        .with("current", "m-2", sparse)
                        .with("initial", "m-2", sparse),
                Use.SAVED);
        correction = store.reals(Field.of("correction", Element.REAL).withArray("", 4, "m2 kg-1", 1e-5), Use.SCRATCH);
        landGradient = store.reals(
                Field.vector("landGradient", Element.REAL, "kg m-3", 1 / setup.initialLength()), Use.SCRATCH);
        material = store.reals(
                Field.of("material", Element.REAL)
                        .with("strength", "Pa", 1)
                        .with("complianceRate", "Pa-1 s-2", 1e-2 * setup.typicalComplianceRate()),
                Use.SCRATCH);

        store.output().variable(Variable.CONCENTRATION, particles -> {
            double[] values = particles.get(ice);
            return particles.map(row -> Math.min(1, values[2 * row + 1]));
        });
    }

    NeighborList neighborsOf(int particle) {
        return neighbors.get(particle);
    }

    private Gaussian gaussian(Vector offset, double radius) {
        double length = radius / setup.support();
        double inverseSquare = 1 / (length * length);
        double square = offset.dot(offset) * inverseSquare;
        double slope = inverseSquare * kernelNorm * (Math.exp(-square) - kernelCut);
        double value = slope - inverseSquare * (kernelNorm * kernelCut) * (setup.support() * setup.support() - square);
        return new Gaussian(offset, value, offset.times(-2 * inverseSquare).times(slope));
    }

    /** Sums over the land cells near a point, and the sea that they hide, weighted by their area. */
    private Sums sumLand(Vector point, double radius) {
        Sums land = new Sums();
        if (!shadows.isNearLand(point)) {
            return land;
        }
        Grid grid = seaGrid.grid();
        for (int row = grid.row(point.y() - radius); row <= grid.row(point.y() + radius); row++) {
            for (int column = grid.column(point.x() - radius); column <= grid.column(point.x() + radius); column++) {

                Vector offset = point.minus(grid.point(column + 0.5, row + 0.5));
                if (offset.dot(offset) < radius * radius && shadows.countsAsLand(point, column, row)) {
                    land.add(seaGrid.cellArea(), gaussian(offset, radius));
                }
            }
        }
        return land;
    }

    /** Gives every slot a neighbour list, which is empty where it is new. */
    void reserveLists() {
        while (neighbors.size() < parcels.count()) {
            neighbors.add(new NeighborList());
        }
    }

    /** Lists the neighbours of each particle, and takes its sums. */
    void sumNeighbors() {
        reserveLists();
        KernelPair.forEach(parcels.count(), MANY_PARTICLES, this::sumNeighbors);
    }

    private void sumNeighbors(int particle) {
        NeighborList list = neighborsOf(particle);
        list.clear();
        if (parcels.present.get(particle) == 0) {
            return;
        }
        Vector position = parcels.position.vector(particle);
        double halfRadius = search.halfRadius(particle);
        Sums sums = new Sums();
        search.forEachCandidate(particle, image -> {
            double radius = halfRadius + search.halfRadius(image.slot());
            if (image.isWithin(radius) && !shadows.hides(position, image.offset())) {
                Gaussian gaussian = gaussian(image.offset(), radius);
                list.add(image.slot(), image.mirror(), gaussian.gradient());
                sums.add(parcels.mass.get(image.slot()), gaussian);
                sums.number += gaussian.value();
                sums.massPerThickness += massPerThickness(image.slot()) * gaussian.value();
            }
        });

        Sums land = sumLand(position, 2 * halfRadius);
        double seaFraction = 1 - land.value;
        double massPerArea = sums.value / seaFraction;
        double scale = setup.continuum().environment().scaleAt(position);
        double meanThickness = massPerArea * (scale * scale / parameters.density());
        double concentration = sums.massPerThickness / seaFraction * (scale * scale / parameters.density());
        double number = sums.number / seaFraction;

        Vector diagonal = sums.diagonal.times(1 / massPerArea).plus(land.diagonal);
        double offDiagonal = sums.offDiagonal / massPerArea + land.offDiagonal;
        double eigenvalue =
                (diagonal.x() + diagonal.y()) / 2 - new Vector((diagonal.x() - diagonal.y()) / 2, offDiagonal).length();
        double shift = Math.max(LEAST_MOMENT - eigenvalue, 0);
        double factor =
                scale / massPerArea / ((diagonal.x() + shift) * (diagonal.y() + shift) - offDiagonal * offDiagonal);

        // This bounds the wavenumber of the stiffest motion, with a margin of two in uniform ice.
        double wavenumber = (sums.gradientNorm / massPerArea + 2 * land.gradientNorm) * scale / (eigenvalue + shift);
        double complianceRate = wavenumber * wavenumber / (4 * parameters.density());

        double initial = numberDensity.get(particle, 1);
        double cover = Math.min(concentration, 1);
        ice.set(particle, new Vector(meanThickness, concentration));
        numberDensity.set(particle, new Vector(number, initial > 0 ? initial : number));
        correction.set(particle, 0, new Vector(diagonal.y() + shift, -offDiagonal).times(factor));
        correction.set(particle, 2, new Vector(-offDiagonal, diagonal.x() + shift).times(factor));
        landGradient.set(particle, land.gradient.times(2 * massPerArea));
        material.set(
                particle, new Vector(parameters.rheology().strength(cover, meanThickness / cover), complianceRate));
    }

    /** m / h, kg/m: the particle's area times the density. */
    double massPerThickness(int particle) {
        return parcels.mass.get(particle) / parcels.thickness.get(particle);
    }

    /** B times a vector. */
    Vector corrected(int particle, Vector vector) {
        return correction
                .vector(particle, 0)
                .times(vector.x())
                .plus(correction.vector(particle, 2).times(vector.y()));
    }

    double meanThickness(int particle) {
        return ice.get(particle, 0);
    }

    double concentration(int particle) {
        return ice.get(particle, 1);
    }

    /** n₀ / n. */
    double expansion(int particle) {
        return numberDensity.get(particle, 1) / numberDensity.get(particle, 0);
    }

    double strength(int particle) {
        return material.get(particle, 0);
    }

    double complianceRate(int particle) {
        return material.get(particle, 1);
    }

    /** Gives a cell the ice and the velocity at its centre. Each particle counts with its own smoothing length. */
    void sumAtCell(int cell) {
        Vector point = seaGrid.grid().cellCentre(cell);
        Sums sums = new Sums();
        if (cells.sea().get(cell) != 0) {
            search.forEachCandidate(point, setup.support() * setup.longestLength(), image -> {
                double radius = 2 * search.halfRadius(image.slot());
                if (image.isWithin(radius) && !shadows.hides(point, image.offset())) {
                    double gaussian = gaussian(image.offset(), radius).value();
                    double weight = parcels.mass.get(image.slot()) * gaussian;
                    Vector velocity =
                            image.mirror().reflectVelocity(parcels.velocity.vector(image.slot()), parameters.noSlip());
                    sums.value += weight;
                    sums.massPerThickness += massPerThickness(image.slot()) * gaussian;
                    sums.momentum = sums.momentum.plus(velocity.times(weight));
                }
            });
        }
        if (sums.value > 0) {
            double scale = cells.scale().get(cell);
            double seaFraction = 1 - sumLand(point, setup.support() * setup.initialLength()).value;
            double factor = scale * scale / parameters.density() / seaFraction;
            cells.ice().set(cell, new Vector(sums.value, sums.massPerThickness).times(factor));
            cells.velocity().set(cell, sums.momentum.times(1 / sums.value));
        } else {
            cells.ice().set(cell, Vector.ZERO);
            cells.velocity().set(cell, Vector.ZERO);
        }
    }
}
