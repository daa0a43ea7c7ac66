package org.nilas.parallel;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.SignalHandlers;
import org.nilas.fault.BackendException;
import org.nilas.fault.RunException;

/** MPI through JNA, with either binary interface: Open MPI's, whose handles are addresses, or MPICH's, whose handles are integers. */
public final class Mpi implements Communicator {
    /** The environment variable that overrides which library is loaded. */
    private static final String LIBRARY_VARIABLE = "NILAS_MPI_LIBRARY";

    private static final String OPEN_MPI = "libmpi.so.40";

    /** RTLD_NOW and RTLD_GLOBAL: the library's own plug-ins must see its symbols. */
    private static final int OPEN_FLAGS = 0x102;

    private static final int THREAD_FUNNELED = 1;
    private static final int SMALL_BUFFER_BYTES = 1 << 16;

    private final NativeLibrary library;
    private final Object world;
    private final Object doubleType;
    private final Object sumOperation;
    private final Object maxOperation;
    private final int rank;
    private final int size;
    private final int localRank;
    private final Memory smallBuffer = new Memory(SMALL_BUFFER_BYTES);

    private Mpi(NativeLibrary library, int localRank) {
        this.library = library;
        this.localRank = localRank;
        boolean openMpi = exports(library, "ompi_mpi_comm_world");
        world = openMpi ? library.getGlobalVariableAddress("ompi_mpi_comm_world") : (Object) 0x44000000;
        doubleType = openMpi ? library.getGlobalVariableAddress("ompi_mpi_double") : (Object) 0x4c00080b;
        sumOperation = openMpi ? library.getGlobalVariableAddress("ompi_mpi_op_sum") : (Object) 0x58000003;
        maxOperation = openMpi ? library.getGlobalVariableAddress("ompi_mpi_op_max") : (Object) 0x58000001;
        call("MPI_Init_thread", null, null, THREAD_FUNNELED, new int[1]);
        rank = query("MPI_Comm_rank");
        size = query("MPI_Comm_size");
    }

    /** Joins the job that a launcher's environment describes. With a single rank, no library is loaded. */
    public static Communicator join(Map<String, String> environment) {
        int ranks = number(environment, "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS")
                .orElse(1);
        if (ranks == 1) {
            return Communicator.alone();
        }
        List<String> names = environment.containsKey(LIBRARY_VARIABLE)
                ? List.of(environment.get(LIBRARY_VARIABLE))
                : environment.containsKey("OMPI_COMM_WORLD_SIZE")
                        ? List.of(OPEN_MPI, "libmpi.so")
                        : environment.containsKey("PMI_SIZE")
                                ? List.of("libmpich.so.12", "libmpi.so.12", OPEN_MPI)
                                : List.of(OPEN_MPI, "libmpich.so.12", "libmpi.so.12");
        int local = number(environment, "OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID")
                .orElse(0);
        Mpi joined = SignalHandlers.preserving(() -> new Mpi(load(names), local));
        if (joined.size != ranks) {
            throw new BackendException(
                    "the launcher started %d ranks, and %s sees %d: the two belong to different MPIs. Set %s to the launcher's own library."
                            .formatted(ranks, joined.library.getName(), joined.size, LIBRARY_VARIABLE));
        }
        return joined;
    }

    private static OptionalInt number(Map<String, String> environment, String... names) {
        return Stream.of(names)
                .map(name -> environment.getOrDefault(name, ""))
                .filter(text -> text.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .findFirst();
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
                        .formatted(String.join(" or ", names), LIBRARY_VARIABLE));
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

    private int query(String function) {
        int[] answer = new int[1];
        call(function, world, answer);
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

    /** The offset of each rank's values, followed by their total length. */
    private static int[] offsets(int[] lengths) {
        int[] offsets = new int[lengths.length + 1];
        for (int index = 0; index < lengths.length; index++) {
            if (lengths[index] > Integer.MAX_VALUE - offsets[index]) {
                throw new RunException("a rank has more than two billion values to exchange at once. Use more ranks.");
            }
            offsets[index + 1] = offsets[index] + lengths[index];
        }
        return offsets;
    }

    @Override
    public double[][] exchange(double[][] outgoing, int[] expected) {
        int[] lengths = Stream.of(outgoing).mapToInt(message -> message.length).toArray();
        int[] sendOffsets = offsets(lengths);
        int[] receiveOffsets = offsets(expected);
        long split = Double.BYTES * (sendOffsets[size] + 1L);
        long bytes = split + Double.BYTES * (receiveOffsets[size] + 1L);
        try (Memory large = bytes > SMALL_BUFFER_BYTES ? new Memory(bytes) : null) {
            Pointer sent = large == null ? smallBuffer : large;
            Pointer received = sent.share(split);
            IntStream.range(0, size)
                    .forEach(other ->
                            sent.write((long) Double.BYTES * sendOffsets[other], outgoing[other], 0, lengths[other]));
            call(
                    "MPI_Alltoallv",
                    sent,
                    lengths,
                    sendOffsets,
                    doubleType,
                    received,
                    expected,
                    receiveOffsets,
                    doubleType,
                    world);
            return IntStream.range(0, size)
                    .mapToObj(other ->
                            received.getDoubleArray((long) Double.BYTES * receiveOffsets[other], expected[other]))
                    .toArray(double[][]::new);
        }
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
