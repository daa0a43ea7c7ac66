package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobEnvironmentTest {
    /** A size of 0 means that MPI must be asked. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SLURM_NTASKS=8 | 1 | libmpi.so.40
            SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0 | 1 | libmpi.so.40
            SLURM_STEP_NUM_TASKS=8 PMIX_RANK=3 | 8 | libmpi.so.40
            SLURM_STEP_NUM_TASKS=2 OMPI_COMM_WORLD_SIZE=8 | 8 | libmpi.so.40
            SLURM_STEP_NUM_TASKS=2 FLUX_JOB_SIZE=8 | 8 | libmpi.so.40
            PMI_SIZE=4 PMI_RANK=1 | 4 | libmpich.so.12
            PALS_RANKID=0 SLURM_STEP_NUM_TASKS=1 | 0 | libmpich.so.12
            PMIX_RANK=0 | 0 | libmpi.so.40
            """)
    void eachLauncherIsKnown(String variables, int size, String firstLibrary) {
        JobEnvironment job =
                new JobEnvironment(Splitter.on(' ').withKeyValueSeparator('=').split(variables));

        assertThat(job.size().orElse(0)).isEqualTo(size);
        assertThat(job.libraries()).startsWith(firstLibrary);
        assertThat(job.libraries().contains("libmpi_cray.so.12")).isEqualTo(!variables.contains("OMPI"));
    }
}
