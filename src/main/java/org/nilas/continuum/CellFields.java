package org.nilas.continuum;

import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.parallel.Strips;

/**
 * The arrays that every continuum method has for the cells of the sea grid.
 *
 * @param sea {@link org.nilas.forcing.SeaGrid#flags}, which are 0 on land
 * @param scale map metres per true metre
 * @param ice the mean thickness over the whole cell, m, and the concentration, which exceeds 1 where ice is about to ridge
 * @param velocity true, m/s
 * @param strips the cells that each rank computes
 */
public record CellFields(IntArray sea, RealArray scale, RealArray ice, RealArray velocity, Strips strips) {
    /** The natural scale of a velocity, m/s. */
    public static final double SMALL_SPEED = 1e-3;

    /** {@code cellWork} is about what a cell costs in a step, over what a parcel does. */
    public static CellFields of(Continuum continuum, Layout layout, double cellWork, Workspace workspace) {
        int cells = continuum.seaGrid().grid().cells();
        CellFields fields = new CellFields(
                workspace
                        .integers(Field.integer("sea"), cells)
                        .write(continuum.seaGrid().flags()),
                workspace
                        .reals(Field.scalar("cellScale", Element.DOUBLE, "1", 1), cells)
                        .write(continuum.mapScales()),
                workspace.reals(
                        Field.of("cellIce", Element.DOUBLE)
                                .with("meanThickness", "m", 1e-3)
                                .with("concentration", "1", 1e-2),
                        cells),
                workspace.reals(Field.vector("cellVelocity", Element.DOUBLE, "m s-1", SMALL_SPEED), cells),
                continuum.strips(layout, cellWork, workspace));
        fields.strips.declareWritten(fields.ice, fields.velocity);
        return fields;
    }

    /** For a reference method. */
    public double concentration(int cell) {
        return ice.get(cell, 1);
    }
}
