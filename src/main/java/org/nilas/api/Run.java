package org.nilas.api;

import java.util.OptionalInt;
import org.nilas.model.Model;
import org.nilas.run.Engine;
import org.nilas.run.Plan;

/** A simulation in memory, which writes no file. It holds its device until it is closed, and is for one thread at a time. */
public final class Run implements AutoCloseable {
    /** Who does the arithmetic, as under {@code --backend}. */
    public enum Backend {
        AUTO,
        REFERENCE,
        OPENCL,
        CUDA
    }

    /** As under {@code --precision}. The reference is always double. */
    public enum Precision {
        DOUBLE,
        MIXED
    }

    private final Plan plan;
    private final Engine engine;
    private final Model model;
    private long step;
    private boolean closed;

    Run(Plan plan, Backend backend, Precision precision) {
        this.plan = plan;
        engine = Engine.open(
                org.nilas.run.Backend.valueOf(backend.name()),
                OptionalInt.empty(),
                org.nilas.compute.device.Precision.valueOf(precision.name()));
        try {
            model = plan.start(engine);
        } catch (RuntimeException exception) {
            engine.close();
            throw exception;
        }
    }

    /** The back end, device and precision, in words. */
    public String device() {
        return engine.toString();
    }

    /** Whether it has reached {@code time.duration}. */
    public boolean isFinished() {
        return step >= plan.schedule().steps();
    }

    /**
     * Steps to the next frame, {@code output.every} later, or to the end. At the end it does nothing.
     *
     * @throws org.nilas.fault.RunException if the state goes bad
     */
    public void advance() {
        long next = plan.schedule().nextFrame(step);
        open().advanceTo(next);
        step = next;
    }

    /** A copy of the state now, which stays valid once the run has gone on or is closed. */
    public State state() {
        return new State(
                open().snapshot(plan.source().output().grid()),
                plan.source().output().grid().columns());
    }

    private Model open() {
        if (closed) {
            throw new IllegalStateException("the run is closed");
        }
        return model;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            engine.close();
        }
    }
}
