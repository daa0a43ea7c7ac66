package org.nilas.physics.thermo;

import java.util.Map;
import org.nilas.compute.Workspace;
import org.nilas.forcing.Environment;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/** One square metre of ice, alone at the centre of the domain. */
public record ColumnSetup(ThermoParameters parameters, Environment environment, double thickness) implements Setup {
    private static final int BYTES = 1000;

    @Override
    public double stableStep() {
        return parameters.step();
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public String noun() {
        return "column";
    }

    @Override
    public Map<String, String> description() {
        return Map.of("Column", "%s thick, in %d layers".formatted(Words.length(thickness), parameters.layers()));
    }

    @Override
    public long stateBytes() {
        return BYTES;
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new ColumnModel(this, schedule, workspace);
    }
}
