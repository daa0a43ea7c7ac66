package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.nilas.io.input.TextFile;
import org.nilas.testing.Hosts;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** A real Slurm of two nodes, in a network namespace of its own. It claims the cores, memory and GPUs that the scripts ask for. */
final class Slurm implements AutoCloseable {
    private static final String CONFIGURATION = """
            ClusterName=test
            SlurmctldHost=host0(127.0.0.1)
            AuthType=auth/none
            CredType=cred/none
            AuthInfo=cred_expire=10
            SlurmUser=root
            StateSaveLocation=FOLDER
            SlurmctldPidFile=FOLDER/slurmctld.pid
            SlurmdPidFile=FOLDER/%n.pid
            SlurmdSpoolDir=FOLDER/%n
            SlurmdParameters=config_overrides
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=pmi2
            SelectType=select/cons_tres
            SchedulerParameters=sched_interval=2,batch_sched_delay=1
            GresTypes=gpu
            NodeName=DEFAULT CPUs=32 RealMemory=70000 Gres=gpu:4
            NodeName=a NodeHostname=host0 NodeAddr=127.0.0.1 Port=17001
            NodeName=b NodeHostname=host0 NodeAddr=127.0.0.1 Port=17002
            PartitionName=all Nodes=a,b Default=YES
            """;

    private final Hosts hosts = new Hosts(1);
    private final List<Process> daemons = new ArrayList<>();
    private final Map<String, String> environment;
    private final Path log;

    /** The jobs get the given variables. */
    Slurm(Path folder, Map<String, String> variables) throws IOException {
        Path file = Files.writeString(folder.resolve("slurm.conf"), CONFIGURATION.replace("FOLDER", folder.toString()));
        Files.writeString(folder.resolve("gres.conf"), "Name=gpu File=/dev/null,/dev/zero,/dev/full,/dev/urandom\n");
        // No cgroup is used, but slurmd stops unless it knows their version.
        Files.writeString(folder.resolve("cgroup.conf"), "CgroupPlugin=cgroup/v1\n");
        log = folder.resolve("daemons.log");
        environment = new HashMap<>(variables);
        environment.put("SLURM_CONF", file.toString());
        start(Needs.tool("slurmctld"), "-D");
        for (String node : List.of("a", "b")) {
            Files.createDirectory(folder.resolve(node));
            start(Needs.tool("slurmd"), "-D", "-N", node);
        }
    }

    private void start(Object... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(hosts.on(0, command))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().putAll(environment);
        daemons.add(builder.start());
    }

    /** Runs one of Slurm's commands, which must succeed. */
    String call(Object... command) {
        Processes.Result result =
                Processes.run(environment, hosts.on(0, command).toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
        return result.output().strip();
    }

    /** It gives up when the daemons end, as they do by themselves. */
    void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(daemons).as(() -> TextFile.read(log)).allMatch(Process::isAlive);
            LockSupport.parkNanos(1_000_000_000);
        }
    }

    @Override
    public void close() {
        try {
            call("scancel", "--partition=all");
        } finally {
            daemons.forEach(Process::destroy);
            daemons.forEach(daemon -> daemon.onExit().join());
            hosts.close();
        }
    }
}
