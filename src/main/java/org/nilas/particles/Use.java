package org.nilas.particles;

import java.util.List;
import java.util.function.Function;
import org.nilas.compute.Field;
import org.nilas.model.Variable;

/** What a particle field takes part in. Unless it is {@link #SCRATCH}, it follows its particle through sorting and removal. */
public sealed interface Use {
    /** It is state: it goes into checkpoints, and with its particle to another rank. */
    Use SAVED = Flag.SAVED;

    /** The same, but a checkpoint from before the field existed gives it the value 0. */
    Use SAVED_OR_ZERO = Flag.SAVED_OR_ZERO;

    /** It is an amount, like a mass, so the pieces of a particle share it. */
    Use EXTENSIVE = Flag.EXTENSIVE;

    /** Every halo exchange sends it to the particle's ghosts. */
    Use GHOST = Flag.GHOST;

    /** It is computed again after the particles are sorted or removed, so it only grows with the store. */
    Use SCRATCH = Flag.SCRATCH;

    /** Its components are written to particles.nc as these variables. */
    static Use output(Variable... variables) {
        return new Output(field -> List.of(variables));
    }

    /** It is a scalar, and is written to particles.nc under its own name and unit. The CF standard name may be empty. */
    static Use output(String standardName, String longName) {
        return new Output(field -> List.of(new Variable(
                Variable.Over.PARTICLE, field.name(), field.components().get(0).unit(), standardName, longName)));
    }

    /** The uses that need no more said. */
    enum Flag implements Use {
        SAVED,
        SAVED_OR_ZERO,
        EXTENSIVE,
        GHOST,
        SCRATCH
    }

    /** The variables that a field is written as. */
    record Output(Function<Field, List<Variable>> variables) implements Use {}
}
