package org.nilas.continuum.grid;

import java.util.Map;
import java.util.Optional;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.physics.thermo.IceElements;

/** What carries the ice from cell to cell. */
interface Transport {
    /** The arrays that hold the ice, where those are the cells' own. */
    Optional<IceElements> eulerianIce();

    /** Is given the columns, or a stand-in for none, before the first step. */
    void begin(AdvectedColumns cargo);

    /** Follows the parcels' move over half a step. */
    void carry();

    /** Gives the cells their mean thickness and concentration. */
    void survey();

    void report(Map<Variable, double[]> values, Map<Total, Double> totals);
}
