package org.nilas.compute.device;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Compiled programs on disk, keyed by source, compiler and options. The cache only saves time, so an unwritable folder or a
 * damaged entry is ignored.
 */
public final class CompileCache {
    private static final int DIGEST_BYTES = 32;

    private final Path folder;

    public CompileCache(Path folder) {
        this.folder = folder;
    }

    /** The cache in the user's cache folder. */
    public static CompileCache standard() {
        String base = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        Path root = base.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(base);
        return new CompileCache(root.resolve("nilas").resolve("kernels"));
    }

    public Optional<byte[]> find(String key) {
        try {
            byte[] entry = Files.readAllBytes(path(key));
            if (entry.length <= DIGEST_BYTES) {
                return Optional.empty();
            }
            byte[] binary = Arrays.copyOfRange(entry, DIGEST_BYTES, entry.length);
            return Arrays.equals(digest(binary), Arrays.copyOf(entry, DIGEST_BYTES))
                    ? Optional.of(binary)
                    : Optional.empty();
        } catch (IOException exception) {
            return Optional.empty();
        }
    }

    public void store(String key, byte[] binary) {
        try {
            Path partial = Files.createTempFile(Files.createDirectories(folder), "entry", ".partial");
            Files.write(
                    partial,
                    ByteBuffer.allocate(DIGEST_BYTES + binary.length)
                            .put(digest(binary))
                            .put(binary)
                            .array());
            Files.move(partial, path(key), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException exception) {
            // The next run compiles again.
        }
    }

    private Path path(String key) {
        return folder.resolve(HexFormat.of().formatHex(digest(key.getBytes(StandardCharsets.UTF_8))));
    }

    private static byte[] digest(byte[] bytes) {
        return Hashing.sha256().hashBytes(bytes).asBytes();
    }
}
