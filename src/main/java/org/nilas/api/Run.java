package org.nilas.api;

import java.util.OptionalInt;
import org.nilas.model.Model;
import org.nilas.run.Engine;
import org.nilas.run.Plan;

/** An in-memory simulation, which writes no files. It holds its device until closed, and is not thread-safe. */
public final class Run implements AutoCloseable {
    /** The compute back end, as for {@code --backend}. */
    public enum Backend {
        AUTO,
        REFERENCE,
        OPENCL,
        CUDA
    }

    /** The precision, as for {@code --precision}. The reference is always double. */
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

    /** Describes the back end, device and precision. */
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

    /** A copy of the current state, which stays valid after the run advances or is closed. */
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
