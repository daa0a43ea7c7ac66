package org.nilas.api;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.casefile.Case;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.device.Trace;
import org.nilas.forcing.GivenFields;
import org.nilas.geometry.Grid;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;
import org.nilas.report.Reporter;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.run.Restart;
import org.nilas.run.Simulation;
import org.nilas.units.Times;

/** A simulation that a program drives. It holds its device until closed. Only {@link #stop} may be called from a second thread. */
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

    /** What must be closed, the last opened first. */
    private final Deque<Runnable> resources = new ArrayDeque<>();

    private final AtomicBoolean stopping = new AtomicBoolean();
    private final Optional<OutputFolder> folder;
    private final Case source;
    private final Engine engine;
    private final Simulation simulation;
    private boolean failed;

    /** {@code reader} reads the case with further overrides. */
    Run(Function<List<String>, Case> reader, Optional<Scenario.Output> output, Backend backend, Precision precision) {
        Stopwatch stopwatch = new Stopwatch(Trace.NONE);
        Case given = stopwatch.measure(Simulation.SET_UP, () -> reader.apply(List.of()));
        folder = output.map(chosen -> new OutputFolder(chosen.folder()));
        try {
            Optional<Restart> restart = output.flatMap(chosen -> claim(given, reader, chosen.existing()));
            restart.ifPresent(from -> resources.push(from::close));
            Plan plan = stopwatch.measure(
                    Simulation.SET_UP,
                    () -> restart.map(from -> from.plan(Communicator.alone())).orElseGet(() -> Plan.of(given)));
            source = plan.source();
            engine = Engine.open(
                    org.nilas.run.Backend.valueOf(backend.name()),
                    OptionalInt.empty(),
                    org.nilas.compute.device.Precision.valueOf(precision.name()));
            resources.push(engine::close);
            simulation = new Simulation(plan, engine, Communicator.alone(), folder, stopwatch);
            resources.push(simulation::close);
            simulation.begin(restart);
        } catch (RuntimeException exception) {
            release();
            throw exception;
        }
    }

    /** Locks the folder, and returns the checkpoint to go on from. */
    private Optional<Restart> claim(Case given, Function<List<String>, Case> reader, Scenario.Existing existing) {
        OutputFolder target = folder.orElseThrow();
        resources.push(FolderLock.on(target, given.inputs()::note)::close);
        if (existing == Scenario.Existing.RESUME) {
            return Restart.find(given, reader, target, Communicator.alone(), given.inputs()::note);
        }
        target.checkFree(given.file(), existing == Scenario.Existing.OVERWRITE);
        return Optional.empty();
    }

    /** Describes the back end, device and precision. */
    public String device() {
        return engine.toString();
    }

    /** What was filled, dropped, assumed or ignored in the input so far. */
    public List<String> notes() {
        return Stream.concat(
                        source.inputs().notes().stream(),
                        source.unused().stream().map(key -> key + " has no effect in this case"))
                .toList();
    }

    /** {@code time.start}. */
    public Instant startTime() {
        return source.start();
    }

    /** Seconds since the start. */
    public double time() {
        return simulation.time();
    }

    /** Whether it has reached {@code time.duration}. */
    public boolean isFinished() {
        return simulation.isFinished();
    }

    /** The x of the centres of the columns of {@link State#field}, m. */
    public double[] columnCentres() {
        Grid grid = source.output().grid();
        return IntStream.range(0, grid.columns())
                .mapToDouble(column -> grid.point(column + 0.5, 0).x())
                .toArray();
    }

    /** The y of the centres of its rows, m. */
    public double[] rowCentres() {
        Grid grid = source.output().grid();
        return IntStream.range(0, grid.rows())
                .mapToDouble(row -> grid.point(0, row + 0.5).y())
                .toArray();
    }

    /**
     * Steps to the next frame, {@code output.every} later, or to the end. At the end it does nothing.
     *
     * @throws org.nilas.fault.RunException if the state goes bad
     */
    public void advance() {
        step(open()::advanceToFrame);
    }

    /**
     * Steps by some time, or to the end if that is sooner. The steps are shortened so that one ends there.
     *
     * @throws IllegalArgumentException if the time is negative
     * @throws org.nilas.fault.RunException if the state goes bad
     */
    public void advance(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("a run cannot go back by " + time.negated());
        }
        Simulation going = open();
        step(listener -> going.isFinished()
                || going.advanceBy(Times.secondsBetween(Instant.EPOCH, Instant.EPOCH.plus(time)), listener));
    }

    private void step(Predicate<Simulation.ProgressListener> steps) {
        failed = true;
        stopping.set(false);
        if (!steps.test(done -> !stopping.get())) {
            simulation.closeInterval();
        }
        failed = false;
    }

    /** Makes an advance that is under way return early, within about a second or a step. The run can then go on. */
    public void stop() {
        stopping.set(true);
    }

    /**
     * Replaces {@code ocean.u}, {@code ocean.v}, {@code wind.u}, {@code wind.v} or {@code thermodynamics.water_temperature} until it is set
     * again. The values are on the cells of {@link State#field}, in SI units, and along the domain's axes. A checkpoint does not hold them.
     *
     * @throws org.nilas.fault.InputException if the name, the shape or a value is wrong; nothing then changes
     */
    public void setField(String name, double[][] values) {
        open();
        source.coupling().given().orElseThrow().set(GivenFields.Key.named(name), values);
    }

    /** A copy of the current state, which stays valid after the run advances or is closed. */
    public State state() {
        return stateOf(open().model().snapshot(source.output().grid()));
    }

    /** The same with only the fields and the totals, which is quicker. */
    public State fields() {
        Model model = open().model();
        return stateOf(FrameSink.collect(sink -> model.writeFrame(
                source.output().grid(), sink.only(variable -> variable.over() == Variable.Over.CELL))));
    }

    /**
     * The same with only some variables that each particle has one value of, which for floes is much quicker. With no names it has them all
     * but {@code lon} and {@code lat}, which are slow to find.
     *
     * @throws IllegalArgumentException if the method has none of some name
     */
    public State particles(String... names) {
        Model model = open().model();
        List<Variable> known = model.particleVariables().stream()
                .filter(variable -> variable.over() == Variable.Over.PARTICLE && !variable.isInteger())
                .toList();
        Stream<Variable> wanted = names.length == 0
                ? known.stream().filter(variable -> !variable.equals(Variable.LON) && !variable.equals(Variable.LAT))
                : Stream.of(names).map(name -> State.named(name, known.stream(), Variable::fileName));
        return stateOf(model.particles(source.output().grid(), wanted.collect(Collectors.toSet())));
    }

    private State stateOf(Snapshot snapshot) {
        return new State(snapshot, source.output().grid().columns());
    }

    /**
     * Writes a checkpoint now.
     *
     * @throws IllegalStateException if the scenario has no output
     */
    public void checkpoint() {
        if (folder.isEmpty()) {
            throw new IllegalStateException("the run has no output folder to write a checkpoint in");
        }
        open().checkpoint();
    }

    private Simulation open() {
        if (resources.isEmpty()) {
            throw new IllegalStateException("the run is closed");
        }
        return simulation;
    }

    /** With an output folder it first writes a checkpoint, the summary and the report, unless the run has failed. */
    @Override
    public void close() {
        try {
            if (!resources.isEmpty() && !failed && folder.isPresent()) {
                simulation.end();
                new Reporter(folder.get(), source.domain()).write();
            }
        } finally {
            release();
        }
    }

    private void release() {
        if (!resources.isEmpty()) {
            try {
                resources.pop().run();
            } finally {
                release();
            }
        }
    }
}
