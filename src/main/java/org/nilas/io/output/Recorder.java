package org.nilas.io.output;

import java.util.Map;
import java.util.function.Consumer;
import org.nilas.compute.Archive;
import org.nilas.model.BodyLoad;
import org.nilas.model.FrameSink;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Receives everything that a run writes as it steps. */
public interface Recorder extends FrameSink, AutoCloseable {
    /** Discards output, for ranks other than the root. They still take part in gathering the state. */
    Recorder NONE = new Recorder() {
        @Override
        public void add(Map<Variable, double[]> part) {}

        @Override
        public void finish(Snapshot rest) {}

        @Override
        public void append(double time, Station station, Reading reading) {}

        @Override
        public void append(double time, Map<Total, Double> totals) {}

        @Override
        public void append(double time, BodyLoad load) {}

        @Override
        public void checkpoint(String caseText, Consumer<Archive> state) {
            state.accept((name, values) -> {});
        }

        @Override
        public void close() {}
    };

    @Override
    default boolean compresses() {
        return true;
    }

    void append(double time, Station station, Reading reading);

    void append(double time, BodyLoad load);

    /** Adds a row to the series between two frames. */
    void append(double time, Map<Total, Double> totals);

    /** Blocks until all pending output is written. */
    default void flush() {}

    /** Writes a checkpoint of the state and of the output so far. */
    void checkpoint(String caseText, Consumer<Archive> state);

    @Override
    void close();
}
