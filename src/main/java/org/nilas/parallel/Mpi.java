package org.nilas.parallel;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.SignalHandlers;
import org.nilas.fault.BackendException;
import org.nilas.fault.RunException;

/** MPI through JNA, with either binary interface: Open MPI's, whose handles are addresses, or MPICH's, whose handles are integers. */
public final class Mpi implements Communicator {
    /** RTLD_NOW and RTLD_GLOBAL: the library's own plug-ins must see its symbols. */
    private static final int OPEN_FLAGS = 0x102;

    private static final int THREAD_FUNNELED = 1;

    /** A buffer up to this size is kept for the next exchange. */
    private static final int KEPT_BYTES = 1 << 23;

    /** Room for a status of either interface. */
    private static final int STATUS_BYTES = 32;

    /** A wait that kernels may overlap spins for this long, and then sleeps between its tests. */
    private static final long SPIN_NANOSECONDS = 20_000;

    private static final long SLEEP_NANOSECONDS = 100_000;

    private final NativeLibrary library;
    private final boolean openMpi;
    private final Object world;
    private final Object doubleType;
    private final Object sumOperation;
    private final Object maxOperation;
    private final int rank;
    private final int size;
    private final int localRank;
    private final Memory kept = new Memory(KEPT_BYTES);
    private final Memory requests;
    private final Memory statuses;

    /** This rank's value and the result of {@link #beginAny}. */
    private final Memory flags = new Memory(2L * Double.BYTES);

    private final Memory flagRequest = new Memory(Long.BYTES);

    private Mpi(NativeLibrary library) {
        this.library = library;
        openMpi = exports(library, "ompi_mpi_comm_world");
        world = handle("ompi_mpi_comm_world", 0x44000000);
        doubleType = handle("ompi_mpi_double", 0x4c00080b);
        sumOperation = handle("ompi_mpi_op_sum", 0x58000003);
        maxOperation = handle("ompi_mpi_op_max", 0x58000001);
        call("MPI_Init_thread", null, null, THREAD_FUNNELED, new int[1]);
        rank = query("MPI_Comm_rank", world);
        size = query("MPI_Comm_size", world);
        requests = new Memory(2L * size * Long.BYTES);
        statuses = new Memory(2L * size * STATUS_BYTES);
        localRank = rankOnNode();
    }

    private Object handle(String openMpiSymbol, int mpichValue) {
        return openMpi ? library.getGlobalVariableAddress(openMpiSymbol) : (Object) mpichValue;
    }

    private int rankOnNode() {
        try (Memory node = new Memory(Long.BYTES)) {
            int sharedMemory = openMpi ? 0 : 1;
            call("MPI_Comm_split_type", world, sharedMemory, rank, handle("ompi_mpi_info_null", 0x1c000000), node);
            int local = query("MPI_Comm_rank", openMpi ? node.getPointer(0) : (Object) node.getInt(0));
            call("MPI_Comm_free", node);
            return local;
        }
    }

    /** Joins the job that a launcher's environment describes. Where that says it has a single rank, no library is loaded. */
    public static Communicator join(Map<String, String> environment) {
        JobEnvironment job = new JobEnvironment(environment);
        if (job.size().equals(OptionalInt.of(1))) {
            return Communicator.alone();
        }
        Mpi joined = SignalHandlers.preserving(() -> new Mpi(load(job.libraries())));
        if (job.size().isPresent()
                ? joined.size != job.size().getAsInt()
                : joined.size <= job.rank().orElse(0)) {
            throw new BackendException(("the launcher started more ranks than the %d that %s sees: "
                            + "the two belong to different MPIs. Set %s to the launcher's own library.")
                    .formatted(joined.size, joined.library.getName(), JobEnvironment.LIBRARY));
        }
        return joined;
    }

    private static NativeLibrary load(List<String> names) {
        for (String name : names) {
            try {
                return NativeLibrary.getInstance(name, Map.of(Library.OPTION_OPEN_FLAGS, OPEN_FLAGS));
            } catch (UnsatisfiedLinkError error) {
                // Try the next name.
            }
        }
        throw new BackendException(
                "this is one of several ranks, and no MPI library was found as %s. Load your MPI's module, or set %s to its path."
                        .formatted(String.join(" or ", names), JobEnvironment.LIBRARY));
    }

    private static boolean exports(NativeLibrary library, String symbol) {
        try {
            library.getGlobalVariableAddress(symbol);
            return true;
        } catch (UnsatisfiedLinkError error) {
            return false;
        }
    }

    private void call(String function, @Nullable Object... arguments) {
        int code = library.getFunction(function).invokeInt(arguments);
        if (code != 0) {
            throw new RunException(
                    function + " failed with MPI's error " + code + ". Check the job's nodes and network.");
        }
    }

    private int query(String function, Object communicator) {
        int[] answer = new int[1];
        call(function, communicator, answer);
        return answer[0];
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int localRank() {
        return localRank;
    }

    @Override
    public double[][] exchange(double[][] outgoing, int[] expected) {
        return begin(outgoing, expected, count -> call("MPI_Waitall", count, requests, statuses))
                .get();
    }

    @Override
    public Supplier<double[][]> beginExchange(double[][] outgoing, int[] expected) {
        return begin(outgoing, expected, count -> await(count, requests));
    }

    /** Only ranks that have something for each other talk. {@code wait} is given the number of requests. */
    private Supplier<double[][]> begin(double[][] outgoing, int[] expected, IntConsumer wait) {
        long bytes = Double.BYTES
                * others().mapToLong(other -> (long) outgoing[other].length + expected[other])
                        .sum();
        Memory large = bytes > KEPT_BYTES ? new Memory(bytes) : null;
        Pointer buffer = large == null ? kept : large;
        long[] starts = new long[size];
        long used = 0;
        int posted = 0;
        for (int other : others().filter(other -> expected[other] > 0).toArray()) {
            starts[other] = used;
            post("MPI_Irecv", buffer.share(used), expected[other], other, posted++);
            used += (long) Double.BYTES * expected[other];
        }
        for (int other : others().filter(other -> outgoing[other].length > 0).toArray()) {
            buffer.write(used, outgoing[other], 0, outgoing[other].length);
            post("MPI_Isend", buffer.share(used), outgoing[other].length, other, posted++);
            used += (long) Double.BYTES * outgoing[other].length;
        }
        int count = posted;
        return () -> {
            try (large) {
                wait.accept(count);
                return IntStream.range(0, size)
                        .mapToObj(other -> other == rank
                                ? outgoing[rank].clone()
                                : buffer.getDoubleArray(starts[other], expected[other]))
                        .toArray(double[][]::new);
            }
        };
    }

    @Override
    public BooleanSupplier beginAny(boolean holds) {
        flags.setDouble(0, holds ? 1 : 0);
        call("MPI_Iallreduce", flags, flags.share(Double.BYTES), 1, doubleType, maxOperation, world, flagRequest);
        return () -> {
            await(1, flagRequest);
            return flags.getDouble(Double.BYTES) > 0;
        };
    }

    /** MPI's own wait would spin for ever, on a core that a CPU device may need for its kernels meanwhile. */
    private void await(int count, Pointer pending) {
        long began = System.nanoTime();
        int[] done = new int[1];
        call("MPI_Testall", count, pending, done, statuses);
        while (done[0] == 0) {
            if (System.nanoTime() - began > SPIN_NANOSECONDS) {
                LockSupport.parkNanos(SLEEP_NANOSECONDS);
            }
            call("MPI_Testall", count, pending, done, statuses);
        }
    }

    private IntStream others() {
        return IntStream.range(0, size).filter(other -> other != rank);
    }

    /** One tag serves all, since messages between two ranks keep their order. */
    private void post(String function, Pointer values, int count, int other, int request) {
        call(
                function,
                values,
                count,
                doubleType,
                other,
                0,
                world,
                requests.share((long) request * (openMpi ? Long.BYTES : Integer.BYTES)));
    }

    @Override
    public double[][] exchange(double[][] outgoing) {
        double[] lengths =
                Stream.of(outgoing).mapToDouble(message -> message.length).toArray();
        double[] expected = new double[size];
        call("MPI_Alltoall", lengths, 1, doubleType, expected, 1, doubleType, world);
        return exchange(
                outgoing,
                DoubleStream.of(expected).mapToInt(length -> (int) length).toArray());
    }

    private double[] reduce(double[] values, Object operation) {
        double[] result = new double[values.length];
        call("MPI_Allreduce", values, result, values.length, doubleType, operation, world);
        return result;
    }

    @Override
    public double[] sum(double... values) {
        return reduce(values, sumOperation);
    }

    @Override
    public double[] max(double... values) {
        return reduce(values, maxOperation);
    }

    @Override
    public void end(int exitCode) {
        if (exitCode == 0) {
            call("MPI_Finalize");
        } else {
            call("MPI_Abort", world, exitCode);
        }
    }
}
