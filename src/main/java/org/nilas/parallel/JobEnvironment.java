package org.nilas.parallel;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** What a launcher's environment variables say of the job that this process is in. */
record JobEnvironment(Map<String, String> variables) {
    /** The variable that overrides which library is loaded. */
    static final String LIBRARY = "NILAS_MPI_LIBRARY";

    private static final List<String> OPEN_MPI = List.of("libmpi.so.40");

    /** The names of MPICH's binary interface: Debian's, its own and Intel's, and Cray's. */
    private static final List<String> MPICH =
            List.of("libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12", "libmpi_gnu.so.12");

    /** Empty under a launcher that does not say, where only MPI knows. A launcher inside a step of Slurm comes before that step. */
    OptionalInt size() {
        OptionalInt inner = number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "FLUX_JOB_SIZE");
        if (inner.isPresent() || variables.containsKey("PALS_RANKID")) {
            return inner;
        }
        OptionalInt step = number("SLURM_STEP_NUM_TASKS");
        return step.isPresent() || rank().isPresent() ? step : OptionalInt.of(1);
    }

    /** By the launchers that may not give a size. */
    OptionalInt rank() {
        return number("PALS_RANKID", "PMIX_RANK", "PMI_RANK");
    }

    /** The libraries to try, in order. */
    List<String> libraries() {
        if (variables.containsKey(LIBRARY)) {
            return List.of(variables.get(LIBRARY));
        }
        if (variables.containsKey("OMPI_COMM_WORLD_SIZE")) {
            return List.of(OPEN_MPI.get(0), "libmpi.so");
        }
        boolean mpichFirst = variables.containsKey("PMI_SIZE") || variables.containsKey("PALS_RANKID");
        return (mpichFirst ? Stream.of(MPICH, OPEN_MPI) : Stream.of(OPEN_MPI, MPICH))
                .flatMap(List::stream)
                .toList();
    }

    private OptionalInt number(String... names) {
        return Stream.of(names)
                .map(name -> variables.getOrDefault(name, ""))
                .filter(text -> text.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .findFirst();
    }
}
