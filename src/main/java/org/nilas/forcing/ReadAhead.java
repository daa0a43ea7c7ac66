package org.nilas.forcing;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

/**
 * Makes arrays of forcing on another thread before they are needed, and keeps the last few. It makes one at a time. A failure is thrown
 * only when its array is asked for.
 *
 * @param <K> what tells the arrays apart, such as their time
 */
public final class ReadAhead<K> {
    /** The two slices around a time, the next, and one for a reader that lags. */
    private static final int KEPT = 4;

    private static final Executor THREADS = Executors.newCachedThreadPool(
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("forcing").build());

    private final Function<K, double[]> source;
    private final Map<K, FutureTask<double[]>> tasks = new LinkedHashMap<>();
    private final Object making = new Object();

    public ReadAhead(Function<K, double[]> source) {
        this.source = source;
    }

    /** Starts on an array that will be asked for. */
    public void expect(K key) {
        FutureTask<double[]> task = taskOf(key);
        if (!task.isDone()) {
            THREADS.execute(task);
        }
    }

    /** The caller must not change the array. */
    public double[] get(K key) {
        FutureTask<double[]> task = taskOf(key);
        // This does nothing if another thread has begun it.
        task.run();
        try {
            return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(task));
        } catch (ExecutionException exception) {
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(exception.getCause(), exception));
            throw new IllegalStateException(exception);
        }
    }

    /** Drops what it has made, as the source has changed. */
    public synchronized void forget() {
        tasks.clear();
    }

    private synchronized FutureTask<double[]> taskOf(K key) {
        FutureTask<double[]> task = tasks.computeIfAbsent(
                key,
                absent -> new FutureTask<>(() -> {
                    synchronized (making) {
                        return source.apply(key);
                    }
                }));
        if (tasks.size() > KEPT) {
            tasks.remove(tasks.keySet().iterator().next());
        }
        return task;
    }
}
