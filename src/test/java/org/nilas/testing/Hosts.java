package org.nilas.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Several hosts on one machine: network namespaces that are joined to each other and to nothing else. The first holds the bridge. */
public final class Hosts implements AutoCloseable {
    public static final String SUBNET = "10.77.0.0/24";

    private final String prefix = "nilas" + ProcessHandle.current().pid() + "-";
    private final int count;

    public Hosts(int count) {
        this.count = count;
        Needs.that(
                Processes.run(Map.of(), Needs.tool("ip"), "netns", "add", name(0))
                                .exitCode()
                        == 0,
                "network namespaces need root");
        ip(0, "link add lan type bridge");
        for (int host = 0; host < count; host++) {
            if (host > 0) {
                ip(0, "netns add " + name(host));
                ip(0, "link add port%d type veth peer name lan netns %s".formatted(host, name(host)));
                ip(0, "link set port%d master lan up".formatted(host));
            }
            ip(host, "addr add " + address(host) + "/24 dev lan");
            ip(host, "link set lan up");
            ip(host, "link set lo up");
        }
    }

    private void ip(int host, String words) {
        Object[] place = words.startsWith("netns") ? new Object[0] : new Object[] {"-n", name(host)};
        assertThat(Processes.run(
                        Map.of(), Processes.words("ip", place, words.split(" ")).toArray(String[]::new)))
                .isEqualTo(new Processes.Result(0, ""));
    }

    public String name(int host) {
        return prefix + host;
    }

    public String address(int host) {
        return "10.77.0." + (host + 1);
    }

    /** A command that runs on a host, under that host's own name, and is ended after a quarter of an hour. */
    public List<String> on(int host, Object... command) {
        return Processes.words(
                        "timeout",
                        "--kill-after=10",
                        "900",
                        "ip",
                        "netns",
                        "exec",
                        name(host),
                        "unshare",
                        "--uts",
                        "sh",
                        "-c",
                        "hostname host" + host + " && exec \"$@\"",
                        "sh",
                        command)
                .toList();
    }

    @Override
    public void close() {
        IntStream.range(0, count).forEach(host -> Processes.run(Map.of(), "ip", "netns", "delete", name(host)));
    }
}
