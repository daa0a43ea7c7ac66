package org.nilas.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.nilas.compute.Archive;
import org.nilas.compute.device.Trace;
import org.nilas.fault.RunException;
import org.nilas.model.BodyLoad;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

class BackgroundRecorderTest {
    private final List<String> written = new CopyOnWriteArrayList<>();
    private final Semaphore gate = new Semaphore(0);

    /** Logs the length of each part once the semaphore allows, and fails on an empty part. */
    private final Recorder slow = new Recorder() {
        @Override
        public void append(double time, BodyLoad load) {}

        @Override
        public void add(Map<Variable, double[]> part) {
            gate.acquireUninterruptibly();
            int length = part.get(Variable.X).length;
            if (length == 0) {
                throw new RunException("the disk is full");
            }
            written.add("part " + length);
        }

        @Override
        public void finish(Snapshot rest) {
            written.add("frame");
        }

        @Override
        public void append(double time, Station station, Reading reading) {
            written.add("reading");
        }

        @Override
        public void append(double time, Map<Total, Double> totals) {
            written.add("totals");
        }

        @Override
        public void checkpoint(String caseText, Consumer<Archive> state) {
            written.add("checkpoint");
        }

        @Override
        public void close() {
            written.add("closed");
        }
    };

    private static Map<Variable, double[]> part(int length) {
        return Map.of(Variable.X, new double[length]);
    }

    @Test
    void theRunGoesOnWhileFramesAreWrittenAndACheckpointWaitsForThem() {
        try (Recorder recorder = new BackgroundRecorder(slow, Trace.NONE)) {
            recorder.add(part(1));
            recorder.add(part(2));
            assertThat(written).isEmpty();
            gate.release(3);
            recorder.checkpoint("", archive -> {});
            recorder.add(part(3));
        }
        assertThat(written).containsExactly("part 1", "part 2", "checkpoint", "part 3", "closed");
    }

    @Test
    void aDerivedVariableIsMadeOnlyWhenItsTurnComesAndOnlyIfItIsWanted() {
        try (Recorder recorder = new BackgroundRecorder(slow, Trace.NONE)) {
            recorder.add(part(1));
            Supplier<double[]> maker = () -> {
                written.add("made");
                return new double[2];
            };
            recorder.only(Variable.X::equals).addDerived(Map.of(Variable.X, maker, Variable.Y, maker));
            assertThat(written).isEmpty();
            gate.release(2);
        }
        assertThat(written).containsExactly("part 1", "made", "part 2", "closed");
    }

    @Test
    void aFailureReachesTheRunAndNothingIsWrittenAfterIt() {
        Recorder recorder = new BackgroundRecorder(slow, Trace.NONE);
        recorder.add(part(0));
        recorder.add(part(1));
        gate.release(2);
        assertThatThrownBy(() -> recorder.checkpoint("", archive -> {}))
                .isInstanceOf(RunException.class)
                .hasMessage("the disk is full");
        recorder.close();
        assertThat(written).containsExactly("closed");
    }
}
