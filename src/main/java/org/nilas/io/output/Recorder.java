package org.nilas.io.output;

import java.util.Map;
import java.util.function.Consumer;
import org.nilas.compute.Archive;
import org.nilas.model.FrameSink;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Variable;

/** Takes all that a run writes as it goes. */
public interface Recorder extends FrameSink, AutoCloseable {
    /** For the ranks that leave the writing to the root. They still do their part of the work. */
    Recorder NONE = new Recorder() {
        @Override
        public void add(Map<Variable, double[]> part) {}

        @Override
        public void finish(Snapshot rest) {}

        @Override
        public void append(double time, Station station, Reading reading) {}

        @Override
        public void checkpoint(String caseText, Consumer<Archive> state) {
            state.accept((name, values) -> {});
        }

        @Override
        public void close() {}
    };

    void append(double time, Station station, Reading reading);

    /** Returns once all that it has been given is written. */
    default void flush() {}

    /** Saves a state, with all that has been written before it. */
    void checkpoint(String caseText, Consumer<Archive> state);

    @Override
    void close();
}
