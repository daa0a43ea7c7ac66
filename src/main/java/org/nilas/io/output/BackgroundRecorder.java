package org.nilas.io.output;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.nilas.compute.Archive;
import org.nilas.compute.device.Trace;
import org.nilas.model.BodyLoad;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/**
 * Compresses and writes frames on a background thread while the model steps. Calls keep their order, and a write failure is thrown by
 * a later call.
 */
public final class BackgroundRecorder implements Recorder {
    /** Maximum number of queued bytes. */
    private static final int MAX_QUEUED = 1 << 24;

    private final Recorder recorder;
    private final Trace trace;
    private final ExecutorService writer = Executors.newSingleThreadExecutor(
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("output").build());
    private final Deque<Job> jobs = new ArrayDeque<>();
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
    private long queued;

    private record Job(CompletableFuture<Void> done, long bytes) {}

    /** Arrays passed to this recorder must not be modified afterwards. */
    public BackgroundRecorder(Recorder recorder, Trace trace) {
        this.trace = trace;
        this.recorder = recorder;
    }

    @Override
    public void add(Map<Variable, double[]> part) {
        queue(bytesOf(part.values()), () -> recorder.add(part));
    }

    @Override
    public void addDerived(Map<Variable, Supplier<double[]>> makers) {
        queue(0, () -> recorder.addDerived(makers));
    }

    @Override
    public void addCompressed(Map<Variable, List<byte[]>> part) {
        queue(
                part.values().stream()
                        .flatMap(List::stream)
                        .mapToLong(chunk -> chunk.length)
                        .sum(),
                () -> recorder.addCompressed(part));
    }

    @Override
    public void finish(Snapshot rest) {
        queue(bytesOf(rest.values().values()), () -> recorder.finish(rest));
    }

    @Override
    public void append(double time, Station station, Reading reading) {
        queue(bytesOf(List.of(reading.temperatures())), () -> recorder.append(time, station, reading));
    }

    @Override
    public void append(double time, Map<Total, Double> totals) {
        queue(0, () -> recorder.append(time, totals));
    }

    @Override
    public void append(double time, BodyLoad load) {
        queue(0, () -> recorder.append(time, load));
    }

    private static long bytesOf(Collection<double[]> arrays) {
        return Double.BYTES * arrays.stream().mapToLong(array -> array.length).sum();
    }

    /** Once a job has failed, later jobs are skipped. */
    private void queue(long bytes, Runnable work) {
        while (!jobs.isEmpty() && (queued > MAX_QUEUED || jobs.getFirst().done().isDone())) {
            awaitFirst();
        }
        last = last.thenRunAsync(
                () -> {
                    long start = System.nanoTime();
                    work.run();
                    trace.add(Trace.Track.WRITER, "write", start, System.nanoTime());
                },
                writer);
        jobs.add(new Job(last, bytes));
        queued += bytes;
    }

    private void awaitFirst() {
        Job job = jobs.removeFirst();
        queued -= job.bytes();
        try {
            job.done().join();
        } catch (CompletionException exception) {
            jobs.clear();
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(exception.getCause(), exception));
            throw exception;
        }
    }

    @Override
    public void flush() {
        while (!jobs.isEmpty()) {
            awaitFirst();
        }
    }

    /** The state comes from the device, and so is written on the caller's thread. */
    @Override
    public void checkpoint(String caseText, Consumer<Archive> state) {
        flush();
        recorder.checkpoint(caseText, state);
    }

    @Override
    public void close() {
        try (recorder) {
            flush();
        } finally {
            writer.shutdown();
        }
    }
}
