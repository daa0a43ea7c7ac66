package org.nilas.compute.cuda;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.fault.BackendException;
import org.nilas.fault.RunException;

/** Compiles by running NVIDIA's nvcc. */
record Nvcc(Path program) implements CudaCompiler {
    private record Output(boolean succeeded, String text) {}

    /** Looks on the PATH, under CUDA_HOME and CUDA_PATH, and in the toolkit's usual place. */
    static Optional<CudaCompiler> find() {
        Stream<String> onPath =
                Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
        Stream<String> inToolkits = Stream.of(
                        System.getenv("CUDA_HOME"), System.getenv().getOrDefault("CUDA_PATH", "/usr/local/cuda"))
                .filter(Objects::nonNull)
                .map(home -> home + "/bin");
        return Stream.concat(onPath, inToolkits)
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder, "nvcc"))
                .filter(Files::isExecutable)
                .findFirst()
                .map(Nvcc::new);
    }

    private String release() {
        Matcher release = Pattern.compile("release (\\d+\\.\\d+)")
                .matcher(run(List.of("--version")).text());
        if (!release.find()) {
            throw new BackendException(program + " does not tell its version. Check the CUDA toolkit's installation.");
        }
        return release.group(1);
    }

    @Override
    public String name() {
        return "nvcc " + release();
    }

    @Override
    public int majorVersion() {
        return (int) Double.parseDouble(release());
    }

    @Override
    public Set<Integer> architectures() {
        return Pattern.compile("sm_(\\d+)")
                .matcher(run(List.of("--list-gpu-code")).text())
                .results()
                .map(code -> Integer.valueOf(code.group(1)))
                .collect(Collectors.toSet());
    }

    @Override
    public Result compile(String text, List<String> options) {
        try {
            Path source = Files.createTempFile("nilas", ".cu");
            Path cubin = Files.createTempFile("nilas", ".cubin");
            try {
                Files.writeString(source, text);
                Output output = run(Stream.concat(
                                options.stream(),
                                Stream.of("--cubin", "--output-file", cubin.toString(), source.toString()))
                        .toList());
                return new Result(output.succeeded() ? Files.readAllBytes(cubin) : new byte[0], output.text());
            } finally {
                Files.deleteIfExists(source);
                Files.deleteIfExists(cubin);
            }
        } catch (IOException exception) {
            throw new RunException(
                    "nvcc needs temporary files, and writing them failed: " + exception + ". Free some space.",
                    exception);
        }
    }

    private Output run(List<String> arguments) {
        try {
            Process process = new ProcessBuilder(Stream.concat(Stream.of(program.toString()), arguments.stream())
                            .toList())
                    .redirectErrorStream(true)
                    .start();
            String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Output(process.onExit().join().exitValue() == 0, text);
        } catch (IOException exception) {
            throw new BackendException(program + " could not be run: " + exception.getMessage(), exception);
        }
    }
}
