package org.nilas.continuum;

import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;

/**
 * What every continuum method keeps for each cell of the basin.
 *
 * @param scale map metres per true metre
 * @param ice the mean thickness over the whole cell, m, and the concentration, which passes 1 where ice is about to ridge
 * @param velocity true, m/s
 */
public record CellFields(IntArray sea, RealArray scale, RealArray ice, RealArray velocity) {
    /** A speed that is as good as none, m/s. */
    public static final double SMALL_SPEED = 1e-3;

    public static CellFields of(Continuum continuum, Workspace workspace) {
        int cells = continuum.basin().grid().cells();
        return new CellFields(
                workspace.integers("sea", cells).write(continuum.basin().mask()),
                workspace.numbers("cellScale", Element.DOUBLE, cells).write(continuum.scales()),
                workspace.numbers("cellIce", Element.DOUBLE2, cells),
                workspace.numbers("cellVelocity", Element.DOUBLE2, cells).judgedAgainst(SMALL_SPEED));
    }
}
