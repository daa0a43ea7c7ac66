package org.nilas.units;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Files that are packed into the jar, by their paths from its root. */
public final class Resources {
    private Resources() {}

    public static String text(String path) {
        return new String(
                bytes(path).orElseThrow(() -> new IllegalStateException("the jar has no " + path)),
                StandardCharsets.UTF_8);
    }

    public static Optional<byte[]> bytes(String path) {
        try (InputStream stream = Resources.class.getResourceAsStream(path)) {
            return stream == null ? Optional.empty() : Optional.of(stream.readAllBytes());
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    /** The file names in a resource folder, whether in the jar or unpacked as in tests. */
    public static List<String> list(String folder) {
        try {
            Path home = Path.of(Resources.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (Files.isDirectory(home)) {
                return names(home.resolve(folder.substring(1)));
            }
            try (FileSystem jar = FileSystems.newFileSystem(home)) {
                return names(jar.getPath(folder));
            }
        } catch (IOException | URISyntaxException exception) {
            throw new IllegalStateException("the jar cannot be listed", exception);
        }
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> String.valueOf(entry.getFileName()))
                    .sorted()
                    .toList();
        }
    }
}
