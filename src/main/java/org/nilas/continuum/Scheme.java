package org.nilas.continuum;

import java.util.Map;
import java.util.Optional;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.physics.thermo.Carriers;
import org.nilas.physics.thermo.Thermodynamics;

/** What tells one continuum method from another. */
public interface Scheme {
    Parcels parcels();

    CellFields cells();

    /** What holds the ice, where that is the cells and the parcels only mark its drift. */
    default Optional<Carriers> cellCarriers() {
        return Optional.empty();
    }

    /** Is given the columns, if there are any, before the first step. */
    default void begin(Optional<Thermodynamics> thermodynamics) {}

    /** Brings all that follows from the ice's places and masses up to date. */
    void survey();

    /** One step from a time, s. It ends with a survey. */
    void advance(double time, double length);

    /** Brings the cells' ice and velocity, and the parcels' velocity, up to date. It changes no later result. */
    void observe();

    /** Adds what is the method's own to a snapshot that has just been observed. */
    void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals);

    /** What its main kernels must do in a step of some length. */
    Map<String, Work> work(double length);
}
