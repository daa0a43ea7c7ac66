package org.nilas.forcing;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.nilas.compute.Archive;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geometry.Vector;

/** A tide model as a source of forcing for the ice. */
public interface Tides {
    /** The current, m/s, and the sea-surface slope per true metre. Slices must be requested in time order. */
    record Sea(Flow current, Flow slope, Optional<Feedback> feedback) {}

    /** A tide that feels the ice. Its state then depends on the ice, and so goes into checkpoints. */
    interface Feedback {
        /** The time between slices, s. */
        double interval();

        /** The size of its cells, m. */
        double resolution();

        /** Gives the stress of the ice on the water at each place, Pa, for the slices that are still to be made. */
        void applyStress(UnaryOperator<Vector> stress);

        void save(Archive archive);

        void restore(Archive.Saved saved);
    }

    /** Starts a new tide run, whose current is added to a background current at the same sites. */
    Sea start(Sites sites, Flow background, double duration);
}
