package org.nilas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.testing.Processes;

/** The steps of cluster/nilas.def that install and start Nilas, in a folder that stands for the image's root. */
class ContainerValidation {
    @TempDir
    Path root;

    /** The first section of a name, with its paths under the root. */
    private String section(String name) throws IOException {
        Matcher found = Pattern.compile("(?m)^%" + name + "\\n((?:    .*\\n)+)")
                .matcher(Files.readString(Path.of("cluster/nilas.def")));
        assertThat(found.find()).isTrue();
        return found.group(1).replaceAll(" (/source|/opt)/", " " + root + "$1/");
    }

    private String shell(String script, Object... arguments) {
        Processes.Result result = Processes.run(
                Map.of(), Processes.words("sh", "-ec", script, "sh", arguments).toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
        return result.output();
    }

    @Test
    void theImageHoldsAllThatABundledCaseNeeds() throws IOException {
        Files.createDirectory(root.resolve("source"));
        shell(section("files").replaceAll("(?m)^    ", "cp -r "));
        shell(section("post"));
        shell("rm -r \"$1\"", root.resolve("source"));
        String start = "cd " + root + "\n" + section("environment") + section("runscript");

        shell(start, "init", "arctic");
        shell(
                start,
                "run",
                "arctic.toml",
                "--backend=reference",
                "--set=time.duration=60",
                "--set=domain.resolution=1e5");
        assertThat(root.resolve("out/arctic/report.html")).isNotEmptyFile();
    }
}
