package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.testing.Hosts;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;

/** Open MPI over TCP, between three hosts. */
class HostsValidation {
    private static final int HOSTS = 3;

    @TempDir
    Path folder;

    private Process start(Hosts hosts, Object... arguments) throws IOException {
        // It stands in for ssh.
        Path agent = Files.writeString(
                folder.resolve("agent"),
                IntStream.range(1, HOSTS)
                        .mapToObj(host -> "%s) shift; exec %s sh -c \"$*\";;%n"
                                .formatted(
                                        hosts.address(host),
                                        hosts.on(host).stream()
                                                .map(word -> "'" + word + "'")
                                                .collect(Collectors.joining(" "))))
                        .collect(Collectors.joining("", "#!/bin/sh\ncase $1 in\n", "esac\nexit 1\n")));
        Files.setPosixFilePermissions(agent, PosixFilePermissions.fromString("rwx------"));
        return Processes.start(
                Map.of(
                        "OMPI_MCA_plm_rsh_agent",
                        agent.toString(),
                        "OMPI_MCA_plm_rsh_no_tree_spawn",
                        "1",
                        "OMPI_MCA_orte_leave_session_attached",
                        "1",
                        "OMPI_MCA_pml",
                        "ob1",
                        "OMPI_MCA_btl",
                        "self,tcp",
                        "OMPI_MCA_btl_tcp_if_include",
                        Hosts.SUBNET,
                        "OMPI_MCA_oob_tcp_if_include",
                        Hosts.SUBNET,
                        "OMPI_MCA_mpi_yield_when_idle",
                        "1"),
                hosts.on(
                        0,
                        Needs.tool("mpirun.openmpi"),
                        "--allow-run-as-root",
                        "--bind-to",
                        "none",
                        "--host",
                        IntStream.range(0, HOSTS).mapToObj(hosts::address).collect(Collectors.joining(",")),
                        Processes.java(Main.class, arguments)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void aKilledRankEndsTheJobWhichResumesToTheBitsOfOneRank(String method) throws IOException, InterruptedException {
        Path file = ClusterTest.winter(folder)
                .set("method = '" + method + "'", "output.checkpoint_every = 400")
                .write();
        Path out = folder.resolve("out");
        Object[] run = {"run", file, Platform.REFERENCE.options(), "--out", out, "--resume"};
        try (Hosts hosts = new Hosts(HOSTS)) {
            Process job = start(hosts, run);
            Processes.awaitFile(job, out.resolve("checkpoint.h5"));
            List<ProcessHandle> ranks = job.descendants()
                    .filter(process -> process.info().command().orElse("").endsWith("/java"))
                    .toList();
            assertThat(ranks).hasSize(HOSTS);
            long killed = System.nanoTime();
            ranks.get(HOSTS - 1).destroyForcibly();

            assertThat(job.waitFor(1, TimeUnit.MINUTES)).isTrue();
            Measures.noted("seconds from the kill to the job's end", (System.nanoTime() - killed) * 1e-9);
            assertThat(job.exitValue()).isNotZero();
            assertThat(Processes.await(start(hosts, run)).output())
                    .contains("Resume     from", "from 3 ranks", "Report");
        }
        Invocation.of("run", file, Platform.REFERENCE.options(), "--out", folder.resolve("alone"))
                .done();
        Outputs.assertSameBits(folder.resolve("alone"), out);
    }
}
