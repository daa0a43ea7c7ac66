package org.nilas.io.input;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;

/** Expands shell wildcards in a path: * ? [a-z] {one,two}. */
public final class FilePattern {
    private FilePattern() {}

    /** The matching files, sorted by name. An existing path is taken literally, even if it contains wildcard characters. */
    public static List<Path> expand(Path pattern) {
        if (Files.exists(pattern) || !hasWildcard(pattern.toString())) {
            return List.of(TextFile.existing(pattern));
        }
        List<Path> found = matches(pattern.toAbsolutePath())
                .filter(Files::isRegularFile)
                .sorted()
                .toList();
        if (found.isEmpty()) {
            throw new InputException(pattern + " matches no file. Check the path.");
        }
        Limit.FILES.check(pattern + " matches", found.size());
        return found;
    }

    /** The absolute path, with symbolic links resolved in the part that exists. */
    public static Path absolute(Path pattern) throws IOException {
        Path parent = pattern.toAbsolutePath().getParent();
        return Files.exists(pattern) || parent == null
                ? pattern.toRealPath()
                : absolute(parent).resolve(pattern.getFileName());
    }

    /** Names a list of files, for messages. */
    public static String label(List<Path> paths) {
        return paths.get(0).getFileName()
                + (paths.size() == 1 ? "" : " to " + paths.get(paths.size() - 1).getFileName());
    }

    private static boolean hasWildcard(String text) {
        return text.matches("(?s).*[*?\\[{].*");
    }

    private static Stream<Path> matches(Path pattern) {
        Path parent = pattern.getParent();
        if (Files.exists(pattern) || parent == null) {
            return Stream.of(pattern);
        }
        String name = String.valueOf(pattern.getFileName());
        return matches(parent)
                .filter(Files::isDirectory)
                .flatMap(folder -> hasWildcard(name) ? list(folder, name) : Stream.of(folder.resolve(name)));
    }

    /** Skips hidden files, as a shell does. */
    private static Stream<Path> list(Path folder, String glob) {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
            stream.forEach(entries::add);
        } catch (IOException | DirectoryIteratorException | PatternSyntaxException exception) {
            throw new InputException(
                    folder + " cannot be searched for " + glob
                            + ". Check the pattern's brackets, and the folder's permissions.",
                    exception);
        }
        return entries.stream()
                .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."));
    }
}
