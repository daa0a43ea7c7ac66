package org.nilas.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** While open, delays the exit on Ctrl-C or SIGTERM until the run has written its checkpoint. */
final class InterruptHandler implements AutoCloseable {
    private static final int TIMEOUT_SECONDS = 1800;

    private final AtomicBoolean requested = new AtomicBoolean();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::awaitClose);

    InterruptHandler() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    boolean isRequested() {
        return requested.get();
    }

    private void awaitClose() {
        requested.set(true);
        try {
            closed.await(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException exception) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exception) {
            // The hook is already running, and has just been released.
        }
    }
}
